//! Keeping a performance as a gesture: a drag on the body, or a held key and its controllers.

use crate::{session::Session, theme::*};
use egui::{Button, RichText, Ui};
use engine::params::{Control, Mode, Performance, Point, Values};
use instrument::Expression;
use std::sync::atomic::Ordering::Relaxed;

#[derive(Default)]
pub struct Recorder {
    armed: bool,
    taking: Option<Taking>,
}

struct Taking {
    /// The editor's time at which a drag began. A key's note brings its own.
    drag_began: Option<f64>,
    performance: Performance,
}

impl Recorder {
    pub fn button(&mut self, ui: &mut Ui, session: &mut Session) {
        let (fill, ink) = if self.armed { (TROUBLE, WINDOW) } else { (RAISED, TEXT) };
        let button = ui.add(Button::new(RichText::new("● Perform").color(ink)).fill(fill));
        let help = "Keeps the next drag on the body, or the next held key with its controllers, as the gesture.";
        if !button.on_hover_text(help).accessible_name("Perform").clicked() {
            return;
        }
        if self.armed {
            return self.stop(session);
        }
        self.armed = true;
        session.link.meters().recording.store(true, Relaxed);
        session.tell(
            "Drag on the body, or hold a key and move a controller. It is kept when you let go.",
        );
    }

    /// Takes this frame's part of a performance. `drag` is what the pointer does on the body.
    pub fn follow(&mut self, ui: &Ui, session: &mut Session, drag: Option<Expression>) {
        if !self.armed {
            return;
        }
        ui.ctx().request_repaint();
        let (meters, now) = (session.link.meters(), session.now);
        let began = self.taking.as_ref().map_or(drag.map(|_| now), |taking| taking.drag_began);
        let moment = match began {
            Some(began) => drag.map(|drag| {
                let mut values = session.heard_values();
                drag.apply(&mut values);
                ((now - began) as f32, values)
            }),
            None => meters.performance(),
        };
        let goes_on = moment.is_some_and(|(time, values)| {
            let new = || Taking { drag_began: began, performance: Performance::default() };
            self.taking.get_or_insert_with(new).performance.add(time, values)
        });
        if !goes_on && self.taking.is_some() {
            self.stop(session);
        }
    }

    /// The curve of a `control` in the performance that is under way.
    pub fn trace(&self, session: &Session, control: Control) -> Option<Vec<Point>> {
        Some(self.taking.as_ref()?.performance.samples(control, &reference(session)))
    }

    /// Keeps what has been performed, if anything has.
    pub fn stop(&mut self, session: &mut Session) {
        if !std::mem::take(&mut self.armed) {
            return;
        }
        session.link.meters().recording.store(false, Relaxed);
        let Some(Taking { drag_began, performance }) = self.taking.take() else { return };
        let (knobs, mut gesture) = (reference(session), (*session.sound().gesture).clone());
        // Duration is to go, so the other curves keep the times that it gave them.
        let stretch = gesture.stretch(&knobs);
        gesture.retime(|time| stretch * time);
        let Some(mode) = performance.keep(&knobs, drag_began.is_some(), &mut gesture) else {
            return session.tell("Nothing moved, so nothing was kept.");
        };
        let (points, length) = (counted(gesture.count_points(), "point"), gesture.length());
        let as_mode = if mode == knobs.mode() {
            String::new()
        } else {
            format!(", as a {}", Mode::name(mode))
        };
        session.tell(format!("Kept {length:.1} s in {points}{as_mode}."));
        session.change(None, true, |sound| {
            sound.draw(gesture);
            // It is to play again as it was performed.
            sound.values[Control::Mode] = mode.into();
            sound.values[Control::Duration] = 0.0;
            if sound.values[Control::Speed] == 0.0 {
                sound.values[Control::Speed] = 1.0;
            }
        });
    }
}

/// The knobs that a performance is kept relative to. No curve could multiply a Speed of 0.
fn reference(session: &Session) -> Values {
    let mut knobs = session.heard_values();
    if knobs[Control::Speed] == 0.0 {
        knobs[Control::Speed] = 1.0;
    }
    knobs
}
