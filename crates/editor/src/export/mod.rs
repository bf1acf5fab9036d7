//! The export panel. It renders on engines of its own, so the plugin plays on meanwhile.

mod drag;
mod fields;
mod form;
mod reading;

pub use drag::{DragOut, Landing};

use super::{
    library::{Library, Want},
    session::Session,
    theme::*,
    worker::{Wanted, Worker},
};
use egui::{Button, CursorIcon, Rect, RichText, Sense, Ui};
use engine::error::{Error, Result, fail};
use files::Existing;
use form::{Form, Job};
use instrument::key_hold;
use preset::Preset;
use reading::Reading;
use std::{path::Path, sync::Arc};
use studio::{
    export::{Item, Section},
    mutation::Mutation,
};

enum Done {
    /// What to say, and the samples with their rate.
    Heard(String, Arc<[f32]>, f32),
    /// What to say.
    Told(String),
}

pub struct ExportView {
    form: Form,
    /// The form as the project was last given it, and the count of the project's restores then.
    stored: (String, u64),
    pub drag: DragOut,
    reading: Reading,
    worker: Worker<Result<Done>>,
    /// How many files have been auditioned.
    auditions: usize,
}

impl ExportView {
    pub fn new(session: &Session) -> Self {
        let form = Form::read(session.link.export_settings());
        Self {
            stored: (form.text(), session.link.restores()),
            form,
            drag: DragOut::default(),
            reading: Reading::new(),
            worker: Worker::default(),
            auditions: 0,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy() || self.reading.is_busy() || self.drag.is_busy()
    }

    /// Begins to drag the sound that the preview shows.
    pub fn drag_preview(&mut self, session: &Session) {
        let (whole, key) = (session.whole().clone(), session.key());
        let form = self.form.for_one_note(key, key_hold(&whole, key));
        self.drag.begin(form, whole, Mutation::default(), 0);
    }

    /// Keeps the form and the project in step.
    fn store(&mut self, session: &Session) {
        let restores = session.link.restores();
        if restores != self.stored.1 {
            self.form = Form::read(session.link.export_settings());
            self.stored = (self.form.text(), restores);
        }
        let text = self.form.text();
        if text != self.stored.0 {
            self.stored.0.clone_from(&text);
            session.link.set_export_settings(text);
        }
    }

    /// Takes a path that it asked for.
    pub fn take(&mut self, want: Want, path: &Path) {
        let field = match want {
            Want::Curve => &mut self.form.curve.text,
            Want::Cues => {
                self.form.job = Job::Cues;
                &mut self.form.cues
            }
            _ => &mut self.form.folder,
        };
        *field = path.display().to_string();
    }

    pub fn update(&mut self, ui: &Ui, session: &mut Session) {
        self.store(session);
        self.drag.update(session, ui.input(|input| input.pointer.primary_down()));
        self.reading.update(ui.ctx());
        match self.worker.take(&session.window).and_then(|result| session.checked(result)) {
            Some(Done::Heard(report, samples, rate)) => {
                session.link.play(samples, rate);
                session.tell(report);
            }
            Some(Done::Told(report)) => session.tell(report),
            None => {}
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        library: &mut Library,
        mutation: &Mutation,
        mut rect: Rect,
    ) {
        const BUTTONS_WIDTH: f32 = 440.0;
        let (mut bar, width) = (panel(ui, cut_bottom(&mut rect, 44.0)), rect.width());
        fields::job(ui, &mut self.form, library, cut_left(&mut rect, 0.39 * width));
        fields::format(ui, &mut self.form, cut_left(&mut rect, 0.3 * width));
        fields::label(ui, &mut self.form, session.whole(), library, rect);
        let report = cut_left(&mut bar, width - BUTTONS_WIDTH);
        self.reading.show(ui, &self.form, report);
        row_from_right(ui, bar, |ui| {
            if self.worker.is_busy() {
                if ui.button("Cancel").clicked() {
                    self.worker.cancel();
                    session.tell("Cancelled. The files that were finished are whole.");
                }
                return drop(self.worker.show_progress(ui, ui.available_width()));
            }
            let mut start = |work: fn(&Order) -> Result<Done>, number| {
                let (form, preset) = (self.form.clone(), session.whole().clone());
                let mutation = mutation.clone();
                self.worker
                    .replace(move |wanted| work(&Order { form, preset, mutation, number, wanted }));
            };
            if ui
                .add(
                    Button::new(RichText::new("Write the files").color(WINDOW).font(bold(13.0)))
                        .fill(ACCENT),
                )
                .clicked()
            {
                start(write, 0);
            }
            if ui
                .button("▶ Next take")
                .on_hover_text("Plays each file in turn, in mono. A loop plays twice.")
                .clicked()
            {
                start(audition, self.auditions);
                self.auditions += 1;
            }
            let handle = ui
                .add(Button::new("Drag take").sense(Sense::drag()))
                .on_hover_cursor(CursorIcon::Grab);
            if handle
                .on_hover_text("Drag the take that was last played onto the timeline.")
                .drag_started()
            {
                let (form, sound) = (self.form.clone(), session.whole().clone());
                self.drag.begin(form, sound, mutation.clone(), self.auditions.saturating_sub(1));
            }
            let help = "Makes each take a neighbour, with the Mutate page's amount and locks.";
            let mutated = egui::Checkbox::new(&mut self.form.mutated, "Mutated");
            ui.add_enabled(self.form.job != Job::Cues, mutated).on_hover_text(help);
        });
        self.store(session);
    }
}

struct Order<'a> {
    form: Form,
    preset: Preset,
    mutation: Mutation,
    /// Which file to audition.
    number: usize,
    wanted: &'a Wanted,
}

fn write(order: &Order) -> Result<Done> {
    order.form.check_folder()?;
    let batch = order.form.batch(order.preset.clone(), &order.mutation)?;
    let items = batch.plan()?;
    if let Some(taken) =
        items.iter().flat_map(Item::paths).find(|path| !order.form.replace && path.exists())
    {
        fail!(Exists: "{} already exists; change the name, or tick Replace", taken.display());
    }
    let existing = if order.form.replace { Existing::Replace } else { Existing::Keep };
    let threads = crate::worker::spare_cores();
    let warning = batch.run(&items, existing, threads, &|share| order.wanted.goes_on(share))?;
    let warning = warning.map_or(String::new(), |warning| format!(", but {warning}"));
    Ok(Done::Told(format!(
        "Wrote {} to {}{warning}.",
        counted(items.iter().flat_map(Item::paths).count(), "file"),
        order.form.folder
    )))
}

fn audition(order: &Order) -> Result<Done> {
    const MOST_SECONDS: f64 = 30.0;
    let batch = order.form.batch(order.preset.clone(), &order.mutation)?;
    let items = batch.plan()?;
    let item = &items[order.number % items.len()];
    let (take, mut samples) = (batch.take_of(item, &|| order.wanted.still())?, Vec::new());
    let (most, enough) = (take.recipe.sample_at(MOST_SECONDS) as usize, Error::cancelled());
    let watch = |share| if order.wanted.goes_on(share) { Ok(()) } else { Err(enough.clone()) };
    let result = batch.finish(&take, &std::env::temp_dir(), &watch, &mut |[left, right]| {
        samples.push(0.5 * (left + right));
        if samples.len() < most { Ok(()) } else { Err(enough.clone()) }
    });
    match result {
        Err(error) if error != enough => return Err(error),
        Ok(finished) if finished.silent => {
            return Ok(Done::Told(format!("It is silent: {}.", take.why_silent())));
        }
        Ok(_) if take.recipe.section == Some(Section::Loop) => samples.extend_from_within(..),
        _ => {}
    }
    let name = files::name_of(&item.path);
    Ok(Done::Heard(
        format!("Playing {name}, of {}.", counted(items.len(), "file")),
        samples.into(),
        take.recipe.rate as f32,
    ))
}
