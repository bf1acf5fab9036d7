//! What baseview leaves undone on X11: passing keys to the host, holding on to the focus, and noticing
//! that the window is hidden.
//!
//! It has a connection of its own, which is sent the same key events as baseview's.

use crate::plugin::geometry::Size;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::{
    connection::Connection,
    protocol::{Event, xproto::*},
    rust_connection::RustConnection,
};

pub struct Neighbour {
    connection: RustConnection,
    screen: usize,
    window: Window,
}

impl Neighbour {
    pub fn new(window: &impl HasWindowHandle) -> Option<Self> {
        let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else {
            return None;
        };
        let (window, (connection, screen)) = (handle.window as Window, x11rb::connect(None).ok()?);
        let keys = ChangeWindowAttributesAux::new()
            .event_mask(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        connection.change_window_attributes(window, &keys).ok()?.check().ok()?;
        Some(Self { connection, screen, window })
    }

    pub fn screen(&self) -> Option<Size> {
        let screen = self.connection.setup().roots.get(self.screen)?;
        Some([screen.width_in_pixels, screen.height_in_pixels].map(u32::from))
    }

    /// Ardour closes a plugin's window by hiding it, and tells the plugin nothing.
    pub fn is_hidden(&self) -> bool {
        let reply = self.connection.get_window_attributes(self.window).map(|it| it.reply());
        matches!(reply, Ok(Ok(window)) if window.map_state != MapState::VIEWABLE)
    }

    /// Is called once for each key event that baseview gives, and passes on one that is not `kept`.
    pub fn follow_key(&self, kept: bool) -> Option<()> {
        // Once the answer is here, so is the event.
        let parent = self.parent_of(self.window)?;
        let (event, mask) = loop {
            match self.connection.poll_for_event().ok()?? {
                Event::KeyPress(event) => break (event, EventMask::KEY_PRESS),
                Event::KeyRelease(event) => break (event, EventMask::KEY_RELEASE),
                _ => {}
            }
        };
        // A key that the host has sent to us must not go round and round.
        const SENT: u8 = 0x80;
        if !kept && event.response_type & SENT == 0 {
            let event = KeyPressEvent { event: parent, child: self.window, ..event };
            self.connection.send_event(true, parent, mask, event).ok()?;
            self.connection.flush().ok()?;
        }
        Some(())
    }

    /// Whether the focus is on another part of the host's window that holds ours. A toolkit puts it
    /// there when its window is activated, which may be just after the click that did so.
    pub fn is_focus_next_door(&self) -> bool {
        let focus = self.connection.get_input_focus().ok().and_then(|cookie| cookie.reply().ok());
        focus.is_some_and(|reply| {
            reply.focus != self.window && self.outermost(reply.focus) == self.outermost(self.window)
        })
    }

    /// Unless that is the desktop.
    fn parent_of(&self, window: Window) -> Option<Window> {
        let tree = self.connection.query_tree(window).ok()?.reply().ok()?;
        Some(tree.parent).filter(|&parent| parent != tree.root && parent != x11rb::NONE)
    }

    fn outermost(&self, window: Window) -> Option<Window> {
        std::iter::successors(Some(window), |&window| self.parent_of(window)).last()
    }
}
