//! What is heard or felt of a bank during a span, before its lanes are added up.
//!
//! Sums are taken in one order whatever the width of the processor's vectors, so that every processor
//! gives the same samples.

use super::{
    BLOCK, Block,
    vector::{LANES, Lanes, Processor, Vector, whole},
};
use arrayvec::ArrayVec;
use std::ops::Range;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Sample<const COUNT: usize>(pub [Lanes; COUNT]);

impl<const COUNT: usize> Sample<COUNT> {
    pub const NOTHING: Self = Self([[0.0; LANES]; COUNT]);
}

/// So many sums for each sample. It grows as it is filled, because clearing it beforehand would cost a
/// tenth of a ring.
pub struct Sums<const COUNT: usize>(ArrayVec<Sample<COUNT>, BLOCK>);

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
            self.push(Sample::NOTHING);
        }
        &mut self.0[sample].0
    }

    /// These `samples`, if all have been asked for before. A loop over them has nothing to check.
    #[inline(always)]
    pub fn begun(&mut self, samples: Range<usize>) -> Option<&mut [Sample<COUNT>]> {
        self.0.get_mut(samples)
    }

    /// These `samples` of the span, which are begun if they have not been.
    #[inline(always)]
    pub fn over(&mut self, samples: Range<usize>) -> &mut [Sample<COUNT>] {
        while self.len() < samples.end {
            self.push(Sample::NOTHING);
        }
        &mut self.0[samples]
    }

    #[inline(always)]
    pub fn push(&mut self, sample: Sample<COUNT>) {
        self.0.push(sample);
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Forgets all from this `sample` on.
    #[inline(always)]
    pub fn cut(&mut self, sample: usize) {
        self.0.truncate(sample);
    }

    /// Becomes itself times the first of the `gains`, plus `other` times the second.
    #[inline(always)]
    pub fn mix<P: Processor>(&mut self, processor: P, other: &Self, gains: [f32; 2]) {
        let own_gain = P::Whole::splat(processor, gains[0]);
        let other_gain = P::Whole::splat(processor, gains[1]);
        for (index, Sample(others)) in other.0.iter().enumerate() {
            for (own, other) in self.at(index).iter_mut().zip(others) {
                let kept = whole(processor, own) * own_gain;
                whole(processor, other).fused(other_gain, kept).store(own, 0);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds up each sample's lanes of one sum, times a `gain`, in the order of [`Vector::total`]. Some of the
    /// `totals` past the last sample become 0.
    #[inline(always)]
    pub fn total<P: Processor>(
        &mut self,
        processor: P,
        which: usize,
        gain: f32,
        totals: &mut [f32; BLOCK],
    ) {
        while !self.0.len().is_multiple_of(LANES) {
            self.at(self.0.len());
        }
        for (samples, totals) in self.0.as_chunks::<LANES>().0.iter().zip(totals.as_chunks_mut().0)
        {
            let fours = samples.as_chunks().0;
            let early = P::add_pairs(
                in_fours(processor, &fours[0], which, gain),
                in_fours(processor, &fours[1], which, gain),
            );
            let late = P::add_pairs(
                in_fours(processor, &fours[2], which, gain),
                in_fours(processor, &fours[3], which, gain),
            );
            P::add_pairs(early, late).store(totals, 0);
        }
    }
}

impl Ears {
    /// Adds it all to `out`, from the sample `first` on.
    #[inline(always)]
    pub fn add_to<P: Processor>(&mut self, processor: P, first: usize, out: &mut Block) {
        let (mut heard, count) = ([0.0; BLOCK], self.0.len());
        for (ear, out) in [&mut out.left, &mut out.right].into_iter().enumerate() {
            self.total(processor, ear, 1.0, &mut heard);
            out[first..].iter_mut().zip(&heard[..count]).for_each(|(out, heard)| *out += heard);
        }
    }
}

/// One sum of each of four samples, times a `gain`, and folded twice.
#[inline(always)]
fn in_fours<P: Processor, const COUNT: usize>(
    processor: P,
    [a, b, c, d]: &[Sample<COUNT>; 4],
    which: usize,
    gain: f32,
) -> P::Whole {
    let gain = P::Whole::splat(processor, gain);
    let (a, b) = (whole(processor, &a.0[which]) * gain, whole(processor, &b.0[which]) * gain);
    let (c, d) = (whole(processor, &c.0[which]) * gain, whole(processor, &d.0[which]) * gain);
    P::add_quarters(P::add_halves(a, b), P::add_halves(c, d))
}
