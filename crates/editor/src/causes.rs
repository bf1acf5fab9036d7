//! The Causes page: the parameters that no host sees.

use super::{session::Session, theme::*};
use egui::{Button, Label, Rect, RichText, Slider, Ui};
use engine::params::Control;

const PAGES: [(&str, &[Control]); 3] =
    [("Own causes", Control::CAUSES), ("Blend", Control::BLEND), ("Level", Control::LEVEL)];

#[derive(Default)]
pub struct CausesView {
    page: usize,
}

impl CausesView {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        const HIGHEST_ROW: f32 = 32.0;
        let mut inside = panel(ui, rect);
        let top = cut_top(&mut inside, 26.0);
        row(ui, top, |ui| {
            for (index, (name, _)) in PAGES.into_iter().enumerate() {
                ui.selectable_value(&mut self.page, index, name);
            }
        });
        row_from_right(ui, top, |ui| home(ui, session));
        let acts = |control: &&Control| session.sound().hint(**control).is_some();
        let controls: Vec<_> = PAGES[self.page].1.iter().filter(acts).collect();
        let height = (inside.height() / controls.len() as f32).min(HIGHEST_ROW);
        for (index, &control) in controls.into_iter().enumerate() {
            let top = inside.top() + index as f32 * height;
            amount(
                ui,
                session,
                control,
                Rect::from_x_y_ranges(inside.x_range(), top..=top + height),
            );
        }
    }
}

fn home(ui: &mut Ui, session: &mut Session) {
    let (values, mut left) = (*session.values(), *session.values());
    left.leave_home();
    if ui.add_enabled(left != values, Button::new("No home")).clicked() {
        session.change(None, true, |sound| sound.values.leave_home());
    }
    let help =
        "From its home, Size scales all that meets the body, and every Mode is about as loud.";
    if ui.button("Set home here").on_hover_text(help).clicked() {
        session.change(None, true, |sound| sound.values.settle());
    }
    if left != values {
        let size = Control::Size.format(values[Control::HomeSize]);
        ui.weak(format!("At home in {}, at {size}", values.home_mode().name()));
    }
}

fn amount(ui: &mut Ui, session: &mut Session, control: Control, mut rect: Rect) {
    row(ui, cut_left(&mut rect, 76.0), |ui| {
        ui.spacing_mut().interact_size.y = 18.0;
        ui.label(control.name())
    });
    row(ui, rect, |ui| {
        let mut amount = session.values()[control];
        (ui.spacing_mut().slider_width, ui.spacing_mut().button_padding.y) = (180.0, 1.0);
        ui.spacing_mut().interact_size = egui::vec2(48.0, 18.0);
        let slider =
            Slider::new(&mut amount, control.range()).fixed_decimals(2).trailing_fill(true);
        let slider = slider.clamping(egui::SliderClamping::Edits);
        let response = ui.add(slider).accessible_name(control.name());
        if response.changed() {
            let drag = response.dragged().then_some(response.id);
            session.change(drag, true, |sound| sound.values.set(control, amount));
        }
        if response.drag_stopped() {
            session.release();
        }
        ui.add(Label::new(RichText::new(control.help()).weak()).truncate());
    });
}
