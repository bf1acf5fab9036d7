//! The partials as rows of numbers.

use super::{cells::Column, sheet::Sheet};
use crate::{field, session::Session, theme::*};
use egui::{
    Align2, Event, EventFilter, Id, Key, Rect, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui,
    WidgetInfo, vec2,
};

const ROW: f32 = 20.0;

pub struct Grid {
    /// The column that it is sorted by, and whether that falls.
    sort: (Column, bool),
    /// The cell that typing goes to: a place in the sorted order, and a column.
    cursor: (usize, Column),
    /// The first selected entry at the last frame. When it moves out of sight, the grid follows.
    followed: Option<usize>,
    visible: std::ops::Range<usize>,
}

impl Default for Grid {
    fn default() -> Self {
        Self {
            sort: (Column::Frequency, false),
            cursor: (0, Column::Frequency),
            followed: None,
            visible: 0..0,
        }
    }
}

fn cell(row: Rect, column: Column) -> Rect {
    nth_column(
        row.with_min_x(row.left() + 30.0).with_max_x(row.right() - 8.0),
        column as usize,
        Column::ALL.len(),
    )
}

impl Grid {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, sheet: &mut Sheet, rect: Rect) {
        let mut inside = panel(ui, rect);
        self.headings(ui, cut_top(&mut inside, 18.0));
        let id = Id::unique("grid");
        let focused =
            named(ui.interact(inside, id, Sense::focusable_noninteractive()), "Grid").has_focus();

        let (entries, (by, falling)) = (&sheet.draft.entries, self.sort);
        let mut order: Vec<_> = (0..entries.len()).collect();
        order.sort_by(|&a, &b| {
            by.sort_key(&entries[a].line).total_cmp(&by.sort_key(&entries[b].line))
        });
        if falling {
            order.reverse();
        }
        if order.is_empty() {
            return;
        }
        // The cursor stays on a selected row, wherever an edit or the plot has put that.
        if !order.get(self.cursor.0).is_some_and(|&index| entries[index].selected) {
            self.cursor.0 = order
                .iter()
                .position(|&index| entries[index].selected)
                .unwrap_or(self.cursor.0.min(order.len() - 1));
        }
        if focused {
            self.keys(ui, sheet, &order, id);
        }

