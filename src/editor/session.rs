//! The sound as the editor has it, kept in step with the host. Every view reads and changes it here.

use super::{
    history::{History, Step},
    link::{Link, Touch},
    worker::Worker,
};
use crate::{
    body::Body,
    controls::{Control, Values},
    engine::Expression,
    error::{Error, Result},
    preset::{Design, Kind, Preset},
};
use egui::Id;
use std::sync::{Arc, atomic::Ordering::Relaxed};

/// What is to outlast the window.
#[derive(Default)]
pub struct Memory {
    history: History,
    /// The side of the A/B comparison that is not being heard.
    other: Option<(Preset, History)>,
    pub on_b: bool,
    pub(super) export: super::export::Form,
}

pub struct Session {
    pub link: Arc<dyn Link>,
    pub memory: Memory,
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
    unsent: Vec<Control>,
    audition_due: bool,
    /// The host's values and count of restores at the last frame.
    seen: (Values, u64),
    /// The host parameter in a gesture, and for a wheel or key the time at which the gesture ends.
    held: Option<Control>,
    gesture_ends: Option<f64>,
    audition_at: Option<f64>,
    note_ends: Option<f64>,
    touching: bool,
    /// Seconds, at this frame.
    pub now: f64,
    /// These count every change, and changes of body other than edits of its table.
    pub changes: u64,
    pub bodies: u64,
    /// The last thing that the user was told, and when.
    pub message: Option<(Result<String>, f64)>,
}

