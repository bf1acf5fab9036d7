//! Improving a draft: by CMA-ES for its knobs, and by direct correction for its colour and its swell.

use super::{
    draft::Draft,
    target::{Heard, Target},
};
use crate::threads::Watch;
use cmaes::{CMAESOptions, DVector};
use engine::{
    error::{Error, Result},
    params::Mode,
};
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError, RwLock};

/// The search hears only takes from this one on, so those that a user renders are new to it.
pub const FIRST_TAKE: u32 = 9000;

/// A draft, and how far it is from the target.
pub struct Trial {
    pub draft: Draft,
    pub distance: f32,
}

impl Trial {
    /// Corrects the draft's colour so many times, and then measures it.
    pub fn quick(mut draft: Draft, target: &Target, corrections: u32) -> Self {
        let corrections = match (&draft.voicing, &draft.sound.design().table) {
            (Some(_), _) => corrections,
            (None, fitted) => u32::from(fitted.is_none()),
        };
        for take in 0..corrections {
            let heard = draft.hear(target, FIRST_TAKE + take);
            draft.correct_colour(target, [&heard.spectrum], 1.0);
        }
        let distance = judged(&draft, target, &draft.hear(target, FIRST_TAKE + corrections));
        Self { draft, distance }
    }

    /// Corrects its colour and its swell in so many `rounds`, and measures it over several takes. A
    /// round that does harm is undone.
    pub fn settled(mut draft: Draft, target: &Target, rounds: u32, watch: Watch) -> Result<Self> {
        const TAKES: u32 = 2;
        /// The share by which a distance differs from one pair of takes to the next.
        const LUCK: f32 = 0.04;
        const CORRECTION: f32 = 0.85;
        let mut best: Option<Self> = None;
        for round in 0..=rounds {
            watch(round as f32 / (rounds + 1) as f32)?;
            let hear = |take: u32| draft.hear(target, FIRST_TAKE + TAKES * round + take);
            let takes: Vec<_> = (0..TAKES).into_par_iter().map(hear).collect();
            let distance =
                takes.iter().map(|take| target.distance(take)).sum::<f32>() / TAKES as f32;
            best.take_if(|best| distance < best.distance * (1.0 + LUCK));
            best.get_or_insert_with(|| Self { draft: draft.clone(), distance });
            draft.correct_colour(target, takes.iter().map(|take| &take.spectrum), CORRECTION);
            draft.correct_swell(target, &takes);
        }
        best.ok_or(Error::new("nothing was heard"))
    }
}

/// A table can still make up much of a wrong colour, so that counts for less.
fn judged(draft: &Draft, target: &Target, heard: &Heard) -> f32 {
    const CORRECTABLE: f32 = 0.4;
    let distance = target
        .distance_if_corrected(heard, if draft.voicing.is_some() { CORRECTABLE } else { 0.0 });
    if distance.is_finite() { distance } else { f32::MAX }
}

/// Each generation is heard in another take, and the result is the middle of the last, so no lucky
/// take can win. The table follows the better half of each generation. There is time for as many
/// candidates as suit a recording of so many `seconds`.
pub fn search(start: Draft, target: &Target, seconds: f32, watch: Watch) -> Result<Draft> {
    const POPULATION: usize = 10;
    const FIRST_STEP: f64 = 0.2;
    const SEED: u64 = 17;
    /// For the square of how far a candidate lies outside the knobs' ranges.
    const OUTSIDE_COST: f64 = 0.5;
    const CORRECTION: f32 = 0.6;
    let places: Vec<_> =
        start.knobs.iter().map(|knob| f64::from(knob.place(start.get(knob.0)))).collect();
    let generations = trials(start.mode(), target, seconds) as u32 / POPULATION as u32;
    let (present, tried) = (RwLock::new((start, FIRST_TAKE)), Mutex::new(Vec::new()));
    let cost = |places: &DVector<f64>| {
        let (draft, take) = &*present.read().unwrap_or_else(PoisonError::into_inner);
        let heard = draft.turned(places.as_slice()).hear(target, *take);
        let outside: f64 = places.iter().map(|place| (place - place.clamp(0.0, 1.0)).powi(2)).sum();
        let cost = f64::from(judged(draft, target, &heard)) + OUTSIDE_COST * outside;
        tried.lock().unwrap_or_else(PoisonError::into_inner).push((cost, heard.spectrum));
        cost
    };
    let options = CMAESOptions::new(places, FIRST_STEP).population_size(POPULATION).seed(SEED);
    let mut optimiser = options
        .build(cost)
        .map_err(|error| Error::new(format!("the search cannot start: {error:?}")))?;
    for generation in 0..generations {
        watch(generation as f32 / generations as f32)?;
        if optimiser.next_parallel().is_some() {
            break;
        }
        let mut tried = std::mem::take(&mut *tried.lock().unwrap_or_else(PoisonError::into_inner));
        tried.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (draft, take) = &mut *present.write().unwrap_or_else(PoisonError::into_inner);
        draft.correct_colour(
            target,
            tried.iter().take(POPULATION / 2).map(|trial| &trial.1),
            CORRECTION,
        );
        *take += 1;
    }
    let (draft, _) = &*present.read().unwrap_or_else(PoisonError::into_inner);
    Ok(draft.turned(optimiser.mean().as_slice()))
}

/// How many candidates there is time for. It is counted and not timed, so a busy computer gives the
/// same result.
fn trials(mode: Mode, target: &Target, seconds: f32) -> usize {
    const SAMPLES_A_SECOND: f32 = 2.2e6;
    const FEWEST: usize = 60;
    const MOST: usize = 300;
    // What a second costs to render and to hear, against a Scrape's.
    let cost = match mode {
        Mode::Scrape => 1.0,
        Mode::Roll | Mode::Drip => 0.8,
        Mode::Impact | Mode::Bounce | Mode::Break | Mode::Machine => 0.55,
    };
    ((SAMPLES_A_SECOND * seconds / cost / target.samples as f32) as usize).clamp(FEWEST, MOST)
}
