//! Telling the hum of a room from the ring of the thing that was struck.

use super::{
    poles::Pole,
    rows::{add, row},
};
use engine::amplitude;
use num_complex::Complex64;
use std::f64::consts::TAU;

const MAINS_HZ: [f64; 2] = [50.0, 60.0];

/// Parts the poles of a strike of `seconds`, whose peak is 1, into hum and the rest. Hum is what was there
/// `before` the strike. Only if there is too little of that to tell does it go by how a tone behaves.
pub fn part(poles: Vec<Pole>, seconds: f64, before: &[f32], rate: f32) -> (Vec<Pole>, Vec<Pole>) {
    /// The least share of its level that a hum had before.
    const EARLIER_SHARE: f64 = 0.5;
    /// So many seconds hold a cycle of any hum.
    const CYCLE_SECONDS: f32 = 0.02;
    /// In nepers over the whole strike.
    const LEAST_DECAY: f64 = 0.15;
    /// A tone above this share of the strike's peak is what was recorded, unless it is plainly the mains.
    const FAINT: f64 = 0.25;
    let size = |pole: &Pole| pole.start(seconds).norm();
    let harmonics = |mains: f64| {
        poles.iter().filter(|pole| size(pole) < FAINT).filter_map(move |pole| harmonic(pole, mains))
    };
    let is_heard = |mains: &f64| harmonics(*mains).min().is_some_and(|lowest| lowest <= 2);
    let mains: Vec<_> = MAINS_HZ.into_iter().filter(is_heard).collect();
    let loudest_before = f64::from(amplitude::peak(before));
    poles.into_iter().partition(|pole| {
        let (is_level, least) = (pole.decay * seconds < LEAST_DECAY, EARLIER_SHARE * size(pole));
        if is_long_enough(before, rate) {
            loudest_level(before, pole.hz, rate) > least
        } else if before.len() as f32 > CYCLE_SECONDS * rate && loudest_before < least {
            false
        } else if size(pole) < FAINT {
            is_level || mains.iter().any(|&mains| harmonic(pole, mains).is_some())
        } else {
            is_level
                && MAINS_HZ
                    .iter()
                    .any(|&mains| harmonic(pole, mains).is_some_and(|number| number <= 2))
        }
    })
}

/// The amplitude at `hz` over all that came `before`, or over its last part if that is more: a file may fade in.
fn loudest_level(before: &[f32], hz: f64, rate: f32) -> f64 {
    const LAST_SECONDS: f32 = 0.25;
    let last = &before[before.len().saturating_sub((LAST_SECONDS * rate) as usize)..];
    let level = |part: &[f32]| amplitude(part.iter().map(|&sample| sample.into()), hz, rate);
    level(before).max(level(last))
}

/// Whether there is enough `before` a strike to hear the room in.
pub fn is_long_enough(before: &[f32], rate: f32) -> bool {
    const SHORTEST_SECONDS: f32 = 0.1;
    before.len() as f32 > SHORTEST_SECONDS * rate
}

/// Which harmonic of the `mains` a pole is, if it lies on one and hardly dies.
fn harmonic(pole: &Pole, mains: f64) -> Option<u32> {
    /// The mains keep their frequency to within this share.
    const TOLERANCE: f64 = 0.004;
    /// In nepers a second, which is a ring time of 15 s.
    const FASTEST: f64 = 0.46;
    let number = (pole.hz / mains).round();
    (pole.decay < FASTEST && (pole.hz / (number * mains) - 1.0).abs() < TOLERANCE)
        .then_some(number as u32)
}

/// The mean amplitude at `hz`.
fn amplitude(samples: impl ExactSizeIterator<Item = f64>, hz: f64, rate: f32) -> f64 {
    let (turn, length) = (Complex64::from_polar(1.0, TAU * hz / f64::from(rate)), samples.len());
    2.0 * samples.fold(Complex64::ZERO, |sum, sample| sum * turn + sample).norm() / length as f64
}

/// Where an editor's fade begins, if that shows. A fade makes hum seem to die as a partial does, but
/// hum is level until then.
pub fn start_of_fade(strike: &[f32], poles: &[Pole], rate: f32) -> Option<usize> {
    /// In nepers over the whole strike. What dies faster was not level for long.
    const MOST_DECAY: f64 = 3.0;
    const MOST_TRIED: usize = 3;
    let seconds = strike.len() as f64 / f64::from(rate);
    let mut slow: Vec<_> = poles.iter().filter(|pole| pole.decay * seconds < MOST_DECAY).collect();
    slow.sort_by(|a, b| b.start(seconds).norm().total_cmp(&a.start(seconds).norm()));
    slow.into_iter().take(MOST_TRIED).find_map(|tone| level_until(strike, poles, tone.hz, rate))
}

/// The sample up to which the tone at `hz` is level, if that is long and it then falls.
fn level_until(strike: &[f32], poles: &[Pole], hz: f64, rate: f32) -> Option<usize> {
    /// Poles within this many Hz are all needed to describe one tone that fades.
    const SAME_TONE_HZ: f64 = 8.0;
    /// A window this long parts two harmonics of the mains.
    const WINDOW_SECONDS: f32 = 0.1;
    /// How far a level tone may stray, and how far a faded one has fallen by the end.
    const STRAY: f64 = 0.04;
    const FALLEN: f64 = 0.75;
    const SHORTEST_SHARE: f32 = 0.35;
    const SHORTEST_SECONDS: f32 = 0.3;
    let seconds = strike.len() as f64 / f64::from(rate);
    let others = poles.iter().filter(|pole| (pole.hz - hz).abs() > SAME_TONE_HZ);
    let others: Vec<_> =
        others.filter_map(|pole| row(pole.hz, pole.decay, pole.start(seconds))).collect();
    let mut tone = strike.to_vec();
    add(&others, -1.0, rate, &mut tone);

    let length = (WINDOW_SECONDS * rate) as usize;
    let hann = |(index, &sample): (usize, &f32)| {
        f64::from(sample) * (1.0 - (TAU * index as f64 / length as f64).cos())
    };
    let level = |window: &[f32]| amplitude(window.iter().enumerate().map(hann), hz, rate);
    // The first window holds the blow.
    let levels: Vec<_> = tone.windows(length).step_by(length / 2).skip(1).map(level).collect();
    let usual = levels.iter().take(3).sum::<f64>() / 3.0;
    let level_windows = levels.iter().position(|level| (level / usual - 1.0).abs() > STRAY)?;
    let until = level_windows * (length / 2);
    let is_long =
        until as f32 > (SHORTEST_SHARE * strike.len() as f32).max(SHORTEST_SECONDS * rate);
    (is_long && *levels.last()? < FALLEN * usual).then_some(until)
}
