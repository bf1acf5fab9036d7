//! Where each layer lies in time and what it looks like, found by playing it.

use crate::{
    preview,
    session::Session,
    stillness::Stillness,
    wave::Wave,
    worker::{Wanted, Worker},
};
use egui::Ui;
use preset::Preset;

pub struct Clip {
    pub part: Option<usize>,
    /// Seconds from the note, with its layer's own `delay`.
    pub start: f32,
    pub end: f32,
    pub delay: f32,
    pub wave: Wave,
}

#[derive(Default)]
pub struct Clips {
    worker: Worker<Vec<Clip>>,
    /// Of the sound's changes, and of the key.
    stillness: Stillness<(u64, u8)>,
    pub all: Vec<Clip>,
    /// How many sounds the kit had.
    count: usize,
}

impl Clips {
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy() || self.stillness.is_waiting()
    }

    pub fn update(&mut self, ui: &Ui, session: &Session) {
        let (whole, key) = (session.whole(), session.key());
        if std::mem::replace(&mut self.count, whole.kit.len()) > whole.kit.len() {
            self.worker.cancel();
            self.all.clear();
        }
        if self.stillness.has_settled(ui, (session.changes, key)) {
            let whole = whole.clone();
            self.worker.replace(move |wanted| played(&whole.built(), key, wanted));
        }
        if let Some(clips) = self.worker.take(ui.ctx()) {
            self.all = clips;
        }
    }

    pub fn of(&self, part: Option<usize>) -> Option<&Clip> {
        self.all.iter().find(|clip| clip.part == part)
    }
}

fn played(whole: &Preset, key: u8, wanted: &Wanted) -> Vec<Clip> {
    const COLUMNS: usize = 240;
    let clip = |part: Option<usize>| {
        let samples = preview::render(&whole.clone().soloed(part.unwrap_or(0)), key, None, wanted);
        let first = samples.iter().position(|&sample| sample != 0.0).unwrap_or(0);
        let [start, end] = [first, samples.len()].map(|sample| sample as f32 / preview::RATE);
        let delay = part.map_or(0.0, |part| whole.kit[part].keying.delay);
        Clip { part, start, end, delay, wave: Wave::of(&samples[first..], COLUMNS) }
    };
    whole.layers(key).iter().map(|layer| clip(layer.part)).collect()
}
