//! A twin's listed contacts: when the recording is struck, and how hard.

use super::target::{Heard, Target};
use crate::analysis::hearing::{
    BANDS, Cochleagram, FRAME_RATE, contact_times, mean, onsets, quantile,
};

/// The seconds over which a contact's strength is heard, and a drop's with its bubble.
pub const CONTACT_SECONDS: f32 = 0.007;
pub const DROP_SECONDS: f32 = 0.07;

/// The seconds and the strength of each contact, from the first and against the hardest.
pub fn contacts(samples: &[f32], heard: &Cochleagram) -> Vec<[f32; 2]> {
    const FAINTEST: f32 = 0.004;
    let times = with_thuds(contact_times(samples), heard);
    let nexts = times.iter().skip(1).chain([&f32::MAX]);
    let contact = |(&time, &next): (&f32, &f32)| {
        [time, strength(heard, time, CONTACT_SECONDS.min(next - time))]
    };
    listed(times.iter().zip(nexts).map(contact).collect(), FAINTEST)
}

/// The same for drops. A drop's bubble and its droplets come after its tick, and are not listed.
pub fn drops(samples: &[f32], heard: &Cochleagram) -> Vec<[f32; 2]> {
    const FAINTEST: f32 = 0.06;
    const DROPLETS_SECONDS: f32 = 0.3;
    const DROPLET_SHARE: f32 = 0.25;
    let mut found: Vec<[f32; 2]> = Vec::new();
    for time in with_thuds(contact_times(samples), heard) {
        let own = strength(heard, time, DROP_SECONDS);
        let is_its = |&[before, strength]: &[f32; 2]| {
            time - before < DROP_SECONDS && own < strength / DROPLET_SHARE
                || time - before < DROPLETS_SECONDS && own < DROPLET_SHARE * strength
        };
        if !found.last().is_some_and(is_its) {
            found.push([time, own]);
        }
    }
    listed(found, FAINTEST)
}

/// Those that are above the `faintest` share of the hardest, from the first and against the hardest.
fn listed(mut found: Vec<[f32; 2]>, faintest: f32) -> Vec<[f32; 2]> {
    const MOST: usize = 300;
    let hardest = found.iter().map(|contact| contact[1]).fold(f32::MIN_POSITIVE, f32::max);
    found.retain(|contact| contact[1] > faintest * hardest);
    found.truncate(MOST);
    let Some(&[first, _]) = found.first() else { return vec![[0.0, 1.0]] };
    let rounded = |[time, strength]: [f32; 2]| {
        [(1e4 * (time - first)).round() / 1e4, (1e3 * strength / hardest).round() / 1e3]
    };
    found.into_iter().map(rounded).collect()
}

/// Adds the contacts that are too dull to splatter, and so are heard only as a rise in the lower bands.
fn with_thuds(mut times: Vec<f32>, heard: &Cochleagram) -> Vec<f32> {
    /// The lower bands answer slowly, and a wall sends a contact back soon after it.
    const APART_SECONDS: f32 = 0.04;
    /// Partials that beat rise too, but not to so many times the power that they had a moment ago.
    const LEAST_RISE: f32 = 2.0;
    const MOMENT_FRAMES: usize = 20;
    let power = heard.envelope(0..BANDS);
    let is_new = |time: &f32| {
        let (before, after) = power.split_at(((time * FRAME_RATE) as usize).min(power.len()));
        let before = &before[before.len().saturating_sub(MOMENT_FRAMES)..];
        mean(&after[..MOMENT_FRAMES.min(after.len())]) > LEAST_RISE * mean(before)
            && times.iter().all(|other| (time - other).abs() > APART_SECONDS)
    };
    let thuds: Vec<_> = onsets(heard).iter().map(|onset| onset.time).filter(is_new).collect();
    times.extend(thuds);
    times.sort_by(f32::total_cmp);
    times
}

/// The amplitude that is added over `length` seconds from `time`. One that is lost in the
/// ring of the last still stood out in some band, and is given a share of that ring.
fn strength(heard: &Cochleagram, time: f32, length: f32) -> f32 {
    /// A contact's time is that of its full height.
    const RISING_SECONDS: f32 = 0.001;
    const LEAST_SHARE: f32 = 0.01;
    let frame = |time: f32| ((time * FRAME_RATE) as usize).min(heard.frames.len());
    let from = time - RISING_SECONDS;
    let power = |from: f32, band: usize| {
        let frames = &heard.frames[frame(from)..frame(from + length)];
        frames.iter().map(|frame| frame[band]).sum::<f32>() / frames.len().max(1) as f32
    };
    let added = |band: usize| {
        let after = power(from, band);
        (after - power(from - length, band)).max(LEAST_SHARE * after)
    };
    (0..BANDS).map(added).sum::<f32>().sqrt()
}

/// Whether there are many `contacts`, and the last third are nearly as strong as the first.
pub fn is_steady(contacts: &[[f32; 2]]) -> bool {
    const MANY: usize = 12;
    const NEARLY: f32 = 0.6;
    let third = contacts.len() / 3;
    let [first, last] = [&contacts[..third], &contacts[contacts.len() - third..]]
        .map(|part| quantile(part.iter().map(|contact| contact[1]).collect(), 0.5));
    contacts.len() >= MANY && last > NEARLY * first
}

/// Moves each contact's strength to the target's, from what it was over so many `seconds` in some `takes`.
pub fn correct_strengths(
    contacts: &mut [[f32; 2]],
    target: &Target,
    takes: &[Heard],
    seconds: f32,
) {
    /// A take's contacts may be this many frames late.
    const LATE_FRAMES: usize = 5;
    let length = (seconds * FRAME_RATE) as usize + LATE_FRAMES;
    const MOST_FACTOR: f32 = 2.0;
    /// A part of the way, since a strength differs from take to take.
    const EXPONENT: f32 = 0.4;
    const STRENGTHS: [f32; 2] = [0.002, 3.0];
    let [wanted, made]: [Vec<_>; 2] = [std::slice::from_ref(&target.heard), takes]
        .map(|all| all.iter().map(|heard| heard.bands.envelope(0..BANDS)).collect());
    for [time, strength] in contacts {
        let from = (*time * FRAME_RATE) as usize;
        let power = |envelopes: &[Vec<f32>]| {
            let after =
                envelopes.iter().flat_map(|envelope| envelope.iter().skip(from).take(length));
            after.sum::<f32>() / envelopes.len() as f32 + f32::MIN_POSITIVE
        };
        let factor =
            (power(&wanted) / power(&made)).powf(EXPONENT).clamp(1.0 / MOST_FACTOR, MOST_FACTOR);
        *strength =
            (1000.0 * (*strength * factor).clamp(STRENGTHS[0], STRENGTHS[1])).round() / 1000.0;
    }
}
