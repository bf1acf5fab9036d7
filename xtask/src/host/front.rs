//! What the host needs of each format.

use super::Event;
use anyhow::Result;

/// The longest block that the host asks for.
pub const MOST_FRAMES: usize = 4096;

#[derive(Debug, Clone, PartialEq)]
pub struct Parameter {
    pub id: u32,
    pub name: String,
    /// Its value, as the host shows it.
    pub text: String,
    pub group: String,
    pub is_menu: bool,
}

/// A step in opening an editor. Hosts take them in different orders.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Opening {
    /// Reads the editor's size, and gives it to the host's window.
    Measure,
    /// Gives a VST3 the means to ask for another size. A CLAP always has them.
    Frame,
    Scale(f64),
    Attach,
}

impl Opening {
    pub const USUAL: &[Self] = &[Self::Frame, Self::Measure, Self::Attach];
}

/// Is called with each call of the plugin's `process`, and must make it.
pub type Watch = fn(&mut dyn FnMut());

/// A plugin on the main thread.
pub trait Front: std::any::Any {
    fn activate(&mut self, rate: f64) -> Result<Box<dyn Processor>>;
    /// The processor has been dropped.
    fn deactivate(&mut self);
    fn choose_mono(&mut self) -> Result<()>;
    fn version(&self) -> &str;

    /// Those that a user sees.
    fn parameters(&mut self) -> Option<Vec<Parameter>>;
    fn read(&mut self, id: u32, text: &str) -> Option<f64>;
    /// Sends values to a plugin that is not active.
    fn flush(&mut self, events: &[(u32, Event)]) -> Result<()>;
    fn save(&mut self) -> Result<Vec<u8>>;
    fn restore(&mut self, state: &[u8]) -> Result<()>;

    fn open_editor(&mut self, parent: usize, steps: &[Opening]) -> Result<()>;
    fn close_editor(&mut self);
    /// One turn of the host's event loop.
    fn turn(&mut self);
}

/// An active plugin, on the audio thread.
pub trait Processor: Send {
    /// Plays one block, with the transport rolling from this sample, or stopped. Says whether the
    /// plugin must be called again even if it is silent.
    fn process(
        &mut self,
        events: &[(u32, Event)],
        channels: &mut [&mut [f32]],
        position: Option<u64>,
        watch: Watch,
    ) -> Result<bool>;

    fn flush(&mut self, events: &[(u32, Event)]) -> Result<()>;

    /// Stops processing and starts again, as a host does around a sleep.
    fn pause(&mut self) -> Result<()>;
}
