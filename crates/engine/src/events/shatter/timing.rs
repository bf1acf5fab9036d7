//! The pace of a whole break.

use crate::{model::Scene, params::Control, powers::powf};

/// How long the pieces take to come down, against the usual. They fall further from a larger body,
/// and a harder blow throws them higher.
pub fn falling_time(scene: &Scene) -> f32 {
    const SIZE_EXPONENT: f32 = 0.35;
    const SPEED_EXPONENT: f32 = 0.15;
    const SLOWEST_SPEED: f32 = 0.01;
    powf(scene.relative_size(), SIZE_EXPONENT)
        * powf(scene[Control::Speed].max(SLOWEST_SPEED), SPEED_EXPONENT)
}
