//! A small CLAP and VST3 host, for the tasks and the plugin's tests. It fails once the plugin has
//! called it from a thread that the format does not allow.

mod event;
mod ledger;

mod front;
#[cfg(windows)]
mod messages;

mod clap;
mod vst3;

mod playing;

pub use self::vst3::Vst3;
pub use clap::Clap;
pub use event::Event;
pub use front::{Opening, Parameter};
pub use ledger::{Ledger, Told};
pub use playing::Playing;

use anyhow::{Context, Result};
use clack_host::prelude::PluginEntry;
use front::{Front, Processor, Watch};
use serde_json::{Value, json};
use std::{
    any::Any,
    path::Path,
    sync::Arc,
    time::{Duration, Instant},
};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Format {
    Clap,
    Vst3,
}

impl Format {
    pub const BOTH: [Self; 2] = [Self::Clap, Self::Vst3];
}

/// A bundle's plugins, in the order that it lists them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Product {
    Instrument,
    Effect,
}

pub struct Host {
    // Dropped before the front.
    processor: Option<Box<dyn Processor>>,
    front: Box<dyn Front>,
    pub format: Format,
    pub product: Product,
    pub ledger: Arc<Ledger>,
    channels: usize,
    rate: f64,
    /// The transport's place, in samples.
    pub position: u64,
    pub rolling: bool,
    /// What the plugin said of its last block.
    wanted: bool,
    pub watch: Watch,
}

impl Host {
    /// Loads a bundle from the `folder` that holds both. That runs its code.
    pub fn open(format: Format, product: Product, folder: &Path) -> Result<Self> {
        match format {
            // SAFETY: It is a build of this project.
            Format::Clap => Self::of_clap(
                &unsafe { PluginEntry::load(folder.join("Knockabout.clap")) }?,
                product,
            ),
            Format::Vst3 => {
                Self::of_vst3(self::vst3::load(&folder.join("Knockabout.vst3"))?, product)
            }
        }
    }

    /// The CLAP, in a host with Qtractor's name and habits.
    pub fn open_like_qtractor(folder: &Path) -> Result<Self> {
        // SAFETY: It is a build of this project.
        Self::with_clap(
            &unsafe { PluginEntry::load(folder.join("Knockabout.clap")) }?,
            Product::Instrument,
            true,
        )
    }

    pub fn of_clap(entry: &PluginEntry, product: Product) -> Result<Self> {
        Self::with_clap(entry, product, false)
    }

    fn with_clap(entry: &PluginEntry, product: Product, like_qtractor: bool) -> Result<Self> {
        let ledger = Ledger::new();
        let front = Clap::new(entry, product, ledger.clone(), like_qtractor)?;
        Ok(Self::new(Format::Clap, product, Box::new(front), ledger))
    }

    pub fn of_vst3(entry: self::vst3::Entry, product: Product) -> Result<Self> {
        let ledger = Ledger::new();
        Ok(Self::new(
            Format::Vst3,
            product,
            Box::new(Vst3::new(entry, product, ledger.clone())?),
            ledger,
        ))
    }

    fn new(format: Format, product: Product, front: Box<dyn Front>, ledger: Arc<Ledger>) -> Self {
        Self {
            processor: None,
            front,
            format,
            product,
            ledger,
            channels: 2,
            rate: 0.0,
            position: 0,
            rolling: true,
            wanted: false,
            watch: |process| process(),
        }
    }

    /// The [`Clap`] or the [`Vst3`], for what only one format can be asked.
    pub fn plugin<T: Any>(&mut self) -> Option<&mut T> {
        (&mut *self.front as &mut dyn Any).downcast_mut()
    }

    /// Starts the plugin, or stops and restarts it, at this sample rate.
    pub fn activate(&mut self, rate: f64) -> Result<()> {
        self.deactivate();
        self.processor = Some(self.front.activate(rate)?);
        (self.rate, self.position) = (rate, 0);
        self.ledger.verdict()
    }

    fn deactivate(&mut self) {
        if self.processor.take().is_some() {
            self.front.deactivate();
        }
    }

    fn processor(&mut self) -> Result<&mut dyn Processor> {
        Ok(&mut **self.processor.as_mut().context("the plugin is not active")?)
    }

    /// Stops processing and starts again, as a host does around a sleep.
    pub fn pause(&mut self) -> Result<()> {
        self.processor()?.pause()
    }

    /// The plugin must not be active.
    pub fn choose_mono(&mut self) -> Result<()> {
        self.channels = 1;
        self.front.choose_mono()
    }

    /// As a host's list of plugins shows it.
    pub fn version(&self) -> &str {
        self.front.version()
    }

    pub fn parameters(&mut self) -> Result<Vec<Parameter>> {
        self.front.parameters().context("a parameter cannot be read")
    }

