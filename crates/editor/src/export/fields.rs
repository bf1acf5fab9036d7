//! The export panel's three columns.

use super::form::{Form, Job, Line};
use crate::{
    inputs::{optional, text},
    library::{Library, Want},
    theme::*,
};
use egui::{Button, ComboBox, DragValue, Rect, RichText, ScrollArea, Ui};
use engine::params::{Control, capitalised};
use preset::{Kind, MOST_TAKES, Preset};
use std::{collections::BTreeSet, mem::discriminant};
use studio::export::{LONGEST_TAKE, Level, Target, title};

/// Lays out named lines, from the top of a panel down.
struct Lines<'a> {
    ui: &'a mut Ui,
    rect: Rect,
}

impl<'a> Lines<'a> {
    fn new(ui: &'a mut Ui, rect: Rect, heading: &str) -> Self {
        let mut rect = panel(ui, rect);
        row(ui, cut_top(&mut rect, 14.0), |ui| caption(ui, heading));
        Self { ui, rect }
    }

    fn add(&mut self, name: &str, enabled: bool, fill: impl FnOnce(&mut Ui)) {
        let mut line = cut_top(&mut self.rect, 24.0);
        row(self.ui, cut_left(&mut line, 68.0), |ui| ui.label(RichText::new(name).weak()));
        row(self.ui, line, |ui| ui.add_enabled_ui(enabled, fill));
    }

    /// A last line that takes all the room that is left.
    fn rest(mut self, name: &str, fill: impl FnOnce(&mut Ui)) {
        let label = cut_left(&mut self.rect, 68.0);
        row(self.ui, label.with_max_y(label.top() + 24.0), |ui| {
            ui.label(RichText::new(name).weak())
        });
        column(self.ui, self.rect, |ui| ScrollArea::vertical().id_salt(name).show(ui, fill));
    }
}

fn line(ui: &mut Ui, line: &mut Line, name: &str, hint: &str, others: &[Target], spare: f32) {
    let shown = |target: Target| capitalised(&target.id().replace('_', " "));
    let menu =
        ComboBox::from_id_salt(name).width(92.0).truncate().selected_text(shown(line.target));
    menu.show_ui(ui, |ui| {
        for target in
            others.iter().copied().chain(Control::ALL.iter().copied().map(Target::Control))
        {
            ui.selectable_value(&mut line.target, target, shown(target));
        }
    });
    text(ui, &mut line.text, name, hint, spare);
}

/// The first column: what the files are to hold.
pub fn job(ui: &mut Ui, form: &mut Form, library: &mut Library, rect: Rect) {
    let mut rect = panel(ui, rect);
    row(ui, cut_top(&mut rect, 14.0).expand2(egui::vec2(0.0, 4.0)), |ui| {
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().button_padding.y) = (20.0, 2.0);
        for (job, name, help) in [
            (Job::Takes, "Takes", "This sound, as one take, a set of them or loops."),
            (
                Job::Prop,
                "Game set",
                "This thing hit, scraped, rolled, dropped and broken, on each surface.",
            ),
            (Job::Cues, "Cues", "A list of sounds at their times."),
        ] {
            ui.selectable_value(&mut form.job, job, name).on_hover_text(help);
        }
    });
    let lines = Lines { ui, rect };
    match form.job {
        Job::Takes => takes(lines, form, library),
        Job::Prop => prop(lines, form, library),
        Job::Cues => cues(lines, form, library),
    }
}

fn how_many(ui: &mut Ui, takes: &mut u32) {
    ui.add(DragValue::new(takes).range(1..=MOST_TAKES).speed(0.2))
        .accessible_name("Number of takes");
}

fn prop(mut lines: Lines, form: &mut Form, library: &Library) {
    lines.add("How many", true, |ui| {
        how_many(ui, &mut form.takes);
        ui.weak("of each");
    });
    lines.add("Loops", true, |ui| {
        optional(ui, &mut form.recipe.length, "Length", 4.0, 0.1..=LONGEST_TAKE, " s")
    });
    lines.add("", true, |ui| drop(ui.checkbox(&mut form.recipe.ends, "With start and stop")));
    let known =
        library.presets().iter().filter(|own| own.kind == Kind::Surface).map(|own| &own.name);
    // One that has gone from the library can still be turned off.
    let names = BTreeSet::from_iter(known.chain(&form.surfaces).cloned());
    lines.rest("Surfaces", |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for name in names {
                let is_on = form.surfaces.contains(&name);
                if ui.add(Button::new(capitalised(&name)).selected(is_on)).clicked() {
                    form.surfaces.retain(|own| *own != name);
                    form.surfaces.extend((!is_on).then_some(name));
                }
            }
        });
    });
}

fn cues(mut lines: Lines, form: &mut Form, library: &mut Library) {
    const HELP: &str = "A CSV with columns Time and Sound, and perhaps Duration, Velocity, Surface or any control. \
                        Reaper's markers and Audacity's labels are read too, with a sound's name on each.";
    lines.add("Cue list", true, |ui| {
        text(ui, &mut form.cues, "File of cues", "Drop one on the window", 36.0);
        if symbol(ui, "…", "Choose a cue list").clicked() {
            library.ask_for("Choose a cue list", Want::Cues);
        }
    });
    lines.add("Stamp", true, |ui| form.track.show_clock(ui));
    lines.add("How many", true, |ui| how_many(ui, &mut form.takes));
    lines.add("Time", true, |ui| {
        optional(ui, &mut form.recipe.length, "Length", 4.0, 0.1..=LONGEST_TAKE, " s")
    });
    lines.rest("", |ui| drop(ui.weak(HELP)));
}

