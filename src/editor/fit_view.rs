//! A recording beside the sound that was fitted to it, and the controls of grains.

use super::{
    knob::knob,
    library::{Library, Want},
    preview::{Picture, RATE},
    session::Session,
    theme::*,
    worker::{Wanted, Worker},
};
use crate::{
    analysis::{Fit, cut},
    body::Pool,
    controls::Control,
    error::Result,
    import::audio::Recording,
    preset::Preset,
    resonator::read_between,
};
use atomic_float::AtomicF32;
use egui::{Align2, Button, DragValue, ProgressBar, Rect, RichText, Slider, Ui};
use std::{
    path::PathBuf,
    sync::{Arc, atomic::Ordering::Relaxed},
};

enum Done {
    /// The recording is kept even if it has no ring, since it can still be cut into grains.
    Analysed(String, Arc<Recording>, Result<Arc<Fit>>),
    Compared(Box<Comparison>, Box<Preset>),
    /// With words on any files that were passed over.
    Cut((Pool, Option<String>)),
}

struct Comparison {
    /// The strike and then the fit, at [`RATE`] and equally loud.
    sounds: [Arc<[f32]>; 2],
    pictures: [Picture; 2],
    gap: f32,
}

pub struct FitView {
    worker: Worker<Result<Done>>,
    progress: Arc<AtomicF32>,
    /// Whether the work in hand is long enough to show its progress.
    analysing: bool,
    name: String,
    recording: Option<Arc<Recording>>,
    fit: Option<Arc<Fit>>,
    comparison: Option<Box<Comparison>>,
    partials: usize,
    strike: usize,
}

