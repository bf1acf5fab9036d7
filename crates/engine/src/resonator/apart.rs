//! How the surface at the contact moves while nothing touches it. With this, a striker that is well
//! clear can be followed many samples at a time.

use super::{Bank, group::load};
use fearless_simd::{dispatch, f32x16, prelude::*};

/// The surface at the contact, at one moment.
#[derive(Clone, Copy)]
pub struct Swing {
    /// How far it has given way, in metres.
    pub displacement: f32,
    /// The most m/s that it can reach before it is next pushed.
    pub top_speed: f32,
}

impl Bank {
    /// As a contact of so many `steps` a sample has it. That adds up the velocity Re z at each step, which
    /// comes to the change in Re z/(p − 1).
    pub fn swing(&mut self, steps: usize) -> Swing {
        let count = self.prepare_contact(steps);
        dispatch!(self.level, simd => {
            let [mut steps_given, mut top] = [f32x16::splat(simd, 0.0); 2];
            for group in &self.groups[..count] {
                let (re, im) = (load(simd, &group.re), load(simd, &group.im));
                let pole = (load(simd, &group.fine_poles.re), load(simd, &group.fine_poles.im));
                let square = (pole.0 * pole.0 + pole.1 * pole.1).max(f32::MIN_POSITIVE);
                let sense = load(simd, &group.sense);
                steps_given += sense * (re * pole.0 + im * pole.1) / square;
                top += sense.abs() * (re * re + im * im).sqrt();
            }
            Swing {
                displacement: self.sense * steps_given.reduce_sum() * self.period / steps as f32,
                top_speed: self.sense * top.reduce_sum(),
            }
        })
    }
}
