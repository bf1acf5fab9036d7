//! The click of a small hard thing: the sound of its sudden acceleration as a whole.
//!
//! The pressure follows the slope of the force, up to the frequency at which the thing is no
//! longer small against the wavelength.

use super::{FRAME, Impulses};
use crate::{body::AIR_SPEED, portable::Portable};
use std::f32::consts::{PI, SQRT_2};

/// The filter turns over no higher than this, where every usual sample rate can still follow it.
const HIGHEST_HZ: f32 = 6000.0;

/// A state-variable band-pass filter with the damping of a sphere's radiation.
#[derive(Clone, Default)]
pub struct Click {
    turnover: f32,
    gain: f32,
    band: f32,
    low: f32,
}

impl Click {
    /// The frequency at which the click of a ball of `radius` metres is strongest.
    pub fn hz(radius: f32) -> f32 {
        (SQRT_2 * AIR_SPEED / (2.0 * PI * radius)).min(HIGHEST_HZ)
    }

    /// `gain` is the output for each newton at `hz`.
    pub fn tune(&mut self, hz: f32, gain: f32, period: f32) {
        /// Cycles a sample. At half the rate the filter would blow up.
        const HIGHEST: f32 = 0.45;
        self.turnover = (PI * hz * period).min(PI * HIGHEST).tangent();
        self.gain = SQRT_2 * gain / period;
    }

    pub fn sound(&mut self, impulses: &Impulses) -> [f32; FRAME] {
        let scale = 1.0 / (1.0 + self.turnover * (SQRT_2 + self.turnover));
        let (from_low, twice) = (self.turnover * scale, 2.0 * self.turnover);
        let (mut band, mut low) = (self.band, self.low);
        // Both states are found straight from the last ones, so that neither waits on the output.
        let mut sound = [0.0; FRAME];
        for (sample, impulse) in sound.iter_mut().zip(impulses) {
            let input = from_low * self.gain * impulse;
            *sample = input + scale * band - from_low * low;
            (band, low) = (
                (2.0 * input + (2.0 * scale - 1.0) * band) - 2.0 * from_low * low,
                (low + twice * input) + (twice * scale * band - twice * from_low * low),
            );
        }
        (self.band, self.low) = (band, low);
        if self.band.abs() + self.low.abs() < 1e-7 {
            (self.band, self.low) = (0.0, 0.0);
        }
        sound
    }

    pub fn is_sounding(&self) -> bool {
        self.band != 0.0 || self.low != 0.0
    }
}
