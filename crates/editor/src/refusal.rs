//! The notice that a project's sound could not be opened.

use super::{session::Session, theme::*};
use egui::{Label, Rect, RichText, Ui};

/// Takes its room from the top of `rect`, for as long as the project keeps the refused sound.
pub fn show(ui: &mut Ui, session: &Session, rect: &mut Rect) {
    const KEPT: &str = "The project keeps it untouched, and saves nothing that you change here, \
        until you load another sound or discard it.";
    let Some(cause) = session.link.refusal() else { return };
    let mut inside = panel(ui, cut_top(rect, 56.0));
    if row_from_right(ui, cut_right(&mut inside, 130.0), |ui| ui.button("Discard it")).clicked() {
        session.link.give_up_refused();
    }
    column(ui, inside, |ui| {
        let cause = format!("The project's sound was not opened: {cause}");
        ui.add(Label::new(RichText::new(cause).color(TROUBLE)).truncate());
        ui.add(Label::new(KEPT).truncate());
    });
}
