//! What marks speech and music: tones that come and go, and notes of a scale.

use super::{
    series::{mean, smoothed},
    spectrum::{BIN_HZ, Spectrum},
};
use num_complex::Complex32;
use std::f32::consts::TAU;

/// The variance of the fine spectrum's ripple from one of the `moments` to the next, in nepers of
/// power. Noise has about 0.5, and so has a thing whose partials stay put. Speech has 1.5 or more.
pub fn passing_tones(moments: &[Spectrum]) -> f32 {
    const HZ: [f32; 2] = [80.0, 2600.0];
    const GROUND_REACH: usize = 18;
    const RANGE: f32 = 1e-5;
    let ripple = |moment: &Spectrum| {
        let power = &moment.power[moment.bins(HZ[0], HZ[1])];
        let floor = RANGE * engine::amplitude::peak(power) + f32::MIN_POSITIVE;
        let levels: Vec<_> = power.iter().map(|bin| (bin + floor).ln()).collect();
        let ripple: Vec<_> = levels
            .iter()
            .zip(smoothed(&levels, GROUND_REACH))
            .map(|(level, ground)| level - ground)
            .collect();
        (mean(power).sqrt(), smoothed(&ripple, 1))
    };
    let ripples: Vec<_> = moments.iter().map(ripple).collect();
    let weights = ripples.iter().map(|ripple| ripple.0).sum::<f32>() + f32::MIN_POSITIVE;
    let variance = |bin: usize| {
        let moment = |order: i32| {
            ripples.iter().map(|(weight, ripple)| weight * ripple[bin].powi(order)).sum::<f32>()
                / weights
        };
        moment(2) - moment(1).powi(2)
    };
    mean(&Vec::from_iter((0..ripples.first().map_or(0, |ripple| ripple.1.len())).map(variance)))
}

/// Whether its peaks lie on the semitones of some tuning, far more than chance would have them.
pub fn is_in_tune(spectrum: &Spectrum) -> bool {
    const HZ: [f32; 2] = [190.0, 2600.0];
    const GROUND_REACH: usize = 18;
    const LEAST_NEPERS: f32 = 0.6;
    /// Of Rayleigh's statistic. Everyday sounds reach about 5, and music starts at 13.
    const BEYOND_CHANCE: f32 = 9.0;
    let levels: Vec<_> = spectrum.power.iter().map(|bin| bin.max(f32::MIN_POSITIVE).ln()).collect();
    let ground = smoothed(&levels, GROUND_REACH);
    let (mut sum, mut squares) = (Complex32::ZERO, 0.0);
    for bin in spectrum.bins(HZ[0], HZ[1]) {
        let ([below, at, above], height) =
            ([bin - 1, bin, bin + 1].map(|bin| levels[bin]), levels[bin] - ground[bin]);
        if height > LEAST_NEPERS && levels[bin - 2..=bin + 2].iter().all(|&other| other <= at) {
            let hz = BIN_HZ
                * (bin as f32 + 0.5 * (below - above) / (below - 2.0 * at + above).min(-1e-6));
            (sum, squares) = (
                sum + Complex32::from_polar(height, TAU * 12.0 * hz.log2()),
                squares + height * height,
            );
        }
    }
    sum.norm_sqr() > BEYOND_CHANCE * squares
}
