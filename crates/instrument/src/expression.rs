//! What a player does to a note, over and above the controls.

use super::spot::SILENT_DB;
use engine::{
    events,
    params::{Control, Mode, Values},
};
use libm::{exp2f, log10f, powf};

/// A note's own share of the playing.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Expression {
    /// These take the place of their controls.
    pub mode: Option<Mode>,
    pub position: Option<f32>,
    pub speed: Option<f32>,
}

impl Expression {
    pub fn apply(&self, values: &mut Values) {
        for (control, own) in [
            (Control::Mode, self.mode.map(f32::from)),
            (Control::Position, self.position),
            (Control::Speed, self.speed),
        ] {
            values[control] = own.unwrap_or(values[control]);
        }
    }
}

/// The controllers of a channel, or the expressions of a note. At 0 each does nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Controllers {
    /// From 0 to 1.
    pub wheel: f32,
    pub pressure: f32,
    pub semitones: f32,
    /// From −1 to 1.
    pub slide: f32,
    pub pan: f32,
    /// Decibels.
    pub volume: f32,
    pub expression: f32,
}

impl Controllers {
    /// The decibels of an amplitude, down to silence.
    pub fn decibels(amplitude: f32) -> f32 {
        (20.0 * log10f(amplitude.max(1e-12))).min(24.0)
    }

    pub fn apply(&self, values: &mut Values) {
        use Control::*;
        /// What the wheel multiplies Speed by at its top.
        const FASTEST: f32 = 4.0;
        if *self == Self::default() {
            return;
        }
        // What has no Load to bear is damped, as by a hand on a drum.
        let bears = events::Event::of(values.mode()).all(|event| event.hint(Load).is_some());
        let pressed = if bears { Load } else { Damping };
        let end = if self.slide > 0.0 { 1.0 } else { 0.0 };
        for (control, value) in [
            (Speed, values[Speed] * powf(FASTEST, self.wheel)),
            (pressed, values[pressed] + self.pressure * (1.0 - values[pressed])),
            (Size, values[Size] * exp2f(self.semitones / -12.0)),
            (Position, values[Position] + self.slide.abs() * (end - values[Position])),
            (Pan, values[Pan] + self.pan),
        ] {
            // A host can send anything.
            if !value.is_nan() {
                values[control] = control.clamp(value);
            }
        }
        values[Gain] = (values[Gain] + self.volume + self.expression).max(SILENT_DB);
    }
}

/// A number for some of the controls that hosts see.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sparse([Option<f32>; Control::HOSTED.len()]);

impl Default for Sparse {
    fn default() -> Self {
        Self([None; _])
    }
}

impl Sparse {
    pub fn set(&mut self, control: Control, number: Option<f32>) {
        if let Some(own) = self.0.get_mut(control as usize) {
            *own = number.filter(|number| number.is_finite());
        }
    }

    pub fn get(&self, control: Control) -> Option<f32> {
        *self.0.get(control as usize)?
    }

    /// Its own numbers, and those of `other` where it has none.
    pub fn or(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index].or(other.0[index])))
    }

    /// The values, with each knob moved by that share of its travel.
    pub fn moved(&self, mut values: Values) -> Values {
        for (control, offset) in self.iter() {
            values[control] =
                control.at_travel((control.travel(values[control]) + offset).clamp(0.0, 1.0));
        }
        values
    }

    pub fn iter(&self) -> impl Iterator<Item = (Control, f32)> {
        Control::HOSTED
            .iter()
            .zip(&self.0)
            .filter_map(|(&control, &number)| Some((control, number?)))
    }
}
