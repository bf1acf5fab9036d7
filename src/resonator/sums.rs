//! What is heard or felt of a bank during a span, before its lanes are added up.
//!
//! Sums are taken in one order whatever the width of the processor's vectors, so that every processor
//! gives the same samples.

use super::{
    FRAME, Frame,
    group::{LANES, Lanes, load},
};
use arrayvec::ArrayVec;
use fearless_simd::{f32x16, prelude::*};

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Sample<const COUNT: usize>([Lanes; COUNT]);

/// So many sums for each sample. It grows as it is filled, because clearing it beforehand would cost a
/// tenth of a ring.
pub struct Sums<const COUNT: usize>(ArrayVec<Sample<COUNT>, FRAME>);

/// Left and right.
pub type Ears = Sums<2>;

impl<const COUNT: usize> Sums<COUNT> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(ArrayVec::new())
    }

    /// This sample of the span, which is at most one past the last that was asked for.
    #[inline(always)]
    pub fn at(&mut self, sample: usize) -> &mut [Lanes; COUNT] {
        if sample >= self.0.len() {
            self.0.push(Sample([[0.0; LANES]; COUNT]));
        }
        &mut self.0[sample].0
    }

    /// Forgets all from this `sample` on.
    #[inline(always)]
    pub fn cut(&mut self, sample: usize) {
        self.0.truncate(sample);
    }

    /// Becomes itself times the first of the `gains`, plus `other` times the second.
    #[inline(always)]
    pub fn mix<S: Simd>(&mut self, simd: S, other: &Self, gains: [f32; 2]) {
        for (index, Sample(others)) in other.0.iter().enumerate() {
            for (own, other) in self.at(index).iter_mut().zip(others) {
                load(simd, other).mul_add(gains[1], load(simd, own) * gains[0]).store_array(own);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds up each sample's lanes of one sum, times a `gain`, in the order of `reduce_sum`. Some of the
    /// `totals` past the last sample become 0.
    #[inline(always)]
    pub fn total<S: Simd>(&mut self, simd: S, which: usize, gain: f32, totals: &mut [f32; FRAME]) {
        while !self.0.len().is_multiple_of(LANES) {
            self.at(self.0.len());
        }
        for (samples, totals) in self.0.as_chunks::<LANES>().0.iter().zip(totals.as_chunks_mut().0)
        {
            let fours = samples.as_chunks().0;
            let early = in_pairs(
                in_fours(simd, &fours[0], which, gain),
                in_fours(simd, &fours[1], which, gain),
            );
            let late = in_pairs(
                in_fours(simd, &fours[2], which, gain),
                in_fours(simd, &fours[3], which, gain),
            );
            in_pairs(early, late).store_array(totals);
        }
    }
}

impl Ears {
    /// Adds it all to `out`, from the sample `first` on.
    #[inline(always)]
    pub fn add_to<S: Simd>(&mut self, simd: S, first: usize, out: &mut Frame) {
        let (mut heard, count) = ([0.0; FRAME], self.0.len());
        for (ear, out) in [&mut out.left, &mut out.right].into_iter().enumerate() {
            self.total(simd, ear, 1.0, &mut heard);
            out[first..].iter_mut().zip(&heard[..count]).for_each(|(out, heard)| *out += heard);
        }
    }
}

/// One sum of each of four samples, times a `gain`, and folded twice.
#[inline(always)]
fn in_fours<S: Simd, const COUNT: usize>(
    simd: S,
    [a, b, c, d]: &[Sample<COUNT>; 4],
    which: usize,
    gain: f32,
) -> f32x16<S> {
    let (a, b) = (
        folded(load(simd, &a.0[which]) * gain, load(simd, &b.0[which]) * gain),
        folded(load(simd, &c.0[which]) * gain, load(simd, &d.0[which]) * gain),
    );
    let ((a, b), (c, d)) = (a.split(), b.split());
    let ((a, b), (c, d)) = ((a.split(), b.split()), (c.split(), d.split()));
    a.0.combine(b.0).combine(c.0.combine(d.0)) + a.1.combine(b.1).combine(c.1.combine(d.1))
}

/// The sums of the two halves, of one and then of the other.
#[inline(always)]
fn folded<S: Simd>(one: f32x16<S>, other: f32x16<S>) -> f32x16<S> {
    let (one, other) = (one.split(), other.split());
    one.0.combine(other.0) + one.1.combine(other.1)
}

/// The sums of neighbouring lanes, of one and then of the other.
#[inline(always)]
fn in_pairs<S: Simd>(one: f32x16<S>, other: f32x16<S>) -> f32x16<S> {
    one.unzip_low(other) + one.unzip_high(other)
}
