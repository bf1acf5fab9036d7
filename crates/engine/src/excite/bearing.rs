//! How firmly a ball or a tip bears on a surface that drifts. On a high spot it presses a little
//! harder, and over a hollow it all but loses touch.

use crate::{
    model::{Drift, Noise, Scene},
    params::Control,
    random::Stream,
};
use libm::exp2f;

pub struct Bearing {
    swell: Drift,
    hollows: Noise,
}

impl Bearing {
    pub fn new(scene: &Scene) -> Self {
        Self { swell: Drift::new(scene, 1), hollows: Noise::new(scene.random(Stream::Hollows)) }
    }

    /// Moves on by a block, and gives its firmness against the usual.
    pub fn advance(&mut self, scene: &Scene) -> f32 {
        const SWELL_OCTAVES: f32 = 1.3;
        const TURNS_A_SECOND: f32 = 60.0;
        /// The surface lies within ±1, and is a hollow below this.
        const BRINK: f32 = -0.35;
        const HOLLOW_OCTAVES: f32 = 13.0;
        let swell = self.swell.advance(scene);
        let depth = (self.hollows.advance(TURNS_A_SECOND * scene.span()) + swell - BRINK).min(0.0);
        let hollows = scene[Control::Drift] * scene[Control::Roughness];
        exp2f(SWELL_OCTAVES * swell + HOLLOW_OCTAVES * hollows * depth)
    }
}
