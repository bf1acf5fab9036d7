//! Making and closing one of baseview's windows.

use crate::{geometry::Size, params::VENDOR};
use baseview::{WindowSettings, dpi, gl::GlConfig};
use engine::error::Error;
use raw_window_handle::{self as raw, HandleError, HasWindowHandle, RawWindowHandle, WindowHandle};
use std::{
    ffi::c_void,
    panic::{AssertUnwindSafe, catch_unwind},
    ptr::NonNull,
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
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: As was promised to `new`.
        Ok(unsafe { WindowHandle::borrow_raw(self.0) })
    }
}

pub fn native([width, height]: Size) -> dpi::Size {
    dpi::NativeSize::new(width, height).into()
}

pub fn settings(size: Size, parent: Option<Parent>) -> WindowSettings {
    // egui blends in gamma space, and needs neither depth nor stencil.
    let colours = GlConfig { srgb: false, depth_bits: 0, stencil_bits: 0, ..<_>::default() };
    WindowSettings::new()
        .with_title(VENDOR)
        .with_size(native(size))
        .with_parent(parent.as_ref())
        .with_gl_config(colours)
}

pub fn failure(cause: baseview::Error) -> Error {
    Error::new(format!("the window failed: {cause}"))
}

/// Waits for the end of a window whose handler is closing it.
pub fn finish(window: baseview::Window) {
    // On X11 baseview waits for the window's thread only if that has stopped by itself. Otherwise
    // it may still run when the host saves, destroys its own window or unloads our code.
    while cfg!(target_os = "linux") && window.is_open() {
        std::thread::sleep(Duration::from_millis(1));
    }
    // A panic on that thread would go on here, and end the host.
    let _ = catch_unwind(AssertUnwindSafe(|| drop(window)));
}
