//! The list of a kit's sounds, with their keys and delays.

use crate::{session::Session, theme::*};
use egui::{Button, DragValue, Id, Rect, RichText, ScrollArea, Ui, vec2};
use preset::LONGEST_DELAY;

const ROW: f32 = 22.0;

pub fn show(ui: &mut Ui, session: &mut Session, rect: Rect) {
    let mut inside = panel(ui, rect);
    let (top, count) = (cut_top(&mut inside, 24.0), session.whole().kit.len());
    row(ui, top, |ui| {
        caption(ui, "Kit");
        if count > 0 && ui.add(Button::selectable(session.part().is_none(), "Whole kit")).clicked()
        {
            session.choose(None);
        }
    });
    row_from_right(ui, top, |ui| {
        let add = ui.button("Add a sound").on_hover_text(
            "Copies the chosen sound to the next key. Browse then replaces the copy.",
        );
        if add.clicked() {
            let part = session.part();
            session.change_whole(None, false, |whole| whole.add_part(part));
            session.choose(session.whole().kit.len().checked_sub(1));
        }
        if let Some(part) = session.part()
            && ui.button("Remove").clicked()
        {
            session.change_whole(None, false, |whole| whole.remove_part(part));
        }
    });
    if count == 0 {
        let words = "One sound plays on every key. Add a second to make a kit, with each sound on keys of its own. \
                     Sounds on one key layer.";
        column(ui, inside, |ui| ui.label(RichText::new(words).weak()));
        return;
    }
    let headings = cut_top(&mut inside, 8.0);
    for (text, from_right) in [("Keys", 104.0), ("Delay", 34.0)] {
        let place = headings.right_center() - vec2(from_right, 0.0);
        ui.painter().text(place, egui::Align2::CENTER_CENTER, text, font(10.5), DIM);
    }
    column(ui, inside, |ui| {
        ui.spacing_mut().item_spacing = vec2(3.0, 2.0);
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().button_padding) = (ROW, vec2(5.0, 1.0));
        ScrollArea::vertical().id_salt("kit").auto_shrink(false).show(ui, |ui| {
            for part in 0..session.whole().kit.len() {
                let (_, rect) = ui.allocate_space(vec2(ui.available_width() - 8.0, ROW));
                row_from_right(ui, rect, |ui| entry(ui, session, part));
            }
        });
    });
}

fn entry(ui: &mut Ui, session: &mut Session, part: usize) {
    let (old, name) = (session.whole().kit[part].keying, name_of(&session.whole().kit[part].sound));
    let mut new = old;
    let delay = DragValue::new(&mut new.delay)
        .range(0.0..=LONGEST_DELAY)
        .speed(0.005)
        .min_decimals(2)
        .suffix(" s");
    let fields = [
        (delay, 54.0, "Delay"),
        (DragValue::new(&mut new.highest).range(0..=127).speed(0.15), 34.0, "Highest key"),
        (DragValue::new(&mut new.lowest).range(0..=127).speed(0.15), 34.0, "Lowest key"),
    ];
    let mut ended = false;
    for (field, width, what) in fields {
        let field = ui.add_sized([width, ROW], field.update_while_editing(false));
        let field =
            field.accessible_name(format!("{what} of sound {}", part + 1)).on_hover_text(what);
        ended |= field.drag_stopped() || field.lost_focus();
    }
    // A sound on one key stays on one as the lowest moves.
    if new.lowest != old.lowest {
        new.highest =
            if old.lowest == old.highest { new.lowest } else { new.highest.max(new.lowest) };
    }
    new.lowest = new.lowest.min(new.highest);
    if new != old {
        session.change_whole(Some(Id::unique(("keying", part))), true, |whole| {
            whole.kit[part].keying = new
        });
    }
    if ended {
        session.release();
    }
    let button =
        Button::selectable(session.part() == Some(part), (name, egui::Atom::grow())).truncate();
    if ui.add_sized([ui.available_width(), ROW], button).clicked() {
        session.choose(Some(part));
        session.audition();
    }
}

pub fn name_of(sound: &preset::Preset) -> String {
    if sound.name.is_empty() {
        "Untitled".into()
    } else {
        sound.name.replace(char::is_control, " ")
    }
}
