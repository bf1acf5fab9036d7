//! Finding the damped sinusoids in a strike.
//!
//! On the grid of its own Fourier transform, a damped sinusoid is exactly c/(1 − z·e^(−iω)). Peaks
//! are found with filters matched to several ring times, fitted by least squares in the bins around
//! them, and taken away. What a single partial leaves of two twins is the next round's peak.

use crate::fourier::{inverse, power_spectrum, transform};
use nalgebra::{DMatrix, DVector};
use num_complex::{Complex32, Complex64};
use std::{
    f64::consts::{PI, TAU},
    ops::Range,
};

pub const MOST_POLES: usize = 200;
const ROUNDS: usize = 6;

/// Nepers a second. What dies sooner is part of the attack.
const FASTEST: f64 = 500.0;

#[derive(Debug, Clone, Copy)]
pub struct Pole {
    pub hz: f64,
    /// Nepers a second.
    pub decay: f64,
    /// c.
    residue: Complex64,
}

impl Pole {
    /// At the start of a strike of `seconds`, with its phase.
    pub fn start(&self, seconds: f64) -> Complex64 {
        2.0 * self.residue / (1.0 - (Complex64::new(-self.decay, TAU * self.hz) * seconds).exp())
    }

    /// Half its bandwidth in Hz.
    fn width(&self) -> f64 {
        self.decay.abs() / TAU
    }
}

struct Peak {
    hz: f64,
    decay: f64,
    energy: f32,
    /// Against the level around it, as a ratio of powers.
    prominence: f32,
}

struct Search {
    rate: f64,
    length: usize,
    /// The spectrum less every pole, and e^(−iω) at each bin.
    rest: Vec<Complex64>,
    turns: Vec<Complex64>,
    poles: Vec<Pole>,
}

/// `samples` are of an even number. `progress` is told how far it is, and says whether to go on.
/// There are none unless at least one stands well clear of its surroundings.
pub fn find(samples: &[f32], rate: f32, progress: &dyn Fn(f32) -> bool) -> Vec<Pole> {
    /// Noise seldom peaks this high above its median, even in a hundred thousand bins.
    const CLEAR: f32 = 25.0;
    let mut search = Search::new(samples, rate);
    let (mut strongest, mut refused) = (0f32, Vec::<(f64, f64)>::new());
    for round in 0..ROUNDS {
        let mut peaks = search.peaks();
        // A short burst of noise has so few independent bins that a peak or two may seem clear.
        let above =
            |prominence: f32| peaks.iter().filter(|peak| peak.prominence > prominence).count();
        if round == 0 && above(3.0 * CLEAR) == 0 && above(CLEAR) < 4 {
            break;
        }
        strongest = peaks.iter().fold(strongest, |most, peak| most.max(peak.energy));
        // In a crowd of partials none stands far above the rest, but the loud ones still count.
        peaks.retain(|peak| {
            peak.energy > strongest * if peak.prominence > CLEAR { 1e-6 } else { 0.01 }
        });
        peaks.sort_by(|a, b| b.energy.total_cmp(&a.energy));
        let mut tried: Vec<(f64, f64)> = Vec::new();
        for peak in peaks {
            let width = (peak.decay / TAU).max(search.bin());
            let beside =
                tried.iter().any(|&(hz, other)| (hz - peak.hz).abs() < 2.0 * (other + width));
            let again = refused
                .iter()
                .any(|&(hz, decay)| decay == peak.decay && (hz - peak.hz).abs() < 0.5 * width);
            if beside
                || again
                || search.poles.len() >= MOST_POLES * (round + 4) / (ROUNDS + 3)
                || tried.len() > MOST_POLES
            {
                continue;
            }
            if !progress((round as f32 + tried.len() as f32 / MOST_POLES as f32) / ROUNDS as f32) {
                return Vec::new();
            }
            match search.add(&peak) {
                Some(pole) => tried.push((pole.hz, pole.width())),
                None => {
                    refused.push((peak.hz, peak.decay));
                    tried.push((0.0, 0.0));
                }
            }
        }
    }
    search.poles
}

impl Search {
    fn new(samples: &[f32], rate: f32) -> Self {
        let length = samples.len();
        let rest = transform(samples.to_vec(), length)
            .iter()
            .map(|bin| Complex64::new(bin.re.into(), bin.im.into()))
            .collect();
        let turns = (0..=length / 2)
            .map(|bin| Complex64::from_polar(1.0, -TAU * bin as f64 / length as f64))
            .collect();
        Self { rate: rate.into(), length, rest, turns, poles: Vec::new() }
    }

