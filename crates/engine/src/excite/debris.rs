//! Many things falling at once, each with its own rhythm and its own partials.

use super::{
    fall::{Bouncing, Fall, Jostling, Timing},
    shard::Reserved,
};
use crate::{
    interactor::Pulses,
    model::{Force, Model, Scene},
    params::Control,
    powers::powf,
    random::{Random, Stream},
    resonator::{BLOCK, Impulses},
};
use libm::expf;
use std::{f32::consts::TAU, mem::MaybeUninit, ops::Range};

pub const MOST_PIECES: usize = 512;

/// A piece that has yet to be hit.
pub struct Plan {
    /// The seconds to its first hit, and how hard that is.
    pub due: f32,
    pub strength: f32,
    pub jostling: Option<Jostling>,
    pub shard: Reserved,
    /// Its weight against a fair-sized piece's, as heard.
    pub weight: f32,
    /// How long its contacts last against a fair-sized piece's.
    pub contact_time: f32,
}

impl Plan {
    fn fall(&self, scene: &Scene, rank: usize, skitter: f32) -> Fall {
        let fall = Fall::new(self.due, self.strength, scene.random(Stream::PieceFall(rank)));
        self.jostling.into_iter().fold(fall, Fall::jostled).skittering(skitter)
    }
}

struct Piece {
    fall: Fall,
    /// Where its partials are among the shards.
    partials: Range<usize>,
    weight: f32,
    contact_time: f32,
}

enum Stage {
    Planned(Plan),
    Falling(Piece),
}

/// What a hit of strength 1 by a fair-sized piece gives each thing that sounds.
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
    /// How far it presses what is loose, against a full landing.
    pub cover: f32,
}

impl Balance {
    /// For hits of this `impulse` in N·s, in which a piece has this `amplitude`.
    pub fn of(self, impulse: f32, amplitude: f32) -> Self {
        let Self { piece, body, striker, click, wash, wash_bass, cover } = self;
        Self {
            piece: piece * amplitude,
            body: body * impulse,
            striker: striker * impulse,
            click: click * impulse,
            wash: wash * impulse,
            wash_bass,
            cover,
        }
    }
}

/// A voice keeps its own from note to note, since it is too large to be made as one starts.
pub struct Debris {
    /// Never grows past the room reserved for it.
    pieces: Vec<Stage>,
    /// The seconds after which nothing lands any more, before any stretch.
    latest: f32,
    /// As it was when the note began.
    skitter: f32,
    /// The forces of the hits on the ground, and of all hits.
    landings: Pulses,
    clicks: Pulses,
    /// The states of the filter that takes the bass from those.
    bass: [f32; 2],
    random: Random,
}

impl Debris {
    pub fn new(rate: f32) -> Self {
        Self::within(Vec::with_capacity(MOST_PIECES), 1.0 / rate)
    }

    fn within(pieces: Vec<Stage>, period: f32) -> Self {
        Self {
            pieces,
            latest: f32::INFINITY,
            skitter: 0.0,
            landings: Pulses::new(period),
            clicks: Pulses::new(period),
            bass: [0.0; 2],
            random: Random::keyed(0),
        }
    }

    /// Has the system give it all of its memory now, and not on the audio thread.
    pub fn claim_memory(&mut self) {
        self.pieces.spare_capacity_mut().fill_with(MaybeUninit::zeroed);
        std::hint::black_box(&mut self.pieces);
    }

    /// Forgets the last note.
    pub fn clear(&mut self, scene: &Scene) {
        self.pieces.clear();
        *self = Self {
            skitter: scene[Control::Skitter],
            random: scene.random(Stream::Landings),
            ..Self::within(std::mem::take(&mut self.pieces), scene.period)
        };
    }

    /// Adds a piece, unless there are [`MOST_PIECES`] already.
    pub fn add(&mut self, piece: Plan) {
        if self.pieces.len() < MOST_PIECES {
            self.pieces.push(Stage::Planned(piece));
        }
    }

    pub fn count(&self) -> f32 {
        self.pieces.len() as f32
    }

    /// When the last piece will come to rest. Any that are added later lie still from then on.
    pub fn fix_end(&mut self, scene: &Scene, bouncing: &Bouncing) -> f32 {
        let fall = |(rank, stage): (usize, &Stage)| match stage {
            Stage::Planned(plan) => plan.fall(scene, rank, self.skitter),
            Stage::Falling(piece) => piece.fall.clone(),
        };
        let later = |latest: f32, fall: Fall| match fall.rests_by(latest, bouncing) {
            true => latest,
            false => latest.max(fall.end(bouncing)),
        };
        self.latest = self.pieces.iter().enumerate().map(fall).fold(0.0, later);
        self.latest
    }

