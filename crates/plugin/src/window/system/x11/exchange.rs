//! Both ways of dragging, driven by the window's timer.

use super::{link::Link, source::Source, target::Target};
use editor::{Dragged, Landing};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::{
    path::PathBuf,
    time::{Duration, Instant},
};
use x11rb::{connection::Connection, protocol::Event};

pub struct Exchange {
    link: Link,
    source: Option<Source>,
    target: Target,
    /// When to look at the host's window again, which may be shown or changed at any time.
    due: Instant,
}

impl Exchange {
    pub fn new(window: &impl HasWindowHandle) -> Option<Self> {
        let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else {
            return None;
        };
        let link = Link::new(handle.window as u32)?;
        Some(Self { link, source: None, target: Target::default(), due: Instant::now() })
    }

    /// Begins to drag a file, while the mouse's button is down.
    pub fn offer(&mut self, path: PathBuf) {
        self.source = Source::new(&self.link, path);
    }

    /// Tells what is `dragged` over the editor, and gives the end of any drag out of it.
    pub fn turn(&mut self, mut dragged: impl FnMut(Dragged)) -> Option<(PathBuf, Landing)> {
        const LOOKING: Duration = Duration::from_secs(1);
        let Self { link, source, target, due } = self;
        if *due <= Instant::now() {
            *due = Instant::now() + LOOKING;
            target.stand_in(link);
        }
        let mut landing = None;
        while let Ok(Some(event)) = link.connection.poll_for_event() {
            match (event, source.as_mut()) {
                (Event::ClientMessage(message), Some(source)) => {
                    landing = landing.or(source.hear(link, &message))
                }
                (Event::ClientMessage(message), None) => {
                    target.hear(link, &message).into_iter().for_each(&mut dragged)
                }
                (Event::SelectionRequest(request), Some(source)) => {
                    _ = source.serve(link, &request)
                }
                (Event::SelectionNotify(answer), _) => {
                    target.receive(link, &answer).into_iter().for_each(&mut dragged)
                }
                _ => {}
            }
        }
        let landing = landing.or_else(|| source.as_mut()?.follow(link))?;
        source.take().map(|source| (source.path, landing))
    }
}

impl Drop for Exchange {
    fn drop(&mut self) {
        self.source.take().map(|source| source.abandon(&self.link));
        self.target.stand_down(&self.link);
    }
}
