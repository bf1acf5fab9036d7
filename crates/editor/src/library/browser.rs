//! The Find tab: the search, its filters, and what is said of the sound.

use super::{
    filter::{Shelf, family_name},
    list::search_field,
    state::{Dialog, Library},
};
use crate::{session::Session, theme::*};
use egui::{Button, Rect, RichText, ScrollArea, Ui, vec2};
use engine::params::Mode;
use preset::Preset;

fn chip(ui: &mut Ui, on: bool, text: &str) -> bool {
    ui.add(Button::new(RichText::new(text).size(12.0)).selected(on)).clicked()
}

/// Chips under a `title`, of which one or none is `chosen`.
fn choice<T: PartialEq>(
    ui: &mut Ui,
    title: &str,
    chosen: &mut Option<T>,
    all: impl Iterator<Item = (T, String)>,
) {
    let mut all = all.peekable();
    if all.peek().is_some() {
        ui.add_space(6.0);
        caption(ui, title);
    }
    ui.horizontal_wrapped(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for (own, name) in all {
            let is_on = chosen.as_ref() == Some(&own);
            if chip(ui, is_on, &name) {
                *chosen = (!is_on).then_some(own);
            }
        }
    });
}

impl Library {
    pub fn browser(&mut self, ui: &mut Ui, session: &mut Session, mut rect: Rect) {
        let (filters, details) = (cut_left(&mut rect, 300.0), cut_right(&mut rect, 200.0));
        let is_searching = column(ui, panel(ui, filters), |ui| self.filters(ui));
        self.list(ui, session, panel(ui, rect), is_searching);
        column(ui, panel(ui, details), |ui| self.details(ui, session));
    }

    /// Says whether the search has the keyboard.
    fn filters(&mut self, ui: &mut Ui) -> bool {
        const MOST_LETTERS: usize = 28;
        let is_searching = search_field(ui, &mut self.filter, "Search").has_focus();
        self.refresh();
        let filter = &mut self.filter;
        ScrollArea::vertical().id_salt("filters").auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().button_padding = vec2(7.0, 2.0);
            (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) =
                (vec2(4.0, 4.0), 20.0);
            ui.horizontal(|ui| {
                for (shelf, name) in [
                    (Shelf::Sounds, "Sounds"),
                    (Shelf::Materials, "Materials"),
                    (Shelf::Kits, "Kits"),
                    (Shelf::Favourites, "★"),
                    (Shelf::Mine, "Mine"),
                ] {
                    if chip(ui, filter.shelf == shelf, name) {
                        (filter.shelf, filter.query.mode, filter.query.family) =
                            (shelf, None, None);
                    }
                }
            });
            let named = |family: &String| {
                (family.clone(), family_name(family).chars().take(MOST_LETTERS).collect())
            };
            let lower = |(family, name): (String, String)| (family, name.to_lowercase());
            choice(
                ui,
                "Families",
                &mut filter.query.family,
                filter.families.iter().map(named).map(lower),
            );
            let has_modes = !matches!(filter.shelf, Shelf::Materials | Shelf::Kits);
            let modes = Mode::ALL
                .into_iter()
                .filter(|_| has_modes)
                .map(|mode| (mode, format!("in {}", mode.name())));
            choice(ui, "Modes", &mut filter.query.mode, modes);
        });
        is_searching
    }

    fn details(&mut self, ui: &mut Ui, session: &mut Session) {
        let mut plays = !self.is_quiet;
        ui.checkbox(&mut plays, "Play when chosen");
        self.is_quiet = !plays;
        ui.separator();
        let sound = if self.replaces { session.sound() } else { session.whole() };
        if self.replaces {
            let words =
                format!("A sound chosen here replaces this one in {}.", session.whole().name);
            ui.label(RichText::new(words).size(12.0).color(LIVE));
        }
        ScrollArea::vertical().id_salt("details").auto_shrink(false).show(ui, |ui| {
            if session.is_blank() {
                ui.weak(
                    "Click a sound to hear it. The up and down arrows then step through the list.",
                );
            }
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
