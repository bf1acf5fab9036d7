//! The surface: chosen beside the body, drawn under it, and tried with one click.

mod picture;

pub use picture::draw;

use super::{
    library::{Library, Purpose},
    session::{Audition, Session},
    shape_menus,
    theme::*,
};
use egui::{
    DragValue, Id, PopupCloseBehavior, Rect, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui,
    WidgetInfo,
    containers::menu::{MenuButton, MenuConfig},
};
use engine::params::{Control, capitalised};
use preset::{Kind, Preset};

pub fn show(ui: &mut Ui, session: &mut Session, library: &mut Library, rect: &mut Rect) {
    let (chips, menus) = (cut_bottom(rect, 16.0), cut_bottom(rect, 22.0));
    row(ui, menus, |ui| caption(ui, "Surface"));
    row_from_right(ui, menus, |ui| {
        let open = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        ui.add_enabled_ui(session.sound().surface().is_some(), |ui| {
            MenuButton::new("Adjust").config(open.clone()).ui(ui, |ui| settings(ui, session))
        });
        let name = session.sound().surface().map_or("None".into(), |own| shown_name(own, 16));
        let (button, _) = MenuButton::new(format!("{name} ⌄"))
            .config(open)
            .ui(ui, |ui| list(ui, session, library));
        named(button, "Choose a surface");
    });
    let built_in = |preset: &&Preset| preset.kind == Kind::Surface && preset.path.is_none();
    let surfaces = Vec::from_iter(
        [None].into_iter().chain(library.presets().iter().filter(built_in).map(Some)),
    );
    for (index, &surface) in surfaces.iter().enumerate() {
        chip(
            ui,
            session,
            surface,
            nth_column(chips, index, surfaces.len()).shrink2(egui::vec2(1.5, 0.0)),
        );
    }
}

fn shown_name(surface: &Preset, most_letters: usize) -> String {
    let name = if surface.name.is_empty() { "Untitled" } else { &surface.name };
    capitalised(&String::from_iter(name.chars().take(most_letters)))
}

fn is_chosen(session: &Session, surface: Option<&Preset>) -> bool {
    session.sound().surface().map(|own| &own.name) == surface.map(|own| &own.name)
}

fn chip(ui: &mut Ui, session: &mut Session, surface: Option<&Preset>, rect: Rect) {
    let name = surface.map_or("No surface".into(), |own| format!("On {}", own.name));
    let response = ui.interact(rect, Id::unique(("surface", &name)), Sense::click());
    let chosen = is_chosen(session, surface);
    match surface {
        Some(surface) => picture::swatch(ui.painter(), surface, rect),
        None => drop(ui.painter().line_segment([rect.left_bottom(), rect.right_top()], (1.0, DIM))),
    }
    let lit = response.hovered() || response.has_focus();
    let edge = if chosen {
        Stroke::new(2.0, ACCENT)
    } else {
        Stroke::new(1.0, if lit { TEXT } else { LINE })
    };
    ui.painter().rect_stroke(rect, 2.0, edge, StrokeKind::Middle);
    response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, chosen, &name));
    if response.on_hover_text(name).clicked() {
        session.stand_on(surface);
    }
}

/// It stays open, so that one can be tried after another.
fn list(ui: &mut Ui, session: &mut Session, library: &mut Library) {
    let mut chosen = None;
    ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
        if ui.selectable_label(is_chosen(session, None), "None").clicked() {
            session.stand_on(None);
        }
        for (heading, kind) in [("Surfaces", Kind::Surface), ("Materials", Kind::Material)] {
            caption(ui, heading);
            let all = library.presets().iter().enumerate();
            for (index, preset) in
                all.filter(|(_, own)| own.kind == kind && own.design().pool.is_none())
            {
                let label =
                    ui.selectable_label(is_chosen(session, Some(preset)), shown_name(preset, 40));
                chosen = chosen.or(label.clicked().then_some(index));
            }
        }
    });
    chosen.into_iter().for_each(|index| library.fetch(session, index, Purpose::Surface));
}

fn settings(ui: &mut Ui, session: &mut Session) {
    let Some(surface) = session.sound().surface().cloned() else { return };
    egui::Grid::new("surface").show(ui, |ui| {
        for &control in Control::OF_A_SURFACE {
            let label = ui.label(control.name()).on_hover_text(control.help());
            let mut travel = control.travel(surface.values[control]);
            let drag = DragValue::new(&mut travel)
                .range(0.0..=1.0)
                .speed(0.005)
                .custom_formatter(move |travel, _| control.format(control.at_travel(travel as f32)))
                .custom_parser(move |text| Some(control.travel(control.parse(text).ok()?).into()))
                .update_while_editing(false);
            let response = ui.add(drag).labelled_by(label.id);
            if response.changed() {
                session.change(Some(response.id), true, |sound| {
                    sound
                        .surface_mut()
                        .into_iter()
                        .for_each(|own| own.values.set(control, control.at_travel(travel)));
                });
            }
            if !response.dragged() && (response.changed() || response.drag_stopped()) {
                session.release();
                session.audition(Audition::Sound);
            }
            ui.end_row();
        }
    });
    ui.separator();
    shape_menus::proportions(ui, session, surface.design(), |sound| sound.surface_mut());
}
