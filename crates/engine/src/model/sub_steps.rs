//! How finely something that rides on the body is followed.

use super::scene::Scene;

/// The partials' step in seconds at the usual sample rate.
pub const USUAL_STEP: f64 = 1.0 / 48_000.0;

/// The partials cost more than the rider, so they take only as many steps as they need.
#[derive(Clone, Copy)]
pub struct SubSteps {
    /// The partials' steps in a sample, and the rider's in each of those.
    pub felt: usize,
    pub finer: usize,
    /// The length of one of the rider's.
    pub seconds: f64,
}

impl SubSteps {
    /// For a rider that needs so many `steps` a sample.
    pub fn new(scene: &Scene, steps: usize) -> Self {
        /// Steps a second, at least, for the rider to feel the partials as they move.
        const FELT_RATE: f32 = 44_000.0;
        let felt = (FELT_RATE * scene.period).ceil() as usize;
        let finer = steps.div_ceil(felt).max(1);
        Self { felt, finer, seconds: f64::from(scene.period) / felt as f64 / finer as f64 }
    }

    /// How many seconds shorter the partials' step is than [`USUAL_STEP`]. Past half of it, that makes no
    /// more difference.
    pub fn shortfall(self) -> f64 {
        /// Seconds that are only rounding.
        const SLACK: f64 = 1e-9;
        (USUAL_STEP - SLACK - self.seconds * self.finer as f64).clamp(0.0, 0.5 * USUAL_STEP)
    }
}
