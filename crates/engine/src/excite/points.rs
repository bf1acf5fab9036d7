//! The countless points of a worn contact. So many touch at once that their forces sum to a random
//! line, which comes and goes as whole patches of them catch and let go.

use super::grit::Rubbing;
use crate::{
    model::{Noise, Scene},
    params::Control,
    powers::powf,
    random::Stream,
    resonator::{BLOCK, Impulses},
};
use libm::exp2f;

/// Patches come in sizes. For each: how many pass in a second at 1 m/s, and the octaves by which they
/// move the force.
const PATCHES: [(f32, f32); 3] = [(22.0, 0.9), (70.0, 1.2), (190.0, 0.8)];

pub struct Points {
    line: Noise,
    patches: [Noise; PATCHES.len()],
    /// The line's height at the end of the last block.
    height: f32,
}

impl Points {
    pub fn new(scene: &Scene) -> Self {
        let noise = |index: usize| Noise::new(scene.random(Stream::Points(index)));
        Self { line: noise(PATCHES.len()), patches: std::array::from_fn(noise), height: 0.0 }
    }

    /// Adds a block. Their strength is that of a second, and not of a metre.
    pub fn pass(&mut self, scene: &Scene, rubbing: Rubbing, impulses: &mut Impulses) {
        /// A pulse reaches as high as a line with this many turns in its length.
        const TURNS_A_PULSE: f32 = 2.2;
        const MOST_TURNS_A_SECOND: f32 = 24_000.0;
        /// A hand keeps patches coming even at a crawl, and at speed they blur.
        const SPEED_EXPONENT: f32 = 0.3;
        /// This takes out the power that the patches add on average.
        const MEAN_OCTAVES: f32 = 0.45;
        const POLISHED_DEPTH: f32 = 0.4;
        const MORE_IF_ROUGH: f32 = 1.2;
        let Rubbing { speed, strength, duration } = rubbing;
        let rate = (TURNS_A_PULSE / duration).min(MOST_TURNS_A_SECOND);
        let way = powf(speed, SPEED_EXPONENT) * scene.span();
        let catch = |(noise, (rate, octaves)): (&mut Noise, _)| octaves * noise.advance(rate * way);
        let depth = POLISHED_DEPTH + MORE_IF_ROUGH * scene[Control::Roughness];
        let octaves = depth
            * (self.patches.iter_mut().zip(PATCHES).map(catch).sum::<f32>() - MEAN_OCTAVES * depth);
        // The points of a line have a mean square of a third.
        let height = strength * exp2f(octaves) * (3.0 * rate).sqrt() * scene.period;
        let last = std::mem::replace(&mut self.height, height);
        for (sample, impulse) in impulses.iter_mut().enumerate() {
            let height = last + (height - last) * (sample + 1) as f32 / BLOCK as f32;
            *impulse += height * self.line.advance(rate * scene.period);
        }
    }
}
