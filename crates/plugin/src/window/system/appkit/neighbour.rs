//! The screen. AppKit passes on unused keys itself, and leaves the focus where a click put it.

use crate::geometry::Size;
use objc2::{MainThreadOnly, rc::Retained};
use objc2_app_kit::{NSScreen, NSView};
use raw_window_handle::HasWindowHandle;

pub struct Neighbour(Retained<NSView>);

impl Neighbour {
    pub fn new(window: &impl HasWindowHandle) -> Option<Self> {
        let view = super::view::of(window)?;
        super::dealloc::guard(&view);
        Some(Self(view))
    }

    /// In points.
    pub fn screen(&self) -> Option<Size> {
        let own = self.0.window().and_then(|window| window.screen());
        let size = own.or_else(|| NSScreen::mainScreen(self.0.mtm()))?.visibleFrame().size;
        Some([size.width as u32, size.height as u32])
    }

    pub fn is_hidden(&self) -> bool {
        self.0.isHiddenOrHasHiddenAncestor()
    }
}
