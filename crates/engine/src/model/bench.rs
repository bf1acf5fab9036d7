//! What the body stands on or is fixed to: a table, a floor, a frame. Every contact reaches it. It is
//! large and lossy, so its partials merge into a low, dull sound between the body's own.

use super::{
    level::{BENCH_HZ, Response},
    scene::Scene,
};
use crate::{
    body::{Loss, Partial, Place},
    params::Control,
    powers::{exps_2, pows},
    random::Stream,
    resonator::{BLOCK, Bank, Block, Impulses, Tuning, best_level},
};
use fearless_simd::{Level, dispatch};
use std::array::from_fn;

const PARTIALS: usize = 48;
const LOWEST_HZ: f32 = 90.0;
const AN_OCTAVE: f32 = 8.0;
const LOSS: Loss = Loss { factor: 0.1, mounting: 60.0 };

pub struct Bench {
    /// It is empty while the sound has no Bench.
    bank: Bank,
    /// The energy that it gives for 1 N·s, at a gain of 1.
    energy: f32,
}

impl Bench {
    pub fn new(rate: f32, level: Level) -> Self {
        Self { bank: Bank::new(PARTIALS, rate, level), energy: 0.0 }
    }

    pub fn clear(&mut self, scene: &Scene) {
        self.bank.clear(scene.random(Stream::Bench));
    }

    /// Sets its level against all else that answers 1 N·s with this `response`.
    pub fn balance(&mut self, scene: &Scene, response: Response) {
        /// Single blows are heard against their first moments, and not against a long ring.
        const HEARD_SECONDS: f32 = 0.03;
        const LEAST_GAIN: f32 = 1e-20;
        if scene[Control::Bench] == 0.0 {
            return;
        }
        if self.bank.room() > 0 {
            self.build(scene);
        }
        let energy = if scene.values.mode().is_sustained() {
            response.energy
        } else {
            response.energy.min(HEARD_SECONDS * response.power)
        };
        self.bank.tune(Tuning {
            transpose: 1.0 / scene.growth(),
            loss: LOSS,
            damping: Loss::default(),
        });
        self.bank.weigh(
            1.0,
            (scene[Control::Bench].powi(2) * (energy / self.energy).sqrt()).max(LEAST_GAIN),
        );
    }

    fn build(&mut self, scene: &Scene) {
        const WANDER: f32 = 0.08;
        /// Each partial draws its place, its sign and its pan.
        const DRAWS: usize = 3;
        let (draws, hz, levels) = dispatch!(best_level(), _simd => {
            let draws = scene.random(Stream::Bench).units::<{ DRAWS * PARTIALS }>();
            let octaves = from_fn(|index| (index as f32 + draws[DRAWS * index]) / AN_OCTAVE);
            let hz = exps_2(octaves).map(|factor| LOWEST_HZ * factor);
            // Little gets through the feet above its best frequency, and little is radiated below.
            let hindrances = hz.map(|hz| hz / BENCH_HZ + (BENCH_HZ / hz).powi(2));
            (draws, hz, pows(hindrances, [-0.5; PARTIALS]))
        });
        let partials: [_; PARTIALS] = from_fn(|index| {
            let [sign, pan] = [1, 2].map(|draw| 2.0 * draws[DRAWS * index + draw] - 1.0);
            Partial { wander: WANDER, ..Partial::new(hz[index], levels[index].copysign(sign), pan) }
        });
        self.energy =
            partials.iter().map(|own| own.mid * own.mid / (4.0 * LOSS.decay(own.hz))).sum();
        self.bank.load(scene.random(Stream::Bench), &partials, 0.0);
        self.bank.touch(Place { from: &[1.0; PARTIALS], to: &[1.0; PARTIALS], part: 0.0 });
    }

    pub fn play(&mut self, scene: &Scene, contacts: &Impulses, out: &mut Block) {
        if scene[Control::Bench] > 0.0 {
            self.bank.ring(0..BLOCK, contacts, out);
        } else {
            self.bank.ring_free(out);
        }
        self.bank.settle();
    }

    pub fn bank(&self) -> &Bank {
        &self.bank
    }
}
