//! The window's events, on the window's thread.

use super::{
    input::{self, Inbox, Stroke},
    surface::Surface,
    system::Neighbour,
};
use crate::instance::{Instance, locked};
use baseview::{
    DropData, DropEffect, Event, EventStatus, HandlerError, MouseEvent, ScrollDelta, TimerHandle,
    WindowContext, WindowEvent, WindowHandler, WindowSize,
};
use editor::Dragged;
use egui::{MouseWheelUnit, Pos2, vec2};
use keyboard_types::{Code, KeyboardEvent};
use std::{
    cell::{Cell, RefCell},
    collections::HashSet,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, Mutex, atomic::Ordering::Relaxed},
    time::{Duration, Instant},
};

const FRAME: Duration = Duration::from_millis(16);

/// For this long after a click, the focus is ours even if the host's toolkit takes it.
const CLAIM: Duration = Duration::from_secs(1);

/// Work for the thread that opened the window. On X11 the window has another, and this is empty.
pub struct Tick(Option<Box<dyn Fn()>>);

// SAFETY: It holds something only on systems where baseview builds and runs its handler on the thread
// that opened the window.
unsafe impl Send for Tick {}

impl Tick {
    pub fn new(tick: impl Fn() + 'static) -> Self {
        Self(cfg!(any(windows, target_os = "macos")).then(|| Box::new(tick) as _))
    }
}

pub struct Handler {
    /// `None` once it has closed, or has panicked.
    surface: RefCell<Option<Surface>>,
    window: WindowContext,
    instance: Arc<Instance>,
    inbox: Arc<Mutex<Inbox>>,
    tick: Tick,
    /// Whether there is no host to ask for a new size.
    alone: bool,
    #[cfg(not(target_os = "macos"))]
    _timer: TimerHandle,
    #[cfg(target_os = "macos")]
    _timer: super::system::Ticker,
    pointer: Cell<Pos2>,
    buttons_down: Cell<u8>,
    /// Whether the pointer has left, which counts only once the buttons are up.
    outside: Cell<bool>,
    clicked: Cell<Option<Instant>>,
    /// A key's release goes where its press went.
    kept: RefCell<HashSet<Code>>,
    neighbour: Option<Neighbour>,
    #[cfg(target_os = "macos")]
    _shortcuts: Option<super::system::Shortcuts>,
}

impl Handler {
    pub fn new(
        window: WindowContext,
        instance: Arc<Instance>,
        inbox: Arc<Mutex<Inbox>>,
        tick: Tick,
        alone: bool,
    ) -> Result<Self, HandlerError> {
        let neighbour = Neighbour::new(&window);
        #[cfg(windows)]
        let scale = neighbour.as_ref().map_or(1.0, Neighbour::scale);
        #[cfg(not(windows))]
        let scale = window.scale_factor();
        instance.geometry().set_scale(scale, false);
        instance.geometry().set_screen(neighbour.as_ref().and_then(Neighbour::screen));
        let surface = Surface::new(window.clone(), instance.clone())?;
        // An open editor keeps the plugin awake, and it may be asleep now.
        instance.wake_host();
        Ok(Self {
            surface: Some(surface).into(),
            #[cfg(not(target_os = "macos"))]
            _timer: window.create_timer(FRAME)?,
            #[cfg(target_os = "macos")]
            _timer: super::system::Ticker::new(&window, FRAME),
            pointer: Cell::default(),
            buttons_down: Cell::default(),
            outside: Cell::default(),
            clicked: Cell::default(),
            kept: RefCell::default(),
            #[cfg(target_os = "macos")]
            _shortcuts: super::system::Shortcuts::new(&window, inbox.clone()),
            window,
            instance,
            inbox,
            tick,
            alone,
            neighbour,
        })
    }

