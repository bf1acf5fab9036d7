//! The editor in a window of the system's, inside a host's window or alone.

// Each module uses only those above it.
mod canvas;
mod input;

mod system;

mod surface;

mod handler;

pub use input::Stroke;

use super::{
    geometry::Size,
    instance::{Instance, locked},
    params::VENDOR,
};
use crate::error::{Error, Result};
use baseview::{WindowSettings, dpi, gl::GlConfig};
use raw_window_handle::{self as raw, HandleError, HasWindowHandle, RawWindowHandle, WindowHandle};
use std::{
    ffi::c_void,
    panic::{AssertUnwindSafe, catch_unwind},
    ptr::NonNull,
    sync::{Arc, Mutex},
    time::Duration,
};

/// A host's window.
#[derive(Clone, Copy)]
pub struct Parent(RawWindowHandle);

impl Parent {
    /// # Safety
    /// `window` is null, or this system's kind of window, which outlives any that is opened in it.
    pub unsafe fn new(window: *mut c_void) -> Option<Self> {
        let window = NonNull::new(window)?;
        Some(Self(match std::env::consts::OS {
            "windows" => {
                raw::Win32WindowHandle::new((window.addr().get() as isize).try_into().ok()?).into()
            }
            "macos" => raw::AppKitWindowHandle::new(window).into(),
            _ => raw::XcbWindowHandle::new(window.addr().try_into().ok()?).into(),
        }))
    }
}

impl HasWindowHandle for Parent {
    fn window_handle(&self) -> std::result::Result<WindowHandle<'_>, HandleError> {
        // SAFETY: As was promised to `new`.
        Ok(unsafe { WindowHandle::borrow_raw(self.0) })
    }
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
        // On X11 baseview waits for the window's thread only if that has stopped by itself. Otherwise
        // it may still run when the host saves, destroys its own window or unloads our code.
        locked(&self.inbox).closing = true;
        while cfg!(target_os = "linux") && self.window.as_ref().is_some_and(|it| it.is_open()) {
            std::thread::sleep(Duration::from_millis(1));
        }
        // A panic on that thread would go on here, and end the host.
        let _ = catch_unwind(AssertUnwindSafe(|| drop(self.window.take())));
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
        system::check()?;
        instance.geometry().set_open(true);
        let mut opened = Self { window: None, instance: instance.clone(), inbox: Arc::default() };
        let size = instance.geometry().size();
        // egui blends in gamma space, and needs neither depth nor stencil.
        let colours = GlConfig { srgb: false, depth_bits: 0, stencil_bits: 0, ..<_>::default() };
        let settings = WindowSettings::new()
            .with_title(VENDOR)
            .with_size(native(size))
            .with_parent(parent.as_ref())
            .with_gl_config(colours);
        let (tick, theirs) = (handler::Tick::new(tick), opened.inbox.clone());
        let alone = parent.is_none();
        let build = move |context| handler::Handler::new(context, instance, theirs, tick, alone);
        let failed = |cause| Error::new(format!("the editor's window did not open: {cause}"));
        let window = baseview::Window::create(settings, build).map_err(failed)?;
        opened.window.insert(window).show().map_err(failed)?;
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
        changed.map_err(|cause| Error::new(format!("the editor's window is lost: {cause}")))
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

fn native([width, height]: Size) -> dpi::Size {
    dpi::NativeSize::new(width, height).into()
}
