//! Contacts that are too many and too small to be heard one by one. Their clicks sum to a broad band of noise.

use super::{noise::Noise, scene::Scene};
use crate::{
    random::Random,
    resonator::{BLOCK, Click, Impulses},
};

pub struct Hiss {
    forces: Noise,
    band: Click,
    /// As they were at the end of the last block.
    hz: f32,
    level: f32,
}

impl Hiss {
    pub fn new(random: Random) -> Self {
        Self { forces: Noise::new(random), band: Click::default(), hz: 0.0, level: 0.0 }
    }

    pub fn is_sounding(&self) -> bool {
        self.level > 0.0 || self.band.is_sounding()
    }

    /// A block that is strongest about `hz`, and ends with a root mean square of about this `level`.
    pub fn block(&mut self, scene: &Scene, hz: f32, level: f32) -> Impulses {
        const POINTS_A_SECOND: f32 = 22_000.0;
        const HZ: [f32; 2] = [30.0, 7000.0];
        /// A band at this frequency would pass a root mean square of 1.
        const WHOLE_HZ: f32 = 18_000.0;
        if level == 0.0 && !self.is_sounding() {
            return [0.0; BLOCK];
        }
        let hz = hz.clamp(HZ[0], HZ[1]);
        if hz != std::mem::replace(&mut self.hz, hz) {
            self.band.tune(hz, scene.period * (WHOLE_HZ / hz).sqrt(), scene.period);
        }
        let (last, step) =
            (std::mem::replace(&mut self.level, level), POINTS_A_SECOND * scene.period);
        self.band.sound(&std::array::from_fn(|sample| {
            (last + (level - last) * (sample + 1) as f32 / BLOCK as f32) * self.forces.advance(step)
        }))
    }
}
