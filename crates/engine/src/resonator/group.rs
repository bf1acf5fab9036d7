//! Sixteen partials side by side: the unit that is tuned, computed and put to sleep together.

use super::{
    BLOCK, Block, Tuning,
    vector::{self, Processor, whole},
};
use crate::{body::Partial, powers::exps_2};
use fearless_simd::{f32x16, prelude::*};
use libm::sincosf;
use std::f32::consts::{PI, TAU};

pub use super::vector::{LANES, Lanes};

#[inline(always)]
pub fn load<S: Simd>(simd: S, lanes: &Lanes) -> f32x16<S> {
    f32x16::load_array_ref(simd, lanes)
}

/// The highest partial, in turns a sample.
const CEILING: f32 = 0.49;

/// The extra decay, in 1/s, that silences a partial tuned past the ceiling without a click.
const PAST_CEILING: f32 = 2000.0;

/// Between these frequencies partials stop pushing back on a contact. Those above still sound,
/// but only high sample rates have them, and a contact must feel the same body at every rate.
const FELT_HZ: [f32; 2] = [18_000.0, 21_000.0];

/// From the top of those up to here, partials fall to this share of their strength: a contact is too broad
/// to drive them fully, and the air takes them. At full strength they would outweigh all that can be heard.
const ULTRASONIC_HZ: f32 = 23_000.0;
const ULTRASONIC_GAIN: f32 = 0.125;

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

#[derive(Clone)]
#[repr(C)]
pub struct Group {
    // What free ringing needs comes first, so that it lies together in the cache.
    /// How many partials are below the ceiling.
    pub sounding: usize,
    pub awake: bool,
    /// Whether any partial wanders.
    pub wanders: bool,
    /// Whether any partial has been set.
    pub is_used: bool,
    /// Whether a contact feels every partial in full.
    is_felt: bool,
    /// Whether `leap` goes with `poles`.
    can_leap: bool,
    _line: [CacheLine; 0],
    pub re: Lanes,
    pub im: Lanes,
    /// For a whole block.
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
    /// The mode shapes where the body is touched. While it `is_felt`, they are in `drive` instead.
    weight: Lanes,
    /// The cosine and sine of each partial's phase, by which its state is turned to be heard.
    pub phase: [Lanes; 2],
    /// Where each wandering partial is in its band, about −1 to 1.
    pub stray: Lanes,
    pub wander: Lanes,
    pub hz: Lanes,
    pub loss: Lanes,
    /// Radians and nepers a sample.
    angle: Lanes,
    decay: Lanes,
    /// How strongly each is excited: 1 within hearing, less above that, and 0 past the ceiling.
    strength: Lanes,
    felt: Lanes,
    /// It makes the number of lines odd.
    _spare: Lanes,
}

/// With an even number of lines, the same field of every group would crowd into a few sets of the cache.
const _: () = assert!(size_of::<Group>() / align_of::<CacheLine>() % 2 == 1);

impl Group {
    /// A run of these is written as one stretch of zeros, which is quickest for memory that is not in the cache.
    pub const EMPTY: Self = {
        const NONE: Lanes = [0.0; LANES];
        const POLES: Poles = Poles { re: NONE, im: NONE };
        Self {
            sounding: 0,
            awake: false,
            wanders: false,
            is_used: false,
            is_felt: false,
            can_leap: false,
            _line: [],
            re: NONE,
            im: NONE,
            leap: POLES,
            poles: POLES,
            left: NONE,
            right: NONE,
            fine_poles: POLES,
            drive: NONE,
            sense: NONE,
            weight: NONE,
            phase: [NONE; 2],
            stray: NONE,
            wander: NONE,
            hz: NONE,
            loss: NONE,
            angle: NONE,
            decay: NONE,
            strength: NONE,
            felt: NONE,
            _spare: NONE,
        }
    };

