//! The editor in a VST3 host's window. Everything here runs on the host's main thread.

use super::{handler::Handler, text::answer};
use crate::{
    geometry::Size,
    instance::Instance,
    window::{self, Parent, Stroke, Window},
};
use egui::{Key, Modifiers};
use std::{
    cell::{Cell, RefCell},
    ffi::c_void,
    io::Write,
    rc::{Rc, Weak},
    sync::Arc,
};
use vst3::{
    Class, ComPtr, ComRef, ComWrapper,
    Steinberg::{Linux::*, *},
};

/// Between two visits to the outbox, in milliseconds. It is the grain of recorded automation.
const INTERVAL: u64 = 10;

const SHRINKING_VISITS: u32 = 32;

struct View(Rc<Shown>);

struct Shown {
    instance: Arc<Instance>,
    handler: Arc<Handler>,
    /// The `View` as the host knows it, for as long as there is one.
    view: Cell<*mut IPlugView>,
    frame: RefCell<Option<ComPtr<IPlugFrame>>>,
    // A host may call back during any call to it, so these are never borrowed across one.
    window: RefCell<Option<Rc<Window>>>,
    timer: RefCell<Option<(ComPtr<IRunLoop>, ComPtr<ITimerHandler>)>>,
    /// The least size that the host has been asked to allow.
    least: Cell<Option<Size>>,
    /// A smaller size, and the visits for which it is still to be asked for.
    shrinking: Cell<Option<(Size, u32)>>,
    /// Whether the view now says that it cannot be resized.
    fixed: Cell<bool>,
}

/// A Linux host's run loop holds this, and not the view, so that neither keeps the other alive.
struct Timer(Weak<Shown>);

/// VST3 has no log, and hosts keep what is written here in theirs.
fn explain(cause: engine::error::Error) {
    let _ = writeln!(std::io::stderr(), "{}", window::excuse(&cause));
}

/// Null where the editor cannot open, so that the host shows its own controls.
pub fn create(instance: Arc<Instance>, handler: Arc<Handler>) -> *mut IPlugView {
    if window::check().map_err(explain).is_err() {
        return std::ptr::null_mut();
    }
    let (frame, window, timer, least, shrinking, fixed) = <_>::default();
    let view = std::ptr::null_mut::<IPlugView>().into();
    let shown =
        Rc::new(Shown { instance, handler, view, frame, window, timer, least, shrinking, fixed });
    let view = ComWrapper::new(View(shown.clone())).to_com_ptr();
    shown.view.set(view.map_or(std::ptr::null_mut(), ComPtr::into_raw));
    shown.view.get()
}

impl Shown {
    fn window(&self) -> Option<Rc<Window>> {
        self.window.borrow().clone()
    }

    fn tell_host(&self) {
        // SAFETY: A `Shown` cannot leave the thread that made it.
        unsafe { self.handler.tell(&self.instance.outbox) };
        // With no frame there is nobody to ask yet.
        if self.frame.borrow().is_none() {
            return;
        }
        let wanted = self.instance.geometry().take_wanted();
        let least = self.least.get().unwrap_or_else(|| self.instance.geometry().size());
        self.least.set(Some(least));
        // Ardour keeps a view that can be resized from getting smaller than it opened, and lowers that
        // limit only for one that cannot. So a smaller size is asked for as the one, then as the other.
        match (wanted, self.shrinking.take()) {
            (Some(size), _) if size[0] < least[0] || size[1] < least[1] => {
                let least = [0, 1].map(|axis| size[axis].min(least[axis]));
                self.least.set(Some(least));
                self.fixed.set(true);
                self.ask_for(least);
                self.fixed.set(false);
                self.shrinking.set(Some((size, SHRINKING_VISITS)));
            }
            (Some(size), _) => _ = self.ask_for(size),
            (None, Some((size, left @ 1..))) => {
                self.shrinking.set(Some((size, left - 1)));
                // The window manager learns the new limit late, so the request is repeated.
                if (SHRINKING_VISITS + 1 - left).is_power_of_two() {
                    self.ask_for(size);
                }
            }
            (None, _) => {}
        }
    }

