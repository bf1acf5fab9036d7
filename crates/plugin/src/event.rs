//! What a host can do to the notes, in neither format's words.

use engine::params::Control;
use instrument::{Controllers, Engine, Note};

#[derive(Debug, Clone, Copy)]
pub enum Event {
    NoteOn {
        note: Note,
        velocity: f32,
        semitones: f32,
    },
    /// Ends the oldest note at the address.
    NoteOff(Address),
    AllOff(Address),
    Choke(Address),
    Express(Address, Expression, f32),
    /// By a share of the knob's travel, for the note of this id or else for all.
    Modulate(Control, Option<i32>, f32),
    Midi([u8; 3]),
}

/// Chooses notes. A part that is left out matches any.
#[derive(Debug, Clone, Copy, Default)]
pub struct Address {
    pub id: Option<i32>,
    pub channel: Option<u8>,
    pub key: Option<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Expression {
    /// An amplitude, where 1 is as set.
    Volume,
    /// In semitones.
    Tuning,
    /// From 0 to 1, where ½ is as set.
    Pan,
    Brightness,
    /// From 0 to 1, where 0 is as set.
    Wheel,
    Pressure,
}

impl Address {
    /// A note that came with no id is known by its key.
    pub fn has(self, note: Note) -> bool {
        self.id.is_none_or(|id| note.id.map_or(self.key.is_some(), |own| own == id))
            && self.channel.is_none_or(|channel| channel == note.channel)
            && self.key.is_none_or(|key| key == note.key)
    }
}

impl Event {
    pub fn play(self, engine: &mut Engine) {
        match self {
            Self::NoteOn { note, velocity, semitones } => {
                engine.start(note, velocity);
                engine.tune_newest(if semitones.is_finite() { semitones } else { 0.0 });
            }
            Self::NoteOff(address) => engine.release_oldest(|note| address.has(note)),
            Self::AllOff(address) => engine.release(|note| address.has(note)),
            Self::Choke(address) => engine.choke(|note| address.has(note)),
            Self::Express(address, kind, value) if value.is_finite() => {
                engine.control(|note| address.has(note), |own| kind.set(own, value));
            }
            Self::Express(..) => {}
            Self::Modulate(control, None, offset) => engine.modulate(control, offset),
            Self::Modulate(control, id, offset) => {
                engine
                    .express(|note| note.id == id, |own| own.modulation.set(control, Some(offset)));
            }
            Self::Midi(message) => engine.midi(message),
        }
    }
}

impl Expression {
    fn set(self, controllers: &mut Controllers, value: f32) {
        let share = value.clamp(0.0, 1.0);
        match self {
            Self::Volume => controllers.volume = Controllers::decibels(value),
            Self::Tuning => controllers.semitones = value,
            Self::Pan => controllers.pan = 2.0 * share - 1.0,
            Self::Brightness => controllers.slide = 2.0 * share - 1.0,
            Self::Wheel => controllers.wheel = share,
            Self::Pressure => controllers.pressure = share,
        }
    }
}
