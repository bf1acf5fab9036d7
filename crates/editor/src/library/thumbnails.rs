//! The small pictures in a list. Each is rendered when its row first shows.

use super::filter::favourite_key;
use crate::{
    preview,
    wave::Wave,
    worker::{Wanted, Worker},
};
use egui::Context;
use engine::error::Result;
use preset::Preset;
use std::collections::HashMap;

#[derive(Default)]
pub struct Thumbnails {
    worker: Worker<(String, Wave)>,
    drawn: HashMap<String, Wave>,
}

/// What a preset from the list sounds like by itself.
pub fn render(preset: &Preset, wanted: &Wanted) -> Result<Vec<f32>> {
    let mut sound = Preset::default();
    sound.load(preset.whole()?);
    let key = sound.kit.first().map_or(60, |part| part.keying.root());
    Ok(preview::render(&sound, key, None, wanted))
}

impl Thumbnails {
    pub fn of(&mut self, preset: &Preset, window: &Context) -> Option<&Wave> {
        const COLUMNS: usize = 48;
        self.drawn.extend(self.worker.take(window));
        let key = favourite_key(preset);
        if !self.drawn.contains_key(&key) && !self.worker.is_busy() {
            let (key, preset) = (key.clone(), preset.clone());
            self.worker.submit(move |wanted| {
                (key, Wave::of(&render(&preset, wanted).unwrap_or_default(), COLUMNS))
            });
        }
        self.drawn.get(&key)
    }

    /// For those that may have been saved anew.
    pub fn forget<'a>(&mut self, presets: impl Iterator<Item = &'a Preset>) {
        self.worker.cancel();
        presets.for_each(|preset| drop(self.drawn.remove(&favourite_key(preset))));
    }
}