    #[inline(always)]
    pub fn set(&mut self, lane: usize, partial: Partial) {
        self.is_used = true;
        self.hz[lane] = partial.hz;
        self.loss[lane] = partial.loss;
        (self.phase[1][lane], self.phase[0][lane]) =
            partial.phase.map_or((0.0, 1.0), |degrees| sincosf(degrees.to_radians()));
        self.wander[lane] = partial.wander;
        self.wanders |= partial.wander != 0.0;
        [self.left[lane], self.right[lane]] = partial.ears();
    }

    /// Sets its first lanes to these `partials`, at a setting of Asymmetry.
    #[inline(always)]
    pub fn set_all(&mut self, partials: &[Partial], asymmetry: f32) {
        let mut octaves = [0.0; LANES];
        for (lane, (partial, octaves)) in partials.iter().zip(&mut octaves).enumerate() {
            self.set(lane, *partial);
            (self.hz[lane], *octaves) = partial.unevenness(asymmetry);
        }
        self.loss.iter_mut().zip(exps_2(octaves)).for_each(|(loss, factor)| *loss *= factor);
    }

    #[inline(always)]
    pub fn tune<S: Simd>(&mut self, simd: S, tuning: &Tuning, period: f32) {
        /// Against the angle. It keeps rounding from lifting a pole onto the unit circle.
        const LEAST_DECAY: f32 = 5e-7;
        let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
        let hz = load(simd, &self.hz) * tuning.transpose;
        let in_range = hz.simd_gt(0.0) & (hz * period).simd_lt(CEILING);
        let decay = load(simd, &self.loss) * tuning.loss.decay(hz) + tuning.damping.decay(hz);
        let turns = hz * period * (load(simd, &self.wander) * load(simd, &self.stray) + 1.0);
        let angle = turns.min_precise(CEILING) * TAU;
        let decay = (decay + in_range.select(zero, one * PAST_CEILING)) * period;
        let felt = (-hz + FELT_HZ[1]) / (FELT_HZ[1] - FELT_HZ[0]);
        let audible = (-hz + ULTRASONIC_HZ) / (ULTRASONIC_HZ - FELT_HZ[1]);
        angle.store_array(&mut self.angle);
        decay.max_precise(angle * LEAST_DECAY).min(2.0).store_array(&mut self.decay);
        in_range
            .select(audible.max(ULTRASONIC_GAIN).min(1.0), zero)
            .store_array(&mut self.strength);
        felt.max(0.0).min(1.0).store_array(&mut self.felt);
        self.sounding = in_range.select(one, zero).reduce_sum() as usize;
        if self.is_felt {
            self.weight = self.drive;
        }
        self.is_felt = (in_range & felt.simd_ge(1.0)).all_true();
        (self.poles, self.can_leap) = (self.poles_for(simd, 1.0), false);
        self.reweigh(simd);
    }

    /// Finds the poles for a whole block by squaring: p² − 1 = (p − 1)·(p + 1).
    #[inline(always)]
    pub fn prepare_leap<S: Simd>(&mut self, simd: S) {
        if !std::mem::replace(&mut self.can_leap, true) {
            let mut re = load(simd, &self.poles.re);
            let mut im = load(simd, &self.poles.im);
            for _ in 0..BLOCK.ilog2() {
                let (twice_re, twice_im) = (re + re, im + im);
                (re, im) =
                    ((-im).mul_add(im, re.mul_add(re, twice_re)), re.mul_add(twice_im, twice_im));
            }
            re.store_array(&mut self.leap.re);
            im.store_array(&mut self.leap.im);
        }
    }

    pub fn is_in_range(&self, lane: usize) -> bool {
        self.strength[lane] > 0.0
    }

    /// Moves the point of contact `part` of the way between two sets of mode shapes.
    #[inline(always)]
    pub fn touch<P: Processor>(&mut self, processor: P, from: &Lanes, to: &Lanes, part: f32) {
        use vector::Vector;
        let (from, to) = (whole(processor, from), whole(processor, to));
        let weight = from + (to - from) * P::Whole::splat(processor, part);
        // The usual case touches less memory, which is most of the cost.
        if self.is_felt {
            weight.store(&mut self.drive, 0);
            weight.store(&mut self.sense, 0);
        } else {
            weight.store(&mut self.weight, 0);
            self.reweigh(processor.simd());
        }
    }

