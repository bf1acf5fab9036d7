//! The list of presets, with its search and filters.

use super::{
    disk,
    filter::Shelf,
    state::{Dialog, Library, is_loaded},
};
use crate::{session::Session, theme::*};
use egui::{
    Align2, Button, Id, Key, Rect, RichText, Role, ScrollArea, Sense, TextEdit, Ui, WidgetInfo,
    vec2,
};
use engine::params::Mode;
use preset::{Kind, Preset};
use std::collections::BTreeMap;

/// How a preset is known in the file of favourites.
fn favourite_key(preset: &Preset) -> String {
    let kind = preset.kind.name();
    format!("{kind} {}", preset.name.replace(char::is_control, " ").trim())
}

fn kind_name(preset: &Preset) -> &'static str {
    match preset.kind {
        Kind::Material => "Material",
        Kind::Kit => "Kit",
        Kind::Surface => "Surface",
        Kind::Sound => preset.values.mode().name(),
    }
}

fn chip(ui: &mut Ui, on: bool, text: &str) -> bool {
    ui.add(Button::new(RichText::new(text).size(12.0)).selected(on)).clicked()
}

impl Library {
    /// The presets that pass the filter. A search looks on every shelf.
    pub(super) fn shown(&self, by_tag: bool) -> Vec<usize> {
        let filter = &self.filter;
        let search = filter.search.to_lowercase();
        let passes = |&index: &usize| {
            let preset = &self.presets[index];
            let shelved = match filter.shelf {
                Shelf::Sounds => preset.kind == Kind::Sound || !search.trim().is_empty(),
                Shelf::Materials => matches!(preset.kind, Kind::Material | Kind::Surface),
                Shelf::Kits => preset.kind == Kind::Kit,
                Shelf::Favourites => self.favourites.contains(&favourite_key(preset)),
                Shelf::Mine => preset.path.is_some(),
            };
            let words = || {
                format!(
                    "{} {} {} {} {}",
                    preset.name,
                    preset.family,
                    preset.author,
                    preset.tags.join(" "),
                    kind_name(preset)
                )
                .to_lowercase()
            };
            shelved
                && filter.mode.is_none_or(|mode| kind_name(preset) == mode.name())
                && filter.tag.as_ref().is_none_or(|tag| !by_tag || preset.tags.contains(tag))
                && search.split_whitespace().all(|word| words().contains(word))
        };
        (0..self.presets.len()).filter(passes).collect()
    }

    pub fn browser(&mut self, ui: &mut Ui, session: &mut Session, mut rect: Rect) {
        let (filters, details) = (cut_left(&mut rect, 236.0), cut_right(&mut rect, 210.0));
        column(ui, panel(ui, filters), |ui| self.filters(ui));
        self.list(ui, session, panel(ui, rect));
        column(ui, panel(ui, details), |ui| self.details(ui, session));
    }