impl FitView {
    pub fn new(context: &egui::Context) -> Self {
        let (worker, progress) = (Worker::new(context), Arc::default());
        Self {
            worker,
            progress,
            analysing: false,
            name: String::new(),
            recording: None,
            fit: None,
            comparison: None,
            partials: 0,
            strike: 0,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn cancel(&mut self) {
        self.worker.cancel();
    }

    /// Fits a recording, or cuts a folder of them into grains.
    pub fn open(&mut self, session: &Session, path: PathBuf) {
        let (progress, values) = (self.begin(), *session.values());
        self.analysing = true;
        self.worker.replace(move |wanted| {
            if path.is_dir() {
                return cut::from_folder(&path, &values, &|| wanted.still()).map(Done::Cut);
            }
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into();
            Ok(analyse(
                name,
                Recording::open(&path, &|| wanted.still())?.into(),
                None,
                &progress,
                wanted,
            ))
        });
    }

    fn begin(&self) -> Arc<AtomicF32> {
        self.progress.store(0.0, Relaxed);
        self.progress.clone()
    }

    pub fn update(&mut self, session: &mut Session) {
        match self.worker.take().and_then(|result| session.checked(result)) {
            Some(Done::Analysed(name, recording, fit)) => {
                (self.name, self.recording, self.comparison) = (name, Some(recording), None);
                self.fit = session.checked(fit);
                if let Some(fit) = &self.fit {
                    (self.partials, self.strike) = (fit.partials(), fit.number);
                    self.compare();
                }
            }
            Some(Done::Compared(comparison, preset)) => {
                self.comparison = Some(comparison);
                session.load(*preset);
                self.fit.iter().for_each(|fit| session.tell(format!("Read {}.", fit.summary())));
            }
            Some(Done::Cut((pool, remark))) => {
                let remark = remark.map_or(String::new(), |remark| format!("; {remark}"));
                session.tell(format!(
                    "Cut {}, to sound at each contact in any mode{remark}.",
                    counted(pool.grains.len(), "grain")
                ));
                session.change(None, false, |sound| sound.design_mut().pool = Some(pool.into()));
            }
            None => {}
        }
    }

    fn compare(&mut self) {
        let Some(fit) = self.fit.clone() else { return };
        let (name, count) = (self.name.clone(), self.partials);
        self.worker.replace(move |_| {
            let mut preset = fit.preset(count);
            preset.name = name;
            let render = fit.render(&preset)?;
            let energy = |samples: &[f32]| samples.iter().map(|x| x * x).sum::<f32>();
            let sounds = [&fit.strike, &render].map(|samples| {
                let (gain, step) = (
                    0.25 * (energy(&fit.strike) / energy(samples)).sqrt().min(3.0),
                    fit.rate / RATE,
                );
                (0..(samples.len() as f32 / step) as usize)
                    .map(|at| gain * read_between(samples, at as f64 * f64::from(step), step))
                    .collect::<Arc<[f32]>>()
            });
            // The room may go on long after the ring.
            let shown = sounds[1].iter().rposition(|sample| sample.abs() > 2e-4).unwrap_or(0);
            let pictures = sounds.each_ref().map(|samples| Picture::of(&samples[..shown]));
            Ok(Done::Compared(
                Comparison { sounds, pictures, gap: fit.gap(&render) }.into(),
                preset.into(),
            ))
        });
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        library: &mut Library,
        mut rect: Rect,
    ) {
        self.grains(ui, session, library, panel(ui, cut_right(&mut rect, 200.0)));
        let mut inside = panel(ui, rect);
        let top = cut_top(&mut inside, 24.0);
        row(ui, top, |ui| self.tools(ui, library));
        let Some(comparison) = &mut self.comparison else {
            let text = "Record one tap of a prop, and open it here.\nIts ring becomes a body that you can roll, scrape and break.";
            let mut job =
                egui::text::LayoutJob::simple(text.into(), font(14.0), DIM, inside.width());
            job.halign = egui::Align::Center;
            ui.painter().galley(
                inside.center() - egui::vec2(0.0, 24.0),
                ui.painter().layout_job(job),
                DIM,
            );
            return;
        };
        let bottom = cut_bottom(&mut inside, 14.0);
        let (text, colour) = match self.fit.as_ref().and_then(|fit| fit.warning()) {
            Some(warning) => {
                (format!("The median gap is {:.1} dB, but {warning}.", comparison.gap), TROUBLE)
            }
            None => (
                format!("The median gap between the two spectrograms is {:.1} dB.", comparison.gap),
                DIM,
            ),
        };
        ui.painter().text(bottom.left_center(), Align2::LEFT_CENTER, text, font(11.0), colour);
        let half = 0.5 * (inside.width() - GAP);
        for (side, (mut rect, name)) in
            [(cut_left(&mut inside, half), "▶ Recording"), (inside, "▶ Fit")]
                .into_iter()
                .enumerate()
        {
            if row(ui, cut_top(&mut rect, 24.0), |ui| ui.button(name).clicked()) {
                session.link.play(comparison.sounds[side].clone(), RATE);
            }
            comparison.pictures[side].draw(ui, rect);
        }
    }

    fn tools(&mut self, ui: &mut Ui, library: &mut Library) {
        if ui.button("Open a recording…").clicked() {
            library.ask_for("Open a recording", Want::Recording);
        }
        self.analysing &= self.worker.is_busy();
        if self.analysing {
            ui.add(
                ProgressBar::new(self.progress.load(Relaxed))
                    .desired_width(200.0)
                    .desired_height(8.0)
                    .fill(LIVE),
            )
            .accessible_name("Fitting");
            if ui.button("Cancel").clicked() {
                self.worker.cancel();
            }
            ui.ctx().request_repaint_after_secs(0.05);
            return;
        }
        let Some((fit, recording)) = self.fit.clone().zip(self.recording.clone()) else { return };
        let settled = |response: egui::Response| {
            response.drag_stopped() || (response.changed() && !response.dragged())
        };
        ui.add_space(8.0);
        let label = ui.weak("Partials");
        ui.spacing_mut().slider_width = 170.0;
        if settled(
            ui.add(
                Slider::new(&mut self.partials, 1..=fit.partials())
                    .logarithmic(true)
                    .trailing_fill(true),
            )
            .labelled_by(label.id),
        ) {
            self.compare();
        }
        if fit.strikes > 1 {
            ui.add_space(8.0);
            let label = ui.weak("Strike");
            let strike = DragValue::new(&mut self.strike)
                .range(1..=fit.strikes)
                .speed(0.05)
                .suffix(format!(" of {}", fit.strikes));
            if settled(ui.add(strike).labelled_by(label.id)) && self.strike != fit.number {
                let (name, strike, progress) = (self.name.clone(), Some(self.strike), self.begin());
                self.worker
                    .replace(move |wanted| Ok(analyse(name, recording, strike, &progress, wanted)));
                self.analysing = true;
            }
        }
    }

    fn grains(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        library: &mut Library,
        mut rect: Rect,
    ) {
        let count = session.sound().design().pool.as_ref().map(|pool| pool.grains.len());
        let top = cut_top(&mut rect, 24.0);
        row(ui, top, |ui| {
            caption(ui, &count.map_or("Grains".into(), |count| counted(count, "grain")))
        });
        if count.is_some() && row_from_right(ui, top, |ui| ui.button("Remove").clicked()) {
            session.change(None, false, |sound| sound.design_mut().pool = None);
        }
        column(ui, cut_top(&mut rect, 56.0), |ui| {
            let size = egui::vec2(ui.available_width(), 24.0);
            if ui
                .add_enabled(
                    self.recording.is_some(),
                    Button::new("Cut the recording").min_size(size),
                )
                .clicked()
                && let Some(recording) = self.recording.clone()
            {
                let values = *session.values();
                self.worker.replace(move |_| {
                    cut::from_recording(&recording, &values).map(|pool| Done::Cut((pool, None)))
                });
            }
            if ui.add(Button::new("Take a folder of hits…").min_size(size)).clicked() {
                library.ask_for("Choose a folder of hits", Want::Hits);
            }
        });
        if count.is_none() {
            let text =
                "Recorded hits can sound at each contact of a bounce, a break, a scrape or a pour.";
            return drop(column(ui, rect, |ui| ui.label(RichText::new(text).size(12.0).weak())));
        }
        for pair in [[Control::Grains, Control::Drive], [Control::Overlap, Control::Synchrony]] {
            let line = cut_top(&mut rect, 70.0).translate(egui::vec2(0.0, 10.0));
            let acts = |control: &Control| {
                *control != Control::Synchrony || session.values()[Control::Overlap] > 1.0
            };
            for (index, control) in pair.into_iter().filter(acts).enumerate().collect::<Vec<_>>() {
                knob(ui, session, control, nth_column(line, index, 2), 16.0);
            }
        }
    }
}

impl Drop for FitView {
    fn drop(&mut self) {
        self.worker.cancel();
    }
}

fn analyse(
    name: String,
    recording: Arc<Recording>,
    strike: Option<usize>,
    progress: &AtomicF32,
    wanted: &Wanted,
) -> Done {
    let report = |share: f32| {
        progress.store(share, Relaxed);
        wanted.still()
    };
    let fit = Fit::new(&recording, strike, &report).map(Arc::new);
    Done::Analysed(name, recording, fit)
}
