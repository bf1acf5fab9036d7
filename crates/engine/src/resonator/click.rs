//! The click of a small hard thing: the sound of its sudden acceleration as a whole.
//!
//! The pressure follows the slope of the force, up to the frequency at which the thing is no
//! longer small against the wavelength.

use super::{BLOCK, Block, Impulses, group::load, pushes, simd::best_level};
use crate::body::AIR_SPEED;
use fearless_simd::{dispatch, f32x16, prelude::*};
use libm::tanf;
use std::f32::consts::{PI, SQRT_2};

/// The filter turns over no higher than this, where every usual sample rate can still follow it.
const HIGHEST_HZ: f32 = 6000.0;

/// The samples that it takes at a time, so that few wait on the last.
const STRIDE: usize = 16;
type Stride = [f32; STRIDE];

/// A state-variable band-pass filter with the damping of a sphere's radiation. Its two states are the band
/// and the low.
#[derive(Clone, Default)]
pub struct Click {
    /// A stride of silence, and then the sound of an impulse.
    response: [Stride; 2],
    /// What an impulse at each sample leaves in each state at the end of the stride.
    stored: [Stride; 2],
    /// The sound of each state, and what it leaves in the two.
    ringing: [Stride; 2],
    kept: [[f32; 2]; 2],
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
        let turnover = f64::from(tanf((PI * hz * period).min(PI * HIGHEST)));
        let scale = 1.0 / (1.0 + turnover * (std::f64::consts::SQRT_2 + turnover));
        // A sample's sound comes from the states and the impulse, and is fed back to the states.
        let (heard, fed) = ([scale, -scale * turnover], [2.0, 2.0 * turnover]);
        let direct = scale * turnover * f64::from(SQRT_2 * gain / period);
        let mut kept = [
            [heard[0] * fed[0] - 1.0, heard[0] * fed[1]],
            [heard[1] * fed[0], heard[1] * fed[1] + 1.0],
        ];
        let struck = fed.map(|fed| (direct * fed) as f32);
        self.ringing = heard.map(|heard| [heard as f32; STRIDE]);
        self.stored = struck.map(|struck| [struck; STRIDE]);
        // Each round doubles the samples that are known.
        for known in [1, 2, 4, 8] {
            let [of_band, of_low] = kept.map(|state| state.map(|part| part as f32));
            let ([band, low], [to_band, to_low]) = (&mut self.ringing, &mut self.stored);
            for early in 0..known {
                [band[known + early], low[known + early]] =
                    [of_band, of_low].map(|of| of[0] * band[early] + of[1] * low[early]);
                let late = STRIDE - known + early;
                [to_band[late - known], to_low[late - known]] =
                    [0, 1].map(|to| of_band[to] * to_band[late] + of_low[to] * to_low[late]);
            }
            kept = kept.map(|[band, low]| [0, 1].map(|to| kept[0][to] * band + kept[1][to] * low));
        }
        self.kept = kept.map(|state| state.map(|part| part as f32));
        let [band, low] = &self.ringing;
        self.response[1] = std::array::from_fn(|sample| match sample {
            0 => direct as f32,
            _ => band[sample - 1] * struck[0] + low[sample - 1] * struck[1],
        });
    }

    /// Adds a block to the middle of `out`.
    pub fn ring(&mut self, impulses: &Impulses, out: &mut Block) {
        dispatch!(best_level(), simd => if self.is_sounding() || pushes(impulses) {
            let sound = self.filter(simd, impulses);
            (0..BLOCK).for_each(|sample| out.add(sample, sound[sample], 0.0));
        });
    }

    pub fn sound(&mut self, impulses: &Impulses) -> [f32; BLOCK] {
        dispatch!(best_level(), simd => self.filter(simd, impulses))
    }

    #[inline(always)]
    fn filter<S: Simd>(&mut self, simd: S, impulses: &Impulses) -> [f32; BLOCK] {
        /// States below this have died away.
        const NEGLIGIBLE: f32 = 1e-7;
        let strides = impulses.as_chunks::<STRIDE>().0;
        let mut heard = [f32x16::splat(simd, 0.0); BLOCK / STRIDE];
        for delay in 0..STRIDE {
            let response = &self.response.as_flattened()[STRIDE - delay..][..STRIDE];
            for (heard, impulses) in heard.iter_mut().zip(strides) {
                *heard += f32x16::from_slice(simd, response) * impulses[delay];
            }
        }
        let ([mut band, mut low], mut sound) = (self.state, [0.0; BLOCK]);
        let [of_band, of_low] = self.kept;
        for ((sound, heard), impulses) in sound.as_chunks_mut().0.iter_mut().zip(heard).zip(strides)
        {
            let ringing = load(simd, &self.ringing[0]) * band + load(simd, &self.ringing[1]) * low;
            (heard + ringing).store_array(sound);
            let to_band = (load(simd, impulses) * load(simd, &self.stored[0])).reduce_sum();
            let to_low = (load(simd, impulses) * load(simd, &self.stored[1])).reduce_sum();
            (band, low) = (
                to_band + of_band[0] * band + of_low[0] * low,
                to_low + of_band[1] * band + of_low[1] * low,
            );
        }
        self.state = if band.abs() + low.abs() < NEGLIGIBLE { [0.0; 2] } else { [band, low] };
        sound
    }

    pub fn is_sounding(&self) -> bool {
        self.state != [0.0; 2]
    }
}