    /// A panic closes the editor, and not the host. A call from within another does nothing.
    fn with<T>(&self, work: impl FnOnce(&mut Surface) -> T) -> Option<T> {
        let mut surface = self.surface.try_borrow_mut().ok()?;
        let done = catch_unwind(AssertUnwindSafe(|| {
            let surface = surface.as_mut()?;
            let result = work(surface);
            let keys = surface.keys();
            locked(&self.inbox).keys = keys;
            Some(result)
        }));
        done.unwrap_or_else(|_| {
            locked(&self.inbox).keys = <_>::default();
            catch_unwind(AssertUnwindSafe(|| drop(surface.take()))).ok().and(None)
        })
    }

    fn mouse(&self, surface: &mut Surface, event: MouseEvent) {
        let mut hold = |modifiers| {
            let modifiers = input::modifiers(modifiers);
            surface.hold(modifiers);
            modifiers
        };
        match event {
            MouseEvent::CursorMoved { position, modifiers } => {
                hold(modifiers);
                let pixels = Pos2::new(position.x as f32, position.y as f32);
                self.pointer.set(pixels / surface.pixels_per_point());
                surface.push(egui::Event::PointerMoved(self.pointer.get()));
            }
            MouseEvent::ButtonPressed { button, modifiers }
            | MouseEvent::ButtonReleased { button, modifiers } => {
                let (modifiers, Some(button)) = (hold(modifiers), input::button(button)) else {
                    return;
                };
                let pressed = matches!(event, MouseEvent::ButtonPressed { .. });
                let (down, bit) = (self.buttons_down.get(), 1 << button as u8);
                self.buttons_down.set(if pressed { down | bit } else { down & !bit });
                if pressed {
                    surface.push(egui::Event::WindowFocused(true));
                }
                surface.settle();
                let pos = self.pointer.get();
                surface.push(egui::Event::PointerButton { pos, button, pressed, modifiers });
                surface.settle();
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                let modifiers = hold(modifiers);
                let (unit, delta) = match delta {
                    ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, vec2(x, y)),
                    ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, vec2(x, y)),
                };
                let (phase, source) = (egui::TouchPhase::Move, egui::MouseWheelSource::Unknown);
                surface.push(egui::Event::MouseWheel { unit, delta, phase, source, modifiers });
            }
            MouseEvent::CursorEntered => self.outside.set(false),
            MouseEvent::CursorLeft => self.outside.set(true),
            _ => {}
        }
        if self.buttons_down.get() == 0 && self.outside.take() {
            surface.push(egui::Event::PointerGone);
        }
    }

    /// Says whether the editor keeps the key.
    fn key(&self, surface: &mut Surface, event: &KeyboardEvent) -> bool {
        let stroke = Stroke::new(event);
        surface.settle();
        surface.hold(stroke.modifiers);
        let mut down = self.kept.borrow_mut();
        let was_kept = down.remove(&event.code);
        if !stroke.pressed {
            return was_kept;
        }
        let kept = stroke.is_kept(surface.keys());
        if kept {
            down.insert(event.code);
            surface.press(stroke);
        }
        kept
    }

    /// Gives a key to the editor, or else to the host.
    fn share_key(&self, event: KeyboardEvent) -> EventStatus {
        #[cfg(not(target_os = "macos"))]
        let own = self.neighbour.as_ref().and_then(|it| Some((it, it.next_key(&event)?)));
        #[cfg(target_os = "linux")]
        let event = match own.as_ref().and_then(|(it, key)| it.letter(key)) {
            Some(letter) => {
                KeyboardEvent { key: keyboard_types::Key::Character(letter.into()), ..event }
            }
            None => event,
        };
        if self.with(|surface| self.key(surface, &event)) == Some(true) {
            return EventStatus::Captured;
        }
        #[cfg(not(target_os = "macos"))]
        own.map(|(neighbour, key)| neighbour.pass_on(key, event.code));
        EventStatus::Ignored
    }

    /// Only X11's toolkits take the focus that a click has given.
    fn is_claiming_focus(&self) -> bool {
        let is_recent = self.clicked.get().is_some_and(|clicked| clicked.elapsed() < CLAIM);
        #[cfg(target_os = "linux")]
        let is_recent = is_recent && self.neighbour.as_ref().is_some_and(Neighbour::is_focus_near);
        is_recent && cfg!(target_os = "linux")
    }

    fn frame(&self) {
        if locked(&self.inbox).closing {
            return self.window.request_close();
        }
        if self.is_claiming_focus() {
            let _ = self.window.focus();
        }
        self.with(|surface| {
            let hidden = locked(&self.inbox).hidden;
            let hidden = hidden || self.neighbour.as_ref().is_some_and(Neighbour::is_hidden);
            surface.set_visible(!hidden);
            // On Windows and macOS a drag keeps the button's release to itself.
            if surface.exchange_files() && self.buttons_down.get() != 0 {
                let (button, modifiers) = (baseview::MouseButton::Left, <_>::default());
                self.mouse(surface, MouseEvent::ButtonReleased { button, modifiers });
            }
            let offered = std::mem::take(&mut locked(&self.inbox).taken);
            for stroke in offered {
                surface.press(stroke);
                surface.settle();
                surface.hold(<_>::default());
            }
            // On X11 baseview can miss the answer to its first request for a frame, and never asks again.
            // No system asks a hidden window for one.
            match surface.wants_paint() {
                true if hidden || cfg!(target_os = "linux") => surface.paint(),
                true => self.window.request_redraw(),
                false => {}
            }
        });
        self.ask_for_size();
        self.tick.0.iter().for_each(|tick| tick());
    }

    fn ask_for_size(&self) {
        let wanted = self.alone.then(|| self.instance.geometry().take_wanted()).flatten();
        if let Some([width, height]) = wanted {
            let _ = self.window.resize(baseview::dpi::NativeSize::new(width, height));
        } else if self.instance.geometry().is_asking() {
            self.instance.wake_host();
        }
    }
}

