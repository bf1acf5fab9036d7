//! The exact moments of contacts. A ring keeps to its partials, but a contact splatters the gaps between
//! them, so it shows in the mean of a short spectrum's decibels even while the last blow is louder.

use super::{
    cochlea::RATE,
    series::{decibels, mean, quantile},
};
use crate::fourier::power_spectrum;
use std::f32::consts::TAU;

/// Samples.
const WINDOW: usize = 192;
const HOP: usize = 16;

/// Hops of silence that are heard before the sound, so that it may begin with a contact.
const LEAD: usize = 24;

/// The seconds at which the `samples` are struck. They are at [`RATE`].
pub fn contact_times(samples: &[f32]) -> Vec<f32> {
    /// A contact either leaps out for a moment, or leaves the level a step higher for so many hops.
    const LEAP_DB: f32 = 5.0;
    const STEP_DB: f32 = 2.0;
    const STEP_HOPS: usize = 10;
    /// Hops to either side: over which it rises, and within which there is no other.
    const RISING: usize = 2;
    const ALONE: usize = 6;
    let level = splatter(samples);
    let slope = |at: usize| level[at + RISING] - level[at - RISING];
    let is_contact = |&at: &usize| {
        let top = level[at..=at + 2 * RISING].iter().copied().fold(f32::MIN, f32::max);
        let foot = level[at - 2 * RISING..at].iter().copied().fold(f32::MAX, f32::min);
        let step = quantile(level[at + RISING..][..STEP_HOPS].into(), 0.5)
            - mean(&level[at - RISING - STEP_HOPS..][..STEP_HOPS]);
        (top - foot > LEAP_DB || step > STEP_DB)
            && (1..=ALONE).all(|away| slope(at) > slope(at - away) && slope(at) >= slope(at + away))
    };
    // It lies where the level has come nearly all the way up, since a loud one is seen from further off.
    let time = |at: usize| {
        const NEARLY_DB: f32 = 2.0;
        let rise = &level[at..=at + ALONE];
        let height = rise.iter().copied().fold(f32::MIN, f32::max) - NEARLY_DB;
        let above = at + rise.iter().position(|&level| level >= height).unwrap_or(0);
        let short =
            (level[above] - height) / (level[above] - level[above - 1]).max(NEARLY_DB / 4.0);
        (above as f32 - short.min(1.0) - LEAD as f32).max(0.0) * HOP as f32 / RATE
    };
    let margin = RISING + STEP_HOPS;
    (margin..level.len() - margin).filter(is_contact).map(time).collect()
}

/// The mean decibels of the spectrum at each hop.
fn splatter(samples: &[f32]) -> Vec<f32> {
    const BLACKMAN_HARRIS: [f32; 4] = [0.35875, -0.48829, 0.14128, -0.01168];
    const HIGHEST_HZ: f32 = 14_000.0;
    /// Against the loudest moment's mean. It hides the hiss of a recording.
    const FLOOR: f32 = 3e-6;
    let window: [f32; WINDOW] = std::array::from_fn(|index| {
        let turn = TAU * index as f32 / WINDOW as f32;
        (0..).zip(BLACKMAN_HARRIS).map(|(order, weight)| weight * (order as f32 * turn).cos()).sum()
    });
    let spectrum = |hop: usize| {
        let sample = |index: usize| {
            samples.get((hop * HOP + index).wrapping_sub(LEAD * HOP + WINDOW / 2)).unwrap_or(&0.0)
        };
        let windowed = window.iter().enumerate().map(|(index, weight)| weight * sample(index));
        power_spectrum(windowed.collect(), WINDOW)[1..(HIGHEST_HZ / RATE * WINDOW as f32) as usize]
            .to_vec()
    };
    let spectra: Vec<_> = (0..samples.len() / HOP + 2 * LEAD).map(spectrum).collect();
    let floor = FLOOR * spectra.iter().map(|bins| mean(bins)).fold(f32::MIN_POSITIVE, f32::max);
    let level = |bins: &Vec<f32>| {
        bins.iter().map(|power| decibels(power + floor)).sum::<f32>() / bins.len() as f32
    };
    spectra.iter().map(level).collect()
}
