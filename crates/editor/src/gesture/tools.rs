//! The list of curves, and the tools above the plot.

use super::{plot::Plot, pointer::set_point};
use crate::{
    session::{Audition, Session},
    theme::*,
};
use egui::{Button, DragValue, Rect, Response, ScrollArea, Ui, vec2};
use engine::params::{Control, Curve, Figure, Gesture, Point, capitalised};

pub fn curves(ui: &mut Ui, session: &mut Session, plot: &mut Plot, rect: Rect) {
    let (mut inside, gesture) = (panel(ui, rect), session.sound().gesture.clone());
    let top = cut_top(&mut inside, 24.0);
    row(ui, top, |ui| caption(ui, "Curves"));
    row_from_right(ui, top, |ui| add_menu(ui, session, plot));
    if !gesture.is_empty()
        && row(ui, cut_bottom(&mut inside, 24.0), |ui| ui.button("Remove all")).clicked()
    {
        session.change_gesture(None, |gesture| *gesture = Gesture::default());
        *plot = Plot::new(Control::Speed);
    }
    if gesture.rhythm().is_some() {
        let help = "A Bounce lands, or a Drip's drops fall, at the listed times, which the plot marks. Without them, physics decides.";
        let button = |ui: &mut Ui| ui.button("Remove contacts").on_hover_text(help);
        if row(ui, cut_bottom(&mut inside, 24.0), button).clicked() {
            session.change_gesture(None, |gesture| gesture.set_rhythm(None));
        }
    }
    let shown = plot.control;
    let is_listed = |&&control: &&Control| {
        control == Control::Speed || control == shown || gesture.lane(control).is_some()
    };
    let mut line = |ui: &mut Ui, control: Control| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 5.0;
        let button =
            Button::selectable(plot.control == control, control.name()).right_text("").truncate();
        let chosen = ui.add_sized(vec2(inside.width() - 28.0, 24.0), button);
        if chosen.accessible_name(format!("Curve of {}", control.name())).clicked() {
            plot.choose(control);
        }
        if gesture.lane(control).is_some()
            && symbol(ui, "×", &format!("Remove {}", control.name())).clicked()
        {
            session.change_gesture(None, |gesture| gesture.remove_lane(control));
            plot.choose(Control::Speed);
        }
    };
    column(ui, inside, |ui| {
        ScrollArea::vertical().id_salt("curves").show(ui, |ui| {
            for &control in Control::EVERY.iter().filter(is_listed) {
                ui.horizontal(|ui| line(ui, control));
            }
        })
    });
}

/// It offers the controls that act in this sound.
fn add_menu(ui: &mut Ui, session: &Session, plot: &mut Plot) {
    const COLUMNS: usize = 3;
    let sound = session.sound();
    let acts = |control: &Control| match control {
        Control::Grains | Control::Drive | Control::Synchrony => sound.design().pool.is_some(),
        _ => control.check_gestured().is_ok() && sound.hint(*control).is_some(),
    };
    let menu = ui.menu_button("+", |ui| {
        egui::Grid::new("new curve").show(ui, |ui| {
            for (index, control) in Control::EVERY.iter().copied().filter(acts).enumerate() {
                if ui
                    .button(control.name())
                    .accessible_name(format!("Add {}", control.name()))
                    .clicked()
                {
                    plot.choose(control);
                }
                if (index + 1).is_multiple_of(COLUMNS) {
                    ui.end_row();
                }
            }
        })
    });
    menu.response.on_hover_text("Add a curve").accessible_name("Add a curve");
}

pub fn figures(ui: &mut Ui, session: &mut Session, plot: &mut Plot) {
    ui.menu_button("Shape ⌄", |ui| {
        for figure in <Figure as strum::IntoEnumIterator>::iter() {
            let name = figure.to_string();
            if ui.button(capitalised(&name.replace('-', " "))).clicked() {
                let control = plot.control;
                session.change_gesture(None, |gesture| gesture.set_figure(control, figure));
                plot.show_all();
                session.audition(Audition::Sound);
            }
        }
        ui.separator();
        if ui.button("Show all of it").clicked() {
            plot.show_all();
        }
    });
}

/// The repeat, and the length of the whole.
pub fn timing(ui: &mut Ui, session: &mut Session) {
    const SECONDS: std::ops::RangeInclusive<f32> = 0.05..=3600.0;
    let gesture = session.sound().gesture.clone();
    let (length, mut repeats) = (gesture.length(), gesture.repeat().is_some());
    ui.add_enabled_ui(length > 0.0, |ui| {
        let help =
            "Goes round between two marks while the key is held, and plays the rest on release.";
        if ui.checkbox(&mut repeats, "Repeat").on_hover_text(help).changed() {
            session.change_gesture(None, |gesture| {
                drop(gesture.set_repeat(repeats.then_some([0.0, length])))
            });
        }
        let (label, mut wanted) = (ui.weak("Length"), length);
        let field = DragValue::new(&mut wanted).range(SECONDS).clamp_existing_to_range(false);
        let response = number(ui, field.speed(0.005 * length).suffix(" s")).labelled_by(label.id);
        commit(session, &response, |gesture| gesture.retime(|time| time * (wanted / length)));
    });
}

/// The chosen point, as numbers.
pub fn point(ui: &mut Ui, session: &mut Session, plot: &Plot) {
    let (control, gesture) = (plot.control, session.sound().gesture.clone());
    let Some((lane, index)) = gesture.lane(control).zip(plot.point) else { return };
    let Some(&Point { mut time, mut value, .. }) = lane.points().get(index) else { return };
    ui.weak("Point");
    let at = number(ui, DragValue::new(&mut time).speed(0.002 * gesture.length()).suffix(" s"));
    let (step, prefix) =
        if control.is_scaled() { (0.005, "×") } else { (0.002 * control.reach().end(), "") };
    let height =
        number(ui, DragValue::new(&mut value).range(control.reach()).speed(step).prefix(prefix));
    for response in
        [at.accessible_name("The point's time"), height.accessible_name("The point's value")]
    {
        commit(session, &response, |gesture| {
            let mut points = lane.points().to_vec();
            set_point(&mut points, index, Point::new(time, value));
            gesture.set_lane(Curve::tidied(control, points));
        });
    }
}

fn number(ui: &mut Ui, field: DragValue) -> Response {
    ui.add(field.min_decimals(2).max_decimals(3).update_while_editing(false))
}

/// Makes a field's `change`, so that all of one drag is undone together.
fn commit(session: &mut Session, response: &Response, change: impl FnOnce(&mut Gesture)) {
    if response.changed() {
        session.change_gesture(Some(response.id), change);
    }
    if !response.dragged() && (response.changed() || response.drag_stopped()) {
        session.release();
    }
}
