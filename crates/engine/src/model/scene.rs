//! All that an event knows of the world during one block.

use super::striker::StrikerBodies;
use crate::{
    body::{Body, Surface},
    params::{Control, Gesture, Values},
    random::{NoteSeed, Random, Stream},
    resonator::BLOCK,
};
use std::ops::Index;

/// Index it with a [`Control`] for that control's value.
pub struct Scene<'a> {
    pub body: &'a Body,
    /// What it lands on or moves over, in place of the event's own striker.
    pub surface: Option<&'a Surface>,
    pub strikers: &'a StrikerBodies,
    /// The controls, with the key, the velocity and the surface applied.
    pub values: &'a Values,
    /// Whether any value may differ from the last block's.
    pub changed: bool,
    pub seed: NoteSeed,
    /// Whether the key, the pedal or a gesture still holds the note.
    pub held: bool,
    /// Whether Speed is being moved, by a curve or by hand, so that an event need not make a movement of its own.
    pub steered: bool,
    /// The gesture that it plays, which has already moved the controls.
    pub gesture: Option<&'a Gesture>,
    /// The gesture's listed contacts that it has come to with this block: their seconds and strengths.
    pub passed: &'a [[f32; 2]],
    /// Seconds from the note to the start of this block.
    pub time: f64,
    /// Seconds a sample.
    pub period: f32,
    /// If the sound is to be cut into a loop, that loop's length in seconds. The sound then neither
    /// slows, fills nor passes by.
    pub looped: Option<f32>,
}

impl Index<Control> for Scene<'_> {
    type Output = f32;

    fn index(&self, control: Control) -> &f32 {
        &self.values[control]
    }
}

impl<'a> Scene<'a> {
    /// The start of a held note that has no gesture and no surface.
    pub fn still(body: &'a Body, values: &'a Values, seed: NoteSeed, rate: f32) -> Self {
        let (strikers, period) = (StrikerBodies::get(), 1.0 / rate);
        Self {
            body,
            surface: None,
            strikers,
            values,
            changed: true,
            seed,
            held: true,
            steered: false,
            gesture: None,
            passed: &[],
            time: 0.0,
            period,
            looped: None,
        }
    }

    /// Seconds a block.
    pub fn span(&self) -> f32 {
        BLOCK as f32 * self.period
    }

    /// How far into this block `time` lies, in seconds, if it lies before the end.
    pub fn delay_to(&self, time: f64) -> Option<f32> {
        let delay = (time - self.time).max(0.0) as f32;
        (delay < self.span()).then_some(delay)
    }

    /// The sample that lies `delay` seconds into this block.
    pub fn sample_at(&self, delay: f32) -> usize {
        ((delay / self.period) as usize).min(BLOCK - 1)
    }

    /// One of this note's streams of random numbers, from its start.
    pub fn random(&self, stream: Stream) -> Random {
        self.seed.random(stream)
    }
}
