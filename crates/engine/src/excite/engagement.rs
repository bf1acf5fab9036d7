//! Putting a ball or a tip on the body, and lifting it off, without a click.

/// How firmly a rider is on the body, from 0 to 1. It scales the force on the body and the body's
/// motion as the rider feels it alike, as a lever would, and so makes no energy.
#[derive(Clone, Copy, Default)]
pub struct Engagement {
    now: f64,
    target: f64,
}

impl Engagement {
    pub fn target(&self) -> f64 {
        self.target
    }

    pub fn aim_at(&mut self, target: f64) {
        self.target = target;
    }

    /// Moves towards the target for `step` seconds, and gives where it has come to.
    pub fn advance(&mut self, step: f64) -> f64 {
        /// Quick enough to start with the note, and slow enough not to click.
        const PRESS_SECONDS: f64 = 0.003;
        const LIFT_SECONDS: f64 = 0.012;
        let rate = if self.target > 0.0 { 1.0 / PRESS_SECONDS } else { 1.0 / LIFT_SECONDS };
        self.now += (self.target - self.now) * (step * rate);
        self.now
    }

    /// Whether the rider is on the body firmly enough to damp it.
    pub fn is_bearing(&self) -> bool {
        const LEAST: f64 = 0.1;
        self.target > 0.0 || self.now > LEAST
    }

    pub fn is_touching(&self) -> bool {
        const LEAST: f64 = 1e-4;
        self.target > 0.0 || self.now > LEAST
    }
}
