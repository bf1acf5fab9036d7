//! The numbers from which the kind of event is guessed.

use super::{excerpt::Excerpt, target::Target};
use crate::{
    analysis::hearing::{BANDS, FRAME_RATE, decibels, mean, onsets, quantile},
    import::audio::Recording,
};
use engine::error::Result;

/// The cues of a whole recording, for learning from.
pub fn cues_of(recording: &Recording) -> Result<Vec<f32>> {
    let excerpt = Excerpt::of(recording, None)?;
    Ok(cues(&Target::of(&excerpt.samples, excerpt.dies_away)))
}

/// A change here needs new weights: see `guess`.
pub fn cues(target: &Target) -> Vec<f32> {
    let shares = target.heard.bands.shares();
    let colour = shares.chunks(2).map(|octave| decibels(octave.iter().sum::<f32>() + 1e-4) / 10.0);
    let texture = target.texture.0.iter().flatten().copied();
    colour.chain(texture).chain(outline(target)).chain(events(target)).collect()
}

/// How it rises and falls: just after it begins, and over its whole length.
fn outline(target: &Target) -> Vec<f32> {
    const EARLY_FRAMES: [usize; 7] = [0, 4, 12, 30, 70, 150, 250];
    const PARTS: usize = 6;
    let bands = &target.heard.bands;
    let length = ((target.seconds * FRAME_RATE) as usize).clamp(PARTS, bands.frames.len());
    let (whole, treble) = (bands.envelope(0..BANDS), bands.envelope(BANDS - 5..BANDS));
    let level = |powers: &[f32]| decibels(mean(powers)) / 10.0;
    let mut cues = vec![target.seconds.ln()];
    for envelope in [&whole, &treble] {
        cues.extend(EARLY_FRAMES.windows(2).map(|span| level(&envelope[span[0]..span[1]])));
        cues.extend(
            (0..PARTS)
                .map(|part| level(&envelope[part * length / PARTS..(part + 1) * length / PARTS])),
        );
    }
    let levels = target.heard.level(5)[..length].to_vec();
    cues.extend([0.1, 0.5].map(|share| quantile(levels.clone(), share) / 10.0));
    cues.push((bands.beat().length + 1.0).ln());
    cues
}

/// How many contacts there are, and how their times and strengths follow each other.
fn events(target: &Target) -> Vec<f32> {
    let all = onsets(&target.heard.bands);
    let strongest = all.iter().map(|onset| onset.strength).fold(1e-6, f32::max);
    let mut cues = Vec::new();
    for least in [0.0, 0.1, 0.4] {
        let found: Vec<_> =
            all.iter().filter(|onset| onset.strength >= least * strongest).collect();
        let gaps: Vec<_> =
            found.windows(2).map(|pair| (pair[1].time - pair[0].time).ln()).collect();
        let steps: Vec<_> = gaps.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let weaker =
            found.windows(2).map(|pair| f32::from(pair[1].strength < pair[0].strength) - 0.5);
        let [early, late] = [&gaps[..gaps.len() / 2], &gaps[gaps.len() / 2..]].map(mean);
        cues.extend([
            (found.len() as f32 + 0.5).ln(),
            gaps.first().copied().unwrap_or(1.0),
            if gaps.len() > 1 { late - early } else { 0.0 },
            quantile(steps.iter().map(|step| step.abs()).collect(), 0.5),
            mean(&weaker.collect::<Vec<_>>()),
        ]);
    }
    cues
}
