//! The panel of a sound's pool of grains.

use crate::{
    knob::knob,
    library::{Library, Want},
    session::Session,
    theme::*,
};
use egui::{Button, Rect, RichText, Ui};
use engine::params::Control;

/// Says whether the recording is to be cut into grains.
pub fn show(
    ui: &mut Ui,
    session: &mut Session,
    library: &mut Library,
    can_cut: bool,
    mut rect: Rect,
) -> bool {
    let mut cut = false;
    let count = session.sound().design().pool.as_ref().map(|pool| pool.grains.len());
    let top = cut_top(&mut rect, 24.0);
    row(ui, top, |ui| caption(ui, &count.map_or("Grains".into(), |count| counted(count, "grain"))));
    if count.is_some() && row_from_right(ui, top, |ui| ui.button("Remove").clicked()) {
        session.change(None, false, |sound| sound.design_mut().pool = None);
    }
    column(ui, cut_top(&mut rect, 56.0), |ui| {
        let size = egui::vec2(ui.available_width(), 24.0);
        cut = ui.add_enabled(can_cut, Button::new("Cut the recording").min_size(size)).clicked();
        if ui.add(Button::new("Take a folder of hits…").min_size(size)).clicked() {
            library.ask_for("Choose a folder of hits", Want::Hits);
        }
    });
    if count.is_none() {
        let text =
            "Recorded hits can sound at each contact of a bounce, a break, a scrape or a pour.";
        column(ui, rect, |ui| ui.label(RichText::new(text).size(12.0).weak()));
        return cut;
    }
    for pair in [[Control::Grains, Control::Drive], [Control::Overlap, Control::Synchrony]] {
        let line = cut_top(&mut rect, 70.0).translate(egui::vec2(0.0, 10.0));
        let acts = |control: &Control| {
            *control != Control::Synchrony || session.values()[Control::Overlap] > 1.0
        };
        for (index, control) in pair.into_iter().filter(acts).enumerate().collect::<Vec<_>>() {
            knob(ui, session, control, nth_column(line, index, 2), 16.0);
        }
    }
    cut
}
