//! The grid's columns: how each shows a partial, and reads what is typed into it.

use super::operations::key;
use engine::{
    body::{Line, Row},
    error::{Result, fail, quoted},
    params::{parse_number, parse_quantity},
};

const NOTES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Column {
    Frequency,
    Note,
    Ratio,
    Ring,
    Gain,
}

impl Column {
    pub const ALL: [Self; 5] = [Self::Frequency, Self::Note, Self::Ratio, Self::Ring, Self::Gain];

    pub fn heading(self) -> &'static str {
        ["Hz", "Note", "Ratio", "T60 s", "Gain dB"][self as usize]
    }

    pub fn sort_key(self, line: &Line) -> f32 {
        match self {
            Self::Ring => line.t60,
            Self::Gain => line.gain_db,
            _ => line.hz,
        }
    }

    /// `lowest` is the frequency that ratios are taken to.
    pub fn show(self, line: &Line, lowest: f32) -> String {
        let digits = |value: f32, count: i32| {
            format!("{value:.*}", (count - 1 - value.log10().floor() as i32).clamp(0, 6) as usize)
        };
        match self {
            Self::Frequency => format!("{:.1}", line.hz),
            Self::Note => {
                let nearest = key(line.hz).round();
                let cents = (100.0 * (key(line.hz) - nearest)).round() + 0.0;
                format!(
                    "{}{} {cents:+}",
                    NOTES[nearest.rem_euclid(12.0) as usize],
                    (nearest / 12.0).floor() - 1.0
                )
            }
            Self::Ratio => digits(line.hz / lowest, 4),
            Self::Ring => digits(line.t60, 3),
            Self::Gain => format!("{:.1}", (10.0 * line.gain_db).round() / 10.0 + 0.0),
        }
    }

    /// The line with this cell as typed.
    pub fn read(self, text: &str, mut line: Line, lowest: f32) -> Result<Line> {
        let number = |units: &[(&str, f64)]| parse_quantity(text, units);
        let (cell, value, example) = match self {
            Self::Frequency | Self::Note => (
                &mut line.hz,
                number(&[("khz", 1e3), ("k", 1e3), ("hz", 1.0)]).or_else(|| note(text)),
                "440, 1.2 kHz or A4 +10",
            ),
            Self::Ratio => (&mut line.hz, number(&[]).map(|ratio| ratio * lowest), "2.76"),
            Self::Ring => (&mut line.t60, number(&[("ms", 1e-3), ("s", 1.0)]), "0.8 or 120 ms"),
            Self::Gain => (&mut line.gain_db, number(&[("db", 1.0)]), "-6"),
        };
        match value {
            Some(value) => *cell = value,
            None => fail!("{} cannot be {}; write it like {example}", self.heading(), quoted(text)),
        }
        Row::new(line.hz, line.t60, line.gain_db).checked().map(|_| line)
    }
}

/// The frequency of a note like `A4`, `Bb2` or `C#5 -12`.
fn note(text: &str) -> Option<f32> {
    let text = text.trim();
    let (name, cents) =
        text.split_once(' ').or_else(|| text.split_once('+')).unwrap_or((text, "0"));
    let (letter, rest) = name.split_at_checked(1)?;
    let step = NOTES.iter().position(|note| note.eq_ignore_ascii_case(letter))? as f32;
    let shift = f32::from(rest.starts_with(['#', '♯'])) - f32::from(rest.starts_with(['b', '♭']));
    let octave: i8 = rest.trim_start_matches(['#', '♯', 'b', '♭']).parse().ok()?;
    let key = 12.0 * (f32::from(octave) + 1.0) + step + shift + parse_number(cents)? as f32 / 100.0;
    Some(440.0 * ((key - 69.0) / 12.0).exp2())
}