    fn filters(&mut self, ui: &mut Ui) {
        let mut counts = BTreeMap::new();
        for tag in self.shown(false).into_iter().flat_map(|index| &self.presets[index].tags) {
            *counts.entry(tag.clone()).or_insert(0) += 1;
        }
        let filter = &mut self.filter;
        ui.add(
            TextEdit::singleline(&mut filter.search)
                .hint_text("Search")
                .margin(5)
                .desired_width(f32::INFINITY),
        )
        .accessible_name("Search");
        ScrollArea::vertical().id_salt("filters").auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().button_padding = vec2(7.0, 2.0);
            (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) =
                (vec2(4.0, 4.0), 20.0);
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            ui.horizontal_wrapped(|ui| {
                for (shelf, name) in [
                    (Shelf::Sounds, "Sounds"),
                    (Shelf::Materials, "Materials"),
                    (Shelf::Kits, "Kits"),
                    (Shelf::Favourites, "★"),
                    (Shelf::Mine, "Mine"),
                ] {
                    if chip(ui, filter.shelf == shelf, name) {
                        (filter.shelf, filter.mode, filter.tag) = (shelf, None, None);
                    }
                }
            });
            let mut group = |title: &str, add: &mut dyn FnMut(&mut Ui)| {
                ui.add_space(6.0);
                caption(ui, title);
                ui.horizontal_wrapped(|ui| {
                    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                    add(ui);
                });
            };

            if !matches!(filter.shelf, Shelf::Materials | Shelf::Kits) {
                group("Modes", &mut |ui| {
                    for mode in Mode::ALL {
                        if chip(ui, filter.mode == Some(mode), &mode.name().to_lowercase()) {
                            (filter.mode, filter.tag) =
                                (Some(mode).filter(|_| filter.mode != Some(mode)), None);
                        }
                    }
                });
            }
            // In a long list, a tag that finds one preset is only in the way.
            let least = if counts.len() > 40 { 3 } else { 1 };
            group("Tags", &mut |ui| {
                for (tag, _) in counts
                    .iter()
                    .filter(|(tag, count)| **count >= least && tag.chars().count() < 28)
                {
                    let on = filter.tag.as_ref() == Some(tag);
                    if chip(ui, on, tag) {
                        filter.tag = (!on).then(|| tag.clone());
                    }
                }
            });
        });
    }

    fn list(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        const ROW: f32 = 26.0;
        let id = Id::unique("presets");
        let mut area = ScrollArea::vertical().id_salt("presets").auto_shrink(false);
        if named(ui.interact(rect, id, Sense::focusable_noninteractive()), "Presets").has_focus() {
            ui.memory_mut(|memory| {
                memory.set_focus_lock_filter(
                    id,
                    egui::EventFilter { vertical_arrows: true, ..<_>::default() },
                )
            });
            match ui.input(|input| {
                input.num_presses(Key::ArrowDown) as isize
                    - input.num_presses(Key::ArrowUp) as isize
            }) {
                0 => {}
                by => self.step(session, by),
            }
        }
        let shown = self.shown(true);
        if let Some(place) = self.stepped_to.take() {
            area = area.vertical_scroll_offset(
                ((place as f32 + 0.5) * ROW - 0.5 * rect.height()).max(0.0),
            );
        }
        if shown.is_empty() && !self.disk.is_busy() {
            ui.painter().notice(rect, "No presets here");
        }
        column(ui, rect, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            area.show_rows(ui, ROW, shown.len(), |ui, places| {
                for &index in &shown[places] {
                    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW));
                    if self.entry(ui, session, index, rect) {
                        ui.memory_mut(|memory| memory.request_focus(id));
                        self.choose_preset(session, index);
                    }
                }
            });
        });
    }

    /// Says whether it was clicked.
    fn entry(&mut self, ui: &Ui, session: &Session, index: usize, rect: Rect) -> bool {
        let preset = &self.presets[index];
        let (name, key) = (preset.name.replace(char::is_control, " "), favourite_key(preset));
        let response = ui.interact(rect, Id::unique(("preset", index)), Sense::CLICK);
        response.widget_info(|| WidgetInfo::labeled(Role::ListItem, true, &name));
        let star = ui.interact(
            rect.with_max_x(rect.left() + 28.0),
            Id::unique(("star", index)),
            Sense::CLICK,
        );
        star.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Favourite {name}")));
        let favourite = self.favourites.contains(&key) != star.clicked();

        let (painter, current) = (ui.painter(), is_loaded(preset, session));
        if current || response.hovered() {
            painter.rect_filled(
                rect,
                4.0,
                if current { ACCENT.gamma_multiply(0.16) } else { RAISED },
            );
        }
        let lit = if favourite {
            ACCENT
        } else if star.hovered() {
            TEXT
        } else {
            LINE
        };
        painter.text(star.rect.center(), Align2::CENTER_CENTER, "★", font(13.0), lit);
        let kind = painter.text(
            rect.right_center() - vec2(14.0, 0.0),
            Align2::RIGHT_CENTER,
            kind_name(preset),
            font(12.0),
            DIM,
        );
        let painter = painter.with_clip_rect(rect.with_max_x(kind.left() - 8.0));
        painter.text(
            star.rect.right_center(),
            Align2::LEFT_CENTER,
            name,
            font(13.0),
            if current { ACCENT } else { TEXT },
        );

        if star.clicked() {
            self.favourites.retain(|known| *known != key);
            self.favourites.extend(favourite.then(|| key.clone()));
            let folder = self.folder.clone();
            self.disk.submit(move |_| disk::mark_favourite(folder.as_deref(), key, favourite));
        }
        response.clicked()
    }

    fn details(&mut self, ui: &mut Ui, session: &mut Session) {
        let mut plays = !self.filter.quiet;
        ui.checkbox(&mut plays, "Play when chosen");
        self.filter.quiet = !plays;
        ui.separator();
        let sound = session.sound();
        if session.part().is_some() {
            let words =
                format!("A sound chosen here replaces this one in {}.", session.whole().name);
            ui.label(RichText::new(words).size(12.0).color(LIVE));
        }
        ScrollArea::vertical().id_salt("details").auto_shrink(false).show(ui, |ui| {
            ui.label(RichText::new(&sound.name).font(bold(15.0)));
            for text in [&sound.author, &sound.tags.join(", "), &sound.notes]
                .into_iter()
                .filter(|text| !text.is_empty())
            {
                ui.label(RichText::new(text).size(12.0).weak());
            }
            let own = self
                .presets
                .iter()
                .filter(|preset| preset.name == sound.name && preset.path.is_some())
                .min_by_key(|preset| preset.path != sound.path);
            if let Some(Preset { name, path: Some(path), .. }) = own
                && ui.button("Delete preset…").clicked()
            {
                self.dialog = Some(Dialog::Delete(name.clone(), path.clone()));
            }
            for error in &self.broken {
                ui.label(RichText::new(format!("Skipped {error}")).size(11.0).color(TROUBLE));
            }
        });
    }
}
