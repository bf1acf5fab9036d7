//! The menu that saves, imports, exports and copies presets.

use super::{
    disk::Want,
    state::{Dialog, Library},
};
use crate::session::Session;
use egui::Ui;
use engine::params::Control;
use preset::{Kind, Preset, library};

impl Library {
    pub fn menu(&mut self, ui: &mut Ui, session: &mut Session) {
        let (sound, whole) = (session.sound().clone(), session.whole().clone());
        let of_kind = |kind| {
            if let Some(surface) = sound.surface().filter(|_| kind == Kind::Surface) {
                return surface.clone();
            }
            let mut preset = if kind == Kind::Kit { whole.clone() } else { sound.clone() };
            if kind != Kind::Kit && whole.kind == Kind::Kit {
                let shared = Control::HOSTED.iter().filter(|control| control.is_shared());
                shared.for_each(|&control| preset.values[control] = whole.values[control]);
            }
            (preset.kind, preset.has_input) = (kind, whole.has_input);
            preset
        };
        let offered = |kind: &Kind| match kind {
            Kind::Kit => whole.kind == Kind::Kit,
            Kind::Surface => sound.surface().is_some(),
            Kind::Sound | Kind::Material => sound.kind != Kind::Kit,
        };
        let kinds =
            || [Kind::Kit, Kind::Sound, Kind::Material, Kind::Surface].into_iter().filter(offered);
        let stem = |preset: &Preset| {
            library::file_stem(if preset.name.is_empty() { "Untitled" } else { &preset.name })
        };
        for kind in kinds() {
            if ui.button(format!("Save as a {}…", kind.name())).clicked() {
                let mut preset = of_kind(kind);
                if preset.author == "Knockabout" {
                    preset.author.clear();
                }
                let tags = preset.tags.join(", ");
                self.dialog = Some(Dialog::Save(preset.into(), tags));
            }
        }
        ui.separator();
        if ui
            .button("Import…")
            .on_hover_text(
                "A preset, an exported take, a recording, a 3D model, a track, or a table: CSV, JASS, CNMAT, Klank or ThreeDWorld",
            )
            .clicked()
        {
            self.ask_for("Import a preset, a table, a recording or a 3D model", Want::Import);
        }
        for kind in kinds() {
            if ui.button(format!("Export the {}…", kind.name())).clicked() {
                self.dialog = Some(Dialog::Export(
                    self.chooser(
                        "Export a preset",
                        "Export",
                        stem(&of_kind(kind)) + ".toml",
                        vec!["toml"],
                    ),
                    of_kind(kind).to_string(),
                ));
            }
        }
        if sound.kind != Kind::Kit && ui.button("Export the table…").clicked() {
            let text = engine::body::Line::text(&session.body.lines(&sound.values), ',');
            self.dialog = Some(Dialog::Export(
                self.chooser("Export the table", "Export", stem(&sound) + ".csv", vec!["csv"]),
                text,
            ));
        }
        ui.separator();
        for kind in kinds() {
            if ui.button(format!("Copy the {} as text", kind.name())).clicked() {
                ui.ctx().copy_text(of_kind(kind).to_string());
                session.tell("Copied. Ctrl+V in any Knockabout window loads it.");
            }
        }
        ui.label(egui::RichText::new("Ctrl+V pastes a preset.").small().weak());
        ui.separator();
        if ui.button("Start afresh").clicked() {
            session.choose(None);
            session.load(Preset::default());
        }
        if self.dialog.is_some() {
            session.message = None;
        }
    }
}
