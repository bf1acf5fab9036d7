//! The moments at which something new is struck, even while the last blow rings on.

use super::cochlea::{BANDS, Cochleagram, FRAME_RATE};

#[derive(Debug, Clone, Copy)]
pub struct Onset {
    /// Seconds.
    pub time: f32,
    /// The amplitude that it adds, against the sound's loudest moment.
    pub strength: f32,
}

pub fn onsets(heard: &Cochleagram) -> Vec<Onset> {
    /// The lower bands answer too slowly.
    const FIRST_BAND: usize = 4;
    /// Frames that count as just before, and as just after.
    const BEFORE: usize = 8;
    const AFTER: usize = 3;
    /// The mean rise in the half of the bands that rise most.
    const LEAST_RISE_DB: f32 = 5.0;
    const FLOOR: f32 = 2e-7;
    const CLOSEST_FRAMES: usize = 7;
    let frames = &heard.frames;
    let power = |from: usize, count: usize, band: usize| {
        let span = from.min(frames.len())..(from + count).min(frames.len());
        frames[span].iter().map(|frame| frame[band]).sum::<f32>() / count as f32
    };
    let before = |at: usize, count: usize, band: usize| {
        let from = at.saturating_sub(count);
        if at > from {
            power(from, at - from, band) * (at - from) as f32 / count as f32
        } else {
            0.0
        }
    };
    let rise = |at: usize| {
        let ratio = |band| {
            (power(at, AFTER, band) + FLOOR) / (before(at.saturating_sub(1), BEFORE, band) + FLOOR)
        };
        let mut ratios: [f32; BANDS - FIRST_BAND] =
            std::array::from_fn(|band| ratio(FIRST_BAND + band));
        ratios.sort_unstable_by(f32::total_cmp);
        let upper = &ratios[ratios.len() / 2..];
        10.0 * upper.iter().map(|ratio| ratio.log10()).sum::<f32>() / upper.len() as f32
    };
    let rises: Vec<_> = (0..frames.len()).map(rise).collect();
    let mut found: Vec<Onset> = Vec::new();
    for (at, &rise) in rises.iter().enumerate().filter(|rise| *rise.1 > LEAST_RISE_DB) {
        let time = at as f32 / FRAME_RATE;
        let is_apart =
            found.last().is_none_or(|last| time - last.time >= CLOSEST_FRAMES as f32 / FRAME_RATE);
        if is_apart && rises.get(at + 1).is_none_or(|&next| rise >= next) {
            let added = |band| {
                (power(at, CLOSEST_FRAMES, band) - before(at, CLOSEST_FRAMES, band)).max(0.0)
            };
            found.push(Onset { time, strength: (0..BANDS).map(added).sum::<f32>().sqrt() });
        }
    }
    found
}
