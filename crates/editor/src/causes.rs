//! The Causes view: the kind of event, what is added to the mode, and the sound's home.

use super::{session::Session, theme::*, worker::Worker};
use egui::{Button, Label, Rect, RichText, Slider, Ui};
use engine::params::{Cause, Control, Event, Home, Mode, capitalised};

pub struct CausesView {
    /// A home, and the count of changes at which it was asked for.
    measurer: Worker<(Home, u64)>,
}

impl CausesView {
    pub fn new(context: &egui::Context) -> Self {
        Self { measurer: Worker::new(context) }
    }

    pub fn is_busy(&self) -> bool {
        self.measurer.is_busy()
    }

    pub fn update(&mut self, session: &mut Session) {
        match self.measurer.take() {
            Some((home, changes)) if changes == session.changes => {
                session.change(None, true, |sound| sound.causes.home = Some(home));
            }
            Some(_) => session.tell("The sound changed while it was measured. Set its home again."),
            None => {}
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        const HIGHEST_ROW: f32 = 32.0;
        let (mut inside, mode) = (panel(ui, rect), session.values().mode());
        let top = cut_top(&mut inside, 26.0);
        row(ui, top, |ui| events(ui, session, mode));
        row_from_right(ui, top, |ui| self.home(ui, session));
        let acts = |cause: &&Cause| cause.acts_in(mode, session.sound().causes.event);
        let causes: Vec<_> = Cause::ALL.iter().filter(acts).collect();
        let height = (inside.height() / causes.len() as f32).min(HIGHEST_ROW);
        for (index, &cause) in causes.into_iter().enumerate() {
            let top = inside.top() + index as f32 * height;
            amount(ui, session, cause, Rect::from_x_y_ranges(inside.x_range(), top..=top + height));
        }
    }

    fn home(&mut self, ui: &mut Ui, session: &mut Session) {
        let home = session.sound().causes.home;
        if ui.add_enabled(home.is_some(), Button::new("No home")).clicked() {
            session.change(None, true, |sound| sound.causes.home = None);
        }
        let help = "From its home, Size scales all that meets the body, and every Mode is as loud.";
        if ui
            .add_enabled(!self.is_busy(), Button::new("Set home here"))
            .on_hover_text(help)
            .clicked()
        {
            let (sound, changes) = (session.sound().clone(), session.changes);
            self.measurer.replace(move |wanted| {
                (studio::mutation::home_here(&sound, &|| wanted.still()), changes)
            });
        }
        if let Some(Home { mode, size, .. }) = home {
            ui.weak(format!("At home in {}, at {}", mode.name(), Control::Size.format(size)));
        }
    }
}

/// The kinds of event that this `mode` has, if it has more than one.
fn events(ui: &mut Ui, session: &mut Session, mode: Mode) {
    let own: Vec<_> = Event::ALL.into_iter().filter(|event| event.is_of(mode)).collect();
    let present = session.sound().causes.event_in(session.values());
    for &event in own.iter().filter(|_| own.len() > 1) {
        let name = if event == Event::Plain {
            format!("Plain {}", mode.name().to_lowercase())
        } else {
            capitalised(event.id())
        };
        let button = Button::selectable(event == present, name).frame_when_inactive(true);
        if ui.add(button).on_hover_text(event.help()).clicked() && event != present {
            session.change(None, true, |sound| sound.causes.event = event);
            session.audition();
        }
    }
}

fn amount(ui: &mut Ui, session: &mut Session, cause: Cause, mut rect: Rect) {
    let name = capitalised(&cause.id().replace('_', " "));
    row(ui, cut_left(&mut rect, 76.0), |ui| ui.label(&name));
    row(ui, rect, |ui| {
        let mut amount = session.sound().causes[cause];
        ui.spacing_mut().slider_width = 180.0;
        let slider = Slider::new(&mut amount, 0.0..=1.0).fixed_decimals(2).trailing_fill(true);
        let response = ui.add(slider.clamping(egui::SliderClamping::Edits)).accessible_name(name);
        if response.changed() {
            let drag = response.dragged().then_some(response.id);
            session.change(drag, true, |sound| sound.causes[cause] = amount);
        }
        if response.drag_stopped() {
            session.release();
        }
        ui.add(Label::new(RichText::new(cause.help()).weak()).truncate());
    });
}
