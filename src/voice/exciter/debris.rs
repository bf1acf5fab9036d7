//! Many things falling at once, each with its own rhythm and its own partials.

use super::fall::{Bouncing, Fall, Timing};
use crate::{
    body::Partial,
    controls::Control,
    interactor::Pulses,
    random::{Random, Stream},
    resonator::{FRAME, Frame, Impulses},
    voice::{forces::Force, model::Model, scene::Scene},
};
use arrayvec::ArrayVec;
use std::{f32::consts::TAU, ops::Range};

pub const MOST_PIECES: usize = 512;

pub struct Piece {
    pub fall: Fall,
    /// Where its partials are among the shards.
    pub partials: Range<usize>,
    /// Its weight against a fair-sized piece's, as heard.
    pub weight: f32,
    /// How long its contacts last against a fair-sized piece's.
    pub contact_time: f32,
}

/// How one piece is to ring.
pub struct Shard<'a> {
    /// The partials to choose from, lowest first, and the most to take.
    pub pattern: &'a [Partial],
    pub most: usize,
    /// What their frequencies are multiplied by, and the octaves by which each may then stray.
    pub transpose: f32,
    pub scatter: f32,
}

impl Shard<'_> {
    /// How many more partials all pieces can have between them.
    pub fn room(model: &mut Model) -> usize {
        model.resonators.shards().room()
    }

    /// Adds its partials to the model's shards, and says where they are.
    pub fn add_to(&self, model: &mut Model, random: &mut Random) -> Range<usize> {
        /// Far enough above hearing to be pitched down, and the same at every sample rate.
        const HIGHEST_HZ: f32 = 26_000.0;
        /// Partials fade out towards the top of hearing.
        const FADE_HZ: f32 = 17_000.0;
        const FADE_STEEPNESS: i32 = 6;
        /// A partial's loss against its loss in the whole body.
        const LOSS: [f32; 2] = [0.7, 2.0];
        /// How far a partial is panned from the rest of its piece.
        const PAN_SPREAD: f32 = 0.3;
        let Self { pattern, most, transpose, scatter } = *self;
        let sounds_at = transpose * model.resonators.body_matter().transpose;
        let in_range = pattern.partition_point(|partial| partial.hz * sounds_at < HIGHEST_HZ);
        let count = in_range.min(most);
        let pan = random.signed();
        let pick = |index: usize| {
            // It takes all of the lowest, and a thinning choice of the rest.
            let partial = pattern[index + (in_range - count) * index * index / (count * count)];
            let hz = partial.hz * transpose * (scatter * random.signed()).exp2();
            let fade = 1.0 / (1.0 + (hz * sounds_at / transpose / FADE_HZ).powi(FADE_STEEPNESS));
            let level = partial.level().sqrt() * fade;
            Partial {
                loss: partial.loss * random.log_within(LOSS),
                ..Partial::new(hz, level, pan + PAN_SPREAD * random.signed())
            }
        };
        model.resonators.shards().extend((0..count).map(pick))
    }
}

/// How loud a hit of strength 1 by a fair-sized piece is in each thing that sounds.
#[derive(Clone, Copy)]
pub struct Balance {
    pub piece: f32,
    pub body: f32,
    pub striker: f32,
    pub click: f32,
    /// In the body, from every hit, where the body stands for all the pieces together.
    pub wash: f32,
    /// The share of that which reaches the body's low partials.
    pub wash_bass: f32,
}

impl Balance {
    pub fn times(self, gain: f32) -> Self {
        let Self { piece, body, striker, click, wash, wash_bass } = self;
        Self {
            piece: piece * gain,
            body: body * gain,
            striker: striker * gain,
            click: click * gain,
            wash: wash * gain,
            wash_bass,
        }
    }
}

pub struct Debris {
    pieces: ArrayVec<Piece, MOST_PIECES>,
    /// The forces of the hits on the ground, and of all hits.
    landings: Pulses,
    clicks: Pulses,
    /// The states of the filter that takes the bass from those.
    bass: [f32; 2],
    random: Random,
}

impl Debris {
    pub fn new(scene: &Scene) -> Self {
        Self {
            pieces: ArrayVec::new(),
            landings: Pulses::new(scene.period),
            clicks: Pulses::new(scene.period),
            bass: [0.0; 2],
            random: scene.random(Stream::Landings),
        }
    }

    /// Adds a piece, unless there are [`MOST_PIECES`] already.
    pub fn add(&mut self, piece: Piece) {
        let _ = self.pieces.try_push(piece);
    }

    pub fn count(&self) -> f32 {
        self.pieces.len() as f32
    }

    /// When the last piece will come to rest.
    pub fn end(&self, bouncing: &Bouncing) -> f32 {
        self.pieces.iter().map(|piece| piece.fall.end(bouncing)).fold(0.0, f32::max)
    }

