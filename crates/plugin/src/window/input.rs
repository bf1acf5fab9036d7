//! The system's keys, buttons and cursors, in egui's words.

use baseview::{MouseButton, MouseCursor};
use editor::Keys;
use egui::{CursorIcon, Event, Key, Modifiers, PointerButton};
use keyboard_types::{self as system, KeyState, KeyboardEvent};

/// A key that goes down or up.
pub struct Stroke {
    pub key: Option<Key>,
    /// What it would type.
    pub text: String,
    pub modifiers: Modifiers,
    pub pressed: bool,
}

/// What the host's thread leaves for the window's.
#[derive(Default)]
pub struct Inbox {
    /// What the editor keeps at present.
    pub keys: Keys,
    /// The keys that the host has offered and the editor has taken.
    pub taken: Vec<Stroke>,
    pub hidden: bool,
    pub closing: bool,
}

impl Inbox {
    pub fn offer(&mut self, stroke: Stroke) -> bool {
        let kept = stroke.is_kept(self.keys);
        self.taken.extend(kept.then_some(stroke));
        kept
    }
}

impl Stroke {
    pub fn new(event: &KeyboardEvent) -> Self {
        use system::NamedKey::*;
        let pressed = event.state == KeyState::Down;
        let (key, text) = match &event.key {
            // Ctrl+C is found by its place on a keyboard that has no Latin letters.
            system::Key::Character(text) => {
                let by_place = || Key::from_name(event.code.to_string().strip_prefix("Key")?);
                (Key::from_name(text).or_else(by_place), text.replace(char::is_control, ""))
            }
            system::Key::Named(name) => (Key::from_name(&name.to_string()), String::new()),
        };
        // X11 gives the modifiers as they were before the event.
        let mut held = event.modifiers;
        for (name, modifier) in [
            (Shift, system::Modifiers::SHIFT),
            (Control, system::Modifiers::CONTROL),
            (Alt, system::Modifiers::ALT),
            (Meta, system::Modifiers::META),
        ] {
            if event.key == system::Key::Named(name) {
                held.set(modifier, pressed);
            }
        }
        Self { key, text, modifiers: modifiers(held), pressed }
    }

    pub fn is_kept(&self, keys: Keys) -> bool {
        keys.keeps(self.key, &self.text, self.modifiers)
    }

    /// Each press comes with its release, since a host may keep the real one.
    pub fn events(self, paste: impl FnOnce() -> Option<String>) -> Vec<Event> {
        let Self { key, text, modifiers, pressed } = self;
        let shortcut = modifiers.command && !modifiers.alt;
        match key {
            _ if !pressed => Vec::new(),
            Some(Key::C) if shortcut => vec![Event::Copy],
            Some(Key::X) if shortcut => vec![Event::Cut],
            Some(Key::V) if shortcut => paste().map(Event::Paste).into_iter().collect(),
            _ => {
                let turn = |pressed| {
                    Some(Event::Key {
                        key: key?,
                        physical_key: None,
                        pressed,
                        repeat: false,
                        modifiers,
                    })
                };
                let typed = (!shortcut && !text.is_empty()).then_some(Event::Text(text));
                [turn(true), typed, turn(false)].into_iter().flatten().collect()
            }
        }
    }
}

pub fn modifiers(held: system::Modifiers) -> Modifiers {
    let mac_cmd = cfg!(target_os = "macos") && held.meta();
    let command = if cfg!(target_os = "macos") { mac_cmd } else { held.ctrl() };
    Modifiers { alt: held.alt(), ctrl: held.ctrl(), shift: held.shift(), mac_cmd, command }
}

pub fn button(button: MouseButton) -> Option<PointerButton> {
    match button {
        MouseButton::Left => Some(PointerButton::Primary),
        MouseButton::Right => Some(PointerButton::Secondary),
        MouseButton::Middle => Some(PointerButton::Middle),
        _ => None,
    }
}

pub fn cursor(icon: CursorIcon) -> MouseCursor {
    match icon {
        CursorIcon::Text => MouseCursor::Text,
        CursorIcon::PointingHand => MouseCursor::Hand,
        CursorIcon::Grab => MouseCursor::Hand,
        CursorIcon::Grabbing => MouseCursor::HandGrabbing,
        CursorIcon::Move => MouseCursor::Move,
        CursorIcon::Crosshair => MouseCursor::Crosshair,
        CursorIcon::ResizeHorizontal | CursorIcon::ResizeColumn => MouseCursor::EwResize,
        CursorIcon::ResizeVertical | CursorIcon::ResizeRow => MouseCursor::NsResize,
        CursorIcon::ResizeNwSe => MouseCursor::NwseResize,
        _ => MouseCursor::Default,
    }
}
