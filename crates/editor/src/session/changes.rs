//! Changing the whole sound, undoing that, and passing it on to the engine and the host.

use super::{Audition, Session};
use crate::history::{History, Step};
use egui::Id;
use engine::params::{Control, Gesture};
use preset::{Kind, Preset, Program};
use std::sync::Arc;

impl Session {
    /// Changes anything about the sound. Changes with one `drag` are undone together, until it is
    /// released. `edited` says that it stays the same sound, with other settings or another table.
    pub fn change(&mut self, drag: Option<Id>, edited: bool, change: impl FnOnce(&mut Preset)) {
        let part = self.part;
        self.change_whole(drag, edited, |whole| change(whole.part_mut(part)));
    }

    /// A change that changes nothing leaves nothing to undo.
    pub fn change_gesture(&mut self, drag: Option<Id>, change: impl FnOnce(&mut Gesture)) {
        let mut gesture = (*self.sound().gesture).clone();
        change(&mut gesture);
        if gesture != *self.sound().gesture {
            self.change(drag, true, |sound| sound.draw(gesture));
        }
    }

    /// As [`change`](Self::change), but of a kit it is given the whole.
    pub fn change_whole(
        &mut self,
        drag: Option<Id>,
        edited: bool,
        change: impl FnOnce(&mut Preset),
    ) {
        let mut to = self.sound.clone();
        change(&mut to);
        to.has_input |= self.link.is_effect();
        if self.checked(to.check_limits()).is_none() {
            return;
        }
        self.histories
            .history
            .record(Step { from: self.sound.clone(), to: to.clone(), edited }, drag);
        self.adopt(to, edited);
    }

    /// A sound that is loaded into a kit takes the chosen one's place on the keys and on the stage.
    pub fn load(&mut self, mut preset: Preset) {
        self.link.give_up_refused();
        // These were set for the track, and only a preset that has its own changes them.
        for control in
            [Control::InputGain, Control::Threshold].into_iter().filter(|_| self.link.is_effect())
        {
            if preset.values[control] == control.spec().default {
                preset.values[control] = self.sound.values[control];
            }
        }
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

    /// Puts the sound on a surface, on a material as one or on none, and plays it.
    pub fn stand_on(&mut self, surface: Option<&Preset>) {
        if let Some(surface) = self.checked(surface.map(Preset::as_a_surface).transpose()) {
            self.change(None, true, |sound| sound.stand_on(surface.map(Into::into)));
            self.audition(Audition::Sound);
        }
    }

    /// Adds a sound to the chosen one's keys, so many seconds after the note or `after` a layer, and chooses it.
    pub fn add_layer(&mut self, sound: &Preset, after: Option<usize>, delay: f32) {
        let beside = self.part.unwrap_or(0);
        self.change_whole(None, false, |whole| whole.add_layer(sound, beside, after, delay));
        self.choose(self.sound.kit.len().checked_sub(1));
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
        let Some(Step { from, mut to, edited }) = step(&mut self.histories.history) else { return };
        for &control in Control::HOSTED {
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
        &self.histories.history
    }

    /// Goes over to the other side of the comparison, which starts as a copy of this one.
    pub fn switch_sides(&mut self) {
        self.release();
        let (sound, history) =
            self.histories.other.take().unwrap_or((self.sound.clone(), History::default()));
        let left = (self.sound.clone(), std::mem::replace(&mut self.histories.history, history));
        (self.histories.other, self.histories.on_b) = (Some(left), !self.histories.on_b);
        self.adopt(sound, false);
    }

    pub fn copy_to_other_side(&mut self) {
        self.histories.other = None;
    }

    fn adopt(&mut self, mut sound: Preset, edited: bool) {
        for &control in Control::HOSTED {
            if sound.values[control] != self.sound.values[control]
                && !self.unsent.controls.contains(&control)
            {
                self.unsent.controls.push(control);
            }
        }
        self.unsent.loaded |= !edited;
        if !edited {
            (self.loads, self.message) = (self.loads + 1, None);
        }
        let same_designs =
            sound.bodied().map(Preset::design).eq(self.sound.bodied().map(Preset::design));
        sound.share_bodies(&self.installed);
        self.sound = sound;
        self.changes += 1;
        self.choose(self.part);
        if self.sound.has_program_of(&self.installed) {
            self.builder.cancel();
            self.send(None);
        } else if self.sound.is_solved() {
            self.install(edited);
        } else if !(same_designs && self.builder.is_busy()) {
            let sound = self.sound.clone();
            self.builder.replace(move |_| sound.built());
        }
    }

    pub(super) fn install(&mut self, edited: bool) {
        self.builder.cancel();
        // Going from a shape or a mesh to its table changes how every partial is driven, and so is no mere edit.
        let from_table = |(new, old): (&Preset, &Preset)| {
            let (new, old) = (new.design(), old.design());
            new == old || (old.shape.is_none() && old.table.is_some() == new.table.is_some())
        };
        let from_tables = self.sound.sounds().zip(self.installed.sounds()).all(from_table);
        self.installed = self.sound.clone();
        self.choose(self.part);
        (self.changes, self.bodies) = (self.changes + 1, self.bodies + u64::from(!edited));
        self.send(Some((self.sound.program(), edited && from_tables)));
    }

    fn send(&mut self, bodies: Option<(Arc<Program>, bool)>) {
        self.link.adopt(&self.sound, bodies, std::mem::take(&mut self.unsent));
        if let Some(audition) = self.audition_due.take() {
            self.audition(audition);
        }
    }
}
