//! Cutting recordings into a pool of grains.

use super::strikes;
use crate::import::audio::{self, Recording};
use engine::{
    amplitude,
    body::{GrainPool, MOST_GRAINS},
    error::{Error, Result, fail, quoted},
    params::{Control, Values},
    resonator::read_between,
};
use std::{
    fs::DirEntry,
    path::{Path, PathBuf},
};

/// Seconds.
const LONGEST: f32 = 1.0;
const SHORTEST: f32 = 0.012;

/// The strongest hits of a recording, which are to sound as they are at these `values`.
pub fn from_recording(recording: &Recording, values: &Values) -> Result<GrainPool> {
    let mut found = strikes::find(recording, 7.0, 30.0, SHORTEST)?;
    // A hit that the next one cuts off has lost its ring.
    let worth = |strike: &strikes::Strike| {
        strike.peak * (strike.span.len() as f32 / recording.rate).min(0.1)
    };
    found.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
    let least = 0.03 * found.first().map_or(0.0, worth);
    found.retain(|strike| worth(strike) >= least);
    let rate = recording.rate.min(96_000.0);
    pool(
        found.iter().take(MOST_GRAINS).map(|strike| grain(recording, strike, rate)).collect(),
        rate,
        values,
    )
}

/// The cleanest hit of each recording in a folder, and words on any files that were passed over.
pub fn from_folder(
    folder: &Path,
    values: &Values,
    wanted: &dyn Fn() -> bool,
) -> Result<(GrainPool, Option<String>)> {
    const RATE: f32 = 48_000.0;
    let entries = std::fs::read_dir(folder)
        .map_err(|error| Error::new(format!("cannot open {}: {error}", folder.display())))?;
    let is_hidden = |entry: &DirEntry| entry.file_name().as_encoded_bytes().starts_with(b".");
    let mut paths: Vec<_> =
        entries.flatten().filter(|entry| !is_hidden(entry)).map(|entry| entry.path()).collect();
    paths.sort();
    let (paths, mut passed): (Vec<_>, Vec<_>) =
        paths.into_iter().partition(|path| audio::is_recording(path));
    let hit = |path: &Path| {
        let recording = Recording::open(path, wanted)?;
        let (found, cleanest) =
            strikes::for_fitting(&recording).map_err(|error| error.at(path.display()))?;
        Ok(grain(&recording, &found[cleanest], RATE))
    };
    let (mut grains, mut first_fault) = (Vec::new(), None);
    for path in &paths {
        match hit(path) {
            Ok(_) if grains.len() == MOST_GRAINS => break,
            Ok(grain) => grains.push(grain),
            Err(error) if !wanted() => return Err(error),
            Err(error) => {
                first_fault.get_or_insert(error);
                passed.push(path.clone());
            }
        }
    }
    let count = paths.iter().filter(|path| !passed.contains(path)).count();
    match first_fault {
        Some(error) if count == 0 => Err(error),
        _ if !(1..=MOST_GRAINS).contains(&count) => {
            fail!("{} holds {count} recordings; a pool takes 1 to {MOST_GRAINS}", folder.display())
        }
        _ => Ok((pool(grains, RATE, values)?, passed_over(passed))),
    }
}

fn passed_over(mut paths: Vec<PathBuf>) -> Option<String> {
    const MOST_NAMED: usize = 6;
    paths.sort();
    let name = |path: &PathBuf| quoted(&path.file_name().unwrap_or_default().to_string_lossy());
    let names = paths.iter().take(MOST_NAMED).map(name).reduce(|all, name| all + ", " + &name)?;
    let more = match paths.len().saturating_sub(MOST_NAMED) {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    Some(
        Error::new(format!("passed over {names}{more}, in which no sound could be read"))
            .to_string(),
    )
}

fn pool(mut grains: Vec<Vec<f32>>, rate: f32, values: &Values) -> Result<GrainPool> {
    grains.retain(|grain| grain.len() as f32 > 0.5 * SHORTEST * rate);
    if grains.is_empty() {
        fail!("there is no hit long enough to be a grain; each needs at least 12 ms");
    }
    Ok(GrainPool { grains, rate, material: values[Control::Material], size: values[Control::Size] })
}

/// A strike at `rate`, faded at both ends, with a peak of 1 and the steps of a 16-bit file.
fn grain(recording: &Recording, strike: &strikes::Strike, rate: f32) -> Vec<f32> {
    let lead = (0.0005 * recording.rate) as usize;
    let from = strike.span.start.saturating_sub(lead);
    let source = &recording.samples[from..strike
        .span
        .end
        .saturating_sub(lead)
        .clamp(from, from + (LONGEST * recording.rate) as usize)];
    let source = &source
        [..source.iter().rposition(|sample| sample.abs() > 0.003 * strike.peak).unwrap_or(0)];
    let step = f64::from(recording.rate / rate);
    let length = (source.len() as f64 / step) as usize;
    let attack = (strike.span.start - from) as f32 / step as f32;
    let faded = |index: usize| {
        let fade = ((index as f32 + 1.0) / (attack + 1.0)).min(1.0)
            * ((length - index) as f32 / (0.3 * length as f32)).min(1.0);
        fade * read_between(source, index as f64 * step, step as f32)
    };
    let samples: Vec<_> = (0..length).map(faded).collect();
    let peak = amplitude::peak(&samples).max(1e-20);
    samples
        .into_iter()
        .map(|sample| (sample / peak * GrainPool::FULL_SCALE).round() / GrainPool::FULL_SCALE)
        .collect()
}
