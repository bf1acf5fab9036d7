//! The sound as the editor has it, kept in step with the host. Every view reads and changes it here.

mod changes;
mod moves;

use super::{
    history::History,
    link::{Link, Moved, Touch},
    worker::Worker,
};
use engine::{
    body::Body,
    error::{Error, Result},
    params::{Control, Values},
};
use instrument::{Expression, audition_hold, key_hold};
use preset::{Design, Preset};
use std::sync::{Arc, atomic::Ordering::Relaxed};

/// What can be undone, on each side of the A/B comparison.
#[derive(Default)]
pub struct Histories {
    history: History,
    /// The side of the A/B comparison that is not being heard.
    other: Option<(Preset, History)>,
    pub on_b: bool,
}

/// What an audition plays of a kit.
#[derive(Clone, Copy, PartialEq)]
pub enum Audition {
    /// The chosen sound alone.
    Sound,
    /// All the layers on its key.
    Key,
}

pub struct Session {
    pub window: egui::Context,
    pub link: Arc<dyn Link>,
    pub histories: Histories,
    sound: Preset,
    /// The sound of a kit that the views and knobs act on.
    part: Option<usize>,
    /// What the engine has, which lags behind `sound` while a shape is being solved, and the part's
    /// body in it.
    installed: Preset,
    pub body: Arc<Body>,
    /// The control that waits for a MIDI controller, and the meter's reading when it began to.
    pub learning: Option<(Control, u32)>,
    builder: Worker<Preset>,
    /// Controls and an audition that wait for the body.
    unsent: Moved,
    audition_due: Option<Audition>,
    /// The host's count of restores at the last frame.
    restores: u64,
    /// The host parameter in a move, and for a wheel or key the time at which the move ends.
    held: Option<Control>,
    move_ends: Option<f64>,
    audition_at: Option<(f64, Audition)>,
    note_ends: Option<f64>,
    touching: bool,
    /// Seconds, at this frame.
    pub now: f64,
    /// These count every change, and changes of body other than edits of its table.
    pub changes: u64,
    pub bodies: u64,
    /// Counts the times that another sound has taken this one's place. What was said of it leaves then.
    pub loads: u64,
    /// The output's peak in each channel since the last frame.
    pub peaks: [f32; 2],
    /// The last thing that the user was told, and when.
    pub message: Option<(Result<String>, f64)>,
}

impl Session {
    pub fn new(link: Arc<dyn Link>, histories: Histories, context: &egui::Context) -> Self {
        let restores = link.restores();
        let sound = link.sound().built();
        link.meters().part.store(0, Relaxed);
        Self {
            window: context.clone(),
            link,
            histories,
            body: sound.body(),
            installed: sound.clone(),
            part: None,
            learning: None,
            sound,
            builder: Worker::default(),
            unsent: Moved::default(),
            audition_due: None,
            restores,
            held: None,
            move_ends: None,
            audition_at: None,
            note_ends: None,
            touching: false,
            now: 0.0,
            changes: 1,
            bodies: 1,
            loads: 0,
            peaks: [0.0; 2],
            message: None,
        }
    }

    /// The sound, or the chosen one of a kit.
    pub fn sound(&self) -> &Preset {
        self.sound.part(self.part)
    }

    pub fn whole(&self) -> &Preset {
        &self.sound
    }

    /// Whether it is still the sound that a new instance has.
    pub fn is_blank(&self) -> bool {
        let fresh = Preset::default();
        self.sound.has_program_of(&fresh)
            && Control::ALL.iter().all(|&own| self.sound.values[own] == fresh.values[own])
    }

    pub fn values(&self) -> &Values {
        &self.sound().values
    }

    /// The sound's controls, as any kit's knobs move them.
    pub fn heard_values(&self) -> Values {
        self.part.map_or(*self.values(), |_| self.values().in_kit(&self.sound.values))
    }

    /// The key that plays the sound as it is set. In a kit it is the chosen sound's, or else the first's.
    pub fn key(&self) -> u8 {
        self.sound.kit.get(self.part.unwrap_or(0)).map_or(60, |part| part.keying.root())
    }

    /// What a control's knob shows.
    pub fn value(&self, control: Control) -> f32 {
        self.sound.part(self.owner(control)).values[control]
    }

    fn owner(&self, control: Control) -> Option<usize> {
        self.part.filter(|_| !control.is_shared())
    }

    /// Whether a control can change the effect's sound. In the instrument, all can.
    pub fn is_heeded(&self, control: Control) -> bool {
        !self.link.is_effect() || self.sound.values.input_use().heeds(control)
    }

    pub fn part(&self) -> Option<usize> {
        self.part
    }

