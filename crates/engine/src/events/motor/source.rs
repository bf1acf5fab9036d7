//! One of a machine's independent sources: a shaft at its own ratio, with its own lines and noise.

use crate::{
    model::{Drift, Noise, Scene},
    powers::powf,
    random::Stream,
    resonator::{BLOCK, Click, Impulses},
};
use libm::{cosf, exp2f, hypotf, sincosf, sinf};
use std::f32::consts::TAU;

pub const LINES: usize = 12;

/// What a kind of source is made of.
pub struct Build {
    /// How much of it there is. 1 is a full cause.
    pub amount: fn(&Scene) -> f32,
    /// Its shaft's turns in one of the motor's.
    pub ratio: f32,
    /// Each line's order, which is its waves in a turn of the shaft, and its level.
    pub orders: [f32; LINES],
    pub levels: [f32; LINES],
    /// Where its noise is strongest when the motor turns at the usual rate, how that follows the rate,
    /// and its level.
    pub noise_hz: f32,
    pub noise_exponent: f32,
    pub noise: f32,
    /// The noise comes in bursts, so many times a turn and this deeply, from 0 to 1.
    pub bursts: (f32, f32),
    /// The power of the speed that its level follows.
    pub level_exponent: f32,
    /// The share of it that is heard directly. The rest passes through the housing.
    pub vented: f32,
}

pub struct Source {
    pub build: &'static Build,
    /// No shaft turns evenly, or lies alike in its bearings from one moment to the next.
    slip: Noise,
    sway: Drift,
    /// Each line's phase as a cosine and a sine, and the level that its path to the listener gives it.
    phases: [[f32; LINES]; 2],
    paths: [f32; LINES],
    hiss: Noise,
    /// How far it is from one burst to the next, and the gusts that make each differ.
    burst: f32,
    gusts: Noise,
    /// Two filters in a row make the noise's band.
    band: [Click; 2],
    /// At the end of the last block.
    level: f32,
}

impl Source {
    pub fn new(scene: &Scene, build: &'static Build, number: usize) -> Self {
        const PATH: [f32; 2] = [0.5, 1.6];
        const STREAMS: usize = 4;
        let [mut own, slip, hiss, gusts]: [_; STREAMS] =
            std::array::from_fn(|part| scene.random(Stream::Shaft(STREAMS * number + part)));
        let turns: [f32; LINES] = std::array::from_fn(|_| TAU * own.unit());
        Self {
            build,
            slip: Noise::new(slip),
            sway: Drift::new(scene, 1 + number),
            phases: [turns.map(cosf), turns.map(sinf)],
            paths: std::array::from_fn(|_| own.log_within(PATH)),
            hiss: Noise::new(hiss),
            burst: 0.0,
            gusts: Noise::new(gusts),
            band: Default::default(),
            level: 0.0,
        }
    }

    pub fn is_silent(&self) -> bool {
        self.level == 0.0 && !self.band.iter().any(Click::is_sounding)
    }

    /// A block that ends at this `level`, with the motor at `hz`, which is `relative_rate` times the usual.
    pub fn block(&mut self, scene: &Scene, hz: f32, relative_rate: f32, level: f32) -> Impulses {
        const SLIP: f32 = 0.004;
        const SLIP_RATE: f32 = 25.0;
        const SWAY_OCTAVES: f32 = 0.8;
        let hz = self.build.ratio * hz * (1.0 + SLIP * self.slip.advance(SLIP_RATE * scene.span()));
        let level = level * exp2f(SWAY_OCTAVES * self.sway.advance(scene));
        let last = std::mem::replace(&mut self.level, level);
        let ramp = |sample: usize| last + (level - last) * (sample + 1) as f32 / BLOCK as f32;
        let (lines, noise) = (self.lines(scene, hz), self.noise(scene, hz, relative_rate, ramp));
        std::array::from_fn(|sample| ramp(sample) * lines[sample] + noise[sample])
    }

    fn lines(&mut self, scene: &Scene, hz: f32) -> Impulses {
        /// Lines fade out towards the ends of hearing, and before they could fold back.
        const LOWEST_HZ: f32 = 50.0;
        const HIGHEST_HZ: f32 = 16_000.0;
        const MOST_CYCLES_A_SAMPLE: f32 = 0.45;
        const FADE_SLOPE: f32 = 4.0;
        let highest = HIGHEST_HZ.min(MOST_CYCLES_A_SAMPLE / scene.period);
        let [mut cos, mut sin] = self.phases;
        let (mut levels, mut step) = (self.paths, [(0.0, 0.0); LINES]);
        for (line, (order, level)) in
            self.build.orders.into_iter().zip(self.build.levels).enumerate()
        {
            let hz = order * hz;
            let fade = (FADE_SLOPE * (1.0 - hz / highest)).clamp(0.0, 1.0)
                * (hz / LOWEST_HZ).min(1.0).powi(2);
            levels[line] *= level * fade;
            step[line] = sincosf(TAU * hz * scene.period);
            // Rounding would otherwise let its amplitude creep.
            let length = hypotf(cos[line], sin[line]);
            (cos[line], sin[line]) = (cos[line] / length, sin[line] / length);
        }
        let sound = std::array::from_fn(|_| {
            let mut sum = 0.0;
            for (line, (up, on)) in step.into_iter().enumerate() {
                (cos[line], sin[line]) =
                    (on * cos[line] - up * sin[line], on * sin[line] + up * cos[line]);
                sum += levels[line] * sin[line];
            }
            sum
        });
        self.phases = [cos, sin];
        sound
    }

    fn noise(
        &mut self,
        scene: &Scene,
        shaft_hz: f32,
        relative_rate: f32,
        level: impl Fn(usize) -> f32,
    ) -> Impulses {
        const POINTS_A_SECOND: f32 = 24_000.0;
        const HZ: [f32; 2] = [40.0, 7000.0];
        const SKIRTS: f32 = 0.25;
        const GUSTS_A_SECOND: f32 = 170.0;
        const GUST_DEPTH: f32 = 0.35;
        let Build { noise_hz, noise_exponent, noise, bursts: (order, depth), .. } = *self.build;
        let hz = (noise_hz * powf(relative_rate, noise_exponent)
            / (scene.growth() * scene.relative_size()).sqrt())
        .clamp(HZ[0], HZ[1]);
        // A band twice as wide passes twice the power.
        self.band[1].tune(hz, scene.period, scene.period);
        self.band[0].tune(hz, noise * scene.period * (POINTS_A_SECOND / hz).sqrt(), scene.period);
        let hiss = std::array::from_fn(|sample| {
            self.burst = (self.burst + order * shaft_hz * scene.period).fract();
            // A burst starts at once and dies away. Its mean is 1.
            let burst = 1.0 - depth + 3.0 * depth * (1.0 - self.burst).powi(2);
            let gust = 1.0 + GUST_DEPTH * self.gusts.advance(GUSTS_A_SECOND * scene.period);
            level(sample) * burst * gust * self.hiss.advance(POINTS_A_SECOND * scene.period)
        });
        let once = self.band[0].sound(&hiss);
        let twice = self.band[1].sound(&once);
        std::array::from_fn(|sample| twice[sample] + SKIRTS * once[sample])
    }
}
