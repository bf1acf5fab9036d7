//! Blocks, events and parameter queues for a VST3.

use super::{
    lists::{Changes, Events, Queue, pointer},
    ok,
};
use crate::host::{
    Event,
    front::{Processor, Watch},
    ledger::as_audio_thread,
};
use anyhow::{Context, Result, bail};
use clack_host::events::event_types::NoteExpressionType as Kind;
use std::collections::BTreeMap;
use vst3::{
    ComPtr, ComWrapper,
    Steinberg::Vst::{self, Event_::EventTypes_::*, NoteExpressionTypeIDs_::*, *},
};

pub struct Audio {
    pub processor: ComPtr<IAudioProcessor>,
    /// The parameter that stands in for each channel's controller.
    pub proxies: BTreeMap<(u8, u8), u32>,
    /// The expression that the plugin has for a finger's pressure.
    pub pressure: Option<u32>,
    pub rate: f64,
    /// Any input bus is given the output's own buffers.
    pub inputs: i32,
}

/// What a host makes of an [`Event`].
enum Sent {
    Event(Event_::EventTypes, Event__type0),
    Point(u32, f64),
    Nothing,
}

fn on(noteId: i32, channel: u8, key: u8, velocity: f32, tuning: f32) -> Sent {
    let (channel, pitch) = (channel.into(), key.into());
    let noteOn = NoteOnEvent { channel, pitch, tuning, velocity, length: 0, noteId };
    Sent::Event(kNoteOnEvent, Event__type0 { noteOn })
}

fn off(noteId: i32, channel: u8, key: u8) -> Sent {
    let (channel, pitch) = (channel.into(), key.into());
    let noteOff = NoteOffEvent { channel, pitch, velocity: 0.0, noteId, tuning: 0.0 };
    Sent::Event(kNoteOffEvent, Event__type0 { noteOff })
}

impl Audio {
    fn translate(&self, event: Event) -> Result<Sent> {
        Ok(match event {
            Event::NoteOn(key, velocity) => on(-1, 0, key, velocity as f32, 0.0),
            Event::NoteOff(key) => off(-1, 0, key),
            Event::NamedOn(id, key) => on(id as i32, 0, key, 1.0, 0.0),
            Event::NamedOff(id, key) => off(id as i32, 0, key),
            Event::TunedOn(key, cents) => on(-1, 0, key, 1.0, cents),
            Event::Turn(id, value) => Sent::Point(id, value),
            Event::Midi(message) => self.midi(message),
            Event::Express(id, kind, value) => {
                let (typeId, value) = match kind {
                    Kind::Volume => (kVolumeTypeID as u32, value / 4.0),
                    Kind::Pan => (kPanTypeID as u32, value),
                    Kind::Tuning => (kTuningTypeID as u32, value / 240.0 + 0.5),
                    Kind::Vibrato => (kVibratoTypeID as u32, value),
                    Kind::Expression => (kExpressionTypeID as u32, value),
                    Kind::Brightness => (kBrightnessTypeID as u32, value),
                    _ => (self.pressure.context("the plugin takes no pressure")?, value),
                };
                let noteExpressionValue =
                    NoteExpressionValueEvent { typeId, noteId: id as i32, value };
                Sent::Event(kNoteExpressionValueEvent, Event__type0 { noteExpressionValue })
            }
            Event::Set(..) | Event::Modulate(..) | Event::Locate(_) => {
                bail!("VST3 has no {event:?}")
            }
        })
    }

    fn midi(&self, [status, first, second]: [u8; 3]) -> Sent {
        let (channel, first, second) = (status & 0x0F, first & 0x7F, second & 0x7F);
        let unit = |value: u8| f32::from(value) / 127.0;
        let point = |number: u8, value: f64| {
            self.proxies.get(&(channel, number)).map_or(Sent::Nothing, |&id| Sent::Point(id, value))
        };
        match status & 0xF0 {
            0x80 => off(-1, channel, first),
            0x90 => on(-1, channel, first, unit(second), 0.0),
            0xA0 => {
                let (channel, pitch, pressure) = (channel.into(), first.into(), unit(second));
                let polyPressure = PolyPressureEvent { channel, pitch, pressure, noteId: -1 };
                Sent::Event(kPolyPressureEvent, Event__type0 { polyPressure })
            }
            0xB0 => point(first, unit(second).into()),
            0xD0 => point(ControllerNumbers_::kAfterTouch as u8, unit(first).into()),
            0xE0 => {
                let bend = f64::from(u16::from(second) << 7 | u16::from(first)) / 16_383.0;
                point(ControllerNumbers_::kPitchBend as u8, bend)
            }
            _ => Sent::Nothing,
        }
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
        // Queues go in the order of their ids, so the order of controllers on one sample is lost.
        let (mut list, mut queues) = (Vec::new(), BTreeMap::<u32, Vec<_>>::new());
        for &(time, event) in events {
            match self.translate(event)? {
                Sent::Event(kind, __field0) => list.push(Vst::Event {
                    busIndex: 0,
                    sampleOffset: time as i32,
                    ppqPosition: 0.0,
                    flags: 0,
                    r#type: kind as u16,
                    __field0,
                }),
                Sent::Point(id, value) => queues.entry(id).or_default().push((time as i32, value)),
                Sent::Nothing => {}
            }
        }
        let queues = queues.into_iter().map(|(id, points)| ComWrapper::new(Queue(id, points)));
        let changes = ComWrapper::new(Changes(queues.collect()));
        let list = ComWrapper::new(Events(list));

        // SAFETY: These are plain C structures, and all that they point to outlasts the call.
        let (mut transport, mut bus, mut data): (ProcessContext, AudioBusBuffers, ProcessData) =
            unsafe { std::mem::zeroed() };
        transport.sampleRate = self.rate;
        if let Some(position) = position {
            transport.state = ProcessContext_::StatesAndFlags_::kPlaying as u32;
            transport.projectTimeSamples = position as i64;
        }
        let mut buffers: Vec<_> = channels.iter_mut().map(|channel| channel.as_mut_ptr()).collect();
        (bus.numChannels, bus.__field0.channelBuffers32) =
            (buffers.len() as i32, buffers.as_mut_ptr());
        data.numSamples = channels.first().map_or(0, |channel| channel.len() as i32);
        let mut input = bus;
        if data.numSamples > 0 {
            (data.numInputs, data.inputs) = (self.inputs, &raw mut input);
            (data.numOutputs, data.outputs) = (1, &raw mut bus);
        }
        (data.inputParameterChanges, data.inputEvents) = (pointer(&changes), pointer(&list));
        data.processContext = &raw mut transport;
        let mut result = 0;
        watch(&mut || result = as_audio_thread(|| unsafe { self.processor.process(&mut data) }));
        ok(result, "process")?;
        // SAFETY: The plugin is active.
        Ok(unsafe { self.processor.getTailSamples() } > 0)
    }

    fn flush(&mut self, events: &[(u32, Event)]) -> Result<()> {
        self.process(events, &mut [], None, |process| process()).map(drop)
    }

    fn pause(&mut self) -> Result<()> {
        // SAFETY: The plugin is active.
        let set = |on| as_audio_thread(|| unsafe { self.processor.setProcessing(on) });
        ok(set(0), "setProcessing").and(ok(set(1), "setProcessing"))
    }
}

impl Drop for Audio {
    fn drop(&mut self) {
        // SAFETY: The plugin is still active.
        unsafe { self.processor.setProcessing(0) };
    }
}
