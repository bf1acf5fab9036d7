//! Sixteen partials side by side: the unit that is tuned, computed and put to sleep together.

use super::{FRAME, Tuning};
use crate::body::Partial;
use fearless_simd::{f32x16, prelude::*};
use std::f32::consts::{PI, TAU};

pub const LANES: usize = 16;
pub type Lanes = [f32; LANES];

/// The highest partial, in turns a sample.
const CEILING: f32 = 0.49;

/// The extra decay, in 1/s, that silences a partial tuned past the ceiling without a click.
const PAST_CEILING: f32 = 2000.0;

/// Between these frequencies partials stop pushing back on a contact. Those above still sound,
/// but only high sample rates have them, and a contact must feel the same body at every rate.
const FELT_HZ: [f32; 2] = [18_000.0, 21_000.0];

/// A partial quieter than this, about −108 dBFS, is not worth computing.
const INAUDIBLE: f32 = 4e-6;

/// A state below this is cleared long before it can become a slow, subnormal number.
const NEGLIGIBLE: f32 = 1e-12;

/// A pole less one. Poles lie so near 1 that a long ring would be lost in rounding p itself.
#[derive(Clone, Copy, Default)]
pub struct Poles {
    pub re: Lanes,
    pub im: Lanes,
}

#[derive(Clone, Default)]
#[repr(align(64))]
struct CacheLine;

#[derive(Clone, Default)]
#[repr(C)]
pub struct Group {
    // What free ringing needs comes first, so that it lies together in the cache.
    /// How many partials are below the ceiling.
    pub sounding: usize,
    pub awake: bool,
    /// Whether any partial wanders.
    pub wanders: bool,
    /// Whether `leap` goes with `poles`.
    can_leap: bool,
    _line: [CacheLine; 0],
    pub re: Lanes,
    pub im: Lanes,
    /// For a whole frame.
    pub leap: Poles,
    /// For one sample.
    pub poles: Poles,
    pub left: Lanes,
    pub right: Lanes,
    /// For one step of a contact, which may be a fraction of a sample.
    pub fine_poles: Poles,
    /// How far a force moves each partial, and how far each moves the contact.
    pub drive: Lanes,
    pub sense: Lanes,
    /// The cosine and sine of each partial's phase, by which its state is turned to be heard.
    pub phase: [Lanes; 2],
    /// The mode shapes where the body is touched.
    weight: Lanes,
    /// Where each wandering partial is in its band, about −1 to 1.
    pub stray: Lanes,
    pub wander: Lanes,
    pub hz: Lanes,
    loss: Lanes,
    /// Radians and nepers a sample.
    angle: Lanes,
    decay: Lanes,
    /// 1 for a partial below the ceiling, else 0.
    in_range: Lanes,
    felt: Lanes,
}

impl Group {
    pub fn set(&mut self, lane: usize, partial: Partial) {
        self.hz[lane] = partial.hz;
        self.loss[lane] = partial.loss;
        (self.phase[1][lane], self.phase[0][lane]) =
            partial.phase.map_or((0.0, 1.0), |degrees| degrees.to_radians().sin_cos());
        self.wander[lane] = partial.wander;
        self.wanders |= partial.wander != 0.0;
        [self.left[lane], self.right[lane]] = partial.ears();
    }

    #[inline(always)]
    pub fn tune(&mut self, tuning: &Tuning, period: f32) {
        for lane in 0..LANES {
            let hz = self.hz[lane] * tuning.transpose;
            let in_range = hz > 0.0 && hz * period < CEILING;
            let decay = self.loss[lane] * tuning.loss.decay(hz) + tuning.damping.decay(hz);
            let turns = hz * period * (1.0 + self.wander[lane] * self.stray[lane]);
            self.angle[lane] = TAU * turns.min(CEILING);
            // The floor keeps rounding from lifting a pole onto the unit circle.
            let floor = 5e-7 * self.angle[lane];
            self.decay[lane] =
                ((decay + if in_range { 0.0 } else { PAST_CEILING }) * period).max(floor).min(2.0);
            self.in_range[lane] = if in_range { 1.0 } else { 0.0 };
            self.felt[lane] = ((FELT_HZ[1] - hz) / (FELT_HZ[1] - FELT_HZ[0])).clamp(0.0, 1.0);
        }
        self.sounding = self.in_range.iter().filter(|&&flag| flag > 0.0).count();
        (self.poles, self.can_leap) = (self.poles_for(1.0), false);
        self.reweigh();
    }

