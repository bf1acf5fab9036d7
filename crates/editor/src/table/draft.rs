//! A table in the middle of an edit.

use engine::{
    body::{Anchor, Body, HIGHEST_HZ, Line, MOST_ROWS, SILENT_DB},
    error::{Result, fail},
    params::{Control, Values},
};
use preset::{Preset, Table};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Entry {
    pub line: Line,
    pub selected: bool,
}

/// A body's lines as they are heard at some values, with the selection.
#[derive(Clone)]
pub struct Draft {
    /// Rising, except during an edit.
    pub entries: Vec<Entry>,
    body: Arc<Body>,
    values: Values,
}

impl Draft {
    /// `selected` is asked of each of the body's partials.
    pub fn new(body: Arc<Body>, values: Values, selected: impl Fn(usize) -> bool) -> Self {
        let entry = |line: Line| Entry { line, selected: line.index.is_some_and(&selected) };
        Self { entries: body.lines(&values).into_iter().map(entry).collect(), body, values }
    }

    pub fn selected(&self) -> impl Iterator<Item = &Line> {
        self.entries.iter().filter(|entry| entry.selected).map(|entry| &entry.line)
    }

    pub fn select(&mut self, chosen: impl Fn(usize, &Entry) -> bool) {
        for (index, entry) in self.entries.iter_mut().enumerate() {
            entry.selected = chosen(index, entry);
        }
    }

    /// What an operation acts on: the selection, or with none the whole table.
    pub fn targets(&mut self) -> impl Iterator<Item = &mut Line> {
        let all = self.selected().next().is_none();
        self.entries
            .iter_mut()
            .filter(move |entry| all || entry.selected)
            .map(|entry| &mut entry.line)
    }

    /// Adds lines, which become the selection.
    pub fn add(&mut self, lines: impl IntoIterator<Item = Line>) {
        self.select(|_, _| false);
        self.entries.extend(lines.into_iter().map(|line| Entry { line, selected: true }));
    }

    /// Puts the lines in order and in range, or says why they cannot be a table.
    pub fn finish(&mut self) -> Result<()> {
        match self.entries.len() {
            0 => fail!("a table needs at least one partial; mute the last one instead"),
            count if count > MOST_ROWS => {
                fail!(Limit: "{count} partials are past the limit of 1,024; delete some first")
            }
            _ => {}
        }
        for Entry { line, .. } in &mut self.entries {
            (line.hz, line.gain_db) =
                (line.hz.clamp(0.01, HIGHEST_HZ), line.gain_db.max(SILENT_DB));
        }
        self.entries.sort_by(|a, b| a.line.hz.total_cmp(&b.line.hz));
        Ok(())
    }

    /// Makes these lines the body of `sound`.
    pub fn write_to(&self, sound: &mut Preset) {
        let rows =
            self.entries.iter().map(|entry| self.body.row(&entry.line, &self.values)).collect();
        let [material, size, position] = [Control::Material, Control::Size, Control::Position]
            .map(|control| self.values[control]);
        let design = sound.design_mut();
        let origin = design.geometry().map(|geometry| geometry.shape);
        let averaged = design.sounding_table().is_some_and(|table| table.averaged);
        design.mesh = design.sounding_mesh().cloned();
        design.table = Some(
            Table {
                rows,
                noise: self.body.noise(&self.values),
                anchor: Anchor { material, size, position },
                origin,
                averaged,
            }
            .into(),
        );
        design.shape = None;
    }
}
