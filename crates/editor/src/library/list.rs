//! The rows of presets, to be chosen in the browser or dragged onto the timeline.

use super::{
    disk::{self, Done, Purpose},
    filter::{Filter, Row, favourite_key},
    state::{Library, is_loaded},
    thumbnails,
};
use crate::{session::Session, theme::*};
use egui::{
    Align2, CursorIcon, EventFilter, Id, Key, Rect, Response, Role, ScrollArea, Sense, TextEdit,
    Ui, WidgetInfo, vec2,
};
use engine::params::capitalised;
use preset::{Kind, Preset};

const ROW: f32 = 28.0;

/// A preset that is being dragged from a list, by its place in the library and its name.
pub struct Carried(pub usize, pub String);

fn kind_name(preset: &Preset) -> String {
    match preset.kind {
        Kind::Sound => capitalised(preset.values.event().id()),
        Kind::Kit if preset.is_layered() => counted(preset.kit.len(), "layer"),
        kind => capitalised(kind.name()),
    }
}

pub fn search_field(ui: &mut Ui, filter: &mut Filter, hint: &str) -> Response {
    let field = TextEdit::singleline(&mut filter.query.words).hint_text(hint).margin(5);
    ui.add(field.desired_width(f32::INFINITY)).accessible_name("Search")
}

/// Draws those of a `filter`'s rows that show, with the one at `stepped_to` among them.
fn rows(
    ui: &mut Ui,
    filter: &Filter,
    stepped_to: Option<usize>,
    rect: Rect,
    mut entry: impl FnMut(&mut Ui, usize, Rect),
) {
    let salt = (filter.shelf as u8, &filter.query.words, &filter.query.family, filter.query.mode);
    let mut area = ScrollArea::vertical().id_salt(salt).auto_shrink(false);
    if let Some(row) = stepped_to {
        area =
            area.vertical_scroll_offset(((row as f32 + 0.5) * ROW - 0.5 * rect.height()).max(0.0));
    }
    column(ui, rect, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        area.show_rows(ui, ROW, filter.rows.len(), |ui, shown| {
            for own in &filter.rows[shown] {
                let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW));
                match own {
                    Row::Heading(family) => {
                        row(ui, rect.shrink2(vec2(6.0, 0.0)), |ui| caption(ui, family))
                    }
                    &Row::Preset(index) => entry(ui, index, rect),
                }
            }
        });
    });
}

impl Library {
    pub(super) fn list(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        rect: Rect,
        is_searching: bool,
    ) {
        let id = Id::unique("presets");
        let has_focus =
            named(ui.interact(rect, id, Sense::focusable_noninteractive()), "Presets").has_focus();
        let presses = |key| ui.input(|input| input.num_presses(key)) as isize;
        let by = presses(Key::ArrowDown) - presses(Key::ArrowUp);
        if has_focus {
            let arrows = EventFilter { vertical_arrows: true, ..<_>::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(id, arrows));
        }
        if by != 0 && (has_focus || is_searching) {
            self.step(session, by);
        }
        self.refresh();
        if self.filter.rows.is_empty() && !self.disk.is_busy() {
            ui.painter().notice(rect, "No presets here");
        }
        let (filter, mut chosen) = (std::mem::take(&mut self.filter), None);
        rows(ui, &filter, self.stepped_to.take(), rect, |ui, index, mut rect| {
            let (response, star) =
                (self.entry(ui, session, index, rect, Sense::CLICK), cut_left(&mut rect, 22.0));
            self.star(ui, index, star);
            let (place, kind) =
                (rect.right_center() - vec2(14.0, 0.0), kind_name(&self.presets[index]));
            let kind = ui.painter().text(place, Align2::RIGHT_CENTER, kind, font(12.0), DIM);
            self.picture_and_name(ui, session, index, 72.0, rect.with_max_x(kind.left() - GAP));
            chosen = chosen.or(response.clicked().then_some(index));
        });
        self.filter = filter;
        if let Some(index) = chosen {
            ui.memory_mut(|memory| memory.request_focus(id));
            self.fetch(session, index, Purpose::Load);
        }
    }

    /// The sounds that can become layers.
    pub fn sources(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        let mut inside = panel(ui, rect);
        row(ui, cut_top(&mut inside, 24.0), |ui| {
            search_field(ui, &mut self.sources, "Search, then drag a sound")
        });
        self.refresh();
        let filter = std::mem::take(&mut self.sources);
        rows(ui, &filter, None, inside, |ui, index, rect| {
            let response = self.entry(ui, session, index, rect, Sense::CLICK | Sense::DRAG);
            self.picture_and_name(ui, session, index, 32.0, rect.shrink2(vec2(4.0, 0.0)));
            let preset = &self.presets[index];
            response.dnd_set_drag_payload(Carried(index, preset.name.clone()));
            let help = format!(
                "{}. Click to hear it. Drag it to the timeline, or double-click.",
                preset.name
            );
            let response = response.on_hover_cursor(CursorIcon::Grab).on_hover_text(help);
            if response.double_clicked() {
                self.fetch(session, index, Purpose::Layer(None, 0.0));
            } else if response.clicked() {
                let preset = preset.clone();
                self.disk
                    .submit(move |wanted| thumbnails::render(&preset, wanted).map(Done::Rendered));
            }
        });
        self.sources = filter;
    }

    fn entry(
        &self,
        ui: &Ui,
        session: &Session,
        index: usize,
        rect: Rect,
        sense: Sense,
    ) -> Response {
        let (preset, response) =
            (&self.presets[index], ui.interact(rect, Id::unique(("preset", index)), sense));
        response.widget_info(|| {
            WidgetInfo::labeled(Role::ListItem, true, preset.name.replace(char::is_control, " "))
        });
        if is_loaded(preset, session, self.replaces) {
            ui.painter().rect_filled(rect, 4.0, ACCENT.gamma_multiply(0.16));
        } else if response.hovered() {
            ui.painter().rect_filled(rect, 4.0, RAISED);
        }
        response
    }

    fn picture_and_name(
        &mut self,
        ui: &Ui,
        session: &Session,
        index: usize,
        width: f32,
        mut rect: Rect,
    ) {
        let (preset, picture) =
            (&self.presets[index], cut_left(&mut rect, width).shrink2(vec2(0.0, 4.0)));
        if let Some(wave) = self.thumbnails.of(preset, ui.ctx()) {
            wave.draw(ui.painter(), picture, 0.85);
        }
        ui.painter().fitted(
            rect,
            &preset.name,
            13.0,
            if is_loaded(preset, session, self.replaces) { ACCENT } else { TEXT },
        );
    }

    fn star(&mut self, ui: &Ui, index: usize, rect: Rect) {
        let (preset, star) =
            (&self.presets[index], ui.interact(rect, Id::unique(("star", index)), Sense::CLICK));
        let (name, key) = (preset.name.replace(char::is_control, " "), favourite_key(preset));
        star.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Favourite {name}")));
        let is_favourite = self.favourites.contains(&key) != star.clicked();
        let unlit = if star.hovered() { TEXT } else { LINE };
        let place = rect.center() + vec2(3.0, 0.0);
        ui.painter().text(
            place,
            Align2::CENTER_CENTER,
            "★",
            font(13.0),
            if is_favourite { ACCENT } else { unlit },
        );
        if star.clicked() {
            self.favourites.retain(|known| *known != key);
            self.favourites.extend(is_favourite.then(|| key.clone()));
            self.changes += 1;
            let folder = self.folder.clone();
            self.disk.submit(move |_| disk::mark_favourite(folder.as_deref(), key, is_favourite));
        }
    }
}