        let mut area = ScrollArea::vertical().auto_shrink(false).id_salt("rows");
        let at = sheet.has_selection().then_some(self.cursor.0);
        if std::mem::replace(&mut self.followed, at) != at
            && at.is_some_and(|at| {
                !(self.visible.start..self.visible.end.saturating_sub(2)).contains(&at)
            })
        {
            area = area.vertical_scroll_offset(
                (self.cursor.0 as f32 * ROW - 0.5 * inside.height()).max(0.0),
            );
        }
        let mut typed = None;
        column(ui, inside, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            area.show_rows(ui, ROW, order.len(), |ui, places| {
                self.visible = places.clone();
                for place in places {
                    typed = self.row(ui, sheet, &order, place, id).or(typed.take());
                }
            });
        });
        if let Some((index, column, text)) = typed {
            let (line, lowest) = (sheet.draft.entries[index].line, sheet.draft.entries[0].line.hz);
            if text != column.show(&line, lowest)
                && let Some(line) = session.checked(column.read(&text, line, lowest))
            {
                sheet.edit(session, |draft| draft.entries[index].line = line);
            }
        }
    }

    fn headings(&mut self, ui: &Ui, rect: Rect) {
        for column in Column::ALL {
            let response =
                ui.interact(cell(rect, column), Id::unique(("heading", column)), Sense::click());
            if response.clicked() {
                self.sort = (column, self.sort == (column, false));
            }
            let arrow = if self.sort.0 != column {
                ""
            } else if self.sort.1 {
                "↓ "
            } else {
                "↑ "
            };
            let colour = if response.hovered() || response.has_focus() { TEXT } else { DIM };
            ui.painter().text(
                response.rect.right_center() - vec2(4.0, 0.0),
                Align2::RIGHT_CENTER,
                format!("{arrow}{}", column.heading()),
                bold(11.0),
                colour,
            );
            response.widget_info(|| {
                WidgetInfo::labeled(
                    Role::ColumnHeader,
                    true,
                    format!("Sort by {}", column.heading()),
                )
            });
        }
    }

    /// Arrows move the cursor, and Enter or a first character begins typing.
    fn keys(&mut self, ui: &Ui, sheet: &mut Sheet, order: &[usize], id: Id) {
        let arrows =
            EventFilter { horizontal_arrows: true, vertical_arrows: true, ..<_>::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, arrows));
        let moved = |back, on| {
            ui.input(|input| input.num_presses(on) as isize - input.num_presses(back) as isize)
        };
        let (down, right) =
            (moved(Key::ArrowUp, Key::ArrowDown), moved(Key::ArrowLeft, Key::ArrowRight));
        let (place, column) = self.cursor;
        self.cursor = (
            place.saturating_add_signed(down).min(order.len() - 1),
            Column::ALL[(column as usize).saturating_add_signed(right).min(4)],
        );
        if down != 0 {
            let extending = ui.input(|input| input.modifiers.shift);
            sheet.draft.select(|index, entry| {
                (extending && entry.selected) || index == order[self.cursor.0]
            });
        }
        let text =
            |event: &Event| if let Event::Text(text) = event { Some(text.clone()) } else { None };
        let typed: String = ui.input(|input| input.events.iter().filter_map(text).collect());
        if !typed.trim().is_empty() {
            field::open(ui, id.with("typing"), typed, false);
        } else if ui.input(|input| input.key_pressed(Key::Enter)) {
            let entries = &sheet.draft.entries;
            field::open(
                ui,
                id.with("typing"),
                self.cursor.1.show(&entries[order[self.cursor.0]].line, entries[0].line.hz),
                true,
            );
        }
    }

    /// Gives an entry, a column and text, if something was typed.
    fn row(
        &mut self,
        ui: &mut Ui,
        sheet: &mut Sheet,
        order: &[usize],
        place: usize,
        id: Id,
    ) -> Option<(usize, Column, String)> {
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW));
        let (index, typing) = (order[place], id.with("typing"));
        let (entry, lowest) = (sheet.draft.entries[index], sheet.draft.entries[0].line.hz);
        if entry.selected || place % 2 == 1 {
            ui.painter().rect_filled(
                rect,
                2.0,
                if entry.selected {
                    ACCENT.gamma_multiply(0.16)
                } else {
                    RAISED.gamma_multiply(0.4)
                },
            );
        }
        ui.painter().tick(rect.left_center() + vec2(26.0, 0.0), Align2::RIGHT_CENTER, index + 1);
        let mut typed = None;
        for column in Column::ALL {
            let (rect, text) = (cell(rect, column), column.show(&entry.line, lowest));
            if self.cursor == (place, column) && field::is_open(ui, typing) {
                typed = field::show(ui, typing, rect, id).map(|text| (index, column, text));
                continue;
            }
            let response = ui.interact(rect, id.with((place, column)), Sense::CLICK);
            response.widget_info(|| {
                WidgetInfo::labeled(
                    Role::Cell,
                    true,
                    format!("{} {}: {text}", column.heading(), index + 1),
                )
            });
            if response.clicked() && !field::is_open(ui, typing) {
                self.choose(ui, sheet, order, place);
                self.cursor = (place, column);
                ui.memory_mut(|memory| memory.request_focus(id));
            }
            if response.double_clicked() {
                field::open(ui, typing, text.clone(), true);
            }
            if entry.selected && self.cursor == (place, column) {
                ui.painter().rect_stroke(rect, 2.0, Stroke::new(1.0, ACCENT), StrokeKind::Inside);
            }
            let colour = if entry.line.muted {
                LINE.lerp_to_gamma(DIM, 0.4)
            } else if matches!(column, Column::Note | Column::Ratio) {
                DIM
            } else {
                TEXT
            };
            ui.painter().text(
                rect.right_center() - vec2(4.0, 0.0),
                Align2::RIGHT_CENTER,
                text,
                font(12.0),
                colour,
            );
        }
        typed
    }

    /// Shift selects a run of rows, and Ctrl one more.
    fn choose(&self, ui: &Ui, sheet: &mut Sheet, order: &[usize], place: usize) {
        let modifiers = ui.input(|input| input.modifiers);
        let from = if modifiers.shift { self.cursor.0 } else { place };
        let run = &order[from.min(place)..=from.max(place)];
        sheet
            .draft
            .select(|index, entry| (modifiers.command && entry.selected) != run.contains(&index));
    }
}
