//! Reading a recording between its samples.

use super::simd::best_level;
use fearless_simd::{dispatch, f32x8, i32x8, prelude::*};
use libm::{cosf, sinf};
use std::{f32::consts::PI, sync::OnceLock};

/// Zero crossings on each side, and table entries to each.
const CROSSINGS: usize = 10;
const STEPS: usize = 128;
const LAST: usize = CROSSINGS * STEPS;

/// The samples in a vector.
const WIDTH: usize = 8;

/// One side of a sinc in a Blackman window, as values and their slopes. The first call works it out,
/// without allocating.
pub fn kernel() -> &'static [[f32; 2]; LAST + 1] {
    static KERNEL: OnceLock<[[f32; 2]; LAST + 1]> = OnceLock::new();
    let value = |index: usize| {
        let x = PI * index as f32 / STEPS as f32;
        let turn = (x / CROSSINGS as f32).min(PI);
        if index == 0 {
            1.0
        } else {
            sinf(x) / x * (0.42 + 0.5 * cosf(turn) + 0.08 * cosf(2.0 * turn))
        }
    };
    KERNEL.get_or_init(|| {
        std::array::from_fn(|index| [value(index), value(index + 1) - value(index)])
    })
}

/// The value at `place`, for a reader that moves on `step` samples at a time. What would fold back
/// at that speed is left out.
pub fn read_between(samples: &[f32], place: f64, step: f32) -> f32 {
    let [value] = dispatch!(best_level(), simd => read_each_between(simd, [samples], place, step));
    value
}

/// As [`read_between`], for `channels` of one length.
#[inline(always)]
pub fn read_each_between<S: Simd, const COUNT: usize>(
    simd: S,
    channels: [&[f32]; COUNT],
    place: f64,
    step: f32,
) -> [f32; COUNT] {
    if step == 1.0 && place.fract() == 0.0 {
        let index = if place >= 0.0 { place as usize } else { usize::MAX };
        return channels.map(|samples| samples.get(index).copied().unwrap_or(0.0));
    }
    let (kernel, cutoff) = (kernel(), (0.85 / step).min(1.0));
    let reach = f64::from(CROSSINGS as f32 / cutoff);
    let span = (place - reach).ceil().max(0.0) as usize
        ..((place + reach + 1.0).max(0.0) as usize).min(channels[0].len());
    let (first, stride) = ((span.start as f64 - place) as f32, cutoff * STEPS as f32);
    let mut indices = f32x8::from_fn(simd, |lane| lane as f32);
    let mut sums = [f32x8::splat(simd, 0.0); COUNT];
    for start in span.step_by(WIDTH) {
        let weights = weights(simd, kernel, (indices + first).abs() * stride);
        for (sum, samples) in sums.iter_mut().zip(channels) {
            *sum += padded(simd, samples.get(start..).unwrap_or_default()) * weights;
        }
        indices += WIDTH as f32;
    }
    let mut values = [0.0; COUNT];
    for (value, sum) in values.iter_mut().zip(sums) {
        *value = cutoff * sum.reduce_sum();
    }
    values
}

/// The `kernel` at these `places` in its table. Past its end it is 0.
#[inline(always)]
fn weights<S: Simd>(simd: S, kernel: &[[f32; 2]; LAST + 1], places: f32x8<S>) -> f32x8<S> {
    let places = places.min(LAST as f32);
    let below: i32x8<S> = places.to_int();
    let mut entries = [[0.0; 2]; WIDTH];
    for (entry, &index) in entries.iter_mut().zip(below.as_slice()) {
        *entry = kernel[(index as u32).min(LAST as u32) as usize];
    }
    let (early, late) = entries.as_flattened().split_at(WIDTH);
    let (early, late) = (f32x8::from_slice(simd, early), f32x8::from_slice(simd, late));
    early.unzip_low(late) + (places - below.to_float::<f32x8<S>>()) * early.unzip_high(late)
}

/// The first of the `samples`, and silence where there are too few.
#[inline(always)]
fn padded<S: Simd>(simd: S, samples: &[f32]) -> f32x8<S> {
    match samples.first_chunk() {
        Some(chunk) => f32x8::load_array_ref(simd, chunk),
        None => f32x8::from_fn(simd, |lane| samples.get(lane).copied().unwrap_or(0.0)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_is_read_truly_and_one_that_would_fold_back_not_at_all() {
        let tone = |turns: f64, place: f64| (std::f64::consts::TAU * turns * place).sin() as f32;
        for (turns, step, kept) in [(0.2, 0.37, 1.0), (0.1, 2.3, 1.0), (0.3, 2.3, 0.0)] {
            let samples: Vec<_> = (0..1000).map(|index| tone(turns, index.into())).collect();
            for place in (100..300).map(|index| 100.0 + f64::from(index) * step) {
                assert!(
                    (read_between(&samples, place, step as f32) - kept * tone(turns, place)).abs()
                        < 5e-4
                );
            }
        }
    }

    #[test]
    fn there_is_silence_beyond_both_ends() {
        let samples = Vec::from_iter((0..37).map(|index| (index * index % 11) as f32 - 5.0));
        let padded = [&[0.0; 64], &samples[..], &[0.0; 64]].concat();
        for step in [0.37, 1.0, 2.3] {
            for place in (-60..134).map(|half| 0.5 * f64::from(half)) {
                let (own, within) = (
                    read_between(&samples, place, step),
                    read_between(&padded, place + 64.0, step),
                );
                assert!((own - within).abs() < 1e-5, "{own} for {within} at {place}, by {step}");
            }
        }
    }
}
