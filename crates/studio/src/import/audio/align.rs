//! Adding channels so that no partial cancels. Microphones that stand apart hear a partial at
//! different phases, and their plain sum is a comb filter.

use crate::fourier::{inverse, transform};
use num_complex::Complex32;
use std::f32::consts::TAU;

/// How many samples of each channel are compared.
pub const EXCERPT: usize = 1 << 15;

/// How a channel goes into the mix.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Alignment {
    /// The samples by which it is late.
    pub delay: isize,
    pub sign: f32,
}

/// For the same excerpt of each channel, best first: how to add it, or `None` if any way would
/// cancel a partial of those before it.
pub fn align(excerpts: Vec<Vec<f32>>, rate: f32) -> Vec<Option<Alignment>> {
    let mut mix: Option<Vec<Complex32>> = None;
    let add = |excerpt| {
        let own = spectrum(excerpt);
        let Some(mix) = &mut mix else {
            mix = Some(own);
            return Some(Alignment { delay: 0, sign: 1.0 });
        };
        let at_once = [1.0, -1.0].map(|sign| Alignment { delay: 0, sign });
        let ways = at_once.into_iter().chain([best_alignment(mix, &own, rate)]);
        let (way, own) =
            ways.map(|way| (way, moved(&own, way))).find(|(_, own)| !cancels(mix, own, rate))?;
        mix.iter_mut().zip(own).for_each(|(mix, own)| *mix += own);
        Some(way)
    };
    excerpts.into_iter().map(add).collect()
}

/// The spectrum of the slope, which leaves out any offset and the rumble of the room.
fn spectrum(excerpt: Vec<f32>) -> Vec<Complex32> {
    let fade = |index: usize| (4.0 * (1.0 - index as f32 / excerpt.len() as f32)).min(1.0);
    let slope = excerpt.windows(2).enumerate().map(|(at, pair)| (pair[1] - pair[0]) * fade(at));
    transform(slope.collect(), 2 * EXCERPT)
}

fn moved(bins: &[Complex32], Alignment { delay, sign }: Alignment) -> Vec<Complex32> {
    let turns = |bin: usize| {
        (bin as isize * delay).rem_euclid(2 * EXCERPT as isize) as f32 / (2 * EXCERPT) as f32
    };
    bins.iter()
        .enumerate()
        .map(|(bin, value)| value * Complex32::from_polar(sign, TAU * turns(bin)))
        .collect()
}

/// The delay at which the two agree best. Strong partials count for little more than weak ones, or
/// any whole number of their cycles would seem as good.
fn best_alignment(mix: &[Complex32], own: &[Complex32], rate: f32) -> Alignment {
    /// Sound takes this many seconds to go 10 m.
    const LONGEST_SECONDS: f32 = 0.03;
    const WHITENING: f32 = 0.7;
    let whitened = |(mix, own): (&Complex32, &Complex32)| {
        let cross = own * mix.conj();
        cross / (cross.norm() + f32::MIN_POSITIVE).powf(WHITENING)
    };
    let mut cross: Vec<_> = mix.iter().zip(own).map(whitened).collect();
    (cross[0], cross[EXCERPT]) = Default::default();
    let correlation = inverse(cross, 2 * EXCERPT);
    let at = |delay: isize| correlation[delay.rem_euclid(2 * EXCERPT as isize) as usize];
    let longest = ((LONGEST_SECONDS * rate) as isize).min(EXCERPT as isize / 2);
    let delay =
        (-longest..=longest).max_by(|&a, &b| at(a).abs().total_cmp(&at(b).abs())).unwrap_or(0);
    Alignment { delay, sign: at(delay).signum() }
}

/// Whether their sum has lost much of any peak that counts.
fn cancels(mix: &[Complex32], own: &[Complex32], rate: f32) -> bool {
    /// A peak counts down to this share of the strongest's size, and must keep this share of its own.
    const FAINTEST: f32 = 0.02;
    const LEAST_KEPT: f32 = 0.88;
    /// A peak is the highest bin for this many Hz to either side.
    const REACH_HZ: f32 = 30.0;
    let reach = (REACH_HZ * (2 * EXCERPT) as f32 / rate) as usize + 1;
    let sizes: Vec<_> = mix.iter().zip(own).map(|(mix, own)| mix.norm() + own.norm()).collect();
    let least = FAINTEST * sizes.iter().copied().fold(0.0, f32::max);
    let is_peak = |bin: usize| {
        let near = &sizes[bin.saturating_sub(reach)..(bin + reach).min(sizes.len())];
        near.iter().all(|&size| size <= sizes[bin])
    };
    (0..sizes.len()).any(|bin| {
        sizes[bin] > least && (mix[bin] + own[bin]).norm() < LEAST_KEPT * sizes[bin] && is_peak(bin)
    })
}
