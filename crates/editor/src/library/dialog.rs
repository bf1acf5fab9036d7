//! The questions that saving, opening and deleting ask.

use super::{
    chooser::{Choice, Chooser},
    disk::{self, Saving},
    state::{Dialog, Library},
};
use crate::{session::Session, theme::TROUBLE};
use egui::{Button, Id, Modal, TextEdit, Ui};
use files::Existing;
use preset::{Kind, Preset, library};
use std::path::PathBuf;

impl Library {
    pub fn show_dialog(&mut self, ui: &Ui, session: &mut Session) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let modal = Modal::new(Id::unique("dialog"))
            .frame(egui::Frame::popup(ui.style()).inner_margin(18))
            .show(ui.ctx(), |ui| {
                ui.spacing_mut().item_spacing.y = 10.0;
                let answered = self.ask(ui, &mut dialog);
                // The footer is dimmed under a dialog.
                if let Some((Err(error), _)) = &session.message {
                    ui.colored_label(TROUBLE, error.to_string());
                }
                answered
            });
        if !modal.inner && !modal.should_close() {
            self.dialog = Some(dialog);
        }
    }

    /// Says whether it has been answered.
    fn ask(&mut self, ui: &mut Ui, dialog: &mut Dialog) -> bool {
        match dialog {
            Dialog::Save(preset, tags) => {
                label(ui, preset, tags).then(|| self.save(preset, tags)).is_some()
            }
            Dialog::Replace(saving) => {
                let name = saving.path.file_name().unwrap_or_default().to_string_lossy();
                let saving = (**saving).clone();
                confirm(ui, &format!("{name} already exists."), "Replace")
                    .then(|| self.disk.submit(|_| disk::save(saving, Existing::Replace)))
                    .is_some()
            }
            Dialog::Delete(name, path) => {
                let path = path.clone();
                confirm(
                    ui,
                    &format!("Delete “{name}” from the disk? This cannot be undone."),
                    "Delete",
                )
                .then(|| self.disk.submit(move |_| disk::delete(&path)))
                .is_some()
            }
            &mut Dialog::Open(ref mut chooser, want) => {
                self.choose(ui, chooser).map(|path| self.open(want, path)).is_some()
            }
            Dialog::Export(chooser, text) => {
                let saving = self.choose(ui, chooser).map(|path| Saving {
                    path,
                    text: std::mem::take(text),
                    label: None,
                });
                saving
                    .map(|saving| self.disk.submit(|_| disk::save(saving, Existing::Keep)))
                    .is_some()
            }
        }
    }

    fn choose(&mut self, ui: &mut Ui, chooser: &mut Chooser) -> Option<PathBuf> {
        match chooser.show(ui)? {
            Choice::File(path) => return Some(path),
            Choice::Enter(folder) => self.disk.submit(|_| disk::folder(folder)),
        }
        None
    }

    fn save(&mut self, preset: &Preset, tags: &str) {
        let (mut preset, folder) = (preset.clone(), self.folder.clone());
        preset.name = preset.name.trim().into();
        preset.family = preset.family.trim().to_lowercase();
        preset.tags = tags
            .split(',')
            .map(str::trim)
            .filter(|tag| !tag.is_empty())
            .map(String::from)
            .collect();
        self.disk.submit(move |_| {
            let path = library::place_for(&preset, folder.as_deref())?;
            disk::save(
                Saving { path, text: preset.to_string(), label: Some(preset) },
                Existing::Keep,
            )
        });
    }
}

fn label(ui: &mut Ui, preset: &mut Preset, tags: &mut String) -> bool {
    ui.set_width(380.0);
    ui.heading(format!("Save as a {}", preset.kind.name()));
    ui.weak(match preset.kind {
        Kind::Material => "A material holds the body, and keeps the action when it is loaded.",
        Kind::Sound => "A sound holds the body, any surface and every control.",
        Kind::Surface => {
            "A surface goes under any sound, and keeps the rest of it when it is loaded."
        }
        Kind::Kit => "A kit holds all of its sounds.",
    });
    egui::Grid::new("label").show(ui, |ui| {
        for (name, text, hint) in [
            ("Name", &mut preset.name, ""),
            ("Author", &mut preset.author, ""),
            ("Family", &mut preset.family, "What a listener would call it"),
            ("Tags", tags, "With commas between them"),
        ] {
            let label = ui.label(name);
            let field = TextEdit::singleline(text).hint_text(hint).margin(4);
            let field = ui.add_sized([330.0, 24.0], field).labelled_by(label.id);
            // Otherwise a name that is typed at once would go to the host, as its shortcuts.
            if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            ui.end_row();
        }
    });
    let named = !preset.name.trim().is_empty();
    buttons(ui, "Save", named) || (named && ui.input(|input| input.key_pressed(egui::Key::Enter)))
}

fn confirm(ui: &mut Ui, question: &str, verb: &str) -> bool {
    ui.set_width(340.0);
    ui.label(question);
    buttons(ui, verb, true)
}

fn buttons(ui: &mut Ui, verb: &str, possible: bool) -> bool {
    let row = ui.horizontal(|ui| {
        let agreed = ui.add_enabled(possible, Button::new(verb)).clicked();
        if ui.button("Cancel").clicked() {
            ui.close();
        }
        agreed
    });
    row.inner
}
