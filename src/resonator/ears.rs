//! What the ears hear of a bank during a frame, before its lanes are added up.
//!
//! Sums are taken in one order whatever the width of the processor's vectors, so that every processor
//! gives the same samples.

use super::{
    FRAME, Frame,
    group::{LANES, Lanes},
};
use fearless_simd::{f32x4, prelude::*};
use std::ops::Range;

/// For each sample, left and right.
#[derive(Clone)]
#[repr(align(64))]
pub struct Ears(pub [[Lanes; 2]; FRAME]);

impl Ears {
    pub const SILENT: Self = Self([[[0.0; LANES]; 2]; FRAME]);

    /// Adds the samples `span` to `out`. Any others in their fours must be silent.
    #[inline(always)]
    pub fn add_to<S: Simd>(&self, simd: S, span: Range<usize>, out: &mut Frame) {
        let fours = span.start / 4..span.end.div_ceil(4);
        for (ear, out) in [&mut out.left, &mut out.right].into_iter().enumerate() {
            let (out, heard) = (out.as_chunks_mut::<4>().0, self.0.as_chunks::<4>().0);
            for (out, [a, b, c, d]) in out[fours.clone()].iter_mut().zip(&heard[fours.clone()]) {
                let first = in_pairs(folded(simd, &a[ear]), folded(simd, &b[ear]));
                let second = in_pairs(folded(simd, &c[ear]), folded(simd, &d[ear]));
                (f32x4::load_array_ref(simd, out) + in_pairs(first, second)).store_array(out);
            }
        }
    }
}

#[inline(always)]
fn folded<S: Simd>(simd: S, lanes: &Lanes) -> f32x4<S> {
    let quarters = lanes.as_chunks::<4>().0;
    (f32x4::load_array_ref(simd, &quarters[0]) + f32x4::load_array_ref(simd, &quarters[2]))
        + (f32x4::load_array_ref(simd, &quarters[1]) + f32x4::load_array_ref(simd, &quarters[3]))
}

/// The sums of neighbouring lanes, of one and then of the other.
#[inline(always)]
fn in_pairs<S: Simd>(one: f32x4<S>, other: f32x4<S>) -> f32x4<S> {
    one.unzip_low(other) + one.unzip_high(other)
}
