//! The view's slow work, which runs on its worker.

use super::comparison::Comparison;
use crate::{
    preview::{RATE, render},
    worker::Wanted,
};
use engine::{body::GrainPool, error::Result, events::Event};
use preset::Preset;
use std::sync::Arc;
use studio::{
    analysis::{Fit, Options, Twin},
    import::audio::Recording,
};

pub enum Done {
    /// With its name.
    Opened(String, Arc<Recording>),
    Fitted(Arc<Fit>),
    /// With what was read.
    Compared(Box<Comparison>, Box<Preset>, String),
    /// With its event and then the next best, and where its stretch begins.
    Matched(Box<Comparison>, Box<Preset>, Vec<Event>, f32),
    /// With words on any files that were passed over.
    Cut((GrainPool, Option<String>)),
}

pub fn fit(recording: &Recording, strike: Option<usize>, wanted: &Wanted) -> Result<Done> {
    Fit::new(recording, strike, &|share| wanted.goes_on(share)).map(|fit| Done::Fitted(fit.into()))
}

/// With the `fit`'s strongest `partials`.
pub fn compare(fit: &Fit, partials: usize) -> Result<Done> {
    let preset = fit.preset(partials);
    let render = fit.render(&preset)?;
    let verdict = format!("The median gap between the spectrograms is {:.1} dB", fit.gap(&render));
    let comparison = Comparison::new(
        [(&fit.strike, fit.rate), (&render, fit.rate)],
        "Fit",
        verdict,
        fit.warning(),
    );
    Ok(Done::Compared(comparison.into(), preset.into(), fit.summary()))
}

pub fn twin(
    recording: &Recording,
    event: Option<Event>,
    start: Option<f32>,
    wanted: &Wanted,
) -> Result<Done> {
    let threads = crate::worker::spare_cores();
    let twin = Twin::of(recording, Options { event, mode: None, start, threads }, &|share| {
        wanted.goes_on(share)
    })?;
    let render = render(&twin.sound, 60, Some(twin.stretch.seconds()), wanted);
    let sounds = [(&twin.stretch.samples[..], twin.stretch.rate), (&render, RATE)];
    let comparison = Comparison::new(sounds, "Twin", twin.summary(), twin.warning());
    let events = [twin.sound.values.event()].into_iter().chain(twin.others).collect();
    Ok(Done::Matched(comparison.into(), twin.sound.into(), events, twin.start))
}
