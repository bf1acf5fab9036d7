//! What the works stand on within the housing. Hard mounts pass on their highs, and soft ones only their lows.

use crate::{model::Scene, params::Control};
use libm::{exp2f, expf, hypotf};
use std::f32::consts::{SQRT_2, TAU};

/// The low part of each sound that passes through them.
#[derive(Default)]
pub struct Mounts([f32; 2]);

impl Mounts {
    /// Gives the filter for a block, which takes a sample of each sound at a time. It leaves them as they are
    /// while Hardness just makes up for Lagging.
    pub fn filter(&mut self, scene: &Scene) -> impl FnMut([f32; 2]) -> [f32; 2] {
        /// Where the works ring on their mounts, in a machine of the usual size.
        const USUAL_HZ: f32 = 1000.0;
        const HIGHEST_HZ: f32 = 5000.0;
        /// How far the highs move against the lows, over the whole of Hardness.
        const OCTAVES: f32 = 6.0;
        const NEGLIGIBLE: f32 = 1e-15;
        let hz = (USUAL_HZ / scene.relative_size().sqrt()).min(HIGHEST_HZ);
        let following = 1.0 - expf(-TAU * hz * scene.period);
        let tilt = exp2f(OCTAVES * (scene[Control::Hardness] - scene[Control::Lagging]));
        let [low, high] = [1.0, tilt].map(|own| SQRT_2 * own / hypotf(1.0, tilt));
        self.0 = self.0.map(|own| if own.abs() < NEGLIGIBLE { 0.0 } else { own });
        move |sounds| {
            std::array::from_fn(|index| {
                self.0[index] += following * (sounds[index] - self.0[index]);
                high * sounds[index] + (low - high) * self.0[index]
            })
        }
    }
}
