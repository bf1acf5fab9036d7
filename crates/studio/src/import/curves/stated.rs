//! What the lines above the headings say about the whole file.

use super::units::{self, Length, is_any, tokens};
use engine::params::parse_number;

#[derive(Debug, Clone, Copy, Default)]
pub struct Stated {
    pub fps: Option<f64>,
    pub length: Option<Length>,
    /// The unit of time, in seconds.
    pub time: Option<f64>,
    /// Whether a clock's fourth part is a decimal fraction of a second, as in Kinovea, and not frames.
    pub decimal_clock: bool,
}

impl Stated {
    pub fn in_titles(text: &str) -> Self {
        let lower = text.to_lowercase();
        let lines: Vec<_> = text.lines().map(tokens).collect();
        // The surest words come first.
        let leads =
            ["unit units", "position positions coordinates coords length lengths distances", "in"];
        let length =
            leads.iter().find_map(|leads| lines.iter().find_map(|line| length(line, leads)));
        Self {
            fps: frame_rate(&lower),
            length: length.or_else(|| bracketed(&lower)),
            time: lines.iter().find_map(|line| time(line)),
            decimal_clock: lower.contains("kinovea") || lower.contains("coords (x,y"),
        }
    }
}

/// The number after words like `frame rate`, or else before `fps`.
fn frame_rate(text: &str) -> Option<f64> {
    /// Motive also gives the rate at which it captured, which may be another.
    const KEYS: [&str; 8] = [
        "export frame rate",
        "units per second",
        "frames per second",
        "frame rate",
        "frame_rate",
        "framerate",
        "fps",
        "frequency",
    ];
    const BETWEEN: &[char] = &[' ', '\t', ':', '=', ',', ';', '"', '(', ')', '[', ']'];
    let is_digit = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
    // A comma is a decimal mark in "29,97", and parts cells in "25,1920".
    let rate = |digits: &str| {
        let digits = digits.trim_matches([',', '.']);
        let is_ntsc = ["23,97", "29,97", "59,94"].iter().any(|start| digits.starts_with(start));
        let number =
            if is_ntsc { digits.replace(',', ".") } else { digits.split(',').next()?.into() };
        parse_number(&number).filter(|fps| (1.0..=1000.0).contains(fps))
    };
    let before = |key: &&str| {
        text.match_indices(key).find_map(|(at, _)| {
            let start = text[..at].trim_end_matches(' ');
            let digits = &start[start.trim_end_matches(is_digit).len()..];
            rate(digits).filter(|fps| fps.fract() != 0.0).or(rate(digits.rsplit(',').next()?))
        })
    };
    let after = |key: &&str| {
        text.match_indices(key).find_map(|(at, _)| {
            let rest = text[at + key.len()..].trim_start_matches(BETWEEN);
            let rest =
                rest.trim_start_matches("fps").trim_start_matches("hz").trim_start_matches(BETWEEN);
            rate(&rest[..rest.len() - rest.trim_start_matches(is_digit).len()])
        })
    };
    let (named, rest) = KEYS.split_at(2);
    (named.iter().find_map(after))
        .or_else(|| ["fps", "frames per second", "frames/s"].iter().find_map(before))
        .or_else(|| rest.iter().find_map(after))
}

/// The unit after one of these `leads`, as in `Length Units,Millimeters` or `positions in feet`.
fn length(line: &[String], leads: &str) -> Option<Length> {
    let after = |index: usize| {
        let is_filler = |token: &&String| is_any(token, "are is given measured all x y z and of");
        let mut rest = line[index + 1..].iter().filter(|token| !is_filler(token)).take(3);
        let (first, second) = (rest.next()?, rest.next());
        // "In" is a unit only if no other follows it.
        let (unit, next) = match second.and_then(|second| Length::named(second)) {
            Some(unit) if first == "in" => (unit, rest.next()),
            _ if first == "in" && second.is_some() && !line[index].starts_with("unit") => {
                return None;
            }
            _ => (Length::named(first)?, second),
        };
        let is_speed = next.is_some_and(|next| units::seconds(next).is_some() || next == "per");
        (!is_speed).then_some(unit)
    };
    (0..line.len()).filter(|&index| is_any(&line[index], leads)).find_map(after)
}

/// A unit alone in brackets, as in `Ball track (cm)`.
fn bracketed(text: &str) -> Option<Length> {
    let inside = text.split(['(', '[']).skip(1).filter_map(|rest| rest.split_once([')', ']']));
    let mut units = inside.filter_map(|(words, _)| {
        words.split([',', ';']).find_map(|word| Length::named(word.trim()))
    });
    // A title that gives several, such as a ball's size and a room's, says nothing sure.
    units.next().filter(|first| units.all(|unit| unit == *first))
}

/// Like `Time unit: ms` or `times in milliseconds`.
fn time(line: &[String]) -> Option<f64> {
    let at = line.iter().position(|token| is_any(token, "time times timestamps"))?;
    let unit = line[at + 1..].iter().find(|token| !is_any(token, "unit units in is are"))?;
    units::seconds(unit)
}
