//! Other people's tables, told apart by their content.

mod cnmat;
mod columns;
mod jass;
mod klank;
mod rows;
mod spreadsheet;
mod threedworld;

use super::text::text_of;
use engine::{
    body::{Anchor, Row},
    error::{Error, Result, fail},
    params::Control,
};
use preset::{Kind, Preset, Table};
use rows::Rows;

pub struct Imported {
    /// The name of the format that it was in.
    pub format: &'static str,
    /// Rising.
    pub rows: Vec<Row>,
    /// How many partials the file had, which may be more than a table holds.
    pub found: usize,
    remarks: Vec<String>,
}

/// `base` is what the frequencies are multiplied by, if they are ratios.
pub fn read(bytes: &[u8], base: Option<f64>) -> Result<Imported> {
    let text = text_of(bytes)?;
    if text.trim().is_empty() {
        fail!("the file is empty; give a table with the columns frequency_hz, t60_s and gain_db");
    }
    if is_preset(&text) {
        fail!("this is a preset already; play it with --preset");
    }
    let mut rows = Rows::new(base);
    let (format, read) = format_of(&text);
    read(&text, &mut rows)?;
    let (mut remarks, rigid) = (std::mem::take(&mut rows.remarks), rows.rigid);
    remarks.extend((rigid > 0).then(|| format!("rigid-body rows near 0 Hz left out: {rigid}")));
    let (rows, found) = rows.finish();
    if rows.is_empty() && rigid > 0 {
        fail!("every frequency is near 0 Hz; check their unit, or have the solver find more modes");
    } else if rows.is_empty() {
        fail!("the table has no partials; add a row for each");
    }
    Ok(Imported { format, rows, found, remarks })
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
pub fn format_name(bytes: &[u8]) -> Option<&'static str> {
    text_of(bytes).ok().map(|text| format_of(&text).0)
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
    /// What the file was taken to be, like `220 to 1190 Hz, ringing for up to 1 s, from "f", "Q"`.
    pub fn summary(&self) -> String {
        let longest = self.rows.iter().map(|row| row.t60).fold(0.0, f32::max);
        let [low, high] = [self.rows[0].hz, self.rows[self.rows.len() - 1].hz];
        let remarks: String = self.remarks.iter().map(|remark| format!(", {remark}")).collect();
        Error::new(format!("{low:.0} to {high:.0} Hz, ringing for up to {longest:.2} s{remarks}"))
            .to_string()
    }

    /// A material in which the table is heard as it is written.
    pub fn into_preset(self) -> Preset {
        let mut preset = Preset::plain();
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
                    averaged: false,
                }
                .into(),
            ),
        );
        preset
    }
}

#[cfg(test)]
mod tests;