    /// Chooses one of the kit's sounds, or the kit as a whole.
    pub fn choose(&mut self, part: Option<usize>) {
        let part = part.filter(|&part| part < self.sound.kit.len());
        let body = self.installed.part(part).body();
        if part != std::mem::replace(&mut self.part, part) {
            (self.changes, self.bodies) = (self.changes + 1, self.bodies + 1);
        }
        self.body = body;
        self.link.meters().part.store(part.unwrap_or(0), Relaxed);
    }

    /// The design of [`body`](Self::body).
    pub fn installed(&self) -> &Design {
        self.installed.part(self.part).design()
    }

    pub fn is_building(&self) -> bool {
        self.builder.is_busy()
    }

    /// Takes in what the host and the builder have done since the last frame.
    pub fn update(&mut self, context: &egui::Context) {
        self.now = context.input(|input| input.time);
        self.peaks = self.link.meters().peaks.each_ref().map(|peak| peak.swap(0.0, Relaxed));
        let (values, restores) = (self.link.values(), self.link.restores());
        if restores != std::mem::replace(&mut self.restores, restores) {
            self.builder.cancel();
            (self.unsent, self.loads, self.message) = (Moved::default(), self.loads + 1, None);
            self.sound = self.link.sound().built();
            self.installed = self.sound.clone();
            self.choose(self.part);
            (self.changes, self.bodies) = (self.changes + 1, self.bodies + 1);
        }
        // A knob shows what is heard, even where automation has put it straight back.
        for &control in Control::HOSTED {
            let ours = self.is_held(control) || self.unsent.controls.contains(&control);
            if !ours && self.sound.values[control] != values[control] {
                self.sound.values[control] = values[control];
                self.changes += 1;
            }
        }

        if let Some(built) = self.builder.take(context) {
            self.sound.share_bodies(&built);
            self.install(false);
        }
        let controller = self.link.meters().controller.load(Relaxed);
        if let Some((control, _)) = self.learning.take_if(|learning| learning.1 != controller) {
            self.learn(control, Some(controller as u8));
            self.tell(format!("{} follows CC {}.", control.name(), controller as u8));
        }
        let [move_over, audition_now, note_over] =
            self.alarms().map(|time| time.is_some_and(|time| time <= self.now));
        if move_over {
            self.release();
        }
        if note_over {
            self.perform(Touch::Stop);
        }
        if let Some((_, audition)) = self.audition_at.take_if(|_| audition_now) {
            let hold = self.press(audition);
            self.end_note_after(hold);
        }
    }

    /// The times at which something is due without any input.
    pub fn alarms(&self) -> [Option<f64>; 3] {
        [self.move_ends, self.audition_at.map(|due| due.0), self.note_ends]
    }

    /// Plays the sound for a moment, as soon as its body is ready.
    pub fn audition(&mut self, audition: Audition) {
        self.audition_due = self.is_building().then_some(audition);
        if self.audition_due.is_none() {
            // The host takes a moment to pass the controls on.
            self.audition_at = Some((self.now + 0.06, audition));
        }
    }

    /// Starts a note, and gives the seconds for which it is usually held.
    pub fn press(&mut self, audition: Audition) -> f32 {
        if audition == Audition::Key || self.part.is_none() {
            self.perform(Touch::Key(self.key()));
            key_hold(&self.sound, self.key())
        } else {
            self.perform(Touch::Start(Expression::default()));
            audition_hold(self.sound())
        }
    }

    pub fn perform(&mut self, touch: Touch) {
        (self.note_ends, self.touching) = (None, !matches!(touch, Touch::Stop));
        self.link.perform(touch);
    }

    /// Whether the editor's note is down, with no end in sight.
    pub fn is_touching(&self) -> bool {
        self.touching && self.note_ends.is_none()
    }

    pub fn end_note_after(&mut self, seconds: f32) {
        self.note_ends = Some(self.now + f64::from(seconds));
    }

    pub fn tell(&mut self, message: impl Into<String>) {
        self.message = Some((Ok(message.into()), self.now));
    }

    /// Passes a success on, and shows a failure in the window.
    pub fn checked<T>(&mut self, result: std::result::Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.message = Some((Err(error), self.now))).ok()
    }

    /// Leaves nothing half done, and gives what the next window is to start from.
    pub fn close(mut self) -> Histories {
        self.let_go();
        if self.is_building() {
            self.install(false);
        }
        self.histories
    }

    /// Ends the editor's own notes and its hold on any knob.
    pub fn let_go(&mut self) {
        (self.audition_due, self.audition_at) = (None, None);
        self.release();
        self.perform(Touch::Stop);
        self.link.play(Arc::default(), 1.0);
    }
}
