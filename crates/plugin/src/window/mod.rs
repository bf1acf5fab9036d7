//! The editor in a window of the system's, inside a host's window or alone.

// Each module uses only those above it.
mod canvas;
mod frame;
mod input;

mod system;

mod surface;
mod trial;

mod handler;

pub use frame::Parent;
pub use input::Stroke;
pub use trial::check;

use super::instance::{Instance, locked};
use engine::error::{Error, Result};
use frame::{failure, native};
use std::sync::{Arc, Mutex};

/// A line for the host's log, when the editor does not open.
pub fn excuse(cause: &Error) -> String {
    format!("Knockabout has no editor here, so use the host's own controls: {cause}")
}

/// Dropping it closes the editor, and waits until that is done.
pub struct Window {
    /// `None` once it has been given away to be run.
    window: Option<baseview::Window>,
    instance: Arc<Instance>,
    inbox: Arc<Mutex<input::Inbox>>,
}

impl Drop for Window {
    fn drop(&mut self) {
        locked(&self.inbox).closing = true;
        self.window.take().into_iter().for_each(frame::finish);
        self.instance.geometry().set_open(false);
    }
}

impl Window {
    /// Where windows run on the thread that opens them, `tick` is called there for every frame.
    pub fn open(
        instance: Arc<Instance>,
        parent: Option<Parent>,
        tick: impl Fn() + 'static,
    ) -> Result<Self> {
        #[cfg(target_os = "macos")]
        system::check_thread().and(system::check())?;
        instance.geometry().set_open(true);
        let mut opened = Self { window: None, instance: instance.clone(), inbox: Arc::default() };
        let settings = frame::settings(instance.geometry().size(), parent);
        let (tick, theirs) = (handler::Tick::new(tick), opened.inbox.clone());
        let alone = parent.is_none();
        let build = move |context| handler::Handler::new(context, instance, theirs, tick, alone);
        let window = baseview::Window::create(settings, build).map_err(failure)?;
        opened.window.insert(window).show().map_err(failure)?;
        Ok(opened)
    }

    /// A hidden editor plays nothing and lets the plugin sleep, but its exports and solves go on.
    pub fn set_shown(&self, shown: bool) -> Result<()> {
        let was_hidden = std::mem::replace(&mut locked(&self.inbox).hidden, !shown);
        let changed = match &self.window {
            Some(window) if was_hidden && shown => window.show(),
            Some(window) if !was_hidden && !shown => window.hide(),
            _ => Ok(()),
        };
        changed.map_err(failure)
    }

    /// Takes the size that the geometry has.
    pub fn fit(&self) {
        let size = self.instance.geometry().size();
        // A window that cannot be resized has been closed.
        self.window.as_ref().map(|window| window.resize(native(size)));
    }

    /// Says whether the editor takes a key that the host has caught.
    pub fn offer(&self, stroke: Stroke) -> bool {
        locked(&self.inbox).offer(stroke)
    }

    #[cfg(feature = "standalone")]
    pub fn run_until_closed(mut self) -> std::result::Result<(), baseview::Error> {
        self.window.take().map_or(Ok(()), baseview::Window::run_until_closed)
    }
}
