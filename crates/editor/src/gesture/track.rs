//! A curve from typed points or from a file.

use crate::{
    inputs::{self, TrackOptions},
    library::{Library, Want},
    session::Session,
    theme::*,
    worker::Worker,
};
use egui::{
    PopupCloseBehavior, Ui,
    containers::menu::{MenuButton, MenuConfig},
};
use engine::{
    error::Result,
    params::{Control, Gesture},
};
use std::path::Path;

#[derive(Default)]
pub struct Track {
    text: String,
    options: TrackOptions,
    /// It gives a gesture of what was read, and what to say.
    worker: Worker<Result<(Gesture, String)>>,
}

impl Track {
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn take(&mut self, session: &Session, control: Control, path: &Path) {
        self.text = path.display().to_string();
        self.read(session, control);
    }

    pub fn update(&mut self, session: &mut Session) {
        if let Some((read, report)) =
            self.worker.take(&session.window).and_then(|result| session.checked(result))
        {
            session.tell(report);
            session.change_gesture(None, |gesture| {
                read.lanes().iter().for_each(|lane| gesture.set_lane(lane.clone()))
            });
        }
    }

    pub fn menu(
        &mut self,
        ui: &mut Ui,
        session: &Session,
        library: &mut Library,
        control: Control,
    ) {
        const WIDTH: f32 = 340.0;
        let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        MenuButton::new("Track ⌄").config(config).ui(ui, |ui| {
            ui.set_width(WIDTH);
            ui.horizontal(|ui| {
                inputs::text(
                    ui,
                    &mut self.text,
                    "Points or file",
                    "0:0, 0.3:1, 1:0, or a file",
                    36.0,
                );
                if symbol(ui, "…", "Choose a track").clicked() {
                    library.ask_for("Choose a track", Want::Track);
                    ui.close();
                }
            });
            ui.horizontal(|ui| self.options.show_thing(ui));
            ui.horizontal(|ui| self.options.show_clock(ui));
            let button = egui::Button::new(format!("Read as the curve of {}", control.name()));
            if ui.add_enabled(!self.text.trim().is_empty(), button).clicked() {
                self.read(session, control);
                ui.close();
            }
        });
    }

    fn read(&mut self, session: &Session, control: Control) {
        let text = format!("{}={}", control.id(), files::unquoted(&self.text));
        let (options, knobs) = (self.options.clone(), *session.values());
        self.worker.replace(move |_| {
            let (mut reader, mut gesture) = (options.reader()?, Gesture::default());
            reader.read_gesture(&text, &knobs, &mut gesture)?;
            Ok((gesture, inputs::report(&reader)))
        });
    }
}
