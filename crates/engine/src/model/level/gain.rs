//! The automatic gain, which is the only place where a level is set.

use crate::{amplitude::from_decibels, model::scene::Scene, params::Control, powers::powf};

/// What is full scale with no automatic gain: 120 dB SPL.
const FULL_SCALE_PASCALS: f32 = 20.0;

/// How loud an event wants its usual pressure to be.
#[derive(Clone, Copy)]
pub struct Aim {
    /// The amplitude at 1 m/s and the usual Mass.
    pub level: f32,
    /// What that is multiplied by as they are now, to leave headroom or to keep a crawl within hearing.
    pub easing: f32,
}

#[derive(Clone, Copy)]
pub struct AutoGain {
    /// The event's usual pressure at a metre.
    pub pascals: f32,
    aim: Aim,
    /// The amplitude of a pascal.
    pub gain: f32,
}

impl Default for AutoGain {
    fn default() -> Self {
        let aim = Aim { level: 1.0, easing: 1.0 };
        Self { pascals: FULL_SCALE_PASCALS, aim, gain: 1.0 / FULL_SCALE_PASCALS }
    }
}

impl AutoGain {
    pub fn new(scene: &Scene, pascals: f32, aim: Aim) -> Self {
        let full = from_decibels(scene[Control::Makeup]) * aim.level * aim.easing / pascals;
        let gain = powf(full * FULL_SCALE_PASCALS, scene[Control::AutoGain]) / FULL_SCALE_PASCALS;
        Self { pascals, aim, gain }
    }

    /// The amplitude of the usual pressure. Dust, bubbles and all else that is no body are shares of it.
    pub fn usual(&self) -> f32 {
        self.gain * self.pascals
    }

    /// The pascals that it aims to give this `amplitude`. They do not depend on its amount.
    pub fn pascals_for(&self, amplitude: f32) -> f32 {
        amplitude * self.pascals / (self.aim.level * self.aim.easing)
    }

    /// The amplitude of a unit of shaking. An event's usual pressure is `level` such units, whatever the gain.
    pub fn of_shaking(&self) -> f32 {
        self.usual() / self.aim.level
    }
}

/// The pressure that the gain is set for, given an estimate of its `power` and what is `usual` for its kind. A
/// quarter of their difference in decibels is left to be heard.
pub fn usual_pressure(power: f32, usual: f32) -> f32 {
    const TAKEN_OUT: f32 = 0.75;
    const FAINTEST: f32 = 1e-12;
    powf((power / usual).max(FAINTEST), 0.5 * TAKEN_OUT) * usual.sqrt()
}

/// A heavier thing sounds a little louder, even once the body can take no more from it.
pub fn mass_easing(scene: &Scene) -> f32 {
    const EXPONENT: f32 = 0.04;
    powf(scene.relative_mass(), EXPONENT)
}

/// Up to 1 m/s the level follows the `speed`, and above that it rises more slowly.
pub fn speed_easing(speed: f32) -> f32 {
    const EXPONENT: f32 = -0.6;
    powf(speed.max(1.0), EXPONENT)
}

/// A recordist who lays a rug does not turn up for all that it takes away.
pub fn give_easing(scene: &Scene) -> f32 {
    const AT_FULL_GIVE: f32 = 0.14;
    scene.surface.map_or(1.0, |surface| powf(AT_FULL_GIVE, surface[Control::Give].powi(2)))
}