    /// Asks for any new size without waiting for the timer. Some hosts refuse until the window is shown.
    fn ask_at_once(&self) {
        let wanted = self.instance.geometry().take_wanted();
        if let Some(size) = wanted.filter(|&size| !self.ask_for(size)) {
            self.instance.geometry().ask_again(size);
        }
    }

    /// Says whether the host agreed.
    fn ask_for(&self, size: Size) -> bool {
        let Some(frame) = self.frame.borrow().clone() else { return false };
        let before = self.instance.geometry().size();
        // SAFETY: The frame is dropped with the view.
        let agreed = unsafe { frame.resizeView(self.view.get(), &mut rect(size)) } == kResultOk;
        // Not every host goes on to call `onSize`.
        if agreed && self.instance.geometry().size() == before {
            self.resize(size);
        }
        agreed
    }

    fn resize(&self, size: Size) {
        self.instance.geometry().resized(size);
        self.window().inspect(|window| window.fit());
    }

    /// On Linux the editor has a thread of its own, and the host's run loop is the way back.
    fn start_timer(self: &Rc<Self>) -> Option<()> {
        self.stop_timer();
        let run_loop = self.frame.borrow().clone()?.cast::<IRunLoop>()?;
        let timer = ComWrapper::new(Timer(Rc::downgrade(self))).to_com_ptr()?;
        // SAFETY: The timer is kept until it is unregistered.
        (unsafe { run_loop.registerTimer(timer.as_ptr(), INTERVAL) } == kResultOk)
            .then(|| drop(self.timer.replace(Some((run_loop, timer)))))
    }

    fn stop_timer(&self) {
        if let Some((run_loop, timer)) = self.timer.take() {
            // SAFETY: It was registered there.
            unsafe { run_loop.unregisterTimer(timer.as_ptr()) };
        }
    }

    fn close(&self) {
        self.stop_timer();
        if self.window.take().is_some() {
            // Closing lets go of any knob, and installs any body that was being built.
            self.tell_host();
        }
    }

    fn offer(&self, letter: u16, code: i16, modifiers: i16, pressed: bool) -> tresult {
        let stroke = stroke(letter, code, modifiers, pressed);
        if self.window().is_some_and(|window| window.offer(stroke)) {
            kResultOk
        } else {
            kResultFalse
        }
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.0.frame.take();
        self.0.close();
        self.0.instance.geometry().forget_host();
    }
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, kind: FIDString) -> tresult {
        let ours = match std::env::consts::OS {
            "windows" => kPlatformTypeHWND,
            "macos" => kPlatformTypeNSView,
            _ => kPlatformTypeX11EmbedWindowID,
        };
        if unsafe { super::text::same(kind, ours) } { kResultOk } else { kResultFalse }
    }

    unsafe fn attached(&self, parent: *mut c_void, kind: FIDString) -> tresult {
        let supported = unsafe { self.isPlatformTypeSupported(kind) } == kResultOk;
        let Some(parent) = unsafe { Parent::new(parent) }.filter(|_| supported) else {
            return kInvalidArgument;
        };
        self.0.close();
        let timer = Timer(Rc::downgrade(&self.0));
        match Window::open(self.0.instance.clone(), Some(parent), move || timer.tick()) {
            Ok(window) => self.0.window.replace(Some(window.into())),
            Err(cause) => {
                explain(cause);
                return kResultFalse;
            }
        };
        self.0.start_timer();
        self.0.ask_at_once();
        kResultOk
    }

    unsafe fn removed(&self) -> tresult {
        self.0.close();
        kResultOk
    }

    unsafe fn onWheel(&self, _: f32) -> tresult {
        kResultFalse
    }

    unsafe fn onKeyDown(&self, letter: char16, code: i16, modifiers: i16) -> tresult {
        self.0.offer(letter, code, modifiers, true)
    }

    unsafe fn onKeyUp(&self, letter: char16, code: i16, modifiers: i16) -> tresult {
        self.0.offer(letter, code, modifiers, false)
    }

    unsafe fn getSize(&self, size: *mut ViewRect) -> tresult {
        unsafe { answer(size, Some(rect(self.0.instance.geometry().report()))) }
    }

    unsafe fn onSize(&self, rect: *mut ViewRect) -> tresult {
        let Some(rect) = (unsafe { rect.as_ref() }) else { return kInvalidArgument };
        self.0.resize(size(rect));
        kResultOk
    }

    unsafe fn onFocus(&self, _: TBool) -> tresult {
        kResultOk
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // The old frame's run loop may not outlast it.
        self.0.stop_timer();
        self.0.frame.replace(unsafe { ComRef::from_raw(frame) }.map(|frame| frame.to_com_ptr()));
        if self.0.window().is_some() {
            self.0.start_timer();
        }
        kResultOk
    }

    unsafe fn canResize(&self) -> tresult {
        if self.0.fixed.get() { kResultFalse } else { kResultOk }
    }

    unsafe fn checkSizeConstraint(&self, rect: *mut ViewRect) -> tresult {
        let Some(rect) = (unsafe { rect.as_mut() }) else { return kInvalidArgument };
        let [width, height] = self.0.instance.geometry().allowed(size(rect));
        rect.right = rect.left.saturating_add_unsigned(width);
        rect.bottom = rect.top.saturating_add_unsigned(height);
        kResultOk
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        let used = self.0.instance.geometry().set_scale(scale.into(), true);
        // The timer asks for an open window, which a host may not let shrink in one step.
        if self.0.window().is_none() {
            self.0.ask_at_once();
        }
        if used { kResultOk } else { kResultFalse }
    }
}

