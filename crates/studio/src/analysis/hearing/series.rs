//! Arithmetic on series of numbers.

use crate::fourier::{power_spectrum, transform};

pub fn decibels(power: f32) -> f32 {
    10.0 * power.max(1e-30).log10()
}

pub fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len().max(1) as f32
}

/// The value that this `share` of them lie below. It is 0 if there are none.
pub fn quantile(mut values: Vec<f32>, share: f32) -> f32 {
    values.sort_by(f32::total_cmp);
    values.get((share * values.len() as f32) as usize).or(values.last()).copied().unwrap_or(0.0)
}

/// The mean of those within `reach` places of each.
pub fn smoothed(values: &[f32], reach: usize) -> Vec<f32> {
    let mut sums = vec![0f64; values.len() + 1];
    values
        .iter()
        .enumerate()
        .for_each(|(index, &value)| sums[index + 1] = sums[index] + f64::from(value));
    let around = |index: usize| {
        let (from, to) = (index.saturating_sub(reach), (index + reach + 1).min(values.len()));
        ((sums[to] - sums[from]) / (to - from) as f64) as f32
    };
    (0..values.len()).map(around).collect()
}

/// How a series comes round again.
#[derive(Debug, Clone, Copy, Default)]
pub struct Period {
    /// In places.
    pub length: f32,
    /// From 0 for not at all to 1 for exactly.
    pub clarity: f32,
}

/// The shortest period from `least` places up that is nearly as clear as any.
pub fn period(values: &[f32], least: usize) -> Period {
    const NEARLY: f32 = 0.8;
    let (centre, length) = (mean(values), (2 * values.len()).next_power_of_two());
    let half = power_spectrum(values.iter().map(|value| value - centre).collect(), length);
    // The autocorrelation is the transform of the power, which is even.
    let power: Vec<_> = half.iter().chain(half[1..half.len() - 1].iter().rev()).copied().collect();
    let lags = transform(power, length);
    let alike: Vec<_> =
        lags[..values.len() / 2].iter().map(|lag| lag.re / lags[0].re.max(1e-20)).collect();
    let (mut dip, mut peaks) = (1f32, Vec::new());
    for (lag, three) in (1..).zip(alike.windows(3)) {
        dip = dip.min(three[1]);
        if lag >= least && three[1] > three[0] && three[1] >= three[2] {
            let between = 0.5 * (three[0] - three[2]) / (three[0] - 2.0 * three[1] + three[2]);
            peaks.push(Period { length: lag as f32 + between, clarity: three[1] - dip.max(0.0) });
        }
    }
    let clarity = peaks.iter().map(|peak| peak.clarity).fold(0.0, f32::max);
    let first = peaks.into_iter().find(|peak| peak.clarity >= NEARLY * clarity);
    Period { clarity, ..first.unwrap_or_default() }
}
