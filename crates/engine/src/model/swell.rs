//! A push that builds up and dies away, as a foot's weight or a rush of water does.

use libm::expf;

/// Pushes that overlap add up.
#[derive(Clone, Copy, Default)]
pub struct Swell {
    coming: f32,
    now: f32,
}

impl Swell {
    /// Begins one that comes to about three quarters of this `strength`, a time constant later.
    pub fn push(&mut self, strength: f32) {
        self.coming += strength;
    }

    /// Moves on by this share of a time constant, and gives its present strength.
    pub fn advance(&mut self, time_constants: f32) -> f32 {
        const STILL: f32 = 2e-3;
        let share = 1.0 - expf(-time_constants);
        self.now += share * (2.0 * self.coming - self.now);
        self.coming -= share * self.coming;
        if self.coming + self.now < STILL {
            *self = Self::default();
        }
        self.now
    }

    pub fn is_moving(&self) -> bool {
        self.coming + self.now > 0.0
    }
}