    /// Plays one block, and says whether anything still moves.
    pub fn play(
        &mut self,
        scene: &Scene,
        model: &mut Model,
        timing: &Timing,
        balance: Balance,
    ) -> bool {
        /// How far from Position pieces land.
        const SCATTER: f32 = 0.25;
        const PIECE_KG: f32 = 0.005;
        model.resonators.shards.ring_free(&mut model.sound);
        let (mut moving, mut landed) = (false, false);
        for (rank, stage) in self.pieces.iter_mut().enumerate() {
            if let Stage::Planned(plan) = stage
                && scene.delay_to((plan.due * timing.stretch).into()).is_some()
            {
                *stage = Stage::Falling(Piece {
                    fall: plan.fall(scene, rank, self.skitter),
                    partials: plan.shard.make(scene, model),
                    weight: plan.weight,
                    contact_time: plan.contact_time,
                });
            }
            let piece = match stage {
                Stage::Falling(piece) => piece,
                Stage::Planned(plan) => {
                    moving |= plan.due <= self.latest;
                    continue;
                }
            };
            let falls = |fall: &Fall| !fall.is_at_rest() && fall.due() <= self.latest;
            while falls(&piece.fall)
                && let Some(delay) = scene.delay_to((piece.fall.due() * timing.stretch).into())
            {
                let duration = piece.draw_contact_time(&timing.bouncing, &mut self.random);
                let tap = Tap { delay, duration, gain: balance.piece };
                piece.ring(scene, model, tap, &mut self.random);
                self.clicks.add(delay, piece.strength() * piece.weight, duration);
                if piece.fall.is_landing() {
                    self.landings.add(delay, piece.strength() * piece.weight.powi(3), duration);
                    model.cover.press(balance.cover * piece.strength(), PIECE_KG);
                    landed = true;
                }
                piece.fall.advance(&timing.bouncing);
            }
            moving |= falls(&piece.fall);
        }
        if landed {
            let place = scene[Control::Position] + SCATTER * self.random.signed();
            model.resonators.touch(scene, place, self.random.unit());
        }
        let (landings, clicks) = (self.landings.block(), self.clicks.block());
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
        model.resonators.ring_without_shards(0..BLOCK, &model.forces, &mut model.sound);
        moving || !self.landings.is_empty() || !self.clicks.is_empty()
    }

    /// These `clicks` with only a `share` of their bass.
    fn thinned(&mut self, scene: &Scene, clicks: Impulses, share: f32) -> Impulses {
        const BASS_HZ: f32 = 900.0;
        const NEGLIGIBLE: f32 = 1e-12;
        let follow = 1.0 - expf(-TAU * BASS_HZ / scene.growth() * scene.period);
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

/// One hit on a piece: its seconds into the block, the seconds that it lasts, and its gain.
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
            / powf(self.fall.strength(), SPEED_EXPONENT)
    }

    /// Sounds its partials, and any grain, for the next hit.
    fn ring(&self, scene: &Scene, model: &mut Model, tap: Tap, random: &mut Random) {
        /// The level is shared among its partials and this many more, so that a piece with few of
        /// them is not piercing.
        const SPARE_PARTIALS: f32 = 2.0;
        const GRAIN_STRENGTH: f32 = 0.5;
        const GRAIN_SPEED_EXPONENT: f32 = 0.6;
        const GRAIN_PITCH_EXPONENT: f32 = -0.7;
        let Tap { delay, duration, gain } = tap;
        let level = gain * self.strength() / (SPARE_PARTIALS + self.partials.len() as f32).sqrt();
        let amplitude = |hz: f32| level * Pulses::reach(hz, duration).sqrt() * random.signed();
        model.resonators.shards.tap(
            self.partials.clone(),
            scene.sample_at(delay),
            amplitude,
            &mut model.sound,
        );
        let strength =
            GRAIN_STRENGTH * self.strength() * powf(scene[Control::Speed], GRAIN_SPEED_EXPONENT);
        model.mark_contact(scene, delay, strength, powf(self.weight, GRAIN_PITCH_EXPONENT));
    }
}
