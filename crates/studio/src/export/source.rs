//! The audio that plays a take through the effect.

use crate::import::audio::Input;
use engine::{
    error::Result,
    params::{Control, Use},
    resonator::{BLOCK, read_between},
};
use instrument::{Effect, Engine, Traced};
use preset::Preset;
use serde::{Deserialize, Serialize};
use std::{
    path::{Component, Path, PathBuf},
    sync::Arc,
};
use xxhash_rust::xxh3::Xxh3Default;

/// A take stores the file's name, and none of its sound.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Source {
    pub name: String,
    #[serde(skip)]
    input: Arc<Input>,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self> {
        // A take is delivered to others, who are not to learn what folders its maker has.
        let stays_within =
            path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        let name = if stays_within { path.to_string_lossy().into() } else { files::name_of(path) };
        Ok(Self { name, input: Input::open(path)?.into() })
    }

    /// Where the file of one that comes from the `take` may be: as it was named, or beside that.
    pub fn places(&self, take: &Path) -> [PathBuf; 2] {
        let named = PathBuf::from(&self.name);
        let beside = take.with_file_name(files::name_of(&named));
        [named, beside]
    }

    /// A hash of its sound, which new tags leave as it is.
    pub fn fingerprint(&self) -> String {
        let mut hash = Xxh3Default::new();
        hash.update(&self.rate().to_le_bytes());
        for block in self.input.channels.iter().flat_map(|channel| channel.chunks(1 << 12)) {
            hash.update(
                Vec::from_iter(block.iter().map(|sample| sample.to_le_bytes())).as_flattened(),
            );
        }
        format!("{:016x}", hash.digest())
    }

    /// One that comes from an exported take has yet to be opened.
    pub fn is_open(&self) -> bool {
        self.input.frames() > 0
    }

    pub fn rate(&self) -> u32 {
        self.input.rate
    }

    /// Its length in samples at this `rate`.
    pub fn length(&self, rate: u32) -> u64 {
        (self.input.frames() as u64 * u64::from(rate)).div_ceil(self.rate().max(1).into())
    }

    pub fn is_silent(&self) -> bool {
        !self.input.channels.iter().flatten().any(|sample| sample.is_normal())
    }

    pub fn has_faults(&self) -> bool {
        self.input.channels.iter().flatten().any(|sample| !sample.is_finite())
    }

    /// Fills left and right from the sample `from` on, at this `rate`. Silence follows its end.
    pub fn read(&self, from: u64, rate: u32, channels: [&mut [f32]; 2]) {
        let step = f64::from(self.rate()) / f64::from(rate);
        for (out, own) in channels.into_iter().zip(self.input.channels.iter().cycle()) {
            for (sample, index) in out.iter_mut().zip(from..) {
                *sample = read_between(own, index as f64 * step, step as f32);
            }
        }
    }

    /// What it does to this `sound` as a Move.
    pub fn trace(&self, sound: &Preset) -> Result<Vec<Traced>> {
        const RATE: u32 = 48_000;
        // Only the input is listened to, so no voice is needed.
        let mut engine = Engine::with_voices(sound, RATE as f32, 0)?;
        engine.set(Control::As, Use::Move.into());
        let (mut effect, mut trace) = (Effect::new(&engine), Vec::new());
        let [mut left, mut right] = [[0.0; BLOCK]; 2];
        for from in (0..self.length(RATE)).step_by(BLOCK) {
            self.read(from, RATE, [&mut left, &mut right]);
            effect.process(&mut engine, &mut left, &mut right);
            trace.extend(effect.trace.drain(..));
        }
        Ok(trace)
    }
}
