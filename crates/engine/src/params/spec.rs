//! A control's range, and how a knob's travel maps onto it.

pub struct Spec {
    pub id: &'static str,
    pub min: f32,
    pub max: f32,
    /// What a preset has that does not mention it, and what a new sound has.
    pub default: f32,
    pub fresh: f32,
    pub taper: Taper,
    pub unit: Unit,
    pub help: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Taper {
    Linear,
    /// Equal travel is an equal ratio.
    Log,
    /// Fine near zero, for a range that includes it.
    Cubic,
    /// Whole numbers.
    Stepped,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Unit {
    None,
    Mode,
    Material,
    Kilograms,
    Metres,
    MetresPerSecond,
    Seconds,
    Hertz,
    Decibels,
    Degrees,
    Switch,
    Course,
    Use,
    Follower,
    Event,
    Shape,
    Ratio,
}