impl Session {
    pub fn new(link: Arc<dyn Link>, memory: Memory, context: &egui::Context) -> Self {
        let seen = (link.values(), link.restores());
        let sound = link.sound().built();
        link.meters().part.store(0, Relaxed);
        Self {
            link,
            memory,
            body: sound.body(),
            installed: sound.clone(),
            part: None,
            learning: None,
            sound,
            builder: Worker::new(context),
            unsent: Vec::new(),
            audition_due: false,
            seen,
            held: None,
            gesture_ends: None,
            audition_at: None,
            note_ends: None,
            touching: false,
            now: 0.0,
            changes: 1,
            bodies: 1,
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

    pub fn values(&self) -> &Values {
        &self.sound().values
    }

    /// What a control's knob shows.
    pub fn value(&self, control: Control) -> f32 {
        self.sound.part(self.owner(control)).values[control]
    }

    fn owner(&self, control: Control) -> Option<usize> {
        self.part.filter(|_| !control.is_shared())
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
        let (values, restores) = (self.link.values(), self.link.restores());
        if restores != self.seen.1 {
            self.builder.cancel();
            self.unsent.clear();
            self.sound = self.link.sound().built();
            self.installed = self.sound.clone();
            self.choose(self.part);
            (self.changes, self.bodies) = (self.changes + 1, self.bodies + 1);
        }
        // A host echoes a gesture late, so only what it has moved is taken, and not while it is held.
        for &control in Control::ALL {
            let ours = self.is_held(control) || self.unsent.contains(&control);
            if !ours
                && ![self.seen.0[control], self.sound.values[control]].contains(&values[control])
            {
                self.sound.values[control] = values[control];
                self.changes += 1;
            }
        }
        self.seen = (values, restores);

        if let Some(built) = self.builder.take() {
            self.sound.share_bodies(&built);
            self.install(false);
        }
        let controller = self.link.meters().controller.load(Relaxed);
        if let Some((control, _)) = self.learning.take_if(|learning| learning.1 != controller) {
            self.learn(control, Some(controller as u8));
            self.tell(format!("{} follows CC {}.", control.name(), controller as u8));
        }
        let [gesture_over, audition_now, note_over] =
            self.alarms().map(|time| time.is_some_and(|time| time <= self.now));
        if gesture_over {
            self.release();
        }
        if note_over {
            self.perform(Touch::Stop);
        }
        if audition_now {
            self.audition_at = None;
            self.perform(Touch::Start(Expression::default()));
            self.end_note_after(self.value(Control::Duration).max(1.5));
        }
    }

    /// The times at which something is due without any input.
    pub fn alarms(&self) -> [Option<f64>; 3] {
        [self.gesture_ends, self.audition_at, self.note_ends]
    }

    pub fn is_held(&self, control: Control) -> bool {
        self.held == Some(control)
    }

    /// Moves a control as part of a gesture, which lasts until [`release`](Self::release).
    pub fn turn(&mut self, control: Control, value: f32) {
        if self.owner(control).is_some() {
            // A kit's sounds are no host parameters.
            if control.nearest(value) != self.value(control) {
                self.change(Some(Id::unique(control)), true, |sound| {
                    sound.values.set(control, value)
                });
            }
            return;
        }
        if !self.is_held(control) {
            self.release();
            self.link.begin(control);
        }
        (self.held, self.gesture_ends) = (Some(control), None);
        let value = control.nearest(value);
        if value != self.sound.values[control] {
            let from = self.sound.clone();
            self.sound.values[control] = value;
            self.link.set(control, value);
            let step = Step { from, to: self.sound.clone(), edited: true };
            self.memory.history.record(step, Some(Id::unique(control)));
            self.changes += 1;
        }
    }

    /// Moves several controls in one gesture.
    pub fn turn_together(&mut self, gesture: Id, moves: &[(Control, f32)]) {
        if moves.iter().any(|&(control, value)| control.nearest(value) != self.value(control)) {
            self.change(Some(gesture), true, |sound| {
                moves.iter().for_each(|&(control, value)| sound.values.set(control, value))
            });
        }
    }

    /// Moves a control as part of a gesture that ends when the moves do, as a wheel's does.
    pub fn nudge(&mut self, control: Control, value: f32) {
        const PAUSE: f64 = 0.4;
        self.turn(control, value);
        self.gesture_ends = Some(self.now + PAUSE);
    }

    /// Moves a control in a gesture of its own.
    pub fn set(&mut self, control: Control, value: f32) {
        self.release();
        self.turn(control, value);
        self.release();
    }

    /// Ends any gesture.
    pub fn release(&mut self) {
        self.gesture_ends = None;
        if let Some(control) = self.held.take() {
            self.link.end(control);
        }
        self.memory.history.end_gesture();
    }

    /// Changes anything about the sound. Changes with one `gesture` are undone together, until it is
    /// released. `edited` says that the body's table is all that may change.
    pub fn change(&mut self, gesture: Option<Id>, edited: bool, change: impl FnOnce(&mut Preset)) {
        let part = self.part;
        self.change_whole(gesture, edited, |whole| change(whole.part_mut(part)));
    }

    /// As [`change`](Self::change), but of a kit it is given the whole.
    pub fn change_whole(
        &mut self,
        gesture: Option<Id>,
        edited: bool,
        change: impl FnOnce(&mut Preset),
    ) {
        let mut to = self.sound.clone();
        change(&mut to);
        if self.checked(to.check_limits()).is_none() {
            return;
        }
        self.memory
            .history
            .record(Step { from: self.sound.clone(), to: to.clone(), edited }, gesture);
        self.adopt(to, edited);
    }

    /// A sound that is loaded into a kit takes the chosen one's place on the keys and on the stage.
    pub fn load(&mut self, preset: Preset) {
        if preset.kind == Kind::Kit || self.part.is_none() {
            self.choose(None);
            return self.change(None, false, |sound| sound.load(preset));
        }
        self.change(None, false, |sound| {
            let old = sound.values;
            sound.load(preset);
            *sound = sound.alone();
            for control in [Control::Pan, Control::Distance, Control::Room] {
                sound.values[control] = old[control];
            }
        });
    }

    /// Makes a control follow a MIDI controller, or none.
    pub fn learn(&mut self, control: Control, controller: Option<u8>) {
        self.change_whole(None, true, |whole| {
            whole.learned.retain(|learned| learned.0 != control);
            whole.learned.extend(controller.map(|controller| (control, controller)));
            whole.learned.sort_by_key(|learned| learned.0 as usize);
        });
    }

    /// Undoes a step, or redoes one. Controls that it did not touch stay as automation has them.
    pub fn retrace(&mut self, step: fn(&mut History) -> Option<Step>) {
        self.release();
        let Some(Step { from, mut to, edited }) = step(&mut self.memory.history) else { return };
        for &control in Control::ALL {
            if from.values[control] == to.values[control] {
                to.values[control] = self.sound.values[control];
            }
        }
        if from.kind == to.kind && from.design() == to.design() {
            *to.design_mut() = self.sound.design().clone();
        }
        self.adopt(to, edited);
    }

    pub fn history(&self) -> &History {
        &self.memory.history
    }

    /// Goes over to the other side of the comparison, which starts as a copy of this one.
    pub fn switch_sides(&mut self) {
        self.release();
        let (sound, history) =
            self.memory.other.take().unwrap_or((self.sound.clone(), History::default()));
        let left = (self.sound.clone(), std::mem::replace(&mut self.memory.history, history));
        (self.memory.other, self.memory.on_b) = (Some(left), !self.memory.on_b);
        self.adopt(sound, false);
    }

    pub fn copy_to_other_side(&mut self) {
        self.memory.other = None;
    }

    fn adopt(&mut self, mut sound: Preset, edited: bool) {
        for &control in Control::ALL {
            if sound.values[control] != self.sound.values[control]
                && !self.unsent.contains(&control)
            {
                self.unsent.push(control);
            }
        }
        let same_designs =
            sound.sounds().map(Preset::design).eq(self.sound.sounds().map(Preset::design));
        sound.share_bodies(&self.installed);
        self.sound = sound;
        self.changes += 1;
        self.choose(self.part);
        if self.sound.has_cast_of(&self.installed) {
            self.builder.cancel();
            self.send();
        } else if self.sound.is_solved() {
            self.install(edited);
        } else if !(same_designs && self.builder.is_busy()) {
            let sound = self.sound.clone();
            self.builder.replace(move |_| sound.built());
        }
    }

    fn install(&mut self, edited: bool) {
        self.builder.cancel();
        // Going from a shape to its table changes how every partial is driven, and so is no mere edit.
        let from_table = |(new, old): (&Preset, &Preset)| {
            new.design() == old.design() || old.design().shape.is_none()
        };
        let from_tables = self.sound.sounds().zip(self.installed.sounds()).all(from_table);
        self.link.install(self.sound.cast(), edited && from_tables);
        self.installed = self.sound.clone();
        self.choose(self.part);
        (self.changes, self.bodies) = (self.changes + 1, self.bodies + u64::from(!edited));
        self.send();
    }

    fn send(&mut self) {
        self.link.store(&self.sound);
        for control in std::mem::take(&mut self.unsent) {
            let whole = !self.is_held(control);
            whole.then(|| self.link.begin(control));
            self.link.set(control, self.sound.values[control]);
            whole.then(|| self.link.end(control));
        }
        if std::mem::take(&mut self.audition_due) {
            self.audition();
        }
    }

    /// Plays the sound for a moment, as soon as its body is ready.
    pub fn audition(&mut self) {
        self.audition_due = self.is_building();
        if !self.audition_due {
            // The host takes a moment to pass the controls on.
            self.audition_at = Some(self.now + 0.06);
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
    pub fn close(mut self) -> Memory {
        self.audition_due = false;
        if self.is_building() {
            self.install(false);
        }
        self.release();
        self.perform(Touch::Stop);
        self.link.play(Arc::default(), 1.0);
        self.memory
    }
}
