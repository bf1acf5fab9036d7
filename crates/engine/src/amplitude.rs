//! The sizes of sounds, and decibels.

use libm::{pow, powf};

/// The size of the largest sample.
pub fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// The ratio of amplitudes that is this many decibels.
pub fn from_decibels(decibels: f32) -> f32 {
    powf(10.0, decibels / 20.0)
}

/// As [`from_decibels`], for a number that is to be written out again as it came.
pub fn from_decibels_f64(decibels: f64) -> f64 {
    pow(10.0, decibels / 20.0)
}

/// The middle of left and right.
pub fn mono(frames: &[[f32; 2]]) -> Vec<f32> {
    frames.iter().map(|[left, right]| 0.5 * (left + right)).collect()
}