    /// Finds the poles for a whole frame by squaring: p² − 1 = (p − 1)·(p + 1).
    #[inline(always)]
    pub fn prepare_leap<S: Simd>(&mut self, simd: S) {
        if !std::mem::replace(&mut self.can_leap, true) {
            let mut re = f32x16::load_array_ref(simd, &self.poles.re);
            let mut im = f32x16::load_array_ref(simd, &self.poles.im);
            for _ in 0..FRAME.ilog2() {
                let (twice_re, twice_im) = (re + re, im + im);
                (re, im) =
                    ((-im).mul_add(im, re.mul_add(re, twice_re)), re.mul_add(twice_im, twice_im));
            }
            re.store_array(&mut self.leap.re);
            im.store_array(&mut self.leap.im);
        }
    }

    pub fn is_in_range(&self, lane: usize) -> bool {
        self.in_range[lane] > 0.0
    }

    /// Moves the point of contact `part` of the way between two sets of mode shapes.
    #[inline(always)]
    pub fn touch(&mut self, from: &Lanes, to: &Lanes, part: f32) {
        self.weight = std::array::from_fn(|lane| from[lane] + part * (to[lane] - from[lane]));
        self.reweigh();
    }

    #[inline(always)]
    fn reweigh(&mut self) {
        for lane in 0..LANES {
            self.drive[lane] = self.weight[lane] * self.in_range[lane];
            self.sense[lane] = self.drive[lane] * self.felt[lane];
        }
    }

    /// The poles for a step of this `fraction` of a sample. Series stand in for the library's
    /// functions because they vectorise, and keep their precision for tiny arguments.
    #[inline(always)]
    pub fn poles_for(&self, fraction: f32) -> Poles {
        let mut poles = Poles::default();
        for lane in 0..LANES {
            let half = (0.5 * fraction * self.angle[lane]).min(0.5 * PI);
            let series = |steps: [f32; 6]| {
                steps.iter().fold(1.0, |sum, step| 1.0 - half * half * (1.0 / step) * sum)
            };
            let sin = half * series([156.0, 110.0, 72.0, 42.0, 20.0, 6.0]);
            let cos = series([132.0, 90.0, 56.0, 30.0, 12.0, 2.0]);
            let decay = fraction * self.decay[lane];
            let lost = decay / (1.0 + decay * (0.5 + decay / 12.0));
            poles.re[lane] = -lost - 2.0 * (1.0 - lost) * sin * sin;
            poles.im[lane] = 2.0 * (1.0 - lost) * sin * cos;
        }
        poles
    }

    /// Clears what has died away, and sleeps if nothing is left to hear.
    #[inline(always)]
    pub fn settle<S: Simd>(&mut self, simd: S) {
        let (re, im) =
            (f32x16::load_array_ref(simd, &self.re), f32x16::load_array_ref(simd, &self.im));
        let (left, right) =
            (f32x16::load_array_ref(simd, &self.left), f32x16::load_array_ref(simd, &self.right));
        let (energy, level) = (re * re + im * im, left * left + right * right);
        let negligible = energy.simd_le(NEGLIGIBLE * NEGLIGIBLE);
        // Masked stores are slow on some processors, and seldom needed.
        if (negligible & (re.abs() + im.abs()).simd_gt(0.0)).any_true() {
            let zero = f32x16::splat(simd, 0.0);
            negligible.select(zero, re).store_array(&mut self.re);
            negligible.select(zero, im).store_array(&mut self.im);
        }
        if !(energy * level).simd_gt(INAUDIBLE * INAUDIBLE).any_true() {
            (self.re, self.im, self.awake) = ([0.0; LANES], [0.0; LANES], false);
        }
    }
}
