//! How much of a difference in level is left for the listener to hear.

use crate::model::scene::Scene;
use libm::powf;

/// The gain that brings `usual` power to 1, and leaves a quarter of the difference, in decibels,
/// between `power` and that.
pub fn make_up(power: f32, usual: f32) -> f32 {
    /// Three quarters of the −½ that would take out the whole difference.
    const EXPONENT: f32 = -0.375;
    const FAINTEST: f32 = 1e-12;
    powf((power / usual).max(FAINTEST), EXPONENT) / usual.sqrt()
}

/// A heavier thing sounds a little louder, even once the body can take no more from it.
pub fn mass_gain(scene: &Scene) -> f32 {
    const EXPONENT: f32 = 0.04;
    powf(scene.relative_mass(), EXPONENT)
}

/// What the level of a contact at `speed` m/s is divided by. Up to 1 m/s the level follows the speed,
/// and above that it rises more slowly, which leaves headroom.
pub fn speed_compression(speed: f32) -> f32 {
    const EXPONENT: f32 = 0.6;
    powf(speed.max(1.0), EXPONENT)
}

/// The impulse for each sample of 1 in a steady sound, such that a resonator that spreads a pulse
/// over `ring_time` seconds answers at about that sound's level.
pub fn steady_coupling(scene: &Scene, ring_time: f32) -> f32 {
    const BANDWIDTH_HZ: f32 = 6000.0;
    scene.period * (BANDWIDTH_HZ / ring_time).sqrt()
}