    /// Plays one frame, and says whether anything still moves.
    pub fn play(
        &mut self,
        scene: &Scene,
        model: &mut Model,
        timing: &Timing,
        balance: Balance,
        out: &mut Frame,
    ) -> bool {
        /// How far from Position pieces land.
        const SCATTER: f32 = 0.25;
        model.resonators.shards().ring_free(out);
        let (mut moving, mut landed) = (false, false);
        for piece in &mut self.pieces {
            while !piece.fall.is_at_rest()
                && let Some(delay) = scene.delay_to((piece.fall.due() * timing.stretch).into())
            {
                let duration = piece.draw_contact_time(&timing.bouncing, &mut self.random);
                let tap = Tap { delay, duration, gain: balance.piece };
                piece.ring(scene, model, tap, &mut self.random, out);
                self.clicks.add(delay, piece.strength() * piece.weight, duration);
                if piece.fall.is_landing() {
                    self.landings.add(delay, piece.strength() * piece.weight.powi(3), duration);
                    landed = true;
                }
                piece.fall.advance(&timing.bouncing);
            }
            moving |= !piece.fall.is_at_rest();
        }
        if landed {
            let place = scene[Control::Position] + SCATTER * self.random.signed();
            model.resonators.touch(scene, place, self.random.unit());
        }
        let (landings, clicks) = (self.landings.frame(), self.clicks.frame());
        let wash = if balance.wash > 0.0 {
            self.thinned(scene, clicks, balance.wash_bass)
        } else {
            clicks
        };
        model.forces.add(|sample| Force {
            body: balance.body * landings[sample] + balance.wash * wash[sample],
            striker: balance.striker * landings[sample],
            click: balance.click * clicks[sample],
        });
        model.resonators.ring_without_shards(0..FRAME, &model.forces, out);
        moving || !self.landings.is_empty() || !self.clicks.is_empty()
    }

    /// These `clicks` with only a `share` of their bass.
    fn thinned(&mut self, scene: &Scene, clicks: Impulses, share: f32) -> Impulses {
        const BASS_HZ: f32 = 900.0;
        const NEGLIGIBLE: f32 = 1e-12;
        let follow = 1.0 - (-TAU * BASS_HZ / scene.growth() * scene.period).exp();
        let pass = |click: f32, low: &mut f32| {
            *low = if low.abs() + click.abs() < NEGLIGIBLE {
                0.0
            } else {
                *low + follow * (click - *low)
            };
            click - (1.0 - share.sqrt()) * *low
        };
        clicks.map(|click| self.bass.iter_mut().fold(click, pass))
    }
}

/// One hit on a piece: its seconds into the frame, the seconds that it lasts, and its gain.
struct Tap {
    delay: f32,
    duration: f32,
    gain: f32,
}

impl Piece {
    /// The next hit's strength, against a full one by a fair-sized piece.
    fn strength(&self) -> f32 {
        self.weight * self.fall.strength()
    }

    /// The seconds that the next hit lasts.
    fn draw_contact_time(&self, bouncing: &Bouncing, random: &mut Random) -> f32 {
        /// Corners meet sharply, and faces softly.
        const CORNER_TO_FACE: [f32; 2] = [0.6, 1.5];
        /// Hertz: a contact shortens with the fifth root of its speed.
        const SPEED_EXPONENT: f32 = 0.2;
        bouncing.contact_time * self.contact_time * random.log_within(CORNER_TO_FACE)
            / self.fall.strength().powf(SPEED_EXPONENT)
    }

    /// Sounds its partials, and any grain, for the next hit.
    fn ring(
        &self,
        scene: &Scene,
        model: &mut Model,
        tap: Tap,
        random: &mut Random,
        out: &mut Frame,
    ) {
        /// The level is shared among its partials and this many more, so that a piece with few of
        /// them is not piercing.
        const SPARE_PARTIALS: f32 = 2.0;
        const GRAIN_STRENGTH: f32 = 0.5;
        const GRAIN_SPEED_EXPONENT: f32 = 0.6;
        const GRAIN_PITCH_EXPONENT: f32 = -0.7;
        let Tap { delay, duration, gain } = tap;
        let level = gain * self.strength() / (SPARE_PARTIALS + self.partials.len() as f32).sqrt();
        let amplitude = |hz: f32| level * Pulses::reach(hz, duration).sqrt() * random.signed();
        model.resonators.shards().tap(
            self.partials.clone(),
            scene.sample_at(delay),
            amplitude,
            out,
        );
        let strength =
            GRAIN_STRENGTH * self.strength() * scene[Control::Speed].powf(GRAIN_SPEED_EXPONENT);
        model.mark_contact(scene, delay, strength, self.weight.powf(GRAIN_PITCH_EXPONENT));
    }
}
