//! What a cue list's headings mean.

use crate::import::text::sheet::Heading;
use engine::params::Control;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Column {
    Start,
    End,
    Duration,
    Sound,
    /// It is the sound's, unless another column is.
    Name,
    Velocity,
    Note,
    Surface,
    Control(Control),
    Other,
}

const UNITS: [&str; 24] = [
    "s", "sec", "secs", "seconds", "ms", "min", "f", "frame", "frames", "tc", "timecode", "g",
    "kg", "lb", "mm", "cm", "m", "in", "m/s", "km/h", "db", "hz", "khz", "%",
];

/// What a `heading` names, like `room_size`, and any unit that it gives.
pub fn parts(heading: &str) -> (String, String) {
    let heading = heading.trim().trim_end_matches([':', '*']).to_lowercase();
    let last_word =
        heading.rsplit_once([' ', '_', '\n']).filter(|own| UNITS.contains(&own.1) && own.1 != "in");
    let (name, unit) = heading.split_once(['(', '[']).or(last_word).unwrap_or((&heading, ""));
    let name =
        Vec::from_iter(name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()))
            .join("_");
    let unit = match (name.as_str(), unit.trim_matches([')', ']', ' '])) {
        ("frame" | "frames", _) => "frames",
        // It is a range, like 0-1.
        (_, unit) if unit.contains(char::is_numeric) => "",
        (_, unit) => unit,
    };
    (name, unit.into())
}

impl Heading for Column {
    fn of(text: &str) -> Self {
        match parts(text).0.as_str() {
            "time" | "timecode" | "time_code" | "tc" | "start" | "start_time" | "in" | "tc_in"
            | "timecode_in" | "seconds" | "frame" | "frames" | "t" => Self::Start,
            "end" | "end_time" | "out" | "tc_out" | "timecode_out" => Self::End,
            "duration" | "length" => Self::Duration,
            "sound" | "sound_name" | "preset" => Self::Sound,
            "name" | "marker" | "marker_name" | "label" => Self::Name,
            "velocity" | "vel" => Self::Velocity,
            "note" | "key" => Self::Note,
            "surface" => Self::Surface,
            id => Control::named(id).map_or(Self::Other, Self::Control),
        }
    }

    fn kinds(self) -> [bool; 3] {
        [self == Self::Start, matches!(self, Self::Sound | Self::Name), self == Self::Duration]
    }

    fn is_unit(cell: &str) -> bool {
        UNITS.contains(&cell.to_lowercase().as_str())
    }
}
