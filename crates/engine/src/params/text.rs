//! Values as people read and type them: `20 g`, `35 cm`, `glass`.

use super::{Control, Mode, Use, input::FOLLOWER_NAMES, spec::Unit};
use crate::{
    body::Shape,
    error::{Error, Result, fail, quoted},
    events::Event,
};

/// The stops of the Material control.
pub const MATERIALS: [&str; 9] =
    ["Rubber", "Plastic", "Wood", "Stone", "Ceramic", "Glass", "Aluminium", "Steel", "Bronze"];

/// The steps of Shape: those that are solved, and then a body's own table and mesh.
pub const SHAPES: [&str; Shape::ALL.len() + 2] = {
    let (mut names, solved) = (["table"; _], <Shape as strum::VariantNames>::VARIANTS);
    names.split_at_mut(solved.len()).0.copy_from_slice(solved);
    names[solved.len() + 1] = "mesh";
    names
};

impl Unit {
    /// The suffixes understood, each with its size in the base unit.
    fn suffixes(self) -> &'static [(&'static str, f64)] {
        match self {
            Self::Kilograms => &[
                ("kg", 1.0),
                ("g", 1e-3),
                ("t", 1e3),
                ("lb", 0.453_592_37),
                ("lbs", 0.453_592_37),
                ("oz", 0.028_349_523),
            ],
            Self::Metres => &[
                ("m", 1.0),
                ("cm", 1e-2),
                ("mm", 1e-3),
                ("in", 0.0254),
                ("inches", 0.0254),
                ("ft", 0.3048),
                ("feet", 0.3048),
            ],
            Self::MetresPerSecond => &[
                ("m/s", 1.0),
                ("cm/s", 1e-2),
                ("mm/s", 1e-3),
                ("km/h", 1.0 / 3.6),
                ("kph", 1.0 / 3.6),
                ("mph", 0.447_04),
                ("ft/s", 0.3048),
                ("in/s", 0.0254),
            ],
            Self::Seconds => &[("s", 1.0), ("ms", 1e-3)],
            Self::Hertz => &[("hz", 1.0), ("khz", 1e3), ("k", 1e3)],
            Self::Decibels => &[("db", 1.0)],
            Self::None => &[("%", 1e-2)],
            Self::Degrees => &[("°", 1.0), ("deg", 1.0)],
            _ => &[],
        }
    }

    /// The name of each step, if it has only those.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Mode => Mode::NAMES,
            Self::Switch => &["Off", "On"],
            Self::Course => &["Free", "Track", "Sheet"],
            Self::Use => &Use::NAMES,
            Self::Follower => &FOLLOWER_NAMES,
            Self::Event => Event::NAMES,
            Self::Shape => &SHAPES,
            _ => &[],
        }
    }
}

impl Control {
    /// The value as a host shows it, with its unit.
    pub fn format(self, value: f32) -> String {
        let value = self.nearest(value);
        let rounded: f64 = format!("{value:.2e}").parse().unwrap_or_default();
        match self.spec().unit {
            Unit::Degrees => format!("{:.1}°", (value * 10.0).round() / 10.0 + 0.0),
            Unit::Material => format_material(value),
            Unit::Kilograms if rounded < 1.0 => format!("{} g", short(rounded * 1e3)),
            Unit::Kilograms => format!("{} kg", short(rounded)),
            Unit::Metres if rounded.abs() < 1e-5 => "0 m".into(),
            Unit::Metres if rounded.abs() < 0.01 => {
                format!("{} mm", short(rounded * 1e3))
            }
            Unit::Metres if rounded.abs() < 1.0 => {
                format!("{} cm", short(rounded * 1e2))
            }
            Unit::Metres => format!("{} m", short(rounded)),
            Unit::MetresPerSecond => format!("{} m/s", short(rounded)),
            Unit::Seconds => format!("{} s", short(value.into())),
            Unit::Hertz if rounded < 1000.0 => format!("{} Hz", short(rounded)),
            Unit::Hertz => format!("{} kHz", short(rounded / 1e3)),
            Unit::Decibels => format!("{:.1} dB", (value * 10.0).round() / 10.0 + 0.0),
            Unit::None if self.is_stepped() => format!("{value}"),
            Unit::None => format!("{:.2}", (value * 100.0).round() / 100.0 + 0.0),
            Unit::Ratio => format!("{rounded}"),
            unit => unit.names()[value as usize].into(),
        }
    }

    /// Reads a typed value: a number in the control's unit, a number with a unit (`20 g`), or a
    /// name (`glass`, `roll`). One out of range is an error.
    pub fn parse(self, text: &str) -> std::result::Result<f32, Error> {
        match self.read(text) {
            Some(value) => self.check(value),
            None => fail!("{} cannot be {}; it takes {}", self.id(), quoted(text), self.expects()),
        }
    }
}

#[doc(hidden)]
impl Control {
    /// Passes a value in range, and explains one that is not.
    pub fn check(self, value: f32) -> Result<f32> {
        if !self.range().contains(&value) {
            fail!("{} {value} is out of range; it takes {}", self.id(), self.expects());
        }
        if self.is_stepped() && value.fract() != 0.0 {
            fail!("{} {value} is not a whole number; it takes {}", self.id(), self.expects());
        }
        Ok(self.nearest(value))
    }

