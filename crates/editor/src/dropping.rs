//! Files that are dragged over the window: what each would do, shown before it is let go.

use super::{
    library::{Content, Want},
    theme::*,
    worker::Worker,
};
use egui::{Align2, Id, LayerId, Order, Rect, Stroke, StrokeKind, Ui, vec2};
use engine::error::Result;
use std::path::PathBuf;

/// What the system says of a drag from another program.
#[derive(Debug, Clone)]
pub enum Dragged {
    Over(Vec<PathBuf>),
    Left,
    Dropped(Vec<PathBuf>),
}

#[derive(Default)]
pub struct Dropping {
    worker: Worker<Result<Content>>,
    /// What is over the window, and what the first of it holds once that is known.
    paths: Vec<PathBuf>,
    content: Option<Result<Content>>,
}

impl Dropping {
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Gives a file that has been let go, to be opened.
    pub fn follow(&mut self, dragged: Dragged) -> Option<(Want, PathBuf)> {
        let (over, dropped) = match dragged {
            Dragged::Over(paths) if paths == self.paths => return None,
            Dragged::Over(paths) => (paths, None),
            Dragged::Left => (Vec::new(), None),
            Dragged::Dropped(paths) => (Vec::new(), paths.into_iter().next()),
        };
        self.worker.cancel();
        if let Some(path) = over.first().cloned() {
            self.worker.submit(move |_| Content::of(&path));
        }
        (self.paths, self.content) = (over, None);
        dropped.map(|path| (Want::Import, path))
    }

    /// `matches` says whether a recording would become a twin, and not a fitted body.
    pub fn show(&mut self, ui: &Ui, window: Rect, matches: bool) {
        self.content = self.worker.take(ui.ctx()).or(self.content.take());
        let Some(path) = self.paths.first() else { return };
        let name = files::name_of(path);
        let (colour, mut words) = match &self.content {
            None => (DIM, format!("Looking at {name}…")),
            Some(Err(error)) => (TROUBLE, error.to_string()),
            Some(Ok(content)) => (ACCENT, promise(*content, &name, matches)),
        };
        if self.paths.len() > 1 {
            words += &format!(
                "\nOnly this first one of {} is taken. Drop their folder for grains.",
                self.paths.len()
            );
        }
        let painter =
            ui.ctx().layer_painter(LayerId::new(Order::Foreground, Id::unique("dropping")));
        painter.rect_filled(window, 0.0, WINDOW.gamma_multiply(0.8));
        painter.rect_stroke(
            window.shrink(2.0 * GAP),
            12.0,
            Stroke::new(2.0, colour),
            StrokeKind::Inside,
        );
        let text = painter.layout(words.clone(), bold(18.0), colour, 0.7 * window.width());
        let place = Align2::CENTER_CENTER.anchor_size(window.center(), text.size());
        painter.rect_filled(place.expand2(vec2(24.0, 16.0)), 8.0, PANEL);
        painter.galley(place.min, text, colour);
        named(ui.interact(place, Id::unique("promise"), egui::Sense::hover()), &words);
    }
}

fn promise(content: Content, name: &str, matches: bool) -> String {
    match content {
        Content::Take => format!("Drop to load the sound that made {name}"),
        Content::Folder => format!("Drop to cut the hits in {name} into grains"),
        Content::Recording if matches => format!("Drop to make a twin of {name}"),
        Content::Recording => format!("Drop to fit a body to {name}"),
        Content::Model => format!("Drop to make {name} the body"),
        Content::Preset => format!("Drop to load {name}"),
        Content::Table => format!("Drop to make {name} the table"),
        Content::Cues => format!("Drop to play the cues in {name}"),
        Content::Track => format!("Drop to make {name} a curve of the gesture"),
    }
}
