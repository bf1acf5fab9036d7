//! The instrument.

use crate::{Control, Error, Preset};

/// The instrument: 64 voices of one sound or one kit, in stereo.
///
/// Events take effect at the next sample that [`process`](Self::process) writes, so to place one
/// inside a buffer, process the buffer in two parts. The samples do not depend on how it is divided.
pub struct Engine(instrument::Engine);

impl Engine {
    /// An engine that plays `preset` at `rate` samples a second.
    pub fn new(preset: &Preset, rate: f32) -> Result<Self, Error> {
        instrument::Engine::new(&preset.0, rate).map(Self)
    }

    /// Changes the whole sound, or with a material preset only its body. What only rings is left
    /// to die away, and what still moves carries on with the new body, or fades if the new sound has
    /// another mode.
    ///
    /// This allocates and frees. A material puts an end to a kit.
    pub fn load(&mut self, preset: &Preset) {
        self.0.load(&preset.0);
    }

    /// Moves a control. Sounding notes glide to the new value. A value out of range becomes the
    /// nearest in range, and NaN is ignored.
    pub fn set(&mut self, control: Control, value: f32) {
        self.0.set(control, value);
    }

    /// A control's value, in its own unit.
    pub fn get(&self, control: Control) -> f32 {
        self.0.get(control)
    }

    /// Starts a note. Key 60 is the sound as set, and `velocity`, from 0 to 1, scales Speed.
    /// In a kit, the key chooses the sounds.
    pub fn note_on(&mut self, key: u8, velocity: f32) {
        self.0.note_on(key, velocity);
    }

    /// Ends the notes on this key. They ring out.
    pub fn note_off(&mut self, key: u8) {
        self.0.note_off(key);
    }

    /// Drops everything that sounds, and goes back to the start of the timeline.
    pub fn reset(&mut self) {
        self.0.reset();
    }

    /// Overwrites both channels with the next samples, which lie within ±1. If their lengths
    /// differ, the rest of the longer is silence.
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.0.process(left, right);
    }

    /// Whether the output is exactly 0, and will stay so until the next note.
    pub fn is_idle(&self) -> bool {
        self.0.is_idle()
    }

    /// How many voices are in use.
    pub fn voices(&self) -> usize {
        self.0.voices()
    }

    /// How many partials are being computed in all voices, which is what processing time goes with.
    pub fn partials(&self) -> usize {
        self.0.partials()
    }
}
