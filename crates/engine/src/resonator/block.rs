//! The block of samples that a voice renders at a time.

use super::simd::best_level;
use fearless_simd::{dispatch, f32x16, prelude::*};

/// Samples that a voice renders at a time. Its controls are read once a block.
pub const BLOCK: usize = 64;

/// The impulse in N·s that arrives in each sample of a block.
pub type Impulses = [f32; BLOCK];

/// Whether any is not 0. It looks at them all, which is quicker than stopping at the first.
#[inline(always)]
pub fn pushes(impulses: &[f32]) -> bool {
    impulses.iter().fold(0, |bits, impulse| bits | impulse.abs().to_bits()) != 0
}

/// A block of sound.
#[derive(Clone)]
#[repr(align(64))]
pub struct Block {
    pub left: [f32; BLOCK],
    pub right: [f32; BLOCK],
}

impl Block {
    pub const SILENT: Self = Self { left: [0.0; BLOCK], right: [0.0; BLOCK] };

    /// Adds `other`, times `gain`.
    pub fn mix(&mut self, other: &Self, gain: f32) {
        for (own, other) in [(&mut self.left, &other.left), (&mut self.right, &other.right)] {
            own.iter_mut().zip(other).for_each(|(own, sample)| *own += gain * sample);
        }
    }

    pub fn sum_of_squares(&self) -> f32 {
        dispatch!(best_level(), simd => {
            let mut sum = f32x16::splat(simd, 0.0);
            for (left, right) in self.left.as_chunks().0.iter().zip(self.right.as_chunks().0) {
                let (left, right) = (f32x16::load_array_ref(simd, left), f32x16::load_array_ref(simd, right));
                sum += left * left + right * right;
            }
            sum.reduce_sum()
        })
    }

    /// Adds a sample at a `pan` from left (−1) to right (1).
    pub fn add(&mut self, index: usize, sample: f32, pan: f32) {
        self.left[index] += sample * (1.0 - pan);
        self.right[index] += sample * (1.0 + pan);
    }
}
