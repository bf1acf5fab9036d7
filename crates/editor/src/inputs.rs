//! Fields that several views have.

use egui::{DragValue, TextEdit, Ui, vec2};
use engine::error::Result;
use std::ops::RangeInclusive;
use studio::import::curves::{CurveReader, Options};

/// A line of text that leaves `spare` points of the row.
pub fn text(ui: &mut Ui, text: &mut String, name: &str, hint: &str, spare: f32) {
    let field = TextEdit::singleline(text).hint_text(hint).margin(4);
    ui.add_sized(vec2(ui.available_width() - spare, 24.0), field).accessible_name(name);
}

/// A number that can be switched off.
pub fn optional(
    ui: &mut Ui,
    value: &mut Option<f64>,
    name: &str,
    usual: f64,
    range: RangeInclusive<f64>,
    unit: &str,
) {
    let mut on = value.is_some();
    ui.checkbox(&mut on, name);
    *value = on.then(|| value.unwrap_or(usual));
    if let Some(value) = value {
        let field =
            DragValue::new(value).range(range).speed(0.01 * usual).max_decimals(6).suffix(unit);
        ui.add(field).accessible_name(format!("{name} value"));
    }
}

/// What the user says about a curve's file.
#[derive(Debug, Clone, Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct TrackOptions {
    fps: Option<f64>,
    scale: Option<f64>,
    start: String,
    pick: String,
}

impl TrackOptions {
    /// Which thing is followed, and how far it moves.
    pub fn show_thing(&mut self, ui: &mut Ui) {
        optional(ui, &mut self.scale, "Scale", 0.01, 1e-6..=1000.0, " m");
        text(ui, &mut self.pick, "Pick", "Pick a thing", 0.0);
    }

    /// When the take begins, and how frames are counted.
    pub fn show_clock(&mut self, ui: &mut Ui) {
        const FRAMES_WIDTH: f32 = 140.0;
        text(ui, &mut self.start, "Start", "Start at", FRAMES_WIDTH);
        optional(ui, &mut self.fps, "Frames", 24.0, 1.0..=1000.0, " fps");
    }

    pub fn reader(&self) -> Result<CurveReader> {
        let typed = |text: &String| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        let Self { fps, scale, .. } = *self;
        let mut reader =
            CurveReader::new(Options { fps, scale, pick: typed(&self.pick), relative: false });
        typed(&self.start).iter().try_for_each(|start| reader.start_at(start))?;
        Ok(reader)
    }
}

/// What a `reader`'s file was taken to be, as a sentence. It is empty if it read none.
pub fn report(reader: &CurveReader) -> String {
    let warnings: String = reader.warnings.iter().map(|warning| format!("; {warning}")).collect();
    reader.reports.iter().map(|report| format!("Read {report}{warnings}.")).collect()
}
