//! Where a recording's strikes are.

use crate::import::audio::Recording;
use engine::{
    amplitude::{self, from_decibels},
    error::{Result, fail},
};
use std::ops::Range;

/// The recording is looked at in steps of this many seconds.
const STEP: f32 = 0.002;

#[derive(Debug, Clone)]
pub struct Strike {
    /// From its first sample to the next strike's.
    pub span: Range<usize>,
    pub peak: f32,
    /// In decibels: how far it stands above what came before, and how far it falls before it is cut off.
    clearance: f32,
}

/// The strikes that jump by `rise` dB and come within `range` dB of the loudest, at least `apart`
/// seconds from each other.
pub fn find(recording: &Recording, rise: f32, range: f32, apart: f32) -> Result<Vec<Strike>> {
    const SHORTEST: f32 = 0.03;
    let samples = &recording.samples;
    if samples.is_empty() || recording.seconds() < SHORTEST {
        fail!("the recording is too short; it needs at least 30 ms");
    }
    // The slope leaves out the rumble of the room, and the long low ring of the last strike.
    let slope =
        |index: usize| samples[index] - index.checked_sub(1).map_or(0.0, |before| samples[before]);
    let step = (STEP * recording.rate) as usize;
    let level = |from: usize| {
        10.0 * ((from..from + step).map(|index| slope(index).powi(2)).sum::<f32>() / step as f32
            + 1e-20)
            .log10()
    };
    let levels: Vec<_> = (0..samples.len() / step).map(|index| level(index * step)).collect();
    let most = |span: Range<usize>| {
        levels[span.start..span.end.min(levels.len())].iter().copied().fold(-200.0, f32::max)
    };
    let loudest = most(0..levels.len());
    if loudest < -130.0 {
        fail!("the recording is silent; check that it is the right file");
    }

    // Each is a step, the level just after it, and the level just before.
    let mut onsets: Vec<(usize, f32, f32)> = Vec::new();
    for (index, &level) in levels.iter().enumerate() {
        let before = most(index.saturating_sub(9)..index.saturating_sub(2));
        if level > (before + rise).max(loudest - range) && level >= most(index..index + 3) - 3.0 {
            match onsets.last_mut() {
                Some(last) if ((index - last.0) as f32) < apart / STEP => {
                    // The first was only a rustle before the strike.
                    if level > last.1 + 10.0 {
                        *last = (index, level, before);
                    }
                }
                _ => onsets.push((index, most(index..index + 3), before)),
            }
        }
    }
    if !onsets.iter().any(|onset| onset.1 > loudest - 20.0) {
        // A soft strike swells too slowly to jump.
        let index = levels.iter().position(|&level| level > loudest - 12.0).unwrap_or(0);
        onsets = vec![(index, loudest, loudest - rise)];
    }

    let first_sample = |&(index, level, _): &(usize, f32, f32)| {
        let least = 0.25 * from_decibels(level);
        (index.saturating_sub(2) * step..(index + 1) * step)
            .find(|&at| slope(at).abs() > least)
            .unwrap_or(index * step)
    };
    let strike = |(number, onset): (usize, &(usize, f32, f32))| {
        let next = onsets.get(number + 1);
        let span = first_sample(onset)..next.map_or(samples.len(), first_sample);
        let after = next.map_or(most(levels.len().saturating_sub(5)..levels.len()), |next| next.2);
        let peak = amplitude::peak(&samples[span.clone()]);
        let clearance =
            (onset.1 - onset.2).min(40.0) + (onset.1 - after).min(50.0) + (onset.1 - loudest);
        Strike { span, peak, clearance }
    };
    Ok(onsets.iter().enumerate().map(strike).collect())
}

/// Strikes that are worth fitting, and which of them is the cleanest.
pub fn for_fitting(recording: &Recording) -> Result<(Vec<Strike>, usize)> {
    let strikes = find(recording, 10.0, 24.0, 0.15)?;
    let cleanest =
        (0..strikes.len()).max_by(|&a, &b| strikes[a].clearance.total_cmp(&strikes[b].clearance));
    Ok((strikes, cleanest.unwrap_or(0)))
}
