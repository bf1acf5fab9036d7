//! AppKit gives a key that goes with Cmd to the host's menus before any view. So Cmd+Z would undo in the
//! host, and Cmd+V paste on its timeline. A monitor sees such keys first.

use crate::{
    instance::locked,
    window::input::{Inbox, Stroke},
};
use block2::RcBlock;
use egui::{Key, Modifiers};
use objc2::{MainThreadOnly, rc::Retained, runtime::AnyObject};
use objc2_app_kit::{NSEvent, NSEventMask, NSEventModifierFlags, NSResponder, NSView};
use raw_window_handle::HasWindowHandle;
use std::{
    ptr::{NonNull, null_mut},
    sync::{Arc, Mutex},
};

pub struct Shortcuts(Retained<AnyObject>);

impl Shortcuts {
    pub fn new(window: &impl HasWindowHandle, inbox: Arc<Mutex<Inbox>>) -> Option<Self> {
        let view = super::view::of(window)?;
        let sift = RcBlock::new(move |event: NonNull<NSEvent>| {
            // SAFETY: AppKit lends the event.
            let stroke = shortcut(&view, unsafe { event.as_ref() });
            let kept = stroke.is_some_and(|stroke| locked(&inbox).offer(stroke));
            if kept { null_mut() } else { event.as_ptr() }
        });
        // SAFETY: The block gives back the event or nothing.
        unsafe {
            NSEvent::addLocalMonitorForEventsMatchingMask_handler(NSEventMask::KeyDown, &sift)
        }
        .map(Self)
    }
}

impl Drop for Shortcuts {
    fn drop(&mut self) {
        // SAFETY: It is the monitor that was added.
        unsafe { NSEvent::removeMonitor(&self.0) };
    }
}

/// The key, if it goes with Cmd and the `view` has the keyboard.
fn shortcut(view: &NSView, event: &NSEvent) -> Option<Stroke> {
    let holds = |flag| event.modifierFlags().contains(flag);
    let responder = event.window(view.mtm())?.firstResponder()?;
    if !holds(NSEventModifierFlags::Command) || !std::ptr::eq::<NSResponder>(&*responder, &**view) {
        return None;
    }
    let modifiers = Modifiers {
        alt: holds(NSEventModifierFlags::Option),
        ctrl: holds(NSEventModifierFlags::Control),
        shift: holds(NSEventModifierFlags::Shift),
        mac_cmd: true,
        command: true,
    };
    // With Cmd held, a keyboard of another script gives Latin letters.
    let key = Some(Key::from_name(&event.characters()?.to_string())?);
    Some(Stroke { key, text: String::new(), modifiers, pressed: true })
}
