//! One note: an event that drives a model, under controls that glide. It is dry.
//!
//! It plays blocks on a grid that starts at its own first sample, so neither a host's buffers nor where playback
//! began can change it.

mod away;
mod lead;
mod performer;
mod playing;
mod waver;

pub use performer::tempo;
pub use playing::Manner;

use crate::{
    events::{Action, Happening},
    excite::{Debris, Location},
    model::Model,
    params::{Control, Mode, Values},
    random::NoteSeed,
    resonator::{BLOCK, Block, best_level},
    sound::Sound,
};
use playing::Playing;
use std::sync::Arc;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stage {
    /// Waiting for its first block.
    Due,
    Sounding,
    /// Ringing out on a body that has been replaced, and so deaf to the controls.
    Left,
}

pub struct Voice {
    /// A free voice has none.
    sound: Option<Arc<Sound>>,
    stage: Stage,
    playing: Playing,
    action: Action,
    model: Model,
    debris: Debris,
}

/// Playing.
impl Voice {
    pub(crate) fn new(rate: f32) -> Self {
        Self {
            sound: None,
            stage: Stage::Due,
            playing: Playing { rate, ..Playing::default() },
            action: Action::Over,
            model: Model::new(rate, best_level()),
            debris: Debris::new(rate),
        }
    }

    pub(crate) fn claim_memory(&mut self) {
        self.model.claim_memory();
        self.debris.claim_memory();
    }

    pub(crate) fn start(&mut self, sound: &Arc<Sound>, seed: NoteSeed) {
        (self.sound, self.stage) = (Some(sound.clone()), Stage::Due);
        self.playing = Playing { seed, rate: self.playing.rate, ..Playing::default() };
        self.aim(sound.values);
    }

    /// Frees it at once, with no fade.
    pub fn cut(&mut self) {
        self.sound = None;
    }

    pub fn manner_mut(&mut self) -> &mut Manner {
        &mut self.playing.manner
    }

    /// Gives it controls to glide to. Once it has begun, it keeps its mode and its event.
    pub fn aim(&mut self, mut values: Values) {
        let (playing, has_begun) = (&mut self.playing, self.stage != Stage::Due);
        for control in [Control::Mode, Control::Event].into_iter().filter(|_| has_begun) {
            values[control] = playing.wanted[control];
        }
        let step = values[Control::Speed] - playing.wanted[Control::Speed];
        if has_begun && step != 0.0 {
            playing.lead.step(playing.time(), step);
        }
        playing.wanted = values.acting();
    }

    /// Reads its controls for the next block, and says whether there is one.
    pub fn prepare(&mut self) -> bool {
        let Some(sound) = &self.sound else { return false };
        match self.stage {
            Stage::Due => {
                self.playing.evened = away::evening_out(sound, &self.playing.wanted);
                self.playing.read(sound, true);
                let scene = self.playing.scene(sound);
                self.model.start(&scene);
                self.action = Action::start(&scene, &mut self.model, &mut self.debris);
                self.stage = Stage::Sounding;
            }
            _ if self.action.is_over() && !self.model.is_sounding() => self.cut(),
            Stage::Sounding => self.playing.read(sound, false),
            Stage::Left => {}
        }
        self.is_active()
    }

    /// Overwrites `out` with its next block, before Gain.
    pub fn play(&mut self, out: &mut Block) {
        let Some(sound) = &self.sound else { return *out = Block::SILENT };
        let scene = self.playing.scene(sound);
        self.model.begin_block(&scene);
        if !self.action.play(&scene, &mut self.model, &mut self.debris) {
            self.action = Action::Over;
        }
        self.model.end_block(&scene, out);
        (self.playing.blocks, self.playing.changed) = (self.playing.blocks + 1, false);
        self.playing.performer.iter_mut().for_each(|performer| performer.forget_passed());
    }
}

