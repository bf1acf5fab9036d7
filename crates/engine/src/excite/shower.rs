//! Many small contacts that come at a rate that may change.

use crate::{model::Scene, random::Random};

/// The wait for the next contact. It is kept in mean intervals, so that a change of rate acts on a
/// wait that has already begun.
#[derive(Clone, Copy, Default)]
pub struct Countdown(pub f32);

impl Countdown {
    /// Runs through a block at `rate` contacts a second. `contact` is given each one's delay into the
    /// block in seconds, and answers with the interval to the next, in mean intervals.
    #[must_use]
    #[inline(always)]
    pub fn run(self, scene: &Scene, rate: f32, mut contact: impl FnMut(f32) -> f32) -> Self {
        let mut delay = self.0 / rate;
        while delay < scene.span() {
            delay += contact(delay) / rate;
        }
        Self((delay - scene.span()) * rate)
    }
}

/// Contacts that have no memory of each other: grains that give way, dust that lands, creases that buckle.
pub struct Shower {
    random: Random,
    countdown: Countdown,
}

impl Shower {
    /// Its first contact comes at once.
    pub fn new(random: Random) -> Self {
        Self { random, countdown: Countdown(0.0) }
    }

    /// Its first contact is waited for as any other is.
    pub fn under_way(mut random: Random) -> Self {
        Self { countdown: Countdown(random.exponential()), random }
    }

    /// Runs through a block at `rate` contacts a second. `contact` is given each one's delay into the block in
    /// seconds, and the numbers to draw it from.
    #[inline(always)]
    pub fn run(&mut self, scene: &Scene, rate: f32, mut contact: impl FnMut(f32, &mut Random)) {
        /// In mean intervals.
        const SHORTEST_WAIT: f32 = 0.01;
        const SLOWEST_RATE: f32 = 1e-3;
        self.countdown = self.countdown.run(scene, rate.max(SLOWEST_RATE), |delay| {
            contact(delay, &mut self.random);
            self.random.exponential().max(SHORTEST_WAIT)
        });
    }
}
