//! Reading keys, passing them to the host, holding on to the focus, and noticing that the window is hidden.
//!
//! It has a connection of its own, which is sent the same key events as baseview's.

use super::link::{ancestry, parent_of};
use crate::geometry::Size;
use keyboard_types::{Code, KeyboardEvent};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::{cell::RefCell, collections::HashMap};
use x11rb::{
    connection::Connection,
    protocol::{Event, xproto::*},
    rust_connection::RustConnection,
};
use xkeysym::Keysym;

/// Marks an event that a program has sent.
const SENT: u8 = 0x80;

/// A key that goes down or up, as X11 tells it.
pub struct Keystroke(KeyPressEvent);

pub struct Neighbour {
    connection: RustConnection,
    screen: usize,
    window: Window,
    /// The key events that baseview has yet to give.
    waiting: RefCell<Vec<KeyPressEvent>>,
    /// X11's number for each key that has been passed to the host.
    passed: RefCell<HashMap<Code, Keycode>>,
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
        let (waiting, passed) = <_>::default();
        Some(Self { connection, screen, window, waiting, passed })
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

    /// Is called once for each key event that baseview gives. There is none for a key that GTK had no
    /// use for, and has handed back to baseview alone.
    pub fn next_key(&self, like: &KeyboardEvent) -> Option<Keystroke> {
        // Once the answer is here, so is the event.
        parent_of(&self.connection, self.window)?;
        let mut waiting = self.waiting.borrow_mut();
        while let Some(event) = self.connection.poll_for_event().ok()? {
            if let Event::KeyPress(event) | Event::KeyRelease(event) = event {
                waiting.push(event);
            }
        }
        // This connection is also sent a release before each repeat of a held key.
        let is_press = |event: &KeyPressEvent| event.response_type & !SENT == KEY_PRESS_EVENT;
        let next = waiting.iter().position(|event| is_press(event) == like.state.is_down())?;
        if self.passed.borrow().get(&like.code).is_some_and(|&key| key != waiting[next].detail) {
            return None;
        }
        waiting.drain(..=next).next_back().map(Keystroke)
    }

    /// What the key types. baseview goes by the modifiers that it has seen go down, so for it a Shift
    /// or a Ctrl that was let go in another window stays down.
    pub fn letter(&self, Keystroke(event): &Keystroke) -> Option<char> {
        const GROUP_SHIFT: u16 = 13;
        let row = self.connection.get_keyboard_mapping(event.detail, 1).ok()?.reply().ok()?.keysyms;
        let symbol = |column| row.get(column).filter(|&&it| it != 0).map(|&it| Keysym::new(it));
        let (holds, group) =
            (|mask| event.state.contains(mask), u16::from(event.state) >> GROUP_SHIFT);
        // The columns hold two layouts in pairs, and then both again with AltGr.
        let pair = Some(2 * usize::from(group)).filter(|_| group < 2)?
            + if holds(KeyButMask::MOD5) { 4 } else { 0 };
        let (plain, shifted) = (symbol(pair)?, symbol(pair + 1));
        let locked = match shifted {
            Some(shifted) if shifted.is_keypad_key() => holds(KeyButMask::MOD2),
            _ => holds(KeyButMask::LOCK) && plain.key_char().is_some_and(char::is_lowercase),
        };
        let chosen = shifted.filter(|_| holds(KeyButMask::SHIFT) != locked).unwrap_or(plain);
        chosen.key_char().filter(|letter| !letter.is_control())
    }

    pub fn pass_on(&self, Keystroke(event): Keystroke, code: Code) -> Option<()> {
        // A key that the host has sent to us must not go round and round.
        if event.response_type & SENT != 0 || code == Code::Unidentified {
            return None;
        }
        self.passed.borrow_mut().insert(code, event.detail);
        let pressed = event.response_type == KEY_PRESS_EVENT;
        let mask = if pressed { EventMask::KEY_PRESS } else { EventMask::KEY_RELEASE };
        let parent = parent_of(&self.connection, self.window)?;
        let event = KeyPressEvent { event: parent, child: self.window, ..event };
        self.connection.send_event(true, parent, mask, event).ok()?;
        self.connection.flush().ok()
    }

    /// Whether the focus is in the host's window that holds ours. A toolkit moves it there when its
    /// window is activated, which may be just after the click that did so.
    pub fn is_focus_near(&self) -> bool {
        let focus = self.connection.get_input_focus().ok().and_then(|cookie| cookie.reply().ok());
        let outermost = |window| ancestry(&self.connection, window).last();
        focus.is_some_and(|reply| outermost(reply.focus) == outermost(self.window))
    }
}
