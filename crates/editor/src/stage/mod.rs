//! The Place page: where the sounds stand, and the ball's course.

mod course;
mod plan;

use super::{link::Touch, session::Session, theme::*};
use egui::{Pos2, Rect, Ui};

#[derive(Default)]
pub struct Stage {
    /// Whether the editor's note is holding a ball on its course.
    rolling: bool,
    /// Where an object was last struck, and when.
    struck: Option<(Pos2, f64)>,
}

impl Stage {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, mut rect: Rect) {
        self.rolling &= session.is_touching();
        let width = 0.36 * rect.width();
        self.course(ui, session, cut_right(&mut rect, width));
        self.plan(ui, session, rect);
    }

    /// No ball rolls on out of sight.
    pub fn leave(&mut self, session: &mut Session) {
        if std::mem::take(&mut self.rolling) {
            session.perform(Touch::Stop);
        }
    }
}
