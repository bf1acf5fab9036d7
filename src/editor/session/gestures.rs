//! Moving controls, in gestures that the host and the history each take as one.

use super::Session;
use crate::{controls::Control, editor::history::Step};
use egui::Id;

impl Session {
    pub fn is_held(&self, control: Control) -> bool {
        self.held == Some(control)
    }

    /// Moves a control as part of a gesture, which lasts until [`release`](Self::release).
    pub fn turn(&mut self, control: Control, value: f32) {
        if self.owner(control).is_some() {
            // A kit's sounds are no host parameters.
            if control.nearest(value) != self.value(control) {
                self.change(Some(Id::unique(control)), true, |sound| {
                    sound.values.set(control, value)
                });
            }
            return;
        }
        if !self.is_held(control) {
            self.release();
            self.link.begin(control);
        }
        (self.held, self.gesture_ends) = (Some(control), None);
        let value = control.nearest(value);
        if value != self.sound.values[control] {
            let from = self.sound.clone();
            self.sound.values[control] = value;
            self.link.set(control, value);
            let step = Step { from, to: self.sound.clone(), edited: true };
            self.histories.history.record(step, Some(Id::unique(control)));
            self.changes += 1;
        }
    }

    /// Moves several controls in one gesture.
    pub fn turn_together(&mut self, gesture: Id, moves: &[(Control, f32)]) {
        if moves.iter().any(|&(control, value)| control.nearest(value) != self.value(control)) {
            self.change(Some(gesture), true, |sound| {
                moves.iter().for_each(|&(control, value)| sound.values.set(control, value))
            });
        }
    }

    /// Moves a control as part of a gesture that ends when the moves do, as a wheel's does.
    pub fn nudge(&mut self, control: Control, value: f32) {
        const PAUSE: f64 = 0.4;
        self.turn(control, value);
        self.gesture_ends = Some(self.now + PAUSE);
    }

    /// Moves a control in a gesture of its own.
    pub fn set(&mut self, control: Control, value: f32) {
        self.release();
        self.turn(control, value);
        self.release();
    }

    /// Ends any gesture.
    pub fn release(&mut self) {
        self.gesture_ends = None;
        if let Some(control) = self.held.take() {
            self.link.end(control);
        }
        self.histories.history.end_gesture();
    }
}
