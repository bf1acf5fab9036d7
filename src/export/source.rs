//! The audio that plays a take through the effect.

use crate::{
    controls::{Control, Use},
    engine::{Effect, Engine, Traced},
    error::Result,
    import::audio::Input,
    preset::Preset,
    resonator::{FRAME, read_between},
};
use serde::{Deserialize, Serialize};
use std::{path::Path, sync::Arc};

/// A take stores the file's name as it was given, and none of its sound.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Source {
    pub name: String,
    #[serde(skip)]
    input: Arc<Input>,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self> {
        Ok(Self { name: path.to_string_lossy().into(), input: Input::open(path)?.into() })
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
        let [mut left, mut right] = [[0.0; FRAME]; 2];
        for from in (0..self.length(RATE)).step_by(FRAME) {
            self.read(from, RATE, [&mut left, &mut right]);
            effect.process(&mut engine, &mut left, &mut right);
            trace.extend(effect.trace.drain(..));
        }
        Ok(trace)
    }
}
