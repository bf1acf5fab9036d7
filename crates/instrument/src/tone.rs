//! A sound's low cut, high cut and tilt.
//!
//! The filters are Zavalishin's trapezoidal ones, whose frequency may move without a click.

use super::space::ramp;
use engine::{
    amplitude::from_decibels,
    params::{Control, Values},
    resonator::Block,
};
use libm::tanf;
use std::{
    f32::consts::{PI, SQRT_2},
    ops::Range,
};

const PIVOT_HZ: f32 = 1000.0;

/// Each frequency is held as the tangent of half its turn in a sample. A cut that is off has 0.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tone {
    low_cut: f32,
    high_cut: f32,
    /// The frequency that parts the bass from the treble, and what the treble is multiplied by, less one.
    split: f32,
    lift: f32,
}

fn warped(hz: f32, rate: f32) -> f32 {
    const HIGHEST_SHARE: f32 = 0.49;
    tanf(PI * (hz / rate).min(HIGHEST_SHARE))
}

impl Tone {
    pub fn new(values: &Values, rate: f32) -> Self {
        let cut = |cut: Control| {
            if values[cut] == cut.spec().default { 0.0 } else { warped(values[cut], rate) }
        };
        let mut tone = Self {
            low_cut: cut(Control::LowCut),
            high_cut: cut(Control::HighCut),
            ..<_>::default()
        };
        if values[Control::Tone] != 0.0 {
            let treble = from_decibels(values[Control::Tone]);
            (tone.split, tone.lift) = (treble * warped(PIVOT_HZ, rate), treble - 1.0);
        }
        tone
    }

    /// What it multiplies the power by at `hz`.
    pub fn power_at(&self, hz: f32, rate: f32) -> f32 {
        let (at, treble) = (warped(hz, rate), (1.0 + self.lift).powi(2));
        let cut = |ratio: f32| (1.0 + ratio.powi(4)).recip();
        let high = if self.high_cut > 0.0 { cut(at / self.high_cut) } else { 1.0 };
        let bass_share = self.split.powi(2) / (self.split.powi(2) + at * at);
        cut(self.low_cut / at) * high * (treble + bass_share * (treble.recip() - treble))
    }
}

/// For each ear, the states of the low cut, of the high cut and of the tilt.
#[derive(Default)]
pub struct Filters([([f32; 2], [f32; 2], f32); 2]);

impl Filters {
    /// Filters a `span` of a `block`, on the way `from` one tone `to` the next.
    pub fn play(&mut self, from: &Tone, to: &Tone, span: Range<usize>, block: &mut Block) {
        for ((low, high, bass), samples) in
            self.0.iter_mut().zip([&mut block.left, &mut block.right])
        {
            let samples = &mut samples[span.clone()];
            if to.low_cut > 0.0 {
                butterworth(to.low_cut, low, samples, |[_, above]| above);
            } else {
                *low = [0.0; 2];
            }
            if to.high_cut > 0.0 {
                butterworth(to.high_cut, high, samples, |[below, _]| below);
            } else {
                *high = [0.0, samples.last().copied().unwrap_or_default()];
            }
            let split = to.split.max(from.split);
            if split > 0.0 {
                let share = split / (1.0 + split);
                for (index, sample) in span.clone().zip(samples) {
                    let (step, treble) =
                        (share * (*sample - *bass), 1.0 + ramp(from.lift, to.lift, index));
                    let below = *bass + step;
                    *bass = flushed(below + step);
                    *sample = below / treble + (*sample - below) * treble;
                }
            }
        }
    }
}

/// Parts each sample into what lies below the `cut` and above it, and keeps the `chosen` part.
fn butterworth(
    cut: f32,
    state: &mut [f32; 2],
    samples: &mut [f32],
    chosen: impl Fn([f32; 2]) -> f32,
) {
    let scale = (1.0 + cut * (cut + SQRT_2)).recip();
    for sample in samples {
        let above = (*sample - (cut + SQRT_2) * state[0] - state[1]) * scale;
        let band = cut * above + state[0];
        let below = cut * band + state[1];
        *state = [band + cut * above, below + cut * band].map(flushed);
        *sample = chosen([below, above]);
    }
}

fn flushed(state: f32) -> f32 {
    if state.abs() < 1e-20 { 0.0 } else { state }
}
