//! The timing of events that come at a rate that may change.

use super::scene::Scene;

/// The wait for the next event. It is kept in mean intervals, so that a change of rate acts on a
/// wait that has already begun.
#[derive(Clone, Copy, Default)]
pub struct Countdown(pub f32);

impl Countdown {
    /// Runs through a frame at `rate` events a second. `event` is given each one's delay into the
    /// frame in seconds, and answers with the interval to the next, in mean intervals.
    #[must_use]
    #[inline(always)]
    pub fn run(self, scene: &Scene, rate: f32, mut event: impl FnMut(f32) -> f32) -> Self {
        let mut delay = self.0 / rate;
        while delay < scene.span() {
            delay += event(delay) / rate;
        }
        Self((delay - scene.span()) * rate)
    }
}
