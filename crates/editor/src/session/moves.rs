//! Turning knobs, in moves that the host and the history each take as one.

use super::Session;
use crate::history::Step;
use egui::Id;
use engine::params::Control;

impl Session {
    pub fn is_held(&self, control: Control) -> bool {
        self.held == Some(control)
    }

    /// Turns a knob as part of a move, which lasts until [`release`](Self::release).
    pub fn turn(&mut self, control: Control, value: f32) {
        if self.owner(control).is_some() || !control.is_hosted() {
            // A kit's sounds are no host parameters either.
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
        (self.held, self.move_ends) = (Some(control), None);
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

    /// Turns several knobs in one move.
    pub fn turn_together(&mut self, drag: Id, moves: &[(Control, f32)]) {
        if moves.iter().any(|&(control, value)| control.nearest(value) != self.value(control)) {
            self.change(Some(drag), true, |sound| {
                moves.iter().for_each(|&(control, value)| sound.values.set(control, value))
            });
        }
    }

    /// Turns a knob as part of a move that ends at the next pause, as a wheel's does.
    pub fn nudge(&mut self, control: Control, value: f32) {
        const PAUSE: f64 = 0.4;
        self.turn(control, value);
        self.move_ends = Some(self.now + PAUSE);
    }

    /// Turns a knob in a move of its own.
    pub fn set(&mut self, control: Control, value: f32) {
        self.release();
        self.turn(control, value);
        self.release();
    }

    /// Ends any move.
    pub fn release(&mut self) {
        self.move_ends = None;
        if let Some(control) = self.held.take() {
            self.link.end(control);
        }
        self.histories.history.end_move();
    }
}
