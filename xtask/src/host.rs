//! A small CLAP host, for the demo and for the plugin's tests.

use crate::offers::Offers;
use anyhow::{Context, Result};
use clack_extensions::{
    audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig},
    gui::{GuiApiType, GuiConfiguration, PluginGui, Window},
    params::{ParamInfoBuffer, PluginParams},
    state::PluginState,
};
use clack_host::{
    events::{
        EventFlags, EventHeader, Match,
        event_types::{
            MidiEvent, NoteExpressionEvent, NoteExpressionType, NoteOffEvent, NoteOnEvent,
            ParamModEvent, ParamValueEvent, TransportEvent, TransportFlags,
        },
    },
    prelude::*,
    process::StartedPluginAudioProcessor,
    utils::{BeatTime, SecondsTime},
};
use serde_json::{Value, json};
use std::{
    ffi::CString,
    sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
    time::Duration,
};

/// The longest block that the host asks for.
const MOST_FRAMES: usize = 4096;

#[derive(Debug, Clone, Copy)]
pub enum Event<'a> {
    NoteOn(u8, f64),
    NoteOff(u8),
    /// A parameter's name as the host lists it, and a value as a user would type it.
    Set(&'a str, &'a str),
    /// A parameter's id, and its raw value.
    Turn(ClapId, f64),
    Midi([u8; 3]),
    /// A note's id, and its key.
    NamedOn(u32, u8),
    Express(u32, NoteExpressionType, f64),
    /// A parameter's name, the id of the one note that is meant, and a share of the knob's travel.
    Modulate(&'a str, Option<u32>, f64),
}

pub struct Host {
    // Dropped before the instance.
    processor: Option<StartedPluginAudioProcessor<Offers>>,
    instance: PluginInstance<Offers>,
    channels: usize,
    rate: f64,
    /// The transport's place, in samples.
    pub position: u64,
    /// What the plugin said of its last block.
    status: Option<ProcessStatus>,
    /// Is called with each call of the plugin's `process`, and must make it.
    pub watch: fn(&mut dyn FnMut()),
}

impl Host {
    pub fn new(entry: &PluginEntry) -> Result<Self> {
        let factory = entry.get_plugin_factory().context("the bundle has no plugin factory")?;
        let id = factory
            .plugin_descriptors()
            .next()
            .and_then(|plugin| plugin.id())
            .context("the bundle has no plugin")?;
        let info = HostInfo::new("xtask", "Knockabout", "", "1")?;
        let instance = PluginInstance::new(|_| Offers, |_| (), entry, id, &info)?;
        Ok(Self {
            processor: None,
            instance,
            channels: 2,
            rate: 0.0,
            position: 0,
            status: None,
            watch: |process| process(),
        })
    }

    /// Starts the plugin, or stops and restarts it, at this sample rate.
    pub fn activate(&mut self, rate: f64) -> Result<()> {
        self.deactivate();
        let config = PluginAudioConfiguration {
            sample_rate: rate,
            min_frames_count: 1,
            max_frames_count: MOST_FRAMES as u32,
        };
        let stopped = self.instance.activate(|_, _| (), config)?;
        self.processor =
            Some(stopped.start_processing().ok().context("the plugin would not start")?);
        (self.rate, self.position) = (rate, 0);
        Ok(())
    }

    /// Plays on in real time on another thread while `work` has the plugin. `work` is also given the
    /// highest sample so far, as its bits, which it may clear.
    pub fn while_playing<T>(
        &mut self,
        work: impl FnOnce(&mut Self, &AtomicU32) -> Result<T>,
    ) -> Result<T> {
        const BLOCK: usize = 256;
        let mut processor = self.processor.take().context("the plugin is not active")?;
        let (stop, peak) = (AtomicBool::new(false), AtomicU32::new(0));
        let pause = Duration::from_secs_f64(BLOCK as f64 / self.rate);
        let result = std::thread::scope(|scope| {
            scope.spawn(|| {
                let (mut ports, mut channels) =
                    (AudioPorts::with_capacity(2, 1), [[0f32; BLOCK]; 2]);
                while !stop.load(Relaxed) {
                    let buffers = AudioPortBufferType::f32_output_only(
                        channels.iter_mut().map(|channel| &mut channel[..]),
                    );
                    let mut audio = ports
                        .with_output_buffers([AudioPortBuffer { latency: 0, channels: buffers }]);
                    let mut told = EventBuffer::new();
                    let _ = processor.process(
                        &InputAudioBuffers::empty(),
                        &mut audio,
                        &InputEvents::empty(),
                        &mut told.as_output(),
                        None,
                        None,
                    );
                    channels
                        .as_flattened()
                        .iter()
                        .for_each(|sample| _ = peak.fetch_max(sample.abs().to_bits(), Relaxed));
                    std::thread::sleep(pause);
                }
            });
            let result = work(self, &peak);
            stop.store(true, Relaxed);
            result
        });
        self.processor = Some(processor);
        result
    }