fn takes(mut lines: Lines, form: &mut Form, library: &mut Library) {
    const PLAYED: [Target; 2] = [Target::Velocity, Target::Note];
    let recipe = &mut form.recipe;
    lines.add("How many", true, |ui| {
        how_many(ui, &mut form.takes);
        for (name, value, least) in
            [("Note", &mut recipe.note, 0), ("Velocity", &mut recipe.velocity, 1)]
        {
            let label = ui.weak(name);
            ui.add(DragValue::new(value).range(least..=127).speed(0.2)).labelled_by(label.id);
        }
    });
    lines.add("Time", true, |ui| {
        optional(ui, &mut recipe.length, "Length", 4.0, 0.1..=LONGEST_TAKE, " s");
        ui.add_enabled_ui(!form.looped, |ui| {
            optional(ui, &mut recipe.hold, "Hold", 2.0, 0.0..=LONGEST_TAKE, " s")
        });
    });
    lines.add("Loop", true, |ui| {
        ui.checkbox(&mut form.looped, "Seamless");
        ui.add_enabled_ui(form.looped, |ui| ui.checkbox(&mut recipe.ends, "With start and stop"));
    });
    lines.add("Vary", true, |ui| line(ui, &mut form.vary, "Range", "low:high", &PLAYED, 0.0));
    lines.add("At each", true, |ui| {
        line(ui, &mut form.steps, "Steps", "one, two, three", &PLAYED, 0.0)
    });
    lines.add("Curve", !form.looped, |ui| {
        line(ui, &mut form.curve, "Points or file", "0:0.2, 3:1.5, or a file", &[], 36.0);
        if symbol(ui, "…", "Choose a curve").clicked() {
            library.ask_for("Choose a curve", Want::Curve);
        }
    });
    let has_curve = !form.looped && !form.curve.text.is_empty();
    lines.add("", has_curve, |ui| form.track.show_thing(ui));
    lines.add("Stamp", true, |ui| form.track.show_clock(ui));
}

pub fn format(ui: &mut Ui, form: &mut Form, rect: Rect) {
    let (mut lines, recipe) = (Lines::new(ui, rect, "Format"), &mut form.recipe);
    lines.add("Rate", true, |ui| {
        let shown = |rate: u32| format!("{} kHz", rate as f32 / 1000.0);
        ComboBox::from_id_salt("rate").selected_text(shown(recipe.rate)).show_ui(ui, |ui| {
            for rate in [22_050, 44_100, 48_000, 88_200, 96_000, 192_000, 384_000] {
                ui.selectable_value(&mut recipe.rate, rate, shown(rate));
            }
        });
        ui.checkbox(&mut recipe.mono, "Mono");
    });
    lines.add("Bits", true, |ui| {
        for (bits, name) in [(16, "16"), (24, "24"), (32, "32 float")] {
            ui.selectable_value(&mut recipe.bits, bits, name);
        }
    });
    lines.add("", recipe.bits == 16, |ui| drop(ui.checkbox(&mut recipe.dither, "Dither")));
    lines.add("Level", true, |ui| {
        ui.spacing_mut().button_padding.x = 6.0;
        for (level, name) in Form::LEVELS {
            let chosen =
                recipe.level.as_ref().map(discriminant) == level.as_ref().map(discriminant);
            if ui.add(Button::selectable(chosen, name)).clicked() && !chosen {
                recipe.level = level;
            }
        }
    });
    lines.add("", true, |ui| {
        let unit = if matches!(recipe.level, Some(Level::Peak(_))) { " dBFS" } else { " LUFS" };
        if let Some(Level::Peak(level) | Level::Loudness(level)) = &mut recipe.level {
            ui.add(DragValue::new(level).range(-70.0..=0.0).speed(0.1).suffix(unit))
                .accessible_name("Target level");
        }
    });
    lines.add("Tail", true, |ui| {
        optional(ui, &mut recipe.trim, "Trim", 60.0, 6.0..=140.0, " dB down")
    });
    lines.add("Markers", true, |ui| drop(ui.checkbox(&mut recipe.markers, "At contacts")));
    lines.add("Mix", form.job != Job::Prop, |ui| {
        ui.checkbox(&mut form.dry, "Dry").on_hover_text("Leaves out the room.");
        let help = "Adds a file for each layer, or each sound of the cues. They add up to the mix.";
        ui.checkbox(&mut form.stems, "Stems").on_hover_text(help);
    });
}

pub fn label(ui: &mut Ui, form: &mut Form, preset: &Preset, library: &mut Library, rect: Rect) {
    let mut lines = Lines::new(ui, rect, "Files");
    for (name, typed, own) in [
        ("Name", &mut form.name, &title(preset)),
        ("Description", &mut form.description, &preset.notes),
        ("Author", &mut form.author, &preset.author),
        ("Category", &mut form.category, &preset.category()),
    ] {
        lines.add(name, true, |ui| text(ui, typed, &format!("{name} to export"), own, 0.0));
    }
    lines.add("Names", true, |ui| {
        ui.checkbox(&mut form.ucs, "UCS");
        ui.add_enabled_ui(form.ucs, |ui| text(ui, &mut form.project, "Project", "Project", 0.0));
    });
    lines.add("Folder", true, |ui| {
        text(ui, &mut form.folder, "Folder to export to", "", 36.0);
        if symbol(ui, "…", "Choose a folder").clicked() {
            library.ask_for("Choose where the files go", Want::Destination);
        }
    });
    lines.add("", true, |ui| drop(ui.checkbox(&mut form.replace, "Replace files that exist")));
}
