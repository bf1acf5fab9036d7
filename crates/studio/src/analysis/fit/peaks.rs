//! Making sure of a strike's strongest peaks, which the ear goes by.
//!
//! A real peak is seldom one pure decay: the room, the hand and the mounting all shape it. Where the
//! partials miss one, fainter ones are fitted to what they leave around it, by matching pursuit.

use super::rows::{add, row};
use crate::fourier::power_spectrum;
use engine::body::Row;
use num_complex::Complex64;
use std::{f32::consts::PI, f64::consts::TAU};

const MOST_PEAKS: usize = 7;

struct Spectrum {
    levels: Vec<f32>,
    /// Hz.
    bin: f32,
}

impl Spectrum {
    fn of(samples: &[f32], rate: f32) -> Self {
        let fade = |index: usize| {
            (PI * (1.0 - index as f32 / samples.len() as f32)).min(0.5 * PI).sin().powi(2)
        };
        let faded = samples.iter().enumerate().map(|(index, sample)| sample * fade(index));
        let length = samples.len().max(4 * rate as usize).next_power_of_two();
        let powers = power_spectrum(faded.collect(), length).into_iter();
        let levels = powers.map(|power| 10.0 * (power + 1e-20).log10()).collect();
        Self { levels, bin: rate / length as f32 }
    }

    /// The highest level within `reach` Hz of `hz`.
    fn near(&self, hz: f32, reach: f32) -> f32 {
        let [low, high] = [hz - reach, hz + reach].map(|hz| (hz / self.bin) as usize);
        self.levels.iter().take(high + 1).skip(low).copied().fold(f32::MIN, f32::max)
    }

    /// The strongest frequencies that stand 5 dB above the dip on either side, and 20 Hz from any stronger.
    fn peaks(&self, most: usize) -> Vec<f32> {
        let levels = &self.levels;
        let mut tops: Vec<_> = ((60.0 / self.bin) as usize..levels.len() - 1)
            .filter(|&at| levels[at] > levels[at - 1].max(levels[at + 1]))
            .collect();
        tops.sort_by(|&a, &b| levels[b].total_cmp(&levels[a]));
        let mut peaks: Vec<usize> = Vec::new();
        for top in tops {
            let dips = |side: &mut dyn Iterator<Item = &f32>| {
                side.take_while(|&&level| level <= levels[top])
                    .any(|&level| level < levels[top] - 5.0)
            };
            let apart = peaks.iter().all(|&peak| peak.abs_diff(top) as f32 * self.bin >= 20.0);
            if apart && dips(&mut levels[top..].iter()) && dips(&mut levels[..top].iter().rev()) {
                peaks.push(top);
            }
            if peaks.len() == most
                || levels[top] < levels[peaks.first().copied().unwrap_or(top)] - 55.0
            {
                break;
            }
        }
        peaks.into_iter().map(|peak| peak as f32 * self.bin).collect()
    }
}

