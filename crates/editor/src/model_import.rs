//! The strip that imports a 3D model. It stays open, so that the model can be given another wall.

use super::{
    session::Session,
    theme::*,
    worker::{Worker, spare_cores},
};
use egui::{Key, Label, Rect, RichText, TextEdit, Ui};
use engine::error::Result;
use std::path::PathBuf;
use studio::import::mesh::{Imported, Options, parse_length};

pub struct ModelImport {
    /// Of the model, while the strip is open.
    path: Option<PathBuf>,
    /// Its wall and its length, as they are typed.
    typed: [String; 2],
    solver: Worker<Result<Imported>>,
    /// What was read, or why it was not.
    outcome: Result<String>,
    /// The session's count of loads when that was said.
    loads: u64,
}

impl ModelImport {
    pub fn new() -> Self {
        let (solver, outcome) = (Worker::default(), Ok(String::new()));
        Self { path: None, typed: Default::default(), solver, outcome, loads: 0 }
    }

    pub fn open(&mut self, path: PathBuf) {
        (self.path, self.typed) = (Some(path), Default::default());
        self.start();
    }

    fn cancel(&mut self) {
        self.solver.cancel();
        self.outcome = Ok("Cancelled.".into());
    }

    pub fn is_busy(&self) -> bool {
        self.solver.is_busy()
    }

    fn start(&mut self) {
        let Some(path) = self.path.clone() else { return };
        let typed = self.typed.clone();
        self.solver.replace(move |wanted| {
            let [wall, size] = typed
                .map(|text| (!text.trim().is_empty()).then(|| parse_length(&text)).transpose());
            let options = Options { wall: wall?, size: size?, threads: spare_cores() };
            Imported::open(&path, options, &|share| wanted.goes_on(share))
        });
    }

    pub fn update(&mut self, session: &mut Session) {
        if let Some(result) = self.solver.take(&session.window) {
            self.outcome = result.map(|Imported { preset, summary, warnings, .. }| {
                session.load(preset);
                format!("Read {}.", [vec![summary], warnings].concat().join("; "))
            });
            self.loads = session.loads;
        }
        if std::mem::replace(&mut self.loads, session.loads) != session.loads && !self.is_busy() {
            self.path = None;
        }
    }

    /// Takes its room from the top of `rect`.
    pub fn show(&mut self, ui: &mut Ui, rect: &mut Rect) {
        let Some(path) = &self.path else { return };
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut inside = panel(ui, cut_top(rect, 42.0));
        row_from_right(ui, cut_right(&mut inside, 400.0), |ui| self.settings(ui));
        row(ui, inside, |ui| match &self.outcome {
            _ if self.is_busy() => {
                self.solver.show_progress(ui, 160.0);
                ui.add(Label::new(format!("Solving {name}…")).truncate());
            }
            Ok(report) => drop(ui.add(Label::new(report).truncate())),
            // The way out is at the end of the message, so the path makes room for it.
            Err(error) => {
                let (error, path) = (error.to_string(), self.path.clone().unwrap_or_default());
                let cause = error.replace(&path.display().to_string(), &name).replace("--", "");
                ui.add(Label::new(RichText::new(cause).color(TROUBLE)).truncate());
            }
        });
    }

    /// From the right.
    fn settings(&mut self, ui: &mut Ui) {
        if self.is_busy() {
            if ui.button("Cancel").clicked() {
                self.cancel();
            }
        } else if ui.button("Close").clicked() {
            self.path = None;
        }
        let mut again = ui.button("Import again").clicked();
        for (text, (name, unset)) in
            self.typed.iter_mut().zip([("Wall", "solid"), ("Length", "as filed")]).rev()
        {
            let field =
                ui.add(TextEdit::singleline(text).hint_text(unset).desired_width(60.0).margin(4));
            let field = field
                .accessible_name(format!("{name} of the model"))
                .on_hover_text("Metres, or like 2 mm");
            again |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            ui.label(name);
        }
        if again {
            self.start();
        }
    }
}
