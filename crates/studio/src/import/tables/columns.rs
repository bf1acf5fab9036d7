//! What a spreadsheet's headings mean.

use crate::import::text::words;
use engine::error::{Result, fail, quoted};
use libm::log;
use std::f64::consts::{PI, TAU};

/// What a column holds, and in which unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Column {
    /// With the size of its unit in Hz.
    Frequency(f64),
    Ratio,
    /// With the T60 in seconds that 1 stands for.
    RingTime(f64),
    /// With the size of its unit in nepers a second.
    DecayRate(f64),
    Quality,
    /// A damping ratio, a loss factor or the like: with the nepers a cycle that 1 stands for, and
    /// whether it is a percentage.
    PerCycle(f64, bool),
    /// "Decay" or "damping" alone, which may be a time or a rate.
    SomeDecay,
    Decibels,
    /// With the size of its unit.
    Linear(f64),
    /// "Gain" alone, which may be linear or in decibels.
    SomeGain,
    Other,
}

impl Column {
    pub fn of(heading: &str) -> Self {
        let words = words(heading);
        let has = |any: &[&str]| words.iter().any(|word| any.contains(&word.as_str()));
        let starts =
            |any: &[&str]| words.iter().any(|word| any.iter().any(|start| word.starts_with(start)));
        let lower = heading.to_lowercase().replace(' ', "");
        let per_second =
            ["/s", "s^-1", "s-1", "s⁻¹"].iter().any(|mark| lower.contains(mark)) || has(&["per"]);
        let time = if has(&["ms", "msec", "millis", "millisecond", "milliseconds"]) {
            1e-3
        } else if has(&["us", "µs", "μs", "microseconds"]) {
            1e-6
        } else {
            1.0
        };
        let hz = if has(&["khz", "kilohertz"]) { 1e3 } else { 1.0 };
        let percent = lower.contains('%') || starts(&["percent", "pct"]);
        // A damped frequency is a frequency.
        let is_damping = starts(&["damp"]) && !has(&["damped"]);
        let ln_1000 = log(1000.0);

        if has(&["t60", "rt60", "rt"]) || starts(&["ring"]) {
            Self::RingTime(time)
        } else if has(&["tau", "τ", "constant"]) {
            Self::RingTime(time * ln_1000)
        } else if has(&["bandwidth", "bw"]) {
            Self::DecayRate(hz * PI)
        } else if has(&["q", "qfactor"]) || (has(&["quality"]) && has(&["factor"])) {
            Self::Quality
        } else if has(&["decrement", "logdec"]) {
            Self::PerCycle(1.0, percent)
        } else if starts(&["loss"]) && !has(&["db"]) && !per_second
            || has(&["eta", "η", "tan", "tanδ"])
            || (is_damping && has(&["structural"]))
        {
            Self::PerCycle(PI, percent)
        } else if has(&["zeta", "ζ", "xi", "ξ", "dampingratio"])
            || (percent && has(&["critical"]))
            || (is_damping && (percent || starts(&["ratio", "crit"])))
        {
            Self::PerCycle(TAU, percent)
        } else if starts(&["decay"])
            || (starts(&["loss"]) && per_second)
            || is_damping
            || has(&["d"])
        {
            if has(&["db"]) && per_second {
                Self::DecayRate(ln_1000 / 60.0 / time)
            } else if per_second || has(&["rate", "rates", "d"]) {
                Self::DecayRate(1.0 / time)
            } else if time != 1.0 || has(&["time", "times", "s", "sec", "secs", "seconds"]) {
                Self::RingTime(time)
            } else {
                Self::SomeDecay
            }
        } else if has(&["db", "dbfs", "decibels"]) {
            Self::Decibels
        } else if starts(&["gain", "amp", "level", "mag", "lin"]) && !has(&["line"]) {
            if percent {
                Self::Linear(0.01)
            } else if starts(&["lin"]) {
                Self::Linear(1.0)
            } else {
                Self::SomeGain
            }
        } else if starts(&["ratio"]) {
            Self::Ratio
        } else if has(&["rad", "omega", "ω"]) && (per_second || !has(&["rad"])) {
            Self::Frequency(1.0 / TAU)
        } else if starts(&["freq", "fréq"]) || has(&["f", "hz", "khz", "hertz"]) {
            Self::Frequency(hz)
        } else {
            Self::Other
        }
    }

    pub fn is_pitch(self) -> bool {
        matches!(self, Self::Frequency(_) | Self::Ratio)
    }

    pub fn is_decay(self) -> bool {
        matches!(
            self,
            Self::RingTime(_)
                | Self::DecayRate(_)
                | Self::Quality
                | Self::PerCycle(..)
                | Self::SomeDecay
        )
    }

    pub fn is_gain(self) -> bool {
        matches!(self, Self::Decibels | Self::Linear(_) | Self::SomeGain)
    }

    /// What it was taken for, where its heading may leave a doubt.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::RingTime(_) => " as a ring time",
            Self::DecayRate(_) => " as a decay rate",
            Self::Quality => " as a quality factor",
            Self::PerCycle(TAU, _) => " as a damping ratio",
            Self::PerCycle(PI, _) => " as a loss factor",
            Self::PerCycle(..) => " as a logarithmic decrement",
            Self::Decibels => " in decibels",
            Self::Linear(_) => " as linear gain",
            _ => "",
        }
    }

    /// The column as one cell has it, if the cell names a unit of its own.
    pub fn with_unit(self, unit: &str) -> Result<Self> {
        Ok(match (unit.to_lowercase().as_str(), self) {
            ("", _) => self,
            ("hz", Self::Frequency(_)) => Self::Frequency(1.0),
            ("khz", Self::Frequency(_)) => Self::Frequency(1e3),
            ("s" | "sec", Self::RingTime(1.0 | 1e-3) | Self::SomeDecay) => Self::RingTime(1.0),
            ("ms", Self::RingTime(1.0 | 1e-3) | Self::SomeDecay) => Self::RingTime(1e-3),
            ("%", Self::PerCycle(nepers, _)) => Self::PerCycle(nepers, true),
            ("%", Self::SomeDecay) => Self::PerCycle(TAU, true),
            ("db", Self::Decibels | Self::SomeGain) => Self::Decibels,
            ("%", Self::Linear(_) | Self::SomeGain) => Self::Linear(0.01),
            _ => fail!(
                "{} is neither a number nor a unit of this column; write a plain number",
                quoted(unit)
            ),
        })
    }
}
