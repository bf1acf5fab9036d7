//! When the chosen layer plays, and on which keys.

use super::{clock::Clock, name_of};
use crate::session::Session;
use egui::{ComboBox, DragValue, Id, Response, Ui};

/// Says whether another sound is wanted in its place.
pub fn show(ui: &mut Ui, session: &mut Session, clock: Clock) -> bool {
    let Some(part) = session.part() else {
        whole(ui, session);
        return false;
    };
    let kit = &session.whole().kit;
    let (old, mut new) = (kit[part].keying, kit[part].keying);
    ui.spacing_mut().item_spacing.x = 4.0;
    ui.spacing_mut().button_padding.x = 6.0;
    let start = |after: Option<usize>| {
        after.map_or("At the note".into(), |own| format!("After {}", name_of(&kit[own].sound)))
    };
    ui.allocate_ui(egui::vec2(130.0, 24.0), |ui| {
        let menu =
            ComboBox::from_id_salt("after").width(130.0).truncate().selected_text(start(old.after));
        let earlier = (0..part).filter(|&own| kit[own].keying.has(old.root()));
        let choices = |ui: &mut Ui| {
            for after in [None].into_iter().chain(earlier.map(Some)) {
                ui.selectable_value(&mut new.after, after, start(after));
            }
        };
        menu.show_ui(ui, choices).response.accessible_name("Start of the layer");
    });
    let mut fields: Vec<Response> = Vec::new();
    let mut add = |ui: &mut Ui, field: DragValue, name: &str, help: &str| {
        fields.push(
            ui.add(field)
                .accessible_name(format!("{name} of sound {}", part + 1))
                .on_hover_text(help),
        );
    };
    ui.weak("Delay");
    add(ui, clock.field(&mut new.delay), "Delay", "How much later it starts");
    ui.weak("Hold");
    add(
        ui,
        clock.field(&mut new.hold),
        "Hold",
        "How long it is held. At 0 that is as long as the key is",
    );
    ui.weak("Keys");
    for (key, name) in [(&mut new.lowest, "Lowest key"), (&mut new.highest, "Highest key")] {
        add(
            ui,
            DragValue::new(key).range(0..=127).speed(0.15).update_while_editing(false),
            name,
            name,
        );
    }
    if fields.iter().any(Response::dragged) {
        for (new, old) in [(&mut new.delay, old.delay), (&mut new.hold, old.hold)] {
            *new = if *new == old { old } else { clock.snapped(*new) };
        }
    }
    // A sound on one key stays on one as the lowest moves.
    if new.lowest != old.lowest {
        new.highest =
            if old.lowest == old.highest { new.lowest } else { new.highest.max(new.lowest) };
    }
    new.lowest = new.lowest.min(new.highest);
    if new != old {
        let drag = (new.after == old.after).then(|| Id::unique(("keying", part)));
        session.change_whole(drag, true, |whole| whole.kit[part].keying = new);
    }
    if fields.iter().any(|field| field.drag_stopped() || field.lost_focus()) {
        session.release();
    }
    ui.add_space(4.0);
    ui.button("Replace…").on_hover_text("Find another sound for its place.").clicked()
}

fn whole(ui: &mut Ui, session: &mut Session) {
    if session.whole().kit.is_empty() {
        ui.weak("Drag a sound here to layer it. Drop it on the end of another to follow that.");
        return;
    }
    let mut stretches = session.whole().stretches;
    let help = "Otherwise Duration is added to each sound's own.";
    if ui.checkbox(&mut stretches, "Duration stretches the whole").on_hover_text(help).changed() {
        session.change_whole(None, true, |whole| whole.stretches = stretches);
    }
}
