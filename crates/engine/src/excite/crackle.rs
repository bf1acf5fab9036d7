//! A block of the grit's impulses, on their way to the body and the striker.
//!
//! An asperity pushes one way and then the other, so those get no bass from it. The filter is a one-pole
//! high-pass, by the trapezoidal rule.

use crate::{
    model::{Force, Forces},
    resonator::{BLOCK, Impulses, best_level},
};
use fearless_simd::dispatch;
use std::f32::consts::TAU;

pub struct Crackle {
    pub impulses: Impulses,
    share: f32,
    /// The filter's state before each sample, and after the last.
    basses: [f32; BLOCK + 1],
}

impl Crackle {
    pub const SILENT: Self = Self { impulses: [0.0; BLOCK], share: 0.0, basses: [0.0; BLOCK + 1] };

    /// Sets the frequency below which the force falls away, for a `period` of so many seconds a sample.
    pub fn tune(&mut self, cutoff_hz: f32, period: f32) {
        self.share = 1.0 / (1.0 + 1.0 / (0.5 * TAU * cutoff_hz * period));
    }

    /// The filter, which is to be run for each sample in turn. Each waits on the last, so it costs
    /// nothing beside other work that does.
    #[inline(always)]
    pub fn filter(&mut self) -> impl FnMut(usize) {
        /// A state below this is cleared before it can become denormal, which is slow.
        const NEGLIGIBLE: f32 = 1e-15;
        let (kept, taken) = (1.0 - 2.0 * self.share, 2.0 * self.share);
        let mut bass = if self.basses[BLOCK].abs() < NEGLIGIBLE { 0.0 } else { self.basses[BLOCK] };
        let [first, after @ ..] = &mut self.basses;
        *first = bass;
        after.iter_mut().zip(&self.impulses).for_each(|(after, impulse)| *after = taken * impulse);
        move |sample| {
            after[sample] += kept * bass;
            bass = after[sample];
        }
    }

    /// Adds it to the `forces`, once it has been filtered.
    pub fn add_to(&self, forces: &mut Forces) {
        dispatch!(best_level(), _simd => self.add_filtered(forces));
    }

    #[inline(always)]
    fn add_filtered(&self, forces: &mut Forces) {
        forces.add(|sample| {
            let treble = (1.0 - self.share) * (self.impulses[sample] - self.basses[sample]);
            Force { body: treble, striker: treble, click: self.impulses[sample] }
        });
    }
}