impl WindowHandler for Handler {
    fn draw(&self) -> Result<(), HandlerError> {
        self.with(Surface::paint);
        Ok(())
    }

    fn damage(&self, _: baseview::DamageArea) {
        self.instance.stale.store(true, Relaxed);
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        let native = size.to_native_size::<u32>();
        self.instance.geometry().resized([native.width, native.height]);
        self.instance.stale.store(true, Relaxed);
        Ok(())
    }

    fn on_timer(&self, _: &TimerHandle) {
        self.frame();
    }

    #[cfg(target_os = "macos")]
    fn poll(&self) {
        self.frame();
    }

    fn on_event(&self, event: Event) -> EventStatus {
        match event {
            Event::Mouse(event) if let Some(dragged) = dragged(&event) => {
                return self
                    .with(|surface| (!surface.is_offering).then(|| surface.drag(dragged)))
                    .flatten()
                    .map_or(EventStatus::Ignored, |()| EventStatus::AcceptDrop(DropEffect::Copy));
            }
            Event::Mouse(event) => {
                if matches!(event, MouseEvent::ButtonPressed { .. }) {
                    self.clicked.set(Some(Instant::now()));
                    let _ = self.window.focus();
                }
                self.with(|surface| self.mouse(surface, event));
            }
            Event::Keyboard(event) => return self.share_key(event),
            // The editor is not told, since that would close a field that the click has just opened.
            Event::Window(WindowEvent::Unfocused) if self.is_claiming_focus() => {
                let _ = self.window.focus();
            }
            Event::Window(event @ (WindowEvent::Focused | WindowEvent::Unfocused)) => {
                self.with(|surface| {
                    surface.hold(<_>::default());
                    surface.push(egui::Event::WindowFocused(matches!(event, WindowEvent::Focused)));
                });
            }
            Event::Window(WindowEvent::WillClose) => {
                drop(self.surface.try_borrow_mut().map(|mut surface| surface.take()));
            }
            _ => return EventStatus::Ignored,
        }
        EventStatus::Captured
    }
}

fn dragged(event: &MouseEvent) -> Option<Dragged> {
    use MouseEvent::*;
    match event {
        DragEntered { data: DropData::Files(paths), .. }
        | DragMoved { data: DropData::Files(paths), .. } => Some(Dragged::Over(paths.clone())),
        DragDropped { data: DropData::Files(paths), .. } => Some(Dragged::Dropped(paths.clone())),
        DragLeft => Some(Dragged::Left),
        _ => None,
    }
}
