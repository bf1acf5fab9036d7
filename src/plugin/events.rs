//! From a host's events to the engine, and word back of the notes that have ended.

use crate::{
    controls::Control,
    engine::{Engine, Gesture, Note, VOICES},
};
use arrayvec::ArrayVec;
use nice_plug::{
    midi::{Channel, Key, MidiResult, VoiceID},
    prelude::NoteEvent,
};

/// The notes that the host has named. It modulates each until told that it has ended.
#[derive(Default)]
pub struct Named(ArrayVec<Note, { 16 * VOICES }>);

impl Named {
    pub fn obey(&mut self, engine: &mut Engine, event: NoteEvent<()>) {
        use NoteEvent::*;
        match event {
            NoteOn { voice_id, channel, key, velocity, .. } if velocity > 0.0 => {
                let (channel, key) =
                    (channel.number().unwrap_or(0) % 16, key.number_or_middle_c().min(127));
                let note = Note { channel, key, id: voice_id.id() };
                engine.start(note, velocity);
                if note.id.is_some() {
                    let _ = self.0.try_push(note);
                }
            }
            // As in MIDI, a note-on with no velocity is a note-off.
            NoteOn { voice_id, channel, key, .. } | NoteOff { voice_id, channel, key, .. } => {
                engine.release(at(voice_id, channel, key));
            }
            Choke { voice_id, channel, key, .. } => engine.choke(at(voice_id, channel, key)),
            PolyPressure { voice_id, channel, key, pressure, .. } => {
                engine.gesture(at(voice_id, channel, key), |own| own.pressure = pressure);
            }
            PolyVolume { voice_id, channel, key, gain, .. } => {
                engine.gesture(at(voice_id, channel, key), |own| {
                    own.volume = Gesture::decibels(gain)
                });
            }
            // Hosts rest this one at 0, so it can only add.
            PolyExpression { voice_id, channel, key, expression: amount, .. }
            | PolyVibrato { voice_id, channel, key, vibrato: amount, .. } => {
                engine.gesture(at(voice_id, channel, key), |own| own.wheel = amount);
            }
            PolyPan { voice_id, channel, key, pan, .. } => {
                engine.gesture(at(voice_id, channel, key), |own| own.pan = pan);
            }
            PolyTuning { voice_id, channel, key, tuning, .. } => {
                engine.gesture(at(voice_id, channel, key), |own| own.semitones = tuning);
            }
            PolyBrightness { voice_id, channel, key, brightness, .. } => {
                engine
                    .gesture(at(voice_id, channel, key), |own| own.slide = 2.0 * brightness - 1.0);
            }
            PolyModulation { voice_id, poly_modulation_id, normalized_offset, .. } => {
                if let Some(&control) = Control::ALL.get(poly_modulation_id as usize) {
                    let offset = Some(normalized_offset);
                    engine.express(
                        |note| note.id == Some(voice_id),
                        |own| own.modulation.set(control, offset),
                    );
                }
            }
            _ => {
                if let Some(MidiResult::Basic(message)) = event.as_midi() {
                    engine.midi(message);
                }
            }
        }
    }

    pub fn report_ended(
        &mut self,
        engine: &Engine,
        timing: u32,
        mut tell: impl FnMut(NoteEvent<()>),
    ) {
        self.0.retain(|&mut note| {
            let (channel, key) = (Channel::Number(note.channel), Key::Number(note.key));
            let voice_id = note.id.map_or(VoiceID::Wildcard, VoiceID::ID);
            let playing = engine.is_playing(note);
            if !playing {
                tell(NoteEvent::VoiceTerminated { timing, voice_id, channel, key });
            }
            playing
        });
    }
}

/// CLAP lets any part of a note's address be a wildcard.
fn at(id: VoiceID, channel: Channel, key: Key) -> impl Fn(Note) -> bool {
    move |note| {
        id.id().is_none_or(|wanted| note.id.map_or(key.number().is_some(), |own| own == wanted))
            && channel.number().is_none_or(|channel| channel == note.channel)
            && key.number().is_none_or(|key| key == note.key)
    }
}
