//! Pieces too small and too many to follow. They ring, as dust does not, and blur into a wash.

use crate::{
    controls::Cause,
    random::{Random, Stream},
    voice::{Countdown, Model, Scene, Tap},
};

pub struct Splinters {
    random: Random,
    countdown: Countdown,
    /// How large they are in this take, against the usual.
    grade: f32,
}

impl Splinters {
    pub fn new(scene: &Scene) -> Self {
        const GRADE: [f32; 2] = [0.5, 1.4];
        let mut random = scene.random(Stream::Splinters);
        Self { grade: random.log_within(GRADE), random, countdown: Countdown(0.0) }
    }

    /// Plays a frame of a break of that `gain`, when the share `left` of them is still in the air.
    pub fn play(&mut self, scene: &Scene, model: &mut Model, left: f32, gain: f32) {
        /// How many land in a second at first, and the fewest that are worth counting.
        const RATE: f32 = 3000.0;
        const SLOWEST_RATE: f32 = 20.0;
        const RATE_EXPONENT: f32 = 0.5;
        const GAIN: f32 = 2.4;
        const FADE_EXPONENT: f32 = 0.55;
        /// Their lowest partials, in a body of the usual size.
        const HZ: [f32; 2] = [250.0, 9000.0];
        const SOFTNESS_EXPONENT: f32 = 0.8;
        const SIZE_EXPONENT: f32 = 0.35;
        /// Small ones are the commonest.
        const SKEW: f32 = 0.45;
        const SORTING_EXPONENT: f32 = 0.06;
        const OCTAVES: f32 = 1.3;
        const PARTIALS: usize = 8;
        const SHORTEST_INTERVAL: f32 = 0.01;
        let rate = RATE * left.powf(RATE_EXPONENT);
        if scene[Cause::Splinters] == 0.0 || rate < SLOWEST_RATE {
            return;
        }
        let coarseness = self.grade
            * scene.relative_size().powf(SIZE_EXPONENT)
            * scene.softness().powf(SOFTNESS_EXPONENT);
        let level = GAIN * gain * scene[Cause::Splinters] * left.powf(FADE_EXPONENT);
        // The large ones are down first.
        let skew = SKEW * left.min(1.0).powf(SORTING_EXPONENT);
        self.countdown = self.countdown.run(scene, rate, |delay| {
            let random = &mut self.random;
            let hz = HZ[0] * (HZ[1] / HZ[0]).powf(random.unit().powf(skew)) / coarseness;
            let amplitude =
                level * random.exponential().sqrt() / (RATE * model.crowd.ring_time(hz)).sqrt();
            model
                .crowd
                .tap(scene, Tap { delay, hz, octaves: OCTAVES, partials: PARTIALS, amplitude });
            random.exponential().max(SHORTEST_INTERVAL)
        });
    }
}

/// How much of a piece's blow is heard when the share `left` of the splinters is still in the air.
/// Those that are down make a bed for it.
pub fn cushioning(scene: &Scene, left: f32) -> f32 {
    const ON_THE_BED: f32 = 0.2;
    const EXPONENT: f32 = 0.4;
    (ON_THE_BED + (1.0 - ON_THE_BED) * left.min(1.0).powf(EXPONENT)).powf(scene[Cause::Splinters])
}
