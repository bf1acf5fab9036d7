//! Elasto-plastic friction (Dupont; Avanzini, Serafin and Rocchesso): f = σ₀z + σ₁ż + σ₂v.
//!
//! The bristle deflection z is purely elastic up to a break-away point, and beyond it slips
//! towards a steady value that falls as the speed rises. The model's noise term comes in through
//! the normal force, which the rough surface shakes.

#[derive(Debug, Clone, Copy, Default)]
pub struct Grip {
    /// The coefficients of friction at rest and at speed.
    pub resting: f64,
    pub sliding: f64,
    /// The speed in m/s at which friction is halfway between them.
    pub stribeck: f64,
    /// σ₀ in N/m, and σ₁ and σ₂ in N·s/m.
    pub stiffness: f64,
    pub damping: f64,
    pub viscosity: f64,
}

impl Grip {
    /// The steady coefficient of friction at `speed` m/s.
    pub fn coefficient(&self, speed: f64) -> f64 {
        self.sliding + (self.resting - self.sliding) * self.stribeck / (self.stribeck + speed.abs())
    }
}

#[derive(Debug, Clone, Default)]
pub struct Friction {
    pub grip: Grip,
    /// z, in metres.
    pub deflection: f64,
    /// The sliding speed over the last step, m/s.
    slip: f64,
}

impl Friction {
    /// Changes the grip. Stiffer bristles are bent less, so that their force does not jump.
    pub fn regrip(&mut self, grip: Grip) {
        self.deflection *= (self.grip.stiffness / grip.stiffness).min(1.0);
        self.grip = grip;
    }

    /// The force over a step under `normal` newtons. The surfaces would slide at `free` m/s if
    /// there were none, and slide `give` m/s slower for each newton.
    pub fn force(&mut self, normal: f64, free: f64, give: f64, step: f64) -> f64 {
        /// The share of the steady deflection below which the bristles do not slip at all.
        const BREAK_AWAY: f64 = 0.7;
        let grip = &self.grip;
        let steady = (grip.coefficient(self.slip) * normal / grip.stiffness).max(1e-15);
        let strain =
            ((self.deflection.abs() / steady - BREAK_AWAY) / (1.0 - BREAK_AWAY)).clamp(0.0, 1.0);
        let with_the_slip = self.deflection * self.slip > 0.0;
        let plastic = if with_the_slip { strain * strain * (3.0 - 2.0 * strain) } else { 0.0 };
        // Taking the relaxation at the end of the step means that it can only lose energy.
        let kept = 1.0 / (1.0 + plastic * self.slip.abs() * step / steady);
        let drag = grip.stiffness * kept * step + grip.damping * (1.0 - plastic) + grip.viscosity;
        let held = grip.stiffness * kept * self.deflection;
        // However hard the bristles are jerked, they hold no more than Coulomb's law lets them.
        let most = grip.resting * normal;
        let bound = if normal > 0.0 { most + grip.viscosity * self.slip.abs() } else { 0.0 };
        let force = ((held + drag * free) / (1.0 + drag * give)).max(-bound).min(bound);
        self.slip = free - give * force;
        let furthest = most / grip.stiffness;
        self.deflection =
            (kept * (self.deflection + self.slip * step)).max(-furthest).min(furthest);
        force
    }
}
