//! What the body stands on or is fixed to: a table, a floor, a frame. Every contact reaches it. It is
//! large and lossy, so its partials merge into a low, dull sound between the body's own.

use super::{
    level::{BENCH_HZ, Response},
    scene::Scene,
};
use crate::{
    body::{Loss, Partial, Place},
    controls::Cause,
    portable::Portable,
    random::Stream,
    resonator::{Bank, FRAME, Frame, Impulses, Tuning},
};
use fearless_simd::Level;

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
        if scene[Cause::Bench] == 0.0 {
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
            (scene[Cause::Bench].powi(2) * (energy / self.energy).sqrt()).max(LEAST_GAIN),
        );
    }

    fn build(&mut self, scene: &Scene) {
        const WANDER: f32 = 0.08;
        let mut random = scene.random(Stream::Bench);
        let partials: [_; PARTIALS] = std::array::from_fn(|index| {
            let hz = LOWEST_HZ * ((index as f32 + random.unit()) / AN_OCTAVE).exp_2();
            // Little gets through the feet above its best frequency, and little is radiated below.
            let level =
                (hz / BENCH_HZ + (BENCH_HZ / hz).powi(2)).pow(-0.5).copysign(random.signed());
            Partial { wander: WANDER, ..Partial::new(hz, level, random.signed()) }
        });
        self.energy =
            partials.iter().map(|own| own.mid * own.mid / (4.0 * LOSS.decay(own.hz))).sum();
        self.bank.extend(partials.into_iter());
        self.bank.touch(Place { from: &[1.0; PARTIALS], to: &[1.0; PARTIALS], part: 0.0 });
    }

    pub fn play(&mut self, scene: &Scene, contacts: &Impulses, out: &mut Frame) {
        if scene[Cause::Bench] > 0.0 {
            self.bank.ring(0..FRAME, contacts, out);
        } else {
            self.bank.ring_free(out);
        }
        self.bank.settle();
    }

    pub fn bank(&self) -> &Bank {
        &self.bank
    }
}
