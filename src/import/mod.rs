//! Other people's tables, told apart by their content.

mod audio;
mod cnmat;
mod columns;
mod curves;
pub mod cut;
mod fit;
mod jass;
mod klank;
mod numbers;
mod sheet;
mod spreadsheet;
mod strikes;
mod threedworld;
mod timecode;

pub use audio::{Recording, is_recording};
pub use curves::CurveReader;
pub use fit::Fit;

use crate::{
    body::{Anchor, MOST_ROWS, Row},
    controls::Control,
    error::{Result, fail},
    files,
    preset::{Kind, Preset, Table},
};

pub struct Imported {
    /// The name of the format that it was in.
    pub format: &'static str,
    /// Rising.
    pub rows: Vec<Row>,
    /// How many partials the file had, which may be more than a table holds.
    pub found: usize,
}

/// `base` is what the frequencies are multiplied by, if they are ratios.
pub fn table(bytes: &[u8], base: Option<f64>) -> Result<Imported> {
    let text = text_of(bytes)?;
    if text.trim().is_empty() {
        fail!("the file is empty; give a table with the columns frequency_hz, t60_s and gain_db");
    }
    if is_preset(&text) {
        fail!("this is a preset already; play it with --preset");
    }
    let mut rows = Rows { kept: Vec::new(), found: 0, base };
    let (format, read) = format_of(&text);
    read(&text, &mut rows)?;
    rows.keep_strongest();
    rows.kept.sort_by(|a, b| a.hz.total_cmp(&b.hz));
    if rows.kept.is_empty() {
        fail!("the table has no partials; add a row for each");
    }
    Ok(Imported { format, rows: rows.kept, found: rows.found })
}

type Reader = fn(&str, &mut Rows) -> Result<()>;

fn format_of(text: &str) -> (&'static str, Reader) {
    if threedworld::recognises(text) {
        ("ThreeDWorld JSON", threedworld::read)
    } else if klank::recognises(text) {
        ("SuperCollider Klank", klank::read)
    } else if jass::recognises(text) {
        ("JASS", jass::read)
    } else if cnmat::recognises(text) {
        ("CNMAT resonators~", cnmat::read)
    } else {
        ("CSV", spreadsheet::read)
    }
}

/// The name of the format that a table would be read in.
#[cfg(any(fuzzing, test))]
pub fn format_name(bytes: &[u8]) -> Option<&'static str> {
    text_of(bytes).ok().map(|text| format_of(&text).0)
}

fn text_of(bytes: &[u8]) -> Result<String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        fail!("this is a workbook or an archive; save the sheet as CSV");
    }
    Ok(numbers::plain(files::unfenced(&files::decode(bytes)?)))
}

pub fn is_preset(text: &str) -> bool {
    let sets_format = |line: &str| {
        line.trim_start()
            .strip_prefix("format")
            .is_some_and(|rest| rest.trim_start().starts_with('='))
    };
    text.lines().take(60).any(sets_format)
}

impl Imported {
    /// A material in which the table is heard as it is written.
    pub fn into_preset(self) -> Preset {
        let mut preset = Preset::default();
        preset.kind = Kind::Material;
        preset.values[Control::Damping] = 0.0;
        if !self.rows[0].points.is_empty() {
            preset.values[Control::Position] = 0.0;
        }
        let [material, size, position] = [Control::Material, Control::Size, Control::Position]
            .map(|control| preset.values[control]);
        let design = preset.design_mut();
        (design.shape, design.table) = (
            None,
            Some(
                Table {
                    rows: self.rows,
                    noise: Vec::new(),
                    anchor: Anchor { material, size, position },
                    origin: None,
                }
                .into(),
            ),
        );
        preset
    }
}

/// Collects a file's rows, in bounded memory.
struct Rows {
    kept: Vec<Row>,
    found: usize,
    base: Option<f64>,
}

impl Rows {
    /// `gains` are linear, one for each strike point.
    fn push(&mut self, hz: f64, t60: f64, gains: &[f64]) -> Result<()> {
        let peak = gains.iter().fold(0.0, |peak: f64, gain| peak.max(gain.abs()));
        let share = |gain: &f64| if peak > 0.0 { (gain / peak) as f32 } else { 0.0 };
        let points =
            if gains.len() > 1 { gains.iter().map(share).collect() } else { Default::default() };
        // A gain that came in decibels goes back to the number that was written.
        let gain_db = ((20.0 * peak.log10() * 1e6).round() / 1e6) as f32 + 0.0;
        self.kept.push(
            Row { points, ..Row::new((hz * self.base.unwrap_or(1.0)) as f32, t60 as f32, gain_db) }
                .checked()?,
        );
        self.found += 1;
        if self.kept.len() > 4 * MOST_ROWS {
            self.keep_strongest();
        }
        Ok(())
    }

    fn keep_strongest(&mut self) {
        if self.kept.len() > MOST_ROWS {
            self.kept.sort_by(|a, b| b.gain_db.total_cmp(&a.gain_db));
            self.kept.truncate(MOST_ROWS);
        }
    }

    /// Ratios cannot be played until it is known what they are ratios of.
    fn need_base(&self) -> Result<()> {
        if self.base.is_none() {
            fail!(
                "the frequencies are ratios, not Hz; add --base with the frequency of ratio 1, like --base 440"
            );
        }
        Ok(())
    }
}

/// The ring time of a partial that decays at `rate` nepers a second.
fn t60_of_decay(rate: f64) -> Result<f64> {
    if rate <= 0.0 {
        fail!("decay rate {rate} never dies away; it must be above 0");
    }
    Ok(1000f64.ln() / rate)
}

fn from_decibels(gain_db: f64) -> f64 {
    10f64.powf(gain_db / 20.0)
}

#[cfg(test)]
mod tests;