impl Timer {
    fn tick(&self) {
        self.0.upgrade().inspect(|shown| shown.tell_host());
    }
}

impl Class for Timer {
    type Interfaces = (ITimerHandler,);
}

impl ITimerHandlerTrait for Timer {
    unsafe fn onTimer(&self) {
        self.tick();
    }
}

fn rect([width, height]: Size) -> ViewRect {
    ViewRect { left: 0, top: 0, right: width as i32, bottom: height as i32 }
}

fn size(rect: &ViewRect) -> Size {
    [rect.right.abs_diff(rect.left), rect.bottom.abs_diff(rect.top)]
}

/// A key as VST3 describes it: a letter, or else the code of a key that has none.
fn stroke(letter: u16, code: i16, held: i16, pressed: bool) -> Stroke {
    use {KeyModifier_::*, VirtualKeyCodes_::*};
    let code = code as VirtualKeyCodes;
    let named = match code {
        KEY_BACK => Some(Key::Backspace),
        KEY_TAB => Some(Key::Tab),
        KEY_RETURN | KEY_ENTER => Some(Key::Enter),
        KEY_ESCAPE => Some(Key::Escape),
        KEY_END => Some(Key::End),
        KEY_HOME => Some(Key::Home),
        KEY_LEFT => Some(Key::ArrowLeft),
        KEY_UP => Some(Key::ArrowUp),
        KEY_RIGHT => Some(Key::ArrowRight),
        KEY_DOWN => Some(Key::ArrowDown),
        KEY_DELETE => Some(Key::Delete),
        _ => None,
    };
    let letter = match code {
        KEY_SPACE => Some(' '),
        KEY_NUMPAD0..=KEY_NUMPAD9 => char::from_digit((code - KEY_NUMPAD0) as u32, 10),
        KEY_ADD => Some('+'),
        KEY_SUBTRACT => Some('-'),
        KEY_DECIMAL => Some('.'),
        _ => char::from_u32(letter.into()).filter(|letter| !letter.is_control()),
    };
    let holds = |key: KeyModifier| held as KeyModifier & key != 0;
    let (command, mac) = (holds(kCommandKey), cfg!(target_os = "macos"));
    let modifiers = Modifiers {
        alt: holds(kAlternateKey),
        ctrl: if mac { holds(kControlKey) } else { command },
        shift: holds(kShiftKey),
        mac_cmd: mac && command,
        command,
    };
    let cased = |letter: char| if modifiers.shift { letter.to_ascii_uppercase() } else { letter };
    let text = letter.filter(|_| named.is_none()).map(cased).map(String::from).unwrap_or_default();
    Stroke { key: named.or(Key::from_name(&text)), text, modifiers, pressed }
}
