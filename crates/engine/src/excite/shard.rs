//! The partials of one piece. Their room is set aside when the note starts, and they are made only when
//! the piece is first hit, so that a large break does not cost all at once.

use crate::{
    body::Partial,
    model::{Model, Scene},
    random::Random,
};
use libm::exp2f;
use std::ops::Range;

/// The partials that a piece chooses from.
#[derive(Clone, Copy)]
pub enum Pattern {
    Slab,
    /// From this share of the way up its list.
    Body {
        from: f32,
    },
}

impl Pattern {
    /// Lowest first.
    pub fn partials<'a>(self, scene: &Scene<'a>) -> &'a [Partial] {
        let own = scene.body.rising();
        match self {
            Self::Slab => scene.strikers.slab.rising(),
            Self::Body { from } => &own[(from * own.len() as f32) as usize..],
        }
    }
}

/// How one piece is to ring.
#[derive(Clone, Copy)]
pub struct Shard {
    pub pattern: Pattern,
    /// The most partials to take.
    pub most: usize,
    /// What their frequencies are multiplied by, and the octaves by which each may then stray.
    pub transpose: f32,
    pub scatter: f32,
}

/// A shard that has its room among the model's.
pub struct Reserved {
    shard: Shard,
    partials: Range<usize>,
    /// What the pattern is multiplied by as it sounds, and how much of it is then in range.
    sounds_at: f32,
    in_range: usize,
    random: Random,
}

impl Shard {
    /// How many more partials all pieces can have between them.
    pub fn room(model: &mut Model) -> usize {
        model.resonators.shards.room()
    }

    /// Sets aside its room, and the `random` numbers that it will draw.
    pub fn reserve(self, scene: &Scene, model: &mut Model, random: &mut Random) -> Reserved {
        /// Far enough above hearing to be pitched down, and the same at every sample rate.
        const HIGHEST_HZ: f32 = 26_000.0;
        /// [`Reserved::make`] draws once for the piece, and so often for each partial.
        const DRAWS_A_PARTIAL: usize = 3;
        let sounds_at = self.transpose * model.resonators.body_properties.transpose;
        let is_in_range = |partial: &Partial| partial.hz * sounds_at < HIGHEST_HZ;
        let in_range = self.pattern.partials(scene).partition_point(is_in_range);
        let partials = model.resonators.shards.reserve(in_range.min(self.most));
        let own = random.clone();
        random.skip(1 + DRAWS_A_PARTIAL * partials.len());
        Reserved { shard: self, partials, sounds_at, in_range, random: own }
    }
}

impl Reserved {
    /// Puts its partials in the model's shards, and says where they are.
    pub fn make(&self, scene: &Scene, model: &mut Model) -> Range<usize> {
        /// Partials fade out towards the top of hearing.
        const FADE_HZ: f32 = 17_000.0;
        const FADE_STEEPNESS: i32 = 6;
        /// A partial's loss against its loss in the whole body.
        const LOSS: [f32; 2] = [0.7, 2.0];
        /// How far a partial is panned from the rest of its piece.
        const PAN_SPREAD: f32 = 0.3;
        let Self { shard: Shard { transpose, scatter, .. }, sounds_at, in_range, .. } = *self;
        let (pattern, count) = (self.shard.pattern.partials(scene), self.partials.len());
        let mut random = self.random.clone();
        let pan = random.signed();
        let pick = |index: usize| {
            // It takes all of the lowest, and a thinning choice of the rest. A body that has been
            // loaded since the note began may have fewer.
            let partial =
                pattern.get(index + (in_range - count) * index * index / (count * count))?;
            let hz = partial.hz * transpose * exp2f(scatter * random.signed());
            let fade = 1.0 / (1.0 + (hz * sounds_at / transpose / FADE_HZ).powi(FADE_STEEPNESS));
            let level = partial.level().sqrt() * fade;
            Some(Partial {
                loss: partial.loss * random.log_within(LOSS),
                ..Partial::new(hz, level, pan + PAN_SPREAD * random.signed())
            })
        };
        model.resonators.shards.fill(self.partials.start, (0..count).map_while(pick));
        self.partials.clone()
    }
}
