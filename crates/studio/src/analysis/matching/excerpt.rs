//! The stretch of a recording that is to be matched.

use crate::{
    analysis::hearing::{FRAME_RATE, RATE, quantile, smoothed},
    import::audio::Recording,
};
use engine::{
    amplitude::peak,
    error::{Result, fail},
    resonator::read_between,
};

/// Seconds.
pub const LONGEST_STRETCH: f32 = 5.0;
const SHORTEST_SECONDS: f32 = 0.03;

pub struct Excerpt {
    /// From its first sound to its last, at the recording's own rate.
    pub recording: Recording,
    /// The same at [`RATE`], with a peak of 1.
    pub samples: Vec<f32>,
    /// Its place in the recording, in seconds.
    pub start: f32,
    /// Whether it has died away by its end, and whether the recording goes on with more of it.
    pub dies_away: bool,
    pub goes_on: bool,
}

impl Excerpt {
    /// It begins at the first sound after `start` seconds, or else is the loudest stretch.
    pub fn of(recording: &Recording, start: Option<f32>) -> Result<Self> {
        /// Powers against the loudest moment's: where a sound begins, and where it has ended.
        const BEGUN: f32 = 4e-3;
        const ENDED: f32 = 6e-5;
        const DIED_AWAY: f32 = 3e-3;
        const SILENT: f32 = 1e-10;
        if recording.samples.is_empty() || recording.seconds() < SHORTEST_SECONDS {
            fail!("the recording is too short; it needs at least 30 ms");
        }
        let step = (recording.rate / FRAME_RATE).round().max(1.0) as usize;
        let frames = |seconds: f32| (seconds * recording.rate / step as f32) as usize;
        let powers = powers(recording, step);
        let from = start.map_or_else(|| loudest_stretch(&powers, frames(LONGEST_STRETCH)), frames);
        if from + frames(SHORTEST_SECONDS) > powers.len() {
            fail!("the recording ends at {:.2} s; give an earlier start", recording.seconds());
        }
        let stretch = |from: usize| &powers[from..powers.len().min(from + frames(LONGEST_STRETCH))];
        let sharp = smoothed(stretch(from), 2);
        let loudest = peak(&sharp);
        if loudest < SILENT {
            let place = start.map_or(String::new(), |start| format!(" from {start} s"));
            fail!("the recording is silent{place}; check that it is the right file");
        }
        let begun = sharp.iter().position(|&power| power > BEGUN * loudest).unwrap_or(0);
        let first = from + start_of_lead_in(stretch(from), begun).unwrap_or(begun);
        let slow = smoothed(stretch(first), 10);
        let (loudest, ending) = (peak(&slow), &slow[slow.len() * 9 / 10..]);
        let room = quantile(ending.into(), 0.5);
        let dies_away = room < DIED_AWAY * loudest;
        let least = (ENDED * loudest).max(if dies_away { 2.0 * room } else { 0.0 });
        let length = (slow.iter().rposition(|&power| power > least).unwrap_or(0) + 1)
            .max(frames(SHORTEST_SECONDS));
        let span = first * step..((first + length) * step).min(recording.samples.len());
        let own = Recording {
            samples: recording.samples[span.clone()].into(),
            channels: recording.channels.clone(),
            ..*recording
        };
        Ok(Self {
            samples: resampled(&own),
            recording: own,
            start: span.start as f32 / recording.rate,
            dies_away,
            goes_on: !dies_away && span.end + step < recording.samples.len(),
        })
    }
}

/// The power of each `step` samples, without the rumble of the room.
fn powers(recording: &Recording, step: usize) -> Vec<f32> {
    const RUMBLE_HZ: f32 = 120.0;
    let (follow, mut lows) =
        (1.0 - (-std::f32::consts::TAU * RUMBLE_HZ / recording.rate).exp(), [0.0; 3]);
    let mut square = |&sample: &f32| {
        let pass = |signal: f32, low: &mut f32| {
            *low += follow * (signal - *low);
            signal - *low
        };
        // The offset keeps the states from becoming denormal.
        lows.iter_mut().fold(sample, |signal, low| pass(signal + 1e-15, low)).powi(2)
    };
    recording
        .samples
        .chunks(step)
        .map(|frame| frame.iter().map(&mut square).sum::<f32>() / step as f32)
        .collect()
}

/// Where a quiet sound begins that leads up to the frame at which a loud one has `begun`, as a creak
/// does to a slam.
fn start_of_lead_in(powers: &[f32], begun: usize) -> Option<usize> {
    const REACH: usize = 25;
    const SHORTEST_FRAMES: usize = 400;
    /// Its power against the loudest moment's, and against the quietest's.
    const FAINTEST: f32 = 5e-4;
    const ABOVE_THE_ROOM: f32 = 10.0;
    let slow = smoothed(powers, REACH);
    let least = (FAINTEST * peak(&slow))
        .max(ABOVE_THE_ROOM * slow.iter().copied().fold(f32::MAX, f32::min));
    let before = &slow[..begun.checked_sub(REACH)?];
    let first = before.iter().position(|&power| power > least)?;
    (before.iter().filter(|&&power| power > least).count() >= SHORTEST_FRAMES).then_some(first)
}

/// Where the `length` frames begin that hold the most sound, moved back to a pause if one is near.
fn loudest_stretch(powers: &[f32], length: usize) -> usize {
    const PAUSE_REACH: usize = 25;
    const QUIET: f32 = 0.01;
    if powers.len() <= length {
        return 0;
    }
    let sums = smoothed(&powers.iter().map(|power| power.sqrt()).collect::<Vec<_>>(), length / 2);
    let starts = &sums[length / 2..sums.len() - length / 2];
    let most = peak(starts);
    let from = starts.iter().position(|&sum| sum == most).unwrap_or(0);
    let (earliest, least) = (from.saturating_sub(length / 3), QUIET * most * most);
    let before = smoothed(&powers[earliest..=from], PAUSE_REACH);
    before.iter().rposition(|&power| power < least).map_or(from, |pause| earliest + pause)
}

fn resampled(recording: &Recording) -> Vec<f32> {
    let (step, scale) = (recording.rate / RATE, peak(&recording.samples).max(1e-20).recip());
    let at = |index: usize| {
        scale * read_between(&recording.samples, index as f64 * f64::from(step), step)
    };
    (0..(recording.samples.len() as f32 / step) as usize).map(at).collect()
}
