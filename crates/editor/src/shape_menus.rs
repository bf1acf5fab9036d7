//! The menus that choose a body's shape and its proportions.

use super::session::Session;
use egui::{DragValue, Ui};
use engine::{
    body::Shape,
    params::{Control, capitalised},
};
use preset::{Design, Preset};

pub fn show(ui: &mut Ui, session: &mut Session) {
    let design = session.sound().design().clone();
    egui::containers::menu::MenuButton::new("Proportions")
        .config(
            egui::containers::menu::MenuConfig::new()
                .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside),
        )
        .ui(ui, |ui| proportions(ui, session, &design, |sound| Some(sound)));
    ui.menu_button(format!("{} ⌄", capitalised(design.shape_name())), |ui| {
        let own =
            [design.table.is_some().then_some("table"), design.mesh.is_some().then_some("mesh")];
        let names = Shape::ALL.iter().map(|own| own.name()).chain(own.into_iter().flatten());
        egui::Grid::new("shapes").show(ui, |ui| {
            for (index, name) in names.enumerate() {
                let is_chosen = design.shape_name() == name;
                if ui.selectable_label(is_chosen, capitalised(name)).clicked() && !is_chosen {
                    session.change(None, false, |sound| {
                        sound.design_mut().settings = [None; 4];
                        // It fails only for what is not in the menu.
                        let _ = sound.set(Control::Shape, name);
                    });
                }
                if index % 2 == 1 {
                    ui.end_row();
                }
            }
        });
    });
}

/// Of a `design`, whose `owner` is the sound or its surface.
pub fn proportions(
    ui: &mut Ui,
    session: &mut Session,
    design: &Design,
    owner: fn(&mut Preset) -> Option<&mut Preset>,
) {
    let geometry = design.geometry().filter(|_| design.shape.is_some());
    let having = |index: usize| geometry.filter(|geometry| geometry.shape.proportions()[index]);
    let settings = [
        having(0).map(|geometry| geometry.aspect),
        having(1).map(|geometry| geometry.thickness),
        having(2).map(|geometry| geometry.squareness),
        Some(design.dense()),
    ];
    egui::Grid::new("proportions").show(ui, |ui| {
        for (index, value) in settings.into_iter().enumerate() {
            let Some(mut value) = value else { continue };
            let control = Design::SETTINGS[index];
            let (min, max) = control.range().into_inner();
            let speed = if min > 0.0 { 0.005 * value } else { 0.005 };
            let label = ui.label(control.help().trim_end_matches('.'));
            let drag = DragValue::new(&mut value)
                .range(min..=max)
                .speed(speed)
                .max_decimals(4)
                .update_while_editing(false);
            let response = ui.add(drag).labelled_by(label.id);
            if response.changed() {
                session.change(Some(response.id), false, |sound| {
                    owner(sound)
                        .into_iter()
                        .for_each(|own| own.design_mut().settings[index] = Some(value));
                });
            }
            if !response.dragged() && (response.changed() || response.drag_stopped()) {
                session.release();
            }
            ui.end_row();
        }
    });
}
