//! Keeps the end of one export out of the start of the next.
//!
//! Controllers outlast a reactivation, which is how hosts begin an export. But one that the timeline
//! moved later than where the export begins has not moved yet, and so goes back to rest.

use instrument::{Engine, resting_value};

/// The controllers, and then channel pressure and bend.
const SLOTS: usize = 130;
const PRESSURE: usize = 128;
const BEND: usize = 129;

/// Wheel, volume, pan, expression, sustain and slide. The rest set a channel up, or are learned.
const PLAYED: [u8; 6] = [1, 7, 10, 11, 64, 74];

pub struct Rewind {
    /// Where on the timeline each last moved, in seconds, if the transport was rolling.
    moved_at: Box<[[Option<f64>; SLOTS]; 16]>,
    due: bool,
}

impl Default for Rewind {
    fn default() -> Self {
        Self { moved_at: Box::new([[None; _]; _]), due: false }
    }
}

impl Rewind {
    pub fn note(&mut self, [status, number, _]: [u8; 3], seconds: Option<f64>) {
        let slot = match status & 0xF0 {
            0xB0 => usize::from(number & 0x7F),
            0xD0 => PRESSURE,
            0xE0 => BEND,
            _ => return,
        };
        self.moved_at[usize::from(status & 0x0F)][slot] = seconds;
    }

    pub fn reactivated(&mut self) {
        self.due = true;
    }

    /// Is told whenever the transport rolls, and from where.
    pub fn rolling_from(&mut self, seconds: f64, engine: &mut Engine) {
        if !std::mem::take(&mut self.due) {
            return;
        }
        for (channel, moved_at) in (0..).zip(&mut *self.moved_at) {
            let mut is_later = |slot: usize| moved_at[slot].take_if(|at| *at > seconds).is_some();
            for number in PLAYED {
                if is_later(number.into()) && !engine.has_learned(number) {
                    engine.midi([0xB0 | channel, number, resting_value(number)]);
                }
            }
            for (slot, rest) in
                [(PRESSURE, [0xD0 | channel, 0, 0]), (BEND, [0xE0 | channel, 0, 64])]
            {
                if is_later(slot) {
                    engine.midi(rest);
                }
            }
        }
    }
}