    /// Hz.
    fn bin(&self) -> f64 {
        self.rate / self.length as f64
    }

    fn z(&self, pole: &Pole) -> Complex64 {
        (Complex64::new(-pole.decay, TAU * pole.hz) / self.rate).exp()
    }

    /// Adds a pole and its mirror image to some bins, `times` over.
    fn lay(&self, pole: &Pole, times: f64, first: usize, bins: &mut [Complex64]) {
        let (z, c) = (self.z(pole), times * pole.residue);
        let (lag, bend, square) = (2.0 * (c * z.conj()).re, 2.0 * z.re, z.norm_sqr());
        for (bin, turn) in bins.iter_mut().zip(&self.turns[first..]) {
            *bin += (2.0 * c.re - lag * turn) / (1.0 + turn * (square * turn - bend));
        }
    }

    fn peaks(&self) -> Vec<Peak> {
        let bins = self.rest.iter().map(|bin| Complex32::new(bin.re as f32, bin.im as f32));
        let samples = inverse(bins.collect(), self.length);
        let mut peaks = Vec::new();
        for decay in [2.0, 8.0, 32.0, 128.0] {
            let count = ((5.0 / decay * self.rate) as usize).min(self.length);
            let scale = (2.0 * decay as f32).sqrt() / self.length as f32;
            let fade = |index: usize| {
                ((count - index) as f32 / (0.1 * count as f32)).min(1.0)
                    * (-(decay / self.rate) as f32 * index as f32).exp()
            };
            let weighted: Vec<_> = samples[..count]
                .iter()
                .enumerate()
                .map(|(index, sample)| scale * fade(index) * sample)
                .collect();
            let padded = (count + count / 2).next_power_of_two();
            let (step, powers) = (self.rate / padded as f64, power_spectrum(weighted, padded));
            // The level around a bin is the lower quartile of its block and the two beside it.
            let block = ((3.0 * decay + 30.0) / step).max(12.0) as usize;
            for (number, start) in (0..powers.len()).step_by(block).enumerate() {
                let mut around = powers
                    [number.saturating_sub(1) * block..(start + 2 * block).min(powers.len())]
                    .to_vec();
                let quartile = around.len() / 4;
                let floor =
                    2.4 * *around.select_nth_unstable_by(quartile, f32::total_cmp).1 + 1e-30;
                for bin in start.max(1)..(start + block).min(powers.len() - 1) {
                    let (hz, energy) = (bin as f64 * step, powers[bin]);
                    if energy > powers[bin - 1].max(powers[bin + 1]).max(2.5 * floor)
                        && (30.0..0.48 * self.rate).contains(&hz)
                    {
                        peaks.push(Peak { hz, decay, energy, prominence: energy / floor });
                    }
                }
            }
        }
        peaks
    }

