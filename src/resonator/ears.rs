//! What the ears hear of a bank during a span, before its lanes are added up.
//!
//! Sums are taken in one order whatever the width of the processor's vectors, so that every processor
//! gives the same samples.

use super::{
    FRAME, Frame,
    group::{LANES, Lanes},
};
use arrayvec::ArrayVec;
use fearless_simd::{f32x4, f32x8, prelude::*};

/// Left and right.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Sample([Lanes; 2]);

/// It grows as it is filled, because clearing it beforehand would cost a tenth of a ring.
pub struct Ears(ArrayVec<Sample, FRAME>);

impl Ears {
    #[inline(always)]
    pub fn new() -> Self {
        Self(ArrayVec::new())
    }

    /// This sample of the span, which is at most one past the last that was asked for.
    #[inline(always)]
    pub fn at(&mut self, sample: usize) -> &mut [Lanes; 2] {
        if sample >= self.0.len() {
            self.0.push(Sample([[0.0; LANES]; 2]));
        }
        &mut self.0[sample].0
    }

    /// Adds it all to `out`, from the sample `first` on.
    #[inline(always)]
    pub fn add_to<S: Simd>(&self, simd: S, first: usize, out: &mut Frame) {
        let (fours, rest) = self.0.as_chunks::<4>();
        for (ear, out) in [&mut out.left, &mut out.right].into_iter().enumerate() {
            let (out, out_rest) = out[first..][..self.0.len()].as_chunks_mut::<4>();
            for (out, [a, b, c, d]) in out.iter_mut().zip(fours) {
                let first = in_pairs(folded(simd, &a.0[ear]), folded(simd, &b.0[ear]));
                let second = in_pairs(folded(simd, &c.0[ear]), folded(simd, &d.0[ear]));
                (f32x4::load_array_ref(simd, out) + in_pairs(first, second)).store_array(out);
            }
            for (out, sample) in out_rest.iter_mut().zip(rest) {
                let quarters = folded(simd, &sample.0[ear]);
                *out += (quarters[0] + quarters[1]) + (quarters[2] + quarters[3]);
            }
        }
    }
}

#[inline(always)]
fn folded<S: Simd>(simd: S, lanes: &Lanes) -> f32x4<S> {
    let halves = lanes.as_chunks::<8>().0;
    let (low, high) =
        (f32x8::load_array_ref(simd, &halves[0]) + f32x8::load_array_ref(simd, &halves[1])).split();
    low + high
}

/// The sums of neighbouring lanes, of one and then of the other.
#[inline(always)]
fn in_pairs<S: Simd>(one: f32x4<S>, other: f32x4<S>) -> f32x4<S> {
    one.unzip_low(other) + one.unzip_high(other)
}
