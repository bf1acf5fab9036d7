//! Reading a recording between its samples.

use crate::portable::Portable;
use std::{f32::consts::PI, sync::OnceLock};

/// Zero crossings on each side, and table entries to each.
const CROSSINGS: usize = 10;
const STEPS: usize = 128;

/// One side of a sinc in a Blackman window. The first call works it out, without allocating.
pub fn kernel() -> &'static [f32; CROSSINGS * STEPS + 2] {
    static KERNEL: OnceLock<[f32; CROSSINGS * STEPS + 2]> = OnceLock::new();
    KERNEL.get_or_init(|| {
        std::array::from_fn(|index| {
            let x = PI * index as f32 / STEPS as f32;
            let turn = (x / CROSSINGS as f32).min(PI);
            if index == 0 {
                1.0
            } else {
                x.sine() / x * (0.42 + 0.5 * turn.cosine() + 0.08 * (2.0 * turn).cosine())
            }
        })
    })
}

/// The value at `place`, for a reader that moves on `step` samples at a time. What would fold back
/// at that pace is left out.
pub fn read_between(samples: &[f32], place: f64, step: f32) -> f32 {
    if step == 1.0 && place.fract() == 0.0 {
        return samples.get(place as usize).copied().filter(|_| place >= 0.0).unwrap_or(0.0);
    }
    let (kernel, cutoff) = (kernel(), (0.85 / step).min(1.0));
    let reach = f64::from(CROSSINGS as f32 / cutoff);
    let span = (place - reach).ceil().max(0.0) as usize
        ..((place + reach + 1.0).max(0.0) as usize).min(samples.len());
    let (first, pace) = ((span.start as f64 - place) as f32, cutoff * STEPS as f32);
    let weighted = |(index, sample): (usize, &f32)| {
        let at = (first + index as f32).abs() * pace;
        let below = (at as usize).min(CROSSINGS * STEPS);
        sample * (kernel[below] + (at - below as f32) * (kernel[below + 1] - kernel[below]))
    };
    cutoff * samples.get(span).unwrap_or_default().iter().enumerate().map(weighted).sum::<f32>()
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
}
