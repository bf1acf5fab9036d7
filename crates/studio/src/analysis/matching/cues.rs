//! The numbers from which the kind of event is guessed.

use super::{excerpt::Excerpt, target::Target};
use crate::{
    analysis::hearing::{BANDS, FRAME_RATE, decibels, mean, onsets, quantile, smoothed},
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
    let colour = shares.into_iter().map(|share| decibels(share + 5e-5) / 10.0);
    let texture = target.texture.0.iter().flatten().copied();
    let rest =
        [outline, contacts, attacks, glides, rhythm].into_iter().flat_map(|cues| cues(target));
    colour.chain(texture).chain(rest).collect()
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
fn contacts(target: &Target) -> Vec<f32> {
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

/// The frames in which it sounds.
fn length(target: &Target) -> usize {
    ((target.seconds * FRAME_RATE) as usize).clamp(1, target.heard.bands.frames.len())
}

/// For the bass, the middle and the treble, at three paces: how far the level moves, whether it rises faster than
/// it falls, and how much of the time it is low.
fn attacks(target: &Target) -> Vec<f32> {
    const REACHES: [usize; 3] = [1, 6, 30];
    const DEEPEST_DB: f32 = -35.0;
    let mut cues = Vec::new();
    for bands in [0..6, 6..11, 11..BANDS] {
        let envelope = target.heard.bands.envelope(bands);
        for reach in REACHES {
            let powers = smoothed(&envelope, reach);
            let top = powers.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
            let levels =
                Vec::from_iter(powers.iter().map(|own| decibels(own / top).max(DEEPEST_DB)));
            let steps = levels.iter().zip(&levels[2 * reach..]).map(|(early, late)| late - early);
            let steps = Vec::from_iter(steps.take(length(target)));
            let moment =
                |order: i32| mean(&Vec::from_iter(steps.iter().map(|step| step.powi(order))));
            let deviation = (moment(2) + 0.1).sqrt();
            cues.extend([deviation.ln(), (moment(3) / deviation.powi(3)).asinh()]);
            cues.push(quantile(levels[..length(target)].into(), 0.5) / 10.0);
        }
    }
    cues
}

/// At two paces: how broad its colour is, how far that moves, and whether it is brighter when it is louder.
fn glides(target: &Target) -> Vec<f32> {
    const FRAMES: [usize; 2] = [8, 60];
    let at = |frames: usize| {
        let moment = |frames: &[[f32; BANDS]]| {
            let powers: [f32; BANDS] =
                std::array::from_fn(|band| frames.iter().map(|own| own[band]).sum());
            let whole = powers.iter().sum::<f32>() + 1e-9;
            let centre = (0..BANDS).map(|band| band as f32 * powers[band] / whole).sum::<f32>();
            let entropy = powers.iter().map(|own| -own / whole * (own / whole + 1e-9).ln()).sum();
            [whole.sqrt(), centre, entropy, decibels(whole) / 10.0]
        };
        let moments = Vec::from_iter(target.heard.bands.frames.chunks(frames).map(moment));
        let weights = moments.iter().map(|own| own[0]).sum::<f32>();
        let average = |of: &dyn Fn(&[f32; 4]) -> f32| {
            moments.iter().map(|own| own[0] * of(own)).sum::<f32>() / weights
        };
        let [centre, entropy, level] = [1, 2, 3].map(|part| average(&|own| own[part]));
        let spread = (average(&|own| (own[1] - centre).powi(2)) + 0.01).sqrt();
        [
            centre,
            entropy,
            spread.ln(),
            average(&|own| (own[1] - centre) * (own[3] - level)) / spread,
        ]
    };
    FRAMES.map(at).concat()
}

/// The slow beat of steps, strokes or ticks, and how early its loudest moment comes.
fn rhythm(target: &Target) -> Vec<f32> {
    let beat = target.stride();
    let level = target.heard.level(10);
    let loudest = (0..level.len()).max_by(|&a, &b| level[a].total_cmp(&level[b])).unwrap_or(0);
    vec![beat.clarity, beat.clarity * (beat.length + 1.0).ln(), (loudest as f32 + 10.0).ln()]
}
