//! The Recording page: a recording becomes a body, a twin or a pool of grains.

mod comparison;
mod grains;
mod jobs;

use super::{
    library::{Library, Want},
    session::Session,
    theme::*,
    worker::{Wanted, Worker},
};
use comparison::Comparison;
use egui::{Button, DragValue, Rect, Response, Slider, Ui};
use engine::{error::Result, events::Event, params::capitalised};
use jobs::Done;
use preset::Preset;
use std::{path::PathBuf, sync::Arc};
use studio::{
    analysis::{Fit, LONGEST_STRETCH, cut},
    import::audio::Recording,
};

/// What a recording is to become.
#[derive(Clone, Copy, Default, PartialEq)]
enum Aim {
    #[default]
    Fit,
    Match,
}

/// What has been made of the recording, with the settings that can make it anew.
#[derive(Default)]
enum Made {
    #[default]
    Nothing,
    Fit {
        fit: Arc<Fit>,
        partials: usize,
        strike: usize,
    },
    /// Its event comes first, and the next best follow.
    Twin {
        events: Vec<Event>,
        start: f32,
    },
}

#[derive(Default)]
pub struct RecordingView {
    worker: Worker<Result<Done>>,
    /// Whether the work in hand is long enough to show its progress.
    analysing: bool,
    aim: Aim,
    name: String,
    /// It is kept even if it has no ring to fit, since it can still be matched or cut into grains.
    recording: Option<Arc<Recording>>,
    made: Made,
    comparison: Option<Box<Comparison>>,
    /// The session's count of loads once it had what was made here.
    loads: u64,
}

impl RecordingView {
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Whether a recording is to become a twin.
    pub fn matches(&self) -> bool {
        self.aim == Aim::Match
    }

    /// Fits or matches a recording, or cuts a folder of them into grains.
    pub fn open(&mut self, session: &Session, path: PathBuf) {
        let values = *session.values();
        self.begin(move |wanted| {
            if path.is_dir() {
                return cut::from_folder(&path, &values, &|| wanted.still()).map(Done::Cut);
            }
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into();
            Ok(Done::Opened(name, Recording::open(&path, &|| wanted.still())?.into()))
        });
    }

    fn begin(&mut self, job: impl FnOnce(&Wanted) -> Result<Done> + Send + 'static) {
        self.analysing = true;
        self.worker.replace(job);
    }

    /// Starts on the recording afresh.
    fn analyse(&mut self) {
        (self.made, self.comparison) = (Made::Nothing, None);
        match self.aim {
            Aim::Fit => self.fit(None),
            Aim::Match => self.find_twin(None, None),
        }
    }

    fn fit(&mut self, strike: Option<usize>) {
        if let Some(recording) = self.recording.clone() {
            self.begin(move |wanted| jobs::fit(&recording, strike, wanted));
        }
    }

    fn find_twin(&mut self, event: Option<Event>, start: Option<f32>) {
        if let Some(recording) = self.recording.clone() {
            self.begin(move |wanted| jobs::twin(&recording, event, start, wanted));
        }
    }

    fn compare(&mut self) {
        if let Made::Fit { fit, partials, .. } = &self.made {
            let (fit, partials) = (fit.clone(), *partials);
            self.worker.replace(move |_| jobs::compare(&fit, partials));
        }
    }

    pub fn update(&mut self, session: &mut Session) {
        if self.loads != session.loads && self.comparison.take().is_some() && !self.is_busy() {
            self.made = Made::Nothing;
        }
        match self.worker.take(&session.window).and_then(|result| session.checked(result)) {
            Some(Done::Opened(name, recording)) => {
                (self.name, self.recording) = (name, Some(recording));
                self.analyse();
            }
            Some(Done::Fitted(fit)) => {
                self.made = Made::Fit { partials: fit.partials(), strike: fit.number, fit };
                self.compare();
            }
            Some(Done::Compared(comparison, preset, read)) => {
                self.load(session, comparison, *preset, read)
            }
            Some(Done::Matched(comparison, preset, events, start)) => {
                self.made = Made::Twin { events, start };
                let read = self.recording.iter().map(|recording| recording.summary()).collect();
                self.load(session, comparison, *preset, read);
            }
            Some(Done::Cut((pool, remark))) => {
                let remark = remark.map_or(String::new(), |remark| format!("; {remark}"));
                let count = pool.grains.len();
                session.change(None, false, |sound| sound.design_mut().pool = Some(pool.into()));
                self.loads = session.loads;
                session.tell(format!(
                    "Cut {}, to sound at each contact in any mode{remark}.",
                    counted(count, "grain")
                ));
            }
            None => {}
        }
    }

