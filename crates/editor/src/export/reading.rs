//! What the file of a curve or of cues is taken to be. It is read again whenever its settings change, so that a
//! wrong guess is seen before anything is written.

use super::form::Form;
use crate::{inputs::report, theme::*, worker::Worker};
use egui::{Label, Rect, RichText, Ui, UiBuilder};
use engine::error::Result;
use studio::export::Take;

pub struct Reading {
    worker: Worker<Result<String>>,
    /// The settings that were last read, and what came of them.
    settings: String,
    report: Result<String>,
}

impl Reading {
    pub fn new() -> Self {
        Self { worker: Worker::default(), settings: String::new(), report: Ok(String::new()) }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn update(&mut self, window: &egui::Context) {
        if let Some(report) = self.worker.take(window) {
            self.report = report;
        }
    }

    pub fn show(&mut self, ui: &mut Ui, form: &Form, rect: Rect) {
        let Form { job, cues, looped, curve, track, .. } = form;
        let settings = format!("{:?}", (job, cues, looped, curve.target.id(), &curve.text, track));
        if settings != self.settings {
            let form = form.clone();
            self.worker.replace(move |_| Ok(report(&form.read_files(&mut Take::default())?.0)));
            self.settings = settings;
        }
        let text = match &self.report {
            Ok(report) => RichText::new(report).color(LIVE),
            Err(error) => RichText::new(error.to_string()).color(TROUBLE),
        };
        let mut inside = ui.new_child(UiBuilder::new().max_rect(rect));
        inside.set_clip_rect(rect.expand(4.0));
        inside.add(Label::new(text.size(11.0)).wrap());
    }
}
