//! Air that passes a thing sheds vortices from each side of it in turn. They come at a rate that wavers, so each
//! source is a narrow band of noise (Selfridge, Moffat and Reiss 2017).

use crate::{
    model::{Model, Scene},
    params::Control,
    powers::powf,
};

/// The rate of shedding from a thing `across` metres thick, in air at `speed` m/s.
pub fn shedding_hz(speed: f32, across: f32) -> f32 {
    const STROUHAL: f32 = 0.2;
    STROUHAL * speed / across
}

/// The amplitude of what is shed at `speed` against some usual speed. Its power follows the sixth power (Curle 1955).
pub fn strength(speed: f32) -> f32 {
    speed.powi(3)
}

/// What keeps that law within bounds above 1 m/s of Speed, as the easing of its level.
pub fn easing(scene: &Scene) -> f32 {
    const EXPONENT: f32 = 1.3;
    powf(2.0 / (1.0 + scene[Control::Speed].powi(2)), EXPONENT)
}

/// How sharp a body's tones are, against steel's. One that bends and heaves upsets its own vortices.
pub fn steadiness(model: &Model) -> f32 {
    const STEELS_LOSS_FACTOR: f32 = 0.0006;
    const EXPONENT: f32 = -0.3;
    powf(model.resonators.body_properties.loss.factor / STEELS_LOSS_FACTOR, EXPONENT).min(1.0)
}