    /// As [`parse`](Self::parse), with no check of the range.
    pub fn read(self, text: &str) -> Option<f32> {
        let text = text.trim().to_lowercase();
        let unit = self.spec().unit;
        let named = match unit {
            Unit::Material => read_material(&text),
            _ => unit
                .names()
                .iter()
                .position(|name| name.eq_ignore_ascii_case(&text))
                .map(|step| step as f32),
        };
        named.or_else(|| parse_quantity(&text, unit.suffixes()))
    }

    /// The unit of a bare number, if it has one.
    pub fn symbol(self) -> Option<&'static str> {
        match self.spec().unit {
            Unit::None => None,
            Unit::Decibels => Some("dB"),
            Unit::Hertz => Some("Hz"),
            unit => unit.suffixes().first().map(|suffix| suffix.0),
        }
    }

    /// Whether its values are names.
    pub fn is_choice(self) -> bool {
        !self.spec().unit.names().is_empty()
    }

    /// The range in words.
    pub fn expects(self) -> String {
        let spec = self.spec();
        match (spec.unit, self.symbol()) {
            (unit, _) if self.is_choice() => unit.names().join(", ").to_lowercase(),
            (Unit::Material, _) => format!("{}, or 0 to 8", MATERIALS.join(", ").to_lowercase()),
            (_, Some(symbol)) => format!("{} to {} {symbol}", spec.min, spec.max),
            (_, None) => format!("{} to {}", spec.min, spec.max),
        }
    }
}

/// A finite number, with a decimal point or comma and any kind of minus sign.
pub fn parse_number(text: &str) -> Option<f64> {
    let text = text.trim().replace(['−', '–', '‒', '‐', '‑'], "-");
    // "1,000" is a thousand to some and one to others.
    if let Some((whole, rest)) = text.split_once(',')
        && rest.len() == 3
        && (1..=3).contains(&whole.trim_start_matches(['-', '0']).len())
    {
        return None;
    }
    text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// A number, bare or with one of these lower-case suffixes, each given with its size.
pub fn parse_quantity(text: &str, suffixes: &[(&str, f64)]) -> Option<f32> {
    let text = text.trim().to_lowercase();
    let scaled =
        |&(suffix, size): &(&str, f64)| Some(parse_number(text.strip_suffix(suffix)?)? * size);
    suffixes.iter().chain(&[("", 1.0)]).find_map(scaled).map(|value| value as f32)
}

pub fn capitalised(words: &str) -> String {
    words.chars().take(1).flat_map(char::to_uppercase).chain(words.chars().skip(1)).collect()
}

/// At most three decimals, and no trailing zeros.
fn short(value: f64) -> String {
    format!("{value:.3}").trim_end_matches('0').trim_end_matches('.').into()
}

/// `Wood` at a stop, and `Wood-Stone 30%` on the way to the next.
fn format_material(value: f32) -> String {
    let percent = (value * 100.0).round() as usize;
    match (percent / 100, percent % 100) {
        (stop, 0) => MATERIALS[stop].into(),
        (stop, part) => format!("{}-{} {part}%", MATERIALS[stop], MATERIALS[stop + 1]),
    }
}

fn read_material(text: &str) -> Option<f32> {
    let stop = |name: &str| {
        let name = name.trim().replace("aluminum", "aluminium");
        MATERIALS.iter().position(|stop| stop.eq_ignore_ascii_case(&name)).map(|index| index as f32)
    };
    let Some((from, rest)) = text.split_once(['-', '–']) else { return stop(text) };
    let (to, percent) = rest.trim().strip_suffix('%')?.trim_end().split_once(' ')?;
    let (from, to) = (stop(from)?, stop(to)?);
    Some(from + (to - from) * parse_number(percent)? as f32 / 100.0)
}

/// The nearest number with so many significant `digits`, which is short when it is written.
pub fn to_digits(value: f32, digits: usize) -> f32 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_values_are_read_in_real_units() {
        for (control, text, value) in [
            (Control::Mass, "20 g", 0.02),
            (Control::Mass, "1g", 0.001),
            (Control::Mass, "1,5 KG", 1.5),
            (Control::Size, "35 cm", 0.35),
            (Control::Size, "10mm", 0.01),
            (Control::Speed, "3.6 km/h", 1.0),
            (Control::Gain, "−6 dB", -6.0),
            (Control::Hardness, "25%", 0.25),
            (Control::Material, "glass", 5.0),
            (Control::Material, "Wood-Stone 30%", 2.3),
            (Control::Mode, " ROLL ", 3.0),
        ] {
            assert_eq!(control.parse(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn nonsense_is_refused_with_the_range() {
        for text in ["", "heavy", "nan", "inf", "5 cm", "2000", "0", "1,000"] {
            let message = Control::Mass.parse(text).unwrap_err().to_string();
            assert!(message.contains("0.001 to 1000 kg"), "{message}");
        }
        assert!(Control::Seed.parse("1.5").is_err());
    }

    #[test]
    fn shown_text_reads_back_as_the_same_text() {
        for &control in Control::EVERY {
            for step in 0..=3000 {
                let text = control.format(control.at_travel(step as f32 / 3000.0));
                assert_eq!(control.format(control.parse(&text).unwrap()), text);
            }
        }
    }
}
