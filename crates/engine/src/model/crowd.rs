//! Small things that ring, too many to follow one by one: splinters, loose parts, stones, the facets
//! of a crease. They share one bank of partials, and each that is struck sounds a few of them.

use super::{damper, scene::Scene};
use crate::{
    body::{Loss, Partial},
    random::{Random, Stream},
    resonator::{Bank, Block, Tuning},
};
use fearless_simd::Level;
use libm::{exp2f, log2f};

const LOWEST_HZ: f32 = 180.0;
const AN_OCTAVE: f32 = 24.0;
const PARTIALS: usize = 160;

/// One thing that is struck.
#[derive(Clone, Copy)]
pub struct Tap {
    /// Seconds into the block.
    pub delay: f32,
    /// The octaves that its partials lie in, as the lowest frequency and how far above that they go.
    pub hz: f32,
    pub octaves: f32,
    /// How many of them it has.
    pub partials: usize,
    /// The root of the sum of their squared amplitudes.
    pub amplitude: f32,
}

pub struct Crowd {
    /// It is empty until something is struck.
    bank: Bank,
    loss: Loss,
    random: Random,
    sound: Block,
}

impl Crowd {
    pub(super) fn new(rate: f32, level: Level) -> Self {
        let bank = Bank::new(PARTIALS, rate, level);
        Self { bank, loss: Loss::default(), random: Random::keyed(0), sound: Block::SILENT }
    }

    pub(super) fn claim_memory(&mut self) {
        self.bank.claim_memory();
    }

    pub(super) fn clear(&mut self, scene: &Scene) {
        self.bank.clear(scene.random(Stream::Crowd));
        self.random = scene.random(Stream::Taps);
    }

    /// They are made of what the body is, and have its `own` loss.
    pub(super) fn retune(&mut self, scene: &Scene, own: Loss) {
        /// They lie against each other.
        const LYING: Loss = Loss { factor: 0.0006, mounting: 120.0 };
        const MOST_LOSS_FACTOR: f32 = 0.08;
        let own = Loss { factor: own.factor.min(MOST_LOSS_FACTOR), mounting: 0.0 };
        self.loss = own.plus(LYING).plus(damper::on_body(scene));
        self.tune();
    }

    fn tune(&mut self) {
        self.bank.tune(Tuning { transpose: 1.0, loss: self.loss, damping: Loss::default() });
    }

    pub(super) fn begin_block(&mut self) {
        if self.is_sounding() {
            self.bank.ring_free(&mut self.sound);
        }
    }

    /// Sounds a thing that is met only once.
    pub fn tap(&mut self, scene: &Scene, tap: Tap) {
        let mut random = self.random.clone();
        self.tap_again(scene, tap, &mut random);
        self.random = random;
    }

    /// Sounds a thing that has the same partials whenever it is given the same `own` numbers.
    pub fn tap_again(&mut self, scene: &Scene, tap: Tap, own: &mut Random) {
        if self.bank.room() > 0 {
            self.gather(scene);
        }
        let first = AN_OCTAVE * log2f(tap.hz / LOWEST_HZ);
        let (each, from) =
            (tap.amplitude / (tap.partials as f32).sqrt(), scene.sample_at(tap.delay));
        for _ in 0..tap.partials {
            let index = (first + AN_OCTAVE * tap.octaves * own.unit()).abs() as usize;
            let amplitude = each.copysign(own.signed());
            self.bank.tap(index..index + 1, from, |_| amplitude, &mut self.sound);
        }
    }

    fn gather(&mut self, scene: &Scene) {
        /// Each wanders, since no two things have the same partial. A small thing holds its own best.
        const MOST_WANDER: f32 = 0.07;
        const MOST_WANDER_HZ: f32 = 90.0;
        const LOSS: [f32; 2] = [0.6, 1.8];
        let mut random = scene.random(Stream::Crowd);
        self.bank.extend((0..PARTIALS).map(|index| {
            let hz = LOWEST_HZ * exp2f((index as f32 + random.unit()) / AN_OCTAVE);
            let loss = random.log_within(LOSS);
            Partial {
                loss,
                wander: MOST_WANDER.min(MOST_WANDER_HZ / hz),
                ..Partial::new(hz, 1.0, random.signed())
            }
        }));
        self.tune();
    }

    pub(super) fn end_block(&mut self, out: &mut Block) {
        if self.is_sounding() {
            out.mix(&std::mem::replace(&mut self.sound, Block::SILENT), 1.0);
            self.bank.settle();
        }
    }

    /// The seconds over which it spreads the energy of a tap at `hz`.
    pub fn ring_time(&self, hz: f32) -> f32 {
        0.5 / self.loss.decay(hz)
    }

    pub(super) fn is_sounding(&self) -> bool {
        self.bank.is_ringing()
    }

    pub(super) fn computed(&self) -> usize {
        self.bank.computed()
    }
}
