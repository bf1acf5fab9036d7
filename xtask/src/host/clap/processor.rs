//! Blocks and events for a CLAP.

use super::offers::Offers;
use crate::host::{
    Event, Told,
    front::{Processor, Watch},
    ledger::as_audio_thread,
};
use anyhow::{Context, Result, bail};
use clack_extensions::params::PluginParams;
use clack_host::{
    events::{EventFlags, EventHeader, Match, event_types::*, spaces::CoreEventSpace as Core},
    prelude::*,
    process::PluginAudioProcessor,
    utils::{BeatTime, SecondsTime},
};

/// Room for what the plugin says in one block, so that the host allocates nothing during it.
const MOST_TOLD: usize = 1024;

pub struct Audio {
    pub processor: PluginAudioProcessor<Offers>,
    pub params: PluginParams,
    pub rate: f64,
    /// It is given a copy of what the channels hold, where the VST3 is given them in place.
    pub has_input: bool,
}

impl Audio {
    fn note(&self, output: &EventBuffer) {
        let told = output.iter().filter_map(|event| {
            Some(match event.as_core_event()? {
                Core::ParamGestureBegin(begin) => Told::Begin(begin.param_id()?.get()),
                Core::ParamValue(set) => Told::Move(set.param_id()?.get(), set.value()),
                Core::ParamGestureEnd(end) => Told::End(end.param_id()?.get()),
                Core::NoteEnd(end) => Told::NoteEnd(end.pckn().note_id.into_specific()?),
                _ => return None,
            })
        });
        self.processor.access_shared_handler(|offers| told.for_each(|told| offers.0.note(told)));
    }
}

impl Processor for Audio {
    fn process(
        &mut self,
        events: &[(u32, Event)],
        channels: &mut [&mut [f32]],
        position: Option<u64>,
        watch: Watch,
    ) -> Result<bool> {
        let (input, mut output) = (translate(events)?, EventBuffer::with_capacity(MOST_TOLD));
        let mut copies: Vec<_> = channels.iter().map(|channel| channel.to_vec()).collect();
        let [mut ports, mut input_ports] =
            [(); 2].map(|()| AudioPorts::with_capacity(channels.len(), 1));
        let fed = if self.has_input {
            channels.iter_mut().for_each(|channel| channel.fill(f32::NAN));
            let channels =
                AudioPortBufferType::f32_input_only(copies.iter_mut().map(InputChannel::variable));
            input_ports.with_input_buffers([AudioPortBuffer { latency: 0, channels }])
        } else {
            InputAudioBuffers::empty()
        };
        let buffers = AudioPortBufferType::f32_output_only(channels.iter_mut().map(|c| &mut **c));
        let mut audio =
            ports.with_output_buffers([AudioPortBuffer { latency: 0, channels: buffers }]);
        let mut transport = position.map(|position| transport(0, position as f64 / self.rate));
        // As Qtractor leaves it. SAFETY: A header is a plain C structure.
        transport.iter_mut().for_each(|blank| blank.header = unsafe { std::mem::zeroed() });
        let (processor, mut status) = (self.processor.as_started_mut()?, None);
        watch(&mut || {
            let input = input.as_input();
            let output = &mut output.as_output();
            status = as_audio_thread(|| {
                processor.process(&fed, &mut audio, &input, output, None, transport.as_ref()).ok()
            });
        });
        self.note(&output);
        Ok(status.context("the plugin failed to process")? != ProcessStatus::Sleep
            && status != Some(ProcessStatus::ContinueIfNotQuiet))
    }

    fn flush(&mut self, events: &[(u32, Event)]) -> Result<()> {
        let (input, mut output) = (translate(events)?, EventBuffer::new());
        let plugin = &mut self.processor.plugin_handle();
        as_audio_thread(|| {
            self.params.flush_active(plugin, &input.as_input(), &mut output.as_output());
        });
        self.note(&output);
        Ok(())
    }

    fn pause(&mut self) -> Result<()> {
        as_audio_thread(|| {
            self.processor.ensure_processing_stopped();
            Ok(self.processor.start_processing().map(drop)?)
        })
    }
}

impl Drop for Audio {
    fn drop(&mut self) {
        as_audio_thread(|| _ = self.processor.ensure_processing_stopped());
    }
}

pub fn translate(events: &[(u32, Event)]) -> Result<EventBuffer> {
    let named = |id: u32| Pckn { note_id: id.into(), ..Pckn::match_all() };
    let address = |key: u8| Pckn::new(0u16, 0u16, u16::from(key), Match::All);
    let both = |id: u32, key| Pckn { note_id: id.into(), ..address(key) };
    let mut into = EventBuffer::new();
    for &(time, event) in events {
        match event {
            Event::NoteOn(key, force) => into.push(&NoteOnEvent::new(time, address(key), force)),
            Event::NoteOff(key) => into.push(&NoteOffEvent::new(time, address(key), 0.0)),
            Event::Midi(message) => into.push(&MidiEvent::new(time, 0, message)),
            Event::NamedOn(id, key) => into.push(&NoteOnEvent::new(time, both(id, key), 1.0)),
            Event::NamedOff(id, key) => into.push(&NoteOffEvent::new(time, both(id, key), 0.0)),
            Event::TunedOn(key, cents) => {
                let (kind, semitones) = (NoteExpressionType::Tuning, f64::from(cents) / 100.0);
                into.push(&NoteOnEvent::new(time, address(key), 1.0));
                into.push(&NoteExpressionEvent::new(time, address(key), kind, semitones));
            }
            Event::Express(id, kind, value) => {
                into.push(&NoteExpressionEvent::new(time, named(id), kind, value))
            }
            Event::Modulate(id, note, amount) => {
                let notes = note.map_or(Pckn::match_all(), named);
                into.push(&ParamModEvent::new(time, ClapId::new(id), notes, amount));
            }
            Event::Turn(id, value) => {
                into.push(&ParamValueEvent::new(time, ClapId::new(id), Pckn::match_all(), value))
            }
            Event::Locate(seconds) => into.push(&transport(time, seconds)),
            Event::Set(name, _) => bail!("{name} has not been looked up"),
        }
    }
    Ok(into)
}

/// A transport that is playing, at this many seconds.
fn transport(time: u32, seconds: f64) -> TransportEvent {
    let (no_beats, no_seconds) = (BeatTime::from_int(0), SecondsTime::from_int(0));
    TransportEvent {
        header: EventHeader::new_core(time, EventFlags::empty()),
        flags: TransportFlags::IS_PLAYING
            | TransportFlags::HAS_SECONDS_TIMELINE
            | TransportFlags::HAS_TEMPO,
        song_pos_beats: no_beats,
        song_pos_seconds: SecondsTime::from_float(seconds),
        tempo: 120.0,
        tempo_inc: 0.0,
        loop_start_beats: no_beats,
        loop_end_beats: no_beats,
        loop_start_seconds: no_seconds,
        loop_end_seconds: no_seconds,
        bar_start: no_beats,
        bar_number: 0,
        time_signature_numerator: 4,
        time_signature_denominator: 4,
    }
}