/// More rows around each of the strike's strongest peaks. `left` is the strike less the rows that it has.
pub fn complete(strike: &[f32], mut left: Vec<f32>, rate: f32) -> Vec<Row> {
    /// Hz either way, round by round: from the shoulders of a peak to its very top.
    const REACHES: [f64; 10] = [80.0, 40.0, 40.0, 20.0, 10.0, 20.0, 10.0, 5.0, 5.0, 2.5];
    const ROWS_A_ROUND: usize = 3;
    const NEAR_CENTS: f32 = 2.0;
    /// A peak that is right only by luck moves when the strike is cut or faded elsewhere. So what is left
    /// beside it must be faint too, and the more so the lower it is, since a cent is then less.
    const BESIDE_HZ: f32 = 8.0;
    const CLEARANCE_AT_1_KHZ_DB: f32 = 20.0;
    let heard = Spectrum::of(strike, rate);
    let wanted = heard.peaks(MOST_PEAKS);

    let mut rows = Vec::new();
    for (round, reach) in REACHES.into_iter().enumerate() {
        let made: Vec<_> = strike.iter().zip(&left).map(|(strike, left)| strike - left).collect();
        let made = Spectrum::of(&made, rate).peaks(3 * MOST_PEAKS);
        let rest = Spectrum::of(&left, rate);
        let missed = |&&hz: &&f32| {
            let clearance = CLEARANCE_AT_1_KHZ_DB + 20.0 * (1000.0 / hz).log10();
            made.iter().all(|own| 1200.0 * (own / hz).log2().abs() > NEAR_CENTS)
                || rest.near(hz, BESIDE_HZ) > heard.near(hz, 0.0) - clearance
        };
        // Whatever is left around a peak becomes noise, which would shake it, so each gets one round.
        for &hz in wanted.iter().filter(|hz| round == 0 || missed(hz)) {
            let mut band = Baseband::of(&left, rate, hz);
            let found: Vec<_> =
                (0..ROWS_A_ROUND).map_while(|_| band.take_strongest(reach)).collect();
            add(&found, -1.0, rate, &mut left);
            rows.extend(found);
        }
        if round > 0 && !wanted.iter().any(|hz| missed(&hz)) {
            break;
        }
    }
    rows
}

/// A narrow band of a sound, moved down to 0 Hz.
struct Baseband {
    hz: f64,
    samples: Vec<Complex64>,
    /// Seconds a sample.
    period: f64,
}

impl Baseband {
    /// Samples a second.
    const RATE: f64 = 640.0;

    fn of(samples: &[f32], rate: f32, hz: f32) -> Self {
        let (rate, hz) = (f64::from(rate), f64::from(hz));
        let step = (rate / Self::RATE).ceil() as usize;
        let (turn, mut carrier) = (Complex64::cis(-TAU * hz / rate), Complex64::ONE);
        let mut mean = |chunk: &[f32]| {
            let mixed = chunk.iter().map(|&sample| {
                carrier *= turn;
                carrier * f64::from(sample)
            });
            2.0 * mixed.sum::<Complex64>() / turn / step as f64
        };
        Self {
            hz,
            samples: samples.chunks(step).map(&mut mean).collect(),
            period: step as f64 / rate,
        }
    }

    /// Takes out the decay within `reach` Hz that explains the most, unless steady noise could.
    fn take_strongest(&mut self, reach: f64) -> Option<Row> {
        /// The best of a thousand tries on noise explains about seven times its power.
        const CLEAR: f64 = 15.0;
        let slowest = (1.5 / (self.period * self.samples.len() as f64)).max(reach / 20.0);
        let decays = (0..).map(|step| slowest * 1.6f64.powi(step)).take_while(|&d| d < 4.0 * reach);
        let poles = decays.flat_map(|decay| {
            let steps = (2.0 * TAU * reach / decay) as i32;
            (-steps..=steps).map(move |step| Complex64::new(-decay, 0.5 * decay * f64::from(step)))
        });
        let project = |pole: Complex64| {
            let (z, mut atom) = ((pole * self.period).exp(), Complex64::ONE);
            let (mut sum, mut norm) = (Complex64::ZERO, 0.0);
            for sample in self.samples.iter().take((-5.0 / pole.re / self.period) as usize) {
                (sum, norm, atom) = (sum + sample * atom.conj(), norm + atom.norm_sqr(), atom * z);
            }
            (sum.norm_sqr() / norm, pole, sum / norm)
        };
        let (energy, pole, weight) = poles.map(project).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let tail = &self.samples[3 * self.samples.len() / 4..];
        if energy < CLEAR * tail.iter().map(Complex64::norm_sqr).sum::<f64>() / tail.len() as f64 {
            return None;
        }
        for (index, sample) in self.samples.iter_mut().enumerate() {
            *sample -= weight * (pole * self.period * index as f64).exp();
        }
        // Each sample is a mean, and so lies half a period late.
        row(self.hz + pole.im / TAU, -pole.re, weight * (-0.5 * pole * self.period).exp())
    }
}
