//! The Timeline page: the layers that a key plays, and the rest of a kit's sounds.

mod clips;
mod clock;
mod details;
mod lanes;

use crate::{library::Library, session::Session, theme::*};
use clips::Clips;
use clock::Clock;
use egui::{Button, CursorIcon, Rect, Sense, Ui};
use preset::Preset;

#[derive(Default)]
pub struct Timeline {
    clips: Clips,
    clock: Clock,
}

/// What the user has asked of another part of the editor.
pub enum Request {
    DragOut,
    /// To find a sound for the chosen one's place.
    Replace,
}

impl Timeline {
    pub fn is_busy(&self) -> bool {
        self.clips.is_busy()
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        library: &mut Library,
        mut rect: Rect,
    ) -> Option<Request> {
        let width = 0.25 * rect.width();
        library.sources(ui, session, cut_left(&mut rect, width));
        self.clips.update(ui, session);
        let mut inside = panel(ui, rect);
        let (top, bottom) = (cut_top(&mut inside, 24.0), cut_bottom(&mut inside, 24.0));
        row(ui, top, |ui| kit_tools(ui, session));
        let is_dragged = row_from_right(ui, top, |ui| {
            let handle = ui
                .add(Button::new("Drag out").sense(Sense::drag()))
                .on_hover_cursor(CursorIcon::Grab);
            self.clock.show(ui);
            handle.on_hover_text("Drag what the key plays onto the DAW's timeline.").drag_started()
        });
        lanes::show(ui, session, library, &self.clips, self.clock, inside);
        let replaces = row(ui, bottom, |ui| details::show(ui, session, self.clock));
        is_dragged.then_some(Request::DragOut).or(replaces.then_some(Request::Replace))
    }
}

fn kit_tools(ui: &mut Ui, session: &mut Session) {
    let (part, is_kit) = (session.part(), !session.whole().kit.is_empty());
    if is_kit {
        let whole =
            ui.add(Button::selectable(part.is_none(), "Whole kit").frame_when_inactive(true));
        if whole.on_hover_text("Lets the knobs move all the sounds together.").clicked() {
            session.choose(None);
        }
    }
    if ui
        .button("Add a key")
        .on_hover_text("Copies the chosen sound to a key of its own.")
        .clicked()
    {
        session.change_whole(None, false, |whole| whole.add_part(part));
        session.choose(session.whole().kit.len().checked_sub(1));
    }
    if let Some(part) = part.filter(|_| ui.button("Remove").clicked()) {
        session.change_whole(None, false, |whole| whole.remove_part(part));
    }
}

pub fn name_of(sound: &Preset) -> String {
    if sound.name.is_empty() {
        "Untitled".into()
    } else {
        sound.name.replace(char::is_control, " ")
    }
}
