//! Fourier transforms of real samples.

use num_complex::Complex32;
use realfft::RealFftPlanner;
use std::{cell::RefCell, f32::consts::PI};

thread_local! {
    static PLANNER: RefCell<RealFftPlanner<f32>> = RefCell::new(RealFftPlanner::new());
}

/// The bins of the `samples`, padded to `length`.
pub fn transform(mut samples: Vec<f32>, length: usize) -> Vec<Complex32> {
    samples.resize(length, 0.0);
    let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(length));
    let mut bins = fft.make_output_vec();
    // It fails only on buffers of the wrong length.
    let _ = fft.process(&mut samples, &mut bins);
    bins
}

/// The samples that have these `bins`, times their `length`.
pub fn inverse(mut bins: Vec<Complex32>, length: usize) -> Vec<f32> {
    let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft_inverse(length));
    let mut samples = fft.make_output_vec();
    // It complains only of rounding in the imaginary parts at the two ends, which it ignores.
    let _ = fft.process(&mut bins, &mut samples);
    samples
}

pub fn power_spectrum(samples: Vec<f32>, length: usize) -> Vec<f32> {
    transform(samples, length).iter().map(Complex32::norm_sqr).collect()
}

pub fn hann(length: usize) -> Vec<f32> {
    (0..length).map(|index| libm::sinf(PI * index as f32 / length as f32).powi(2)).collect()
}

/// The samples about the `middle` one, seen through a `window`.
pub fn windowed(samples: &[f32], middle: usize, window: &[f32]) -> Vec<f32> {
    let sample = |index| samples.get(middle.wrapping_sub(window.len() / 2).wrapping_add(index));
    window
        .iter()
        .enumerate()
        .map(|(index, weight)| weight * sample(index).unwrap_or(&0.0))
        .collect()
}