    fn load(
        &mut self,
        session: &mut Session,
        comparison: Box<Comparison>,
        mut preset: Preset,
        read: String,
    ) {
        (preset.name, self.comparison) = (self.name.clone(), Some(comparison));
        session.load(preset);
        self.loads = session.loads;
        session.tell(format!("Read {read}."));
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        library: &mut Library,
        mut rect: Rect,
    ) {
        let side = panel(ui, cut_right(&mut rect, 200.0));
        if grains::show(ui, session, library, self.recording.is_some(), side)
            && let Some(recording) = self.recording.clone()
        {
            let values = *session.values();
            self.worker.replace(move |_| {
                cut::from_recording(&recording, &values).map(|pool| Done::Cut((pool, None)))
            });
        }
        let mut inside = panel(ui, rect);
        row(ui, cut_top(&mut inside, 24.0), |ui| self.tools(ui, library));
        if let Some(comparison) = &mut self.comparison {
            return comparison.show(ui, session, inside);
        }
        let text = match self.aim {
            Aim::Fit => {
                "Record one tap of a prop, and open it here.\nIts ring becomes a body that you can roll, scrape and break."
            }
            Aim::Match => {
                "Open a recording of any everyday sound.\nIts twin can be made longer, slower or heavier, and no two takes are alike."
            }
        };
        let mut job = egui::text::LayoutJob::simple(text.into(), font(14.0), DIM, inside.width());
        job.halign = egui::Align::Center;
        ui.painter().galley(
            inside.center() - egui::vec2(0.0, 24.0),
            ui.painter().layout_job(job),
            DIM,
        );
    }

    fn tools(&mut self, ui: &mut Ui, library: &mut Library) {
        if ui.button("Open a recording…").clicked() {
            library.ask_for("Open a recording", Want::Recording);
        }
        for (aim, name, help) in [
            (Aim::Fit, "Fit", "Makes a body of one strike."),
            (
                Aim::Match,
                "Match",
                "Makes a twin of the whole sound: an event, a body, controls and a gesture.",
            ),
        ] {
            if ui.add(Button::selectable(self.aim == aim, name)).on_hover_text(help).clicked() {
                self.aim = aim;
                self.analyse();
            }
        }
        ui.add_space(GAP);
        self.analysing &= self.worker.is_busy();
        if !self.analysing {
            self.fit_tools(ui);
            return self.twin_tools(ui);
        }
        let work = if self.aim == Aim::Fit { "Fitting" } else { "Matching" };
        self.worker.show_progress(ui, 200.0).accessible_name(work);
        if ui.button("Cancel").clicked() {
            self.worker.cancel();
        }
    }

    fn fit_tools(&mut self, ui: &mut Ui) {
        let Made::Fit { fit, partials, strike } = &mut self.made else { return };
        let label = ui.weak("Partials");
        ui.spacing_mut().slider_width = 130.0;
        let slider =
            Slider::new(partials, 1..=fit.partials()).logarithmic(true).trailing_fill(true);
        let thinned = settled(ui.add(slider).labelled_by(label.id));
        let chosen = (fit.strikes > 1).then(|| {
            let label = ui.weak("Strike");
            let field = DragValue::new(strike)
                .range(1..=fit.strikes)
                .speed(0.05)
                .suffix(format!(" of {}", fit.strikes));
            (settled(ui.add(field).labelled_by(label.id)) && *strike != fit.number)
                .then_some(*strike)
        });
        match chosen.flatten() {
            Some(strike) => self.fit(Some(strike)),
            None if thinned => self.compare(),
            None => {}
        }
    }

    fn twin_tools(&mut self, ui: &mut Ui) {
        const OFFERED: usize = 2;
        let Made::Twin { events, start } = &mut self.made else { return };
        let (mut again, seconds) =
            (None, self.recording.as_ref().map_or(0.0, |recording| recording.seconds()));
        ui.weak("Next best");
        let mut offer = |ui: &mut Ui, event: Event| {
            let name = capitalised(event.id());
            let button = ui.button(&name).on_hover_text(event.kind().help);
            if button.accessible_name(format!("Match as {name}")).clicked() {
                again = Some(Some(event));
            }
        };
        events[1..=OFFERED].iter().for_each(|&event| offer(ui, event));
        ui.menu_button("⌄", |ui| {
            events[1 + OFFERED..].iter().for_each(|&event| offer(ui, event))
        })
        .response
        .accessible_name("Other events");
        let is_long = seconds > LONGEST_STRETCH;
        if is_long {
            let label = ui.weak("From");
            let field =
                DragValue::new(start).range(0.0..=seconds).speed(0.05).max_decimals(2).suffix(" s");
            if settled(ui.add(field.update_while_editing(false)).labelled_by(label.id)) {
                again = Some(None);
            }
        }
        if let Some(event) = again {
            let start = is_long.then_some(*start);
            self.find_twin(event, start);
        }
    }
}

/// Whether a field has been changed, and let go.
fn settled(response: Response) -> bool {
    response.drag_stopped() || (response.changed() && !response.dragged())
}