    /// Fits a pole at a peak, together with any that it overlaps, and keeps it if it is a partial.
    fn add(&mut self, peak: &Peak) -> Option<Pole> {
        let new = Pole { hz: peak.hz, decay: peak.decay, residue: Complex64::ZERO };
        let reach = |pole: &Pole| 3.0 * pole.width() + 4.0 * self.bin();
        let mut near: Vec<_> = (0..self.poles.len())
            .filter(|&i| {
                (self.poles[i].hz - new.hz).abs()
                    < reach(&self.poles[i]).min(4.0 * reach(&new)) + reach(&new)
            })
            .collect();
        near.sort_by(|&a, &b| {
            (self.poles[a].hz - new.hz).abs().total_cmp(&(self.poles[b].hz - new.hz).abs())
        });
        near.truncate(2);
        let mut group: Vec<_> = near.iter().map(|&index| self.poles[index]).chain([new]).collect();
        let low = group.iter().map(|pole| pole.hz - reach(pole)).fold(f64::MAX, f64::min);
        let high = group.iter().map(|pole| pole.hz + reach(pole)).fold(0.0, f64::max);
        let span = ((low / self.bin()) as usize).max(1)
            ..((high / self.bin()) as usize + 2).min(self.rest.len());
        let mut data = self.rest.get(span.clone())?.to_vec();
        let before = self.solve(&data, &span, &[], false)?.1;
        group[..near.len()].iter().for_each(|pole| self.lay(pole, 1.0, span.start, &mut data));
        let after = self.refine(&data, &span, &mut group)?;

        let seconds = self.length as f64 / self.rate;
        let plausible = |pole: &Pole| {
            (low..high).contains(&pole.hz)
                && pole.hz > 25.0
                && (-0.3 / seconds..FASTEST.min(0.25 * PI * pole.hz)).contains(&pole.decay)
        };
        // Two poles that overlap can mimic any blemish of one partial, by cancelling. A real pair
        // leaves next to nothing behind.
        let distinct = |(a, b): (&Pole, &Pole)| {
            let (x, y) = (a.start(seconds), b.start(seconds));
            let apart = (a.hz - b.hz).abs() / (a.width() + b.width() + 0.2 * self.bin());
            apart > 1.0
                || (a.width().min(b.width()) < 0.1 * a.width().max(b.width()) && apart > 0.3)
                || (after < 0.05 * before && apart > 0.15 && (x + y).norm() > 0.1 * x.norm())
        };
        let mut pairs = group
            .iter()
            .enumerate()
            .flat_map(|(index, a)| group[..index].iter().map(move |b| (a, b)));
        if after > 0.75 * before || !group.iter().all(plausible) || !pairs.all(distinct) {
            return None;
        }
        let mut rest = std::mem::take(&mut self.rest);
        near.sort();
        for index in near.into_iter().rev() {
            let old = self.poles.swap_remove(index);
            self.lay(&old, 1.0, 0, &mut rest);
        }
        group.iter().for_each(|pole| self.lay(pole, -1.0, 0, &mut rest));
        self.rest = rest;
        self.poles.extend(&group);
        group.pop()
    }

    /// Gauss–Newton on the poles, with their residues solved afresh at each step. Gives the error left.
    fn refine(
        &self,
        data: &[Complex64],
        span: &Range<usize>,
        group: &mut Vec<Pole>,
    ) -> Option<f64> {
        let settle = |poles: &mut [Pole]| {
            let (weights, error) = self.solve(data, span, poles, false)?;
            poles.iter_mut().zip(&weights).for_each(|(pole, &residue)| pole.residue = residue);
            Some(error)
        };
        let mut error = settle(group)?;
        for _ in 0..25 {
            let (weights, _) = self.solve(data, span, group, true)?;
            let stepped = |share: f64| {
                let step = |(index, pole): (usize, &Pole)| {
                    let change = weights[group.len() + index] / pole.residue * self.rate;
                    let change = share * change
                        / (1.0 + change.norm() / (2.0 * pole.decay.abs() + TAU * self.bin()));
                    Pole { hz: pole.hz + change.im / TAU, decay: pole.decay - change.re, ..*pole }
                };
                let mut moved: Vec<_> = group.iter().enumerate().map(step).collect();
                settle(&mut moved).filter(|&new| new < error).map(|new| (moved, new))
            };
            let Some((moved, new)) = [1.0, 0.3, 0.08].into_iter().find_map(stepped) else { break };
            *group = moved;
            if std::mem::replace(&mut error, new) * 0.9995 < new {
                break;
            }
        }
        Some(error)
    }

    /// Least squares over each pole's shape, each one's slope if wanted, and a level background for
    /// the skirts of all else. Gives the weights and the error.
    fn solve(
        &self,
        data: &[Complex64],
        span: &Range<usize>,
        poles: &[Pole],
        slopes: bool,
    ) -> Option<(DVector<Complex64>, f64)> {
        let zs: Vec<_> = poles.iter().map(|pole| self.z(pole)).collect();
        let count = poles.len() * (1 + usize::from(slopes)) + 1;
        let (mut normal, mut target) =
            (DMatrix::<Complex64>::zeros(count, count), DVector::<Complex64>::zeros(count));
        let mut row = vec![Complex64::ONE; count];
        for (value, turn) in data.iter().zip(&self.turns[span.clone()]) {
            for (index, z) in zs.iter().enumerate() {
                row[index] = (1.0 - z * turn).inv();
                if slopes {
                    row[zs.len() + index] = row[index] * row[index] * z * turn;
                }
            }
            for (i, a) in row.iter().enumerate() {
                target[i] += a.conj() * value;
                row[..=i].iter().enumerate().for_each(|(j, b)| normal[(i, j)] += a.conj() * b);
            }
        }
        let weights = normal.cholesky()?.solve(&target);
        let error = data.iter().map(Complex64::norm_sqr).sum::<f64>() - target.dotc(&weights).re;
        error.is_finite().then_some((weights, error))
    }
}