    pub fn parameter(&mut self, name: &str) -> Result<Parameter> {
        let found = self.parameters()?.into_iter().find(|parameter| parameter.name == name);
        found.with_context(|| format!("there is no parameter {name}"))
    }

    /// Whether the plugin has asked to be called again even if it is silent.
    pub fn is_wanted(&self) -> bool {
        self.wanted
    }

    pub fn save(&mut self) -> Result<Vec<u8>> {
        self.front.save()
    }

    pub fn restore(&mut self, state: &[u8]) -> Result<()> {
        self.front.restore(state).and(self.ledger.verdict())
    }

    /// Restores a project that holds the text of this preset.
    pub fn load(&mut self, preset: &str) -> Result<()> {
        let state = json!({"version": "0.1.0", "params": {}, "fields": {"preset": preset}});
        self.restore(&packed(self.format, &state))
    }

    fn resolved(&mut self, event: Event) -> Result<Event<'static>> {
        use Event::*;
        Ok(match event {
            Set(name, text) => {
                let id = self.parameter(name)?.id;
                let value = self.front.read(id, text);
                Turn(id, value.with_context(|| format!("{name} does not take {text}"))?)
            }
            NoteOn(key, velocity) => NoteOn(key, velocity),
            NoteOff(key) => NoteOff(key),
            Turn(id, value) => Turn(id, value),
            Midi(message) => Midi(message),
            NamedOn(id, key) => NamedOn(id, key),
            NamedOff(id, key) => NamedOff(id, key),
            TunedOn(key, cents) => TunedOn(key, cents),
            Express(id, kind, value) => Express(id, kind, value),
            Modulate(id, note, amount) => Modulate(id, note, amount),
            Locate(seconds) => Locate(seconds),
        })
    }

    /// Plays `length` samples in blocks of `block`, with each event at its sample, and gives the channels.
    /// A length of 0 is one empty block.
    pub fn play(
        &mut self,
        events: &[(usize, Event)],
        length: usize,
        block: usize,
    ) -> Result<Vec<Vec<f32>>> {
        // What the instrument does not overwrite shows as NaN.
        let before = if self.product == Product::Effect { 0.0 } else { f32::NAN };
        self.feed(events, vec![vec![before; length]; self.channels], block)
    }

    /// As [`play`](Self::play), with these `channels` as the effect's input.
    pub fn feed(
        &mut self,
        events: &[(usize, Event)],
        mut channels: Vec<Vec<f32>>,
        block: usize,
    ) -> Result<Vec<Vec<f32>>> {
        let length = channels[0].len();
        for start in (0..length.max(1)).step_by(block) {
            let span = start..(start + block).min(length);
            let events: Vec<_> = (events.iter())
                .filter(|event| span.contains(&event.0) || length == 0)
                .map(|&(sample, event)| Ok(((sample - start) as u32, self.resolved(event)?)))
                .collect::<Result<_>>()?;
            let mut parts: Vec<_> = channels.iter_mut().map(|all| &mut all[span.clone()]).collect();
            let (position, watch) = (self.rolling.then_some(self.position), self.watch);
            self.wanted = self.processor()?.process(&events, &mut parts, position, watch)?;
            self.position += span.len() as u64;
        }
        self.front.turn();
        self.ledger.verdict().map(|()| channels)
    }

    /// Sends events with no audio, as a host does while it is stopped.
    pub fn flush(&mut self, events: &[Event]) -> Result<()> {
        let events: Vec<_> =
            events.iter().map(|&event| Ok((0, self.resolved(event)?))).collect::<Result<_>>()?;
        match &mut self.processor {
            Some(processor) => processor.flush(&events),
            None => self.front.flush(&events),
        }
    }

    /// Opens the editor inside one of the system's windows.
    pub fn open_editor(&mut self, parent: usize, steps: &[Opening]) -> Result<()> {
        self.front.open_editor(parent, steps)
    }

    pub fn close_editor(&mut self) {
        self.front.close_editor();
    }

    /// Lets the plugin have the main thread for a while.
    pub fn idle(&mut self, milliseconds: u64) -> Result<()> {
        let end = Instant::now() + Duration::from_millis(milliseconds);
        while Instant::now() < end {
            self.front.turn();
            #[cfg(windows)]
            messages::deliver(&self.ledger);
            std::thread::sleep(Duration::from_millis(10));
        }
        self.ledger.verdict()
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.close_editor();
        self.deactivate();
    }
}

/// A state is JSON, which in CLAP follows its length.
pub fn packed(format: Format, state: &Value) -> Vec<u8> {
    let text = state.to_string();
    match format {
        Format::Clap => [&(text.len() as u64).to_le_bytes(), text.as_bytes()].concat(),
        Format::Vst3 => text.into(),
    }
}
