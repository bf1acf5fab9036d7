//! The controls as host parameters. Projects store all that is worked out here, so it never changes.
//!
//! A parameter's *raw* value is a stepped control's own value, or any other's knob position from 0
//! to 1. Its *normal* value runs from 0 to 1 for both.

use engine::params::Control;

pub const VENDOR: &str = "Knockabout";
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

pub const COUNT: usize = Control::HOSTED.len();

/// One thing for each control.
pub fn each<T>(mut make: impl FnMut(Control) -> T) -> [T; COUNT] {
    std::array::from_fn(|index| make(Control::HOSTED[index]))
}

/// The number that hosts know it by: its id's letters in base 31, within the 31 bits that VST3 allows.
pub fn number(control: Control) -> u32 {
    let digits = control.id().bytes().map(u32::from);
    digits.fold(0, |sum: u32, digit| sum.wrapping_mul(31).wrapping_add(digit)) % (1 << 31)
}

pub fn from_raw(control: Control, raw: f32) -> f32 {
    if control.is_stepped() { raw } else { control.at_travel(raw) }
}

pub fn to_raw(control: Control, value: f32) -> f32 {
    if control.is_stepped() { value } else { control.travel(value) }
}

/// The steps from its lowest value to its highest, if it has any.
pub fn steps(control: Control) -> Option<f64> {
    control.is_stepped().then(|| f64::from(control.spec().max - control.spec().min))
}

pub fn to_normal(control: Control, raw: f32) -> f64 {
    match steps(control) {
        Some(steps) => f64::from(raw - control.spec().min) / steps,
        None => raw.into(),
    }
}

/// The raw value, unless the host has sent NaN.
pub fn from_normal(control: Control, normal: f64) -> Option<f32> {
    let normal = Some(normal.clamp(0.0, 1.0)).filter(|normal| !normal.is_nan())?;
    Some(match steps(control) {
        Some(steps) => (normal * steps).round() as f32 + control.spec().min,
        None => normal as f32,
    })
}

pub fn default_raw(control: Control) -> f32 {
    to_raw(control, control.spec().default)
}

pub fn show(control: Control, normal: f64) -> Option<String> {
    Some(control.format(from_raw(control, from_normal(control, normal)?)))
}

/// The raw value of typed text. A host has no way to explain a refusal, so a value past the end
/// goes to the end.
pub fn read(control: Control, text: &str) -> Option<f32> {
    Some(to_raw(control, control.nearest(control.read(text)?)))
}