/// Taking up another sound in the middle of a note.
impl Voice {
    /// Goes on ringing with a `sound` whose body is the same, or the same with its table edited.
    pub fn edit(&mut self, sound: &Arc<Sound>) {
        let Some(old) = self.sound.as_mut().map(|own| std::mem::replace(own, sound.clone())) else {
            return;
        };
        if self.stage == Stage::Sounding && !old.has_surface_of(sound) {
            self.change(sound, self.playing.wanted);
        } else if self.stage == Stage::Sounding && !Arc::ptr_eq(&old.body, &sound.body) {
            self.playing.changed = true;
            self.model.edit_body(&self.playing.scene(sound), &old.body);
        }
    }

    /// Goes on moving on the body of another `sound`, which starts silent, at these `values`.
    pub fn change(&mut self, sound: &Arc<Sound>, values: Values) {
        self.aim(values);
        (self.sound, self.stage) = (Some(sound.clone()), Stage::Sounding);
        self.playing.evened = away::evening_out(sound, &self.playing.wanted);
        self.playing.read(sound, true);
        self.model.change_body(&self.playing.scene(sound));
    }

    /// Stops heeding the controls, and says whether it can ring out without its sound. Grains cannot outlive
    /// their pool, and without them the model that they hid would be heard.
    pub fn leave(&mut self) -> bool {
        if self.stage == Stage::Sounding {
            self.stage = Stage::Left;
        }
        let has_grains = self.sound.as_ref().is_some_and(|sound| sound.body.pool.is_some());
        self.stage == Stage::Left && self.action.is_over() && !has_grains
    }
}

/// Watching.
impl Voice {
    pub fn is_active(&self) -> bool {
        self.sound.is_some()
    }

    pub fn stage(&self) -> Stage {
        self.stage
    }

    pub fn sound(&self) -> Option<&Arc<Sound>> {
        self.sound.as_ref()
    }

    /// The one that it has, once it has begun.
    pub fn mode(&self) -> Option<Mode> {
        (self.stage != Stage::Due).then(|| self.playing.wanted.mode())
    }

    /// Its controls as they were asked for.
    pub fn wanted(&self) -> &Values {
        &self.playing.wanted
    }

    /// Its controls as they now are, and whether they have changed since it last played.
    pub fn values(&self) -> (&Values, bool) {
        (&self.playing.values, self.playing.changed)
    }

    /// How many samples it has played.
    pub fn samples(&self) -> u64 {
        self.playing.blocks * BLOCK as u64
    }

    /// Whether the note goes on: as its gesture says, or else as its key does.
    pub fn is_held(&self, key_is_held: bool) -> bool {
        self.playing.performer.as_ref().map_or(key_is_held, |performer| performer.holds())
    }

    /// Whether all has stopped moving, though it may still ring.
    pub fn has_ended(&self) -> bool {
        self.action.is_over()
    }

    /// Whether it goes on for as long as it is held.
    pub fn lasts(&self) -> bool {
        !self.action.is_over() && self.playing.values.event().kind().lasts
    }

    pub fn location(&self) -> Option<Location> {
        self.action.location()
    }

    /// Where it is in its gesture, while that plays.
    pub fn playhead(&self) -> Option<f32> {
        let performer =
            self.playing.performer.as_ref().filter(|_| self.stage == Stage::Sounding)?;
        (performer.holds() || !self.playing.values.mode().is_sustained()).then(|| performer.place())
    }

    /// Seconds from the note to the first contact and the last since this was last asked.
    pub fn take_contacts(&mut self) -> Option<[f64; 2]> {
        self.model.take_contacts()
    }

    /// How many partials are being computed.
    pub fn computed(&self) -> usize {
        if self.is_active() && self.stage != Stage::Due { self.model.computed() } else { 0 }
    }

    /// How loud each partial of its body is.
    pub fn amplitudes(&self) -> impl Iterator<Item = f32> {
        let count = if self.stage == Stage::Sounding { usize::MAX } else { 0 };
        self.model.resonators.body.amplitudes().take(count)
    }
}
