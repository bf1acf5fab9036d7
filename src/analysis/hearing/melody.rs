//! How much of a sound is tones that come and go, as in speech and music.

use super::{
    series::{mean, smoothed},
    spectrum::Spectrum,
};

/// The variance of the fine spectrum's ripple from one of the `moments` to the next, in nepers of
/// power. Noise has about 0.5, and so has a thing whose partials stay put. Speech has 1.5 or more.
pub fn passing_tones(moments: &[Spectrum]) -> f32 {
    const HZ: [f32; 2] = [80.0, 2600.0];
    const GROUND_REACH: usize = 18;
    const RANGE: f32 = 1e-5;
    let ripple = |moment: &Spectrum| {
        let power = &moment.power[moment.bins(HZ[0], HZ[1])];
        let floor = RANGE * crate::amplitude::peak(power) + f32::MIN_POSITIVE;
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
