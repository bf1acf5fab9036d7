//! The editor's `NSView`, and what baseview needs in order to make one.

use engine::error::{Result, fail};
use objc2::{ClassType, MainThreadMarker, rc::Retained, sel};
use objc2_app_kit::NSView;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

/// On any other thread baseview would end the host.
pub fn check_thread() -> Result<()> {
    if MainThreadMarker::new().is_none() {
        fail!("the editor opens only on the host's main thread");
    }
    Ok(())
}

/// On an older system baseview would end the host.
pub fn check() -> Result<()> {
    if !NSView::class().responds_to(sel!(displayLinkWithTarget:selector:)) {
        fail!("the editor needs macOS 14");
    }
    Ok(())
}

pub fn of(window: &impl HasWindowHandle) -> Option<Retained<NSView>> {
    let RawWindowHandle::AppKit(handle) = window.window_handle().ok()?.as_raw() else {
        return None;
    };
    // SAFETY: The handle is that of a view, and windows are made on the main thread.
    unsafe { Retained::retain(handle.ns_view.as_ptr().cast()) }
}
