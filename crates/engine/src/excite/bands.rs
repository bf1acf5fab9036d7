//! Several narrow bands of noise, each of which may glide.

use crate::{
    model::Scene,
    random::Random,
    resonator::{BLOCK, Impulses},
};
use libm::{expf, sincosf};
use std::f32::consts::{PI, TAU};

pub const BANDS: usize = 8;

#[derive(Clone, Copy)]
pub struct Band {
    pub hz: f32,
    /// Its frequency over its bandwidth.
    pub sharpness: f32,
    /// Its root mean square.
    pub level: f32,
}

pub struct Bands {
    states: [[f32; BANDS]; 2],
    random: Random,
}

impl Bands {
    pub fn new(random: Random) -> Self {
        Self { states: Default::default(), random }
    }

    pub fn is_sounding(&self) -> bool {
        self.states != [[0.0; BANDS]; 2]
    }

    /// A block of all these `bands` together.
    pub fn block(&mut self, scene: &Scene, bands: [Band; BANDS]) -> Impulses {
        const NEGLIGIBLE: f32 = 1e-7;
        if !self.is_sounding() && bands.iter().all(|band| band.level == 0.0) {
            return [0.0; BLOCK];
        }
        let poles = bands.map(|band| band.pole(scene.period));
        let (cos, sin, gain) =
            (poles.map(|own| own.0), poles.map(|own| own.1), poles.map(|own| own.2));
        let [mut re, mut im] = self.states;
        let draws = self.random.units::<{ BANDS * BLOCK }>();
        let sound = std::array::from_fn(|sample| {
            let (draws, before) = (draws.as_chunks::<BANDS>().0[sample], re);
            for band in 0..BANDS {
                let push = gain[band] * (draws[band] - 0.5);
                re[band] = cos[band] * re[band] - sin[band] * im[band] + push;
                im[band] = sin[band] * before[band] + cos[band] * im[band];
            }
            im.iter().sum()
        });
        self.states = [re, im].map(|part| part.map(|own| own * f32::from(own.abs() > NEGLIGIBLE)));
        sound
    }
}

impl Band {
    /// The two parts of its pole, and the gain of a draw from −½ to ½.
    fn pole(self, period: f32) -> (f32, f32, f32) {
        const HZ: [f32; 2] = [15.0, 15_000.0];
        const MOST_CYCLES_A_SAMPLE: f32 = 0.45;
        const DRAWS_VARIANCE: f32 = 1.0 / 12.0;
        /// One that is too high or too low to be heard fades out by this power of its frequency.
        const STEEPNESS: i32 = 2;
        let hz = self.hz.clamp(HZ[0], HZ[1].min(MOST_CYCLES_A_SAMPLE / period));
        let heard = (hz.min(self.hz) / hz.max(self.hz)).powi(STEEPNESS);
        let (kept, (sin, cos)) =
            (expf(-PI * hz / self.sharpness * period), sincosf(TAU * hz * period));
        let gain = heard * self.level * (2.0 * (1.0 - kept * kept) / DRAWS_VARIANCE).sqrt();
        (kept * cos, kept * sin, gain)
    }
}