    /// Opens the editor inside an X11 window.
    pub fn open_editor(&mut self, parent: u32) -> Result<()> {
        let plugin = self.instance.plugin_handle();
        let gui: PluginGui = plugin.get_extension().context("the plugin has no editor")?;
        gui.create(&plugin, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false })?;
        // SAFETY: The caller keeps the window for as long as the editor is open.
        unsafe { gui.set_parent(&plugin, Window::from_x11_handle(parent as _)) }?;
        Ok(gui.show(&plugin)?)
    }

    pub fn close_editor(&mut self) {
        let plugin = self.instance.plugin_handle();
        if let Some(gui) = plugin.get_extension::<PluginGui>() {
            gui.destroy(&plugin);
        }
    }

    /// Lets the plugin have the main thread for a while.
    pub fn idle(&mut self, milliseconds: u64) {
        for _ in 0..milliseconds / 10 {
            self.instance.call_on_main_thread_callback();
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    fn deactivate(&mut self) {
        if let Some(processor) = self.processor.take() {
            self.instance.deactivate(processor.stop_processing());
        }
    }

    /// Chooses the mono layout. The plugin must not be active.
    pub fn choose_mono(&mut self) -> Result<()> {
        let plugin = self.instance.plugin_handle();
        let layouts: PluginAudioPortsConfig =
            plugin.get_extension().context("the plugin has one layout")?;
        let is_mono = |index| {
            let mut buffer = AudioPortsConfigBuffer::new();
            layouts
                .get(&plugin, index, &mut buffer)
                .filter(|layout| layout.name == b"Mono")
                .map(|layout| layout.id)
        };
        layouts.select(
            &plugin,
            (0..layouts.count(&plugin)).find_map(is_mono).context("there is no mono layout")?,
        )?;
        self.channels = 1;
        Ok(())
    }

    /// Each parameter's id, name and value as text.
    pub fn parameters(&mut self) -> Result<Vec<(ClapId, String, String)>> {
        let plugin = self.instance.plugin_handle();
        let params: PluginParams =
            plugin.get_extension().context("the plugin has no parameters")?;
        let describe = |index| {
            let (mut info, mut text) = (ParamInfoBuffer::new(), [0; 256]);
            let info = params.get_info(&plugin, index, &mut info)?;
            let text = params
                .value_to_text(&plugin, info.id, params.get_value(&plugin, info.id)?, &mut text)
                .ok()?;
            Some((
                info.id,
                String::from_utf8_lossy(info.name).into(),
                String::from_utf8_lossy(text).into(),
            ))
        };
        (0..params.count(&plugin))
            .map(describe)
            .collect::<Option<_>>()
            .context("a parameter cannot be read")
    }

    /// Whether the plugin has asked to be called again even if it is silent.
    pub fn is_wanted(&self) -> bool {
        self.status == Some(ProcessStatus::Continue)
    }

    pub fn save(&mut self) -> Result<Vec<u8>> {
        let (plugin, mut bytes) = (self.instance.plugin_handle(), Vec::new());
        plugin
            .get_extension::<PluginState>()
            .context("the plugin has no state")?
            .save(&plugin, &mut bytes)?;
        Ok(bytes)
    }

    pub fn restore(&mut self, mut bytes: &[u8]) -> Result<()> {
        let plugin = self.instance.plugin_handle();
        Ok(plugin
            .get_extension::<PluginState>()
            .context("the plugin has no state")?
            .load(&plugin, &mut bytes)?)
    }

    /// Restores a project that holds the text of this preset.
    pub fn load(&mut self, preset: &str) -> Result<()> {
        self.restore(&packed(
            &json!({"version": "0.1.0", "params": {}, "fields": {"preset": preset}}),
        ))
    }

    /// Plays `length` samples in blocks of `block`, with each event at its sample, and gives the channels.
    /// A length of 0 is one empty block.
    pub fn play(
        &mut self,
        events: &[(usize, Event)],
        length: usize,
        block: usize,
    ) -> Result<Vec<Vec<f32>>> {
        let mut channels = vec![vec![f32::NAN; length]; self.channels];
        let mut ports = AudioPorts::with_capacity(self.channels, 1);
        for start in (0..length.max(1)).step_by(block) {
            let span = start..(start + block).min(length);
            let mut input = EventBuffer::new();
            for &(sample, event) in
                events.iter().filter(|event| span.contains(&event.0) || length == 0)
            {
                self.translate((sample - start) as u32, event, &mut input)?;
            }
            let buffers = AudioPortBufferType::f32_output_only(
                channels.iter_mut().map(|channel| &mut channel[span.clone()]),
            );
            let mut audio =
                ports.with_output_buffers([AudioPortBuffer { latency: 0, channels: buffers }]);
            let transport = transport(self.position as f64 / self.rate);
            let processor = self.processor.as_mut().context("the plugin is not active")?;
            let mut status = None;
            (self.watch)(&mut || {
                let (no_audio, mut nowhere) = (InputAudioBuffers::empty(), OutputEvents::void());
                status = processor
                    .process(
                        &no_audio,
                        &mut audio,
                        &input.as_input(),
                        &mut nowhere,
                        None,
                        Some(&transport),
                    )
                    .ok();
            });
            self.status = Some(status.context("the plugin failed to process")?);
            self.position += span.len() as u64;
        }
        Ok(channels)
    }

    /// Sends events with no audio, as a host does while it is stopped.
    pub fn flush(&mut self, events: &[Event]) -> Result<()> {
        let mut input = EventBuffer::new();
        events.iter().try_for_each(|&event| self.translate(0, event, &mut input))?;
        let params: PluginParams = self
            .instance
            .plugin_handle()
            .get_extension()
            .context("the plugin has no parameters")?;
        let (input, mut nowhere) = (input.as_input(), OutputEvents::void());
        match (&mut self.processor, self.instance.inactive_plugin_handle()) {
            (Some(processor), _) => {
                params.flush_active(&mut processor.plugin_handle(), &input, &mut nowhere)
            }
            (_, Some(mut plugin)) => params.flush(&mut plugin, &input, &mut nowhere),
            _ => anyhow::bail!("the plugin is playing on another thread"),
        }
        Ok(())
    }

    fn id_of(&mut self, name: &str) -> Result<ClapId> {
        let found = self.parameters()?.into_iter().find(|parameter| parameter.1 == name);
        Ok(found.with_context(|| format!("there is no parameter {name}"))?.0)
    }

    fn translate(&mut self, time: u32, event: Event, into: &mut EventBuffer) -> Result<()> {
        let named = |id: u32| Pckn { note_id: id.into(), ..Pckn::match_all() };
        let address = |key: u8| Pckn::new(0u16, 0u16, u16::from(key), Match::All);
        match event {
            Event::NoteOn(key, velocity) => {
                into.push(&NoteOnEvent::new(time, address(key), velocity))
            }
            Event::NoteOff(key) => into.push(&NoteOffEvent::new(time, address(key), 0.0)),
            Event::Midi(message) => into.push(&MidiEvent::new(time, 0, message)),
            Event::NamedOn(id, key) => {
                into.push(&NoteOnEvent::new(time, Pckn { note_id: id.into(), ..address(key) }, 1.0))
            }
            Event::Express(id, kind, value) => {
                into.push(&NoteExpressionEvent::new(time, named(id), kind, value))
            }
            Event::Modulate(name, id, amount) => {
                let notes = id.map_or(Pckn::match_all(), named);
                into.push(&ParamModEvent::new(time, self.id_of(name)?, notes, amount));
            }
            Event::Turn(id, value) => {
                into.push(&ParamValueEvent::new(time, id, Pckn::match_all(), value))
            }
            Event::Set(name, text) => {
                let id = self.id_of(name)?;
                let plugin = self.instance.plugin_handle();
                let params: PluginParams =
                    plugin.get_extension().context("the plugin has no parameters")?;
                let value = params.text_to_value(&plugin, id, &CString::new(text)?);
                let value = value.with_context(|| format!("{name} does not take {text}"))?;
                into.push(&ParamValueEvent::new(time, id, Pckn::match_all(), value));
            }
        }
        Ok(())
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.deactivate();
    }
}

/// A CLAP state is its length and then JSON.
pub fn packed(state: &Value) -> Vec<u8> {
    let text = state.to_string();
    [&(text.len() as u64).to_le_bytes(), text.as_bytes()].concat()
}

/// A transport that is playing, at this many seconds.
fn transport(seconds: f64) -> TransportEvent {
    let (no_beats, no_seconds) = (BeatTime::from_int(0), SecondsTime::from_int(0));
    TransportEvent {
        header: EventHeader::new_core(0, EventFlags::empty()),
        flags: TransportFlags::IS_PLAYING | TransportFlags::HAS_SECONDS_TIMELINE,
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
