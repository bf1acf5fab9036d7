//! How finely something that rides on the body is followed.

use super::scene::Scene;
use crate::resonator::FRAME;

/// The partials cost more than the rider, so they take only as many steps as they need.
#[derive(Clone, Copy)]
pub struct Strides {
    /// The partials' steps in a sample, and the rider's in each of those.
    pub(super) felt: usize,
    pub(super) finer: usize,
}

impl Strides {
    /// For a rider that needs so many `steps` a sample.
    pub fn new(scene: &Scene, steps: usize) -> Self {
        /// Steps a second, at least, for the rider to feel the partials as they move.
        const FELT_RATE: f32 = 44_000.0;
        let felt = (FELT_RATE * scene.period).ceil() as usize;
        Self { felt, finer: steps.div_ceil(felt) }
    }

    /// The rider's steps in a frame.
    pub fn in_a_frame(self) -> usize {
        FRAME * self.felt * self.finer
    }
}
