//! The table, as a plot and as a grid of one draft.

mod cells;
mod draft;
mod grid;
mod operations;
mod plot;
mod sheet;

use super::{session::Session, theme::*};
use draft::Draft;
use egui::{Button, DragValue, Rect, Ui};
use engine::body::Line;
use grid::Grid;
use operations::Operation;
use plot::Plot;
use sheet::Sheet;
use studio::import;

pub struct TableView {
    sheet: Sheet,
    plot: Plot,
    grid: Grid,
    operation: Operation,
    amount: f32,
}

impl TableView {
    pub fn new(session: &Session) -> Self {
        let sheet = Sheet {
            draft: Draft::new(session.body.clone(), *session.values(), |_| false),
            seen: (0, 0),
        };
        Self {
            sheet,
            plot: Plot::default(),
            grid: Grid::default(),
            operation: Operation::Transpose,
            amount: Operation::Transpose.offer().usual,
        }
    }

    /// The partial whose mode shape is to be shown.
    pub fn chosen_partial(&self) -> Option<usize> {
        self.sheet.draft.selected().next()?.index
    }

    pub fn plot(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        self.sheet.refresh(session);
        self.plot.show(ui, session, &mut self.sheet, rect);
    }

    pub fn grid(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        self.sheet.refresh(session);
        self.grid.show(ui, session, &mut self.sheet, rect);
    }

    pub fn tools(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        let rect = panel(ui, rect);
        row(ui, rect, |ui| {
            if ui
                .button("Add")
                .on_hover_text("Adds a partial. So does a double-click in the plot.")
                .clicked()
            {
                let beside = self.sheet.draft.selected().last().or(self
                    .sheet
                    .draft
                    .entries
                    .first()
                    .map(|entry| &entry.line));
                let line = beside.map_or(
                    Line { index: None, hz: 440.0, t60: 1.0, gain_db: 0.0, muted: false },
                    |line| Line { index: None, hz: 1.5 * line.hz, muted: false, ..*line },
                );
                self.sheet.edit(session, |draft| draft.add([line]));
            }
            let chosen = self.sheet.has_selection();
            if ui.add_enabled(chosen, Button::new("Delete")).clicked() {
                self.delete(session);
            }
            if ui.add_enabled(chosen, Button::new("Mute")).clicked() {
                self.sheet.edit(session, operations::mute);
            }
            if ui
                .add_enabled(chosen, Button::new("Solo"))
                .on_hover_text("Mutes all the others. Click again to hear them all.")
                .clicked()
            {
                self.sheet.edit(session, operations::solo);
            }
            if ui.button("Copy").on_hover_text("Copies the rows for a spreadsheet. Ctrl+V pastes rows in place of the selection.").clicked() {
                self.copy(ui, session);
            }
        });
        row_from_right(ui, rect, |ui| {
            let offer = self.operation.offer();
            let name =
                if self.sheet.has_selection() { "Apply to selection" } else { "Apply to all" };
            if ui.button(name).on_hover_text(offer.help).clicked() {
                self.sheet.edit(session, |draft| self.operation.apply(draft, self.amount));
            }
            let speed = (offer.range.end() - offer.range.start()) / 1000.0;
            let decimals = if self.operation == Operation::Keep { 0 } else { 2 };
            ui.add(
                DragValue::new(&mut self.amount)
                    .range(offer.range)
                    .speed(speed)
                    .max_decimals(decimals)
                    .suffix(offer.unit),
            )
            .accessible_name("Amount");
            ui.menu_button(format!("{} ⌄", offer.name), |ui| {
                for operation in <Operation as strum::IntoEnumIterator>::iter() {
                    let offer = operation.offer();
                    if ui
                        .selectable_label(self.operation == operation, offer.name)
                        .on_hover_text(offer.help)
                        .clicked()
                    {
                        (self.operation, self.amount) = (operation, offer.usual);
                    }
                }
            });
        });
    }

    pub fn select_all(&mut self) {
        self.sheet.draft.select(|_, _| true);
    }

    pub fn delete(&mut self, session: &mut Session) {
        if self.sheet.has_selection() {
            self.sheet.edit(session, |draft| draft.entries.retain(|entry| !entry.selected));
        }
    }

    pub fn copy(&mut self, ui: &Ui, session: &mut Session) {
        let lines: Vec<_> = self.sheet.draft.targets().map(|line| *line).collect();
        ui.ctx().copy_text(Line::text(&lines, '\t'));
        session.tell(format!("Copied {}.", counted(lines.len(), "row")));
    }

    /// Puts pasted rows in place of the selection. With no headings they are Hz, seconds and decibels.
    pub fn paste(&mut self, session: &mut Session, text: &str) {
        let headless =
            text.trim_start().starts_with(|c: char| c.is_ascii_digit()) && text.contains('\t');
        let text =
            if headless { format!("frequency_hz\tt60_s\tgain_db\n{text}") } else { text.into() };
        let Some(imported) = session.checked(
            import::tables::read(text.as_bytes(), None)
                .map_err(|error| error.at("the pasted rows")),
        ) else {
            return;
        };
        self.sheet.refresh(session);
        if imported.found > imported.rows.len() {
            session.tell(format!("Kept the strongest 1,024 of {} partials.", imported.found));
        } else {
            session.tell(format!("Pasted {}.", imported.summary()));
        }
        self.sheet.edit(session, |draft| {
            draft.entries.retain(|entry| !entry.selected);
            draft.add(imported.rows.iter().map(|row| Line {
                index: None,
                hz: row.hz,
                t60: row.t60,
                gain_db: row.gain_db,
                muted: false,
            }));
        });
    }
}

#[cfg(test)]
mod tests;
