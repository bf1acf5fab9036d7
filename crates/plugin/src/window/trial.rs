//! Finds out whether the editor can open here, before a host is told that there is one.

use super::{canvas::Canvas, frame, system};
use baseview::{
    Event, EventStatus, HandlerError, TimerHandle, WindowContext, WindowHandler, WindowSize,
};
use engine::error::Result;
use std::{
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    time::Duration,
};

/// Gives the reason if it cannot. Only a success is remembered.
pub fn check() -> Result<()> {
    static HAS_PASSED: AtomicBool = AtomicBool::new(false);
    #[cfg(target_os = "macos")]
    system::check()?;
    // Every Mac has OpenGL, and a window could be tried only on the main thread.
    if !HAS_PASSED.load(Relaxed) && !cfg!(target_os = "macos") {
        try_unseen_window()
            .map_err(|cause| cause.at("the editor needs a display with OpenGL 2"))?;
        HAS_PASSED.store(true, Relaxed);
    }
    Ok(())
}

fn try_unseen_window() -> Result<()> {
    #[cfg(windows)]
    let backstage = system::Backstage::new()?;
    #[cfg(windows)]
    // SAFETY: It is dropped after the window in it.
    let parent = unsafe { frame::Parent::new(backstage.window()) };
    #[cfg(not(windows))]
    let parent = None;
    let window = baseview::Window::create(frame::settings([1, 1], parent), Trial::new);
    let window = window.map_err(frame::failure)?;
    // On Windows it is made only now.
    let shown = if parent.is_some() { window.show() } else { Ok(()) };
    frame::finish(window);
    shown.map_err(frame::failure)
}

/// Makes a canvas, and closes its window.
struct Trial {
    window: WindowContext,
    _timer: TimerHandle,
}

impl Trial {
    fn new(window: WindowContext) -> std::result::Result<Self, HandlerError> {
        // On Windows, making it clears away what baseview leaves behind.
        let _neighbour = system::Neighbour::new(&window);
        Canvas::new(&window)?;
        Ok(Self { _timer: window.create_timer(Duration::from_millis(1))?, window })
    }
}

impl WindowHandler for Trial {
    fn draw(&self) -> std::result::Result<(), HandlerError> {
        Ok(())
    }

    fn resized(&self, _: WindowSize) -> std::result::Result<(), HandlerError> {
        Ok(())
    }

    fn on_event(&self, _: Event) -> EventStatus {
        EventStatus::Ignored
    }

    fn on_timer(&self, _: &TimerHandle) {
        self.window.request_close();
    }
}
