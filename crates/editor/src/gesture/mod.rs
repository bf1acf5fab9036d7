//! The Gesture page: its curves over the preview's waveform, and the body to perform them on.

mod axes;
mod drawing;
mod plot;
mod pointer;
mod recorder;
mod tools;
mod track;

use super::{
    body_view::{BodyView, Dragging},
    library::Library,
    preview::{Preview, Subject},
    session::Session,
    theme::*,
};
use egui::{Rect, Ui};
use engine::params::Control;
use plot::Plot;
use recorder::Recorder;
use std::path::Path;
use track::Track;

pub struct GestureView {
    plot: Plot,
    recorder: Recorder,
    track: Track,
}

/// The other parts of the editor that the view draws on.
pub struct Others<'a> {
    pub body: &'a mut BodyView,
    pub preview: &'a mut Preview,
    pub library: &'a mut Library,
}

impl GestureView {
    pub fn new() -> Self {
        Self {
            plot: Plot::new(Control::Speed),
            recorder: Recorder::default(),
            track: Track::default(),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.track.is_busy()
    }

    /// Takes a file that it asked for.
    pub fn take(&mut self, session: &Session, path: &Path) {
        self.track.take(session, self.plot.control, path);
    }

    pub fn update(&mut self, session: &mut Session) {
        self.track.update(session);
    }

    /// Keeps any performance that is under way, and waits for no other.
    pub fn leave(&mut self, session: &mut Session) {
        self.recorder.stop(session);
    }

    pub fn delete_point(&mut self, session: &mut Session) {
        self.plot.delete_point(session);
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, others: Others, mut rect: Rect) {
        const LIST_WIDTH: f32 = 144.0;
        const BODY_SHARE: f32 = 0.22;
        let width = rect.width();
        tools::curves(ui, session, &mut self.plot, cut_left(&mut rect, LIST_WIDTH));

        let mut pad = panel(ui, cut_right(&mut rect, BODY_SHARE * width));
        let top = cut_top(&mut pad, 24.0);
        row(ui, top, |ui| caption(ui, "Body"));
        row_from_right(ui, top, |ui| self.recorder.button(ui, session));
        let drag = others.body.canvas(ui, session, None, Dragging::ToPerform, pad);
        self.recorder.follow(ui, session, drag);

        let mut inside = panel(ui, rect);
        row(ui, cut_top(&mut inside, 24.0), |ui| {
            tools::figures(ui, session, &mut self.plot);
            self.track.menu(ui, session, others.library, self.plot.control);
            tools::timing(ui, session);
            tools::point(ui, session, &self.plot);
        });
        let hold = session.sound().gesture.hold_for_one_pass(session.values());
        let hold = (!session.sound().gesture.is_empty()).then_some(hold);
        let wave =
            others.preview.picture(ui, session, Subject::Sound(hold)).map(|picture| &*picture);
        self.plot.show(ui, session, wave, self.recorder.trace(session, self.plot.control), inside);
    }
}