    #[inline(always)]
    fn reweigh<S: Simd>(&mut self, simd: S) {
        let drive = load(simd, &self.weight) * load(simd, &self.strength);
        drive.store_array(&mut self.drive);
        (drive * load(simd, &self.felt)).store_array(&mut self.sense);
    }

    /// The poles for a step of this `fraction` of a sample. Series stand in for the library's
    /// functions because they vectorise, and keep their precision for tiny arguments.
    #[inline(always)]
    pub fn poles_for<S: Simd>(&self, simd: S, fraction: f32) -> Poles {
        let half = (load(simd, &self.angle) * (0.5 * fraction)).min(0.5 * PI);
        let one = f32x16::splat(simd, 1.0);
        let (mut sin, mut cos) = (one, one);
        for [odd, even] in
            [[156.0, 132.0], [110.0, 90.0], [72.0, 56.0], [42.0, 30.0], [20.0, 12.0], [6.0, 2.0f32]]
        {
            sin = one - half * half * (1.0 / odd) * sin;
            cos = one - half * half * (1.0 / even) * cos;
        }
        let (sin, decay) = (half * sin, load(simd, &self.decay) * fraction);
        let lost = decay / (one + decay * (decay / 12.0 + 0.5));
        let mut poles = Poles::default();
        (-lost - (one - lost) * 2.0 * sin * sin).store_array(&mut poles.re);
        ((one - lost) * 2.0 * sin * cos).store_array(&mut poles.im);
        poles
    }

    /// Adds to each partial a ring of this amplitude, which `starts` at sample `from` of a block.
    #[inline(always)]
    pub fn tap<S: Simd>(&mut self, simd: S, starts: &Lanes, from: usize, out: &mut Block) {
        // Starting from a displacement gives a sine, which has no step at its start.
        let mut re = f32x16::splat(simd, 0.0);
        let mut im = load(simd, starts) * load(simd, &self.strength);
        let (pole_re, pole_im) = (load(simd, &self.poles.re), load(simd, &self.poles.im));
        let (left, right) = (load(simd, &self.left), load(simd, &self.right));
        for sample in from..BLOCK {
            (re, im) = (re + pole_re * re - pole_im * im, im + pole_re * im + pole_im * re);
            out.left[sample] += (left * re).reduce_sum();
            out.right[sample] += (right * re).reduce_sum();
        }
        (load(simd, &self.re) + re).store_array(&mut self.re);
        (load(simd, &self.im) + im).store_array(&mut self.im);
    }

    /// Clears what has died away, and sleeps if nothing is left to hear.
    #[inline(always)]
    pub fn settle<P: Processor>(&mut self, processor: P) {
        use vector::Vector;
        let (re, im) = (whole(processor, &self.re), whole(processor, &self.im));
        let (left, right) = (whole(processor, &self.left), whole(processor, &self.right));
        let (energy, level) = (re * re + im * im, left * left + right * right);
        // This is below 0 for a state that is all but negligible, and not yet cleared.
        let margin = energy - P::Whole::splat(processor, 2.0 * NEGLIGIBLE * NEGLIGIBLE);
        if P::Whole::splat(processor, 0.0).exceeds(margin.max(-(re.abs() + im.abs()))) {
            self.clear_negligible(processor.simd());
        }
        if !(energy * level).exceeds(P::Whole::splat(processor, INAUDIBLE * INAUDIBLE)) {
            (self.re, self.im, self.awake) = ([0.0; LANES], [0.0; LANES], false);
        }
    }

    /// Masked stores are slow on some processors, so this is done only when it is needed.
    #[inline(always)]
    fn clear_negligible<S: Simd>(&mut self, simd: S) {
        let (re, im, zero) = (load(simd, &self.re), load(simd, &self.im), f32x16::splat(simd, 0.0));
        let negligible = (re * re + im * im).simd_le(NEGLIGIBLE * NEGLIGIBLE);
        negligible.select(zero, re).store_array(&mut self.re);
        negligible.select(zero, im).store_array(&mut self.im);
    }
}
