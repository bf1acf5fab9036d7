//! A window that is never shown, in which another can be tried.

use engine::error::{Error, Result};
use std::ffi::c_void;
use windows::{
    Win32::{Foundation::HWND, UI::WindowsAndMessaging::*},
    core::w,
};

pub struct Backstage(HWND);

impl Backstage {
    pub fn new() -> Result<Self> {
        let (class, tool) = (w!("STATIC"), WS_EX_TOOLWINDOW | WS_EX_NOACTIVATE);
        // SAFETY: Windows has this class of its own.
        let window = unsafe {
            CreateWindowExW(tool, class, None, WS_POPUP, 0, 0, 1, 1, None, None, None, None)
        };
        window.map(Self).map_err(|cause| Error::new(cause.message()))
    }

    pub fn window(&self) -> *mut c_void {
        self.0.0
    }
}

impl Drop for Backstage {
    fn drop(&mut self) {
        // SAFETY: It was made in `new`, on this thread.
        let _ = unsafe { DestroyWindow(self.0) };
    }
}
