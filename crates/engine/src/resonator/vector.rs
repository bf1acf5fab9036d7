//! The arithmetic that the partials' loops are written in.

use fearless_simd::{f32x16, prelude::*};
use std::ops::{Add, Div, Mul, Neg, Sub};

pub const LANES: usize = 16;
pub type Lanes = [f32; LANES];

/// The proof that the processor has some set of instructions.
pub trait Processor: Copy {
    /// A vector that fills one register, and one that holds a whole group.
    type Register: Vector<Self>;
    type Whole: Vector<Self>;
    /// For all that lies outside the loops.
    type Simd: Simd;

    /// Whether it multiplies and adds with one rounding.
    const FUSES: bool = cfg!(target_arch = "aarch64") || Self::Register::LEN > 4;

    fn simd(self) -> Self::Simd;

    /// The sums of the two halves, of one and then of the other.
    fn add_halves(one: Self::Whole, other: Self::Whole) -> Self::Whole;

    /// The same for neighbouring quarters, and for neighbouring lanes.
    fn add_quarters(one: Self::Whole, other: Self::Whole) -> Self::Whole;
    fn add_pairs(one: Self::Whole, other: Self::Whole) -> Self::Whole;
}

pub trait Vector<P>:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    const LEN: usize;

    fn splat(processor: P, value: f32) -> Self;

    /// Those of the `lanes` that begin at this `lane`.
    fn load(processor: P, lanes: &Lanes, lane: usize) -> Self;

    fn store(self, lanes: &mut Lanes, lane: usize);

    /// self·factor + term, which has the same bits on every processor that [fuses](Processor::FUSES).
    fn fused(self, factor: Self, term: Self) -> Self;

    fn abs(self) -> Self;

    fn max(self, other: Self) -> Self;

    fn copysign(self, sign: Self) -> Self;

    /// Whether any lane is above the `other`'s.
    fn exceeds(self, other: Self) -> bool;

    /// The sum of its lanes, in the same order on every processor.
    fn total(self) -> f32;
}

impl<S: Simd> Processor for S {
    type Register = S::f32s;
    type Whole = f32x16<S>;
    type Simd = S;

    #[inline(always)]
    fn simd(self) -> S {
        self
    }

    #[inline(always)]
    fn add_halves(one: f32x16<S>, other: f32x16<S>) -> f32x16<S> {
        let (one, other) = (one.split(), other.split());
        one.0.combine(other.0) + one.1.combine(other.1)
    }

    #[inline(always)]
    fn add_quarters(one: f32x16<S>, other: f32x16<S>) -> f32x16<S> {
        let ((a, b), (c, d)) = (one.split(), other.split());
        let ((a, b), (c, d)) = ((a.split(), b.split()), (c.split(), d.split()));
        a.0.combine(b.0).combine(c.0.combine(d.0)) + a.1.combine(b.1).combine(c.1.combine(d.1))
    }

    #[inline(always)]
    fn add_pairs(one: f32x16<S>, other: f32x16<S>) -> f32x16<S> {
        one.unzip_low(other) + one.unzip_high(other)
    }
}

impl<S: Simd, V: SimdFloat<S, Element = f32> + Neg<Output = V>> Vector<S> for V {
    const LEN: usize = <V as SimdBase<S>>::LEN;

    #[inline(always)]
    fn splat(simd: S, value: f32) -> V {
        SimdBase::splat(simd, value)
    }

    #[inline(always)]
    fn load(simd: S, lanes: &Lanes, lane: usize) -> V {
        V::from_slice(simd, &lanes[lane..][..<V as SimdBase<S>>::LEN])
    }

    #[inline(always)]
    fn store(self, lanes: &mut Lanes, lane: usize) {
        self.store_slice(&mut lanes[lane..][..<V as SimdBase<S>>::LEN]);
    }

    #[inline(always)]
    fn fused(self, factor: V, term: V) -> V {
        self.mul_add(factor, term)
    }

    #[inline(always)]
    fn abs(self) -> V {
        SimdBase::abs(self)
    }

    #[inline(always)]
    fn max(self, other: V) -> V {
        SimdBase::max(self, other)
    }

    #[inline(always)]
    fn copysign(self, sign: V) -> V {
        SimdFloat::copysign(self, sign)
    }

    #[inline(always)]
    fn exceeds(self, other: V) -> bool {
        self.simd_gt(other).any_true()
    }

    #[inline(always)]
    fn total(self) -> f32 {
        self.reduce_sum()
    }
}

#[inline(always)]
pub fn whole<P: Processor>(processor: P, lanes: &Lanes) -> P::Whole {
    Vector::load(processor, lanes, 0)
}

/// z + (p − 1)·z.
#[inline(always)]
pub fn turn<P, V: Vector<P>>(re: V, im: V, pole_re: V, pole_im: V) -> (V, V) {
    (pole_im.fused(-im, pole_re.fused(re, re)), pole_im.fused(re, pole_re.fused(im, im)))
}
