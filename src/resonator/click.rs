//! The click of a small hard thing: the sound of its sudden acceleration as a whole.
//!
//! The pressure follows the slope of the force, up to the frequency at which the thing is no
//! longer small against the wavelength.

use super::{FRAME, Impulses, simd::best_level};
use crate::{body::AIR_SPEED, portable::Portable};
use fearless_simd::{dispatch, f32x4, prelude::*};
use std::f32::consts::{PI, SQRT_2};

/// The filter turns over no higher than this, where every usual sample rate can still follow it.
const HIGHEST_HZ: f32 = 6000.0;

/// The samples that it takes at a time, so that few wait on the last.
const STRIDE: usize = 4;

/// What becomes of one number by the end of a stride: its part in each sample, and in the two states,
/// which take turns in the lanes.
#[derive(Clone, Copy, Default)]
struct Effect {
    sound: [f32; STRIDE],
    state: [f32; STRIDE],
}

/// A state-variable band-pass filter with the damping of a sphere's radiation.
#[derive(Clone, Default)]
pub struct Click {
    of_impulses: [Effect; STRIDE],
    /// Of the state that is in each lane, and of the other.
    of_states: [Effect; 2],
    /// The band and the low.
    state: [f32; 2],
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
        let turnover = f64::from((PI * hz * period).min(PI * HIGHEST).tangent());
        let scale = 1.0 / (1.0 + turnover * (std::f64::consts::SQRT_2 + turnover));
        // The sound and the states after each sample, from these states and a first impulse.
        let follow = |mut impulse: f64, [mut band, mut low]: [f64; 2]| {
            [(); STRIDE].map(|()| {
                let sound = scale * (turnover * (std::mem::take(&mut impulse) - low) + band);
                (band, low) = (2.0 * sound - band, low + 2.0 * turnover * sound);
                [sound, band, low].map(|value| value as f32)
            })
        };
        let effect = |course: [[f32; 3]; STRIDE], delay: usize| {
            let [_, band, low] = course[STRIDE - 1 - delay];
            let sound =
                |sample: usize| sample.checked_sub(delay).map_or(0.0, |since| course[since][0]);
            Effect { sound: std::array::from_fn(sound), state: [band, low, band, low] }
        };
        let struck = follow((SQRT_2 * gain / period).into(), [0.0; 2]);
        self.of_impulses = std::array::from_fn(|delay| effect(struck, delay));
        let of_states = [[1.0, 0.0], [0.0, 1.0]].map(|state| effect(follow(0.0, state), 0));
        self.of_states = [0, 1].map(|other| Effect {
            sound: std::array::from_fn(|lane| of_states[(lane + other) % 2].sound[lane]),
            state: std::array::from_fn(|lane| of_states[(lane + other) % 2].state[lane]),
        });
    }

    pub fn sound(&mut self, impulses: &Impulses) -> [f32; FRAME] {
        /// States below this have died away.
        const NEGLIGIBLE: f32 = 1e-7;
        let mut sound = [0.0; FRAME];
        let [band, low] = dispatch!(best_level(), simd => {
            let load = |lanes| f32x4::load_array_ref(simd, lanes);
            let [of_own, of_other] = &self.of_states;
            let mut own = f32x4::from_fn(simd, |lane| self.state[lane % 2]);
            for (sound, impulses) in sound.as_chunks_mut().0.iter_mut().zip(impulses.as_chunks::<STRIDE>().0) {
                let [mut heard, mut state] = [f32x4::splat(simd, 0.0); 2];
                for (effect, &impulse) in self.of_impulses.iter().zip(impulses) {
                    heard += load(&effect.sound) * impulse;
                    state += load(&effect.state) * impulse;
                }
                let other = own.slide::<1>(own);
                (heard + load(&of_own.sound) * own + load(&of_other.sound) * other).store_array(sound);
                own = state + load(&of_own.state) * own + load(&of_other.state) * other;
            }
            [own[0], own[1]]
        });
        self.state = if band.abs() + low.abs() < NEGLIGIBLE { [0.0; 2] } else { [band, low] };
        sound
    }

    pub fn is_sounding(&self) -> bool {
        self.state != [0.0; 2]
    }
}
