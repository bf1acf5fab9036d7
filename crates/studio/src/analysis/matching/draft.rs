//! A twin in the making, and the knobs that the search may turn on it.

use super::{
    contacts::{CONTACT_SECONDS, DROP_SECONDS, correct_strengths},
    movement::{self, Response},
    target::{Heard, Target},
    toning,
    voicing::Voicing,
};
use crate::analysis::hearing::{RATE, Spectrum};
use engine::{
    body::Anchor,
    events::Event,
    params::{Control, Gesture, Mode, Rhythm, to_digits},
};
use instrument::Engine;
use preset::{Preset, Table};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Setting {
    Control(Control),
    /// What the ring times are multiplied by: of the partials, and of the dense response.
    Ring,
    DenseRing,
    /// The seconds of the quickest swell that the gesture follows.
    Detail,
}

impl From<Control> for Setting {
    fn from(control: Control) -> Self {
        Self::Control(control)
    }
}

/// A setting, and the range that is plausible for it. One that does not reach 0 is searched in octaves.
#[derive(Clone, Copy)]
pub struct Knob(pub Setting, pub f32, pub f32);

impl Knob {
    fn is_in_octaves(self) -> bool {
        self.1 > 0.0 && self.2 > 4.0 * self.1
    }

    /// Its value at a `place` from 0 to 1.
    pub fn value(self, place: f32) -> f32 {
        let (Self(_, low, high), place) = (self, place.clamp(0.0, 1.0));
        if self.is_in_octaves() {
            low * (high / low).powf(place)
        } else {
            low + (high - low) * place
        }
    }

    pub fn place(self, value: f32) -> f32 {
        let Self(_, low, high) = self;
        let place = if self.is_in_octaves() {
            (value / low).ln() / (high / low).ln()
        } else {
            (value - low) / (high - low)
        };
        place.clamp(0.0, 1.0)
    }
}

#[derive(Clone)]
pub struct Draft {
    /// Its controls, and its body unless it has a `voicing`.
    pub sound: Preset,
    pub voicing: Option<Voicing>,
    pub knobs: Vec<Knob>,
    /// How it follows the swell, if it keeps moving.
    pub response: Option<Response>,
    /// Whether its Gain follows the swell, though it runs its own course.
    is_shaped: bool,
    /// Of a Bounce, or of a Drip whose drops can be counted.
    pub contacts: Vec<[f32; 2]>,
    ring: [f32; 2],
    detail: f32,
    /// The decibels that its Gain needs in each frame, beyond what was foreseen.
    pub corrections: Vec<f32>,
}

impl Draft {
    pub fn new(sound: Preset, voicing: Option<Voicing>) -> Self {
        const USUAL_DETAIL_SECONDS: f32 = 0.15;
        Self {
            sound,
            voicing,
            knobs: Vec::new(),
            response: None,
            is_shaped: false,
            contacts: Vec::new(),
            ring: [1.0; 2],
            detail: USUAL_DETAIL_SECONDS,
            corrections: Vec::new(),
        }
    }

    /// Has it keep moving, and follow swells that are no quicker than `detail` seconds.
    pub fn follow(&mut self, response: Response, detail: f32) {
        (self.response, self.detail) = (Some(response), detail);
    }

    /// The same, by its Gain alone, for what runs its own course.
    pub fn shape(&mut self, detail: f32) {
        (self.is_shaped, self.detail) = (true, detail);
    }

    pub fn mode(&self) -> Mode {
        self.sound.values.mode()
    }

    pub fn event(&self) -> Event {
        self.sound.values.event()
    }

    pub fn get(&self, setting: Setting) -> f32 {
        match setting {
            Setting::Control(control) => self.sound.values[control],
            Setting::Ring => self.ring[0],
            Setting::DenseRing => self.ring[1],
            Setting::Detail => self.detail,
        }
    }

    /// A control gets three digits, which is as many as its knob shows.
    pub fn set(&mut self, setting: Setting, value: f32) {
        match setting {
            Setting::Control(control) => self.sound.values.set(control, to_digits(value, 3)),
            Setting::Ring => self.ring[0] = value,
            Setting::DenseRing => self.ring[1] = value,
            Setting::Detail => self.detail = value,
        }
    }

    /// With its knobs at these `places`.
    pub fn turned(&self, places: &[f64]) -> Self {
        let mut draft = self.clone();
        self.knobs
            .iter()
            .zip(places)
            .for_each(|(knob, &place)| draft.set(knob.0, knob.value(place as f32)));
        draft
    }

    /// The sound, moving as the `target` does.
    pub fn preset(&self, target: &Target) -> Preset {
        let (mut sound, values) = (self.sound.clone(), self.sound.values);
        if let Some(voicing) = &self.voicing {
            let [rows, noise] = voicing.rows(self.ring);
            let [material, size, position] = [Control::Material, Control::Size, Control::Position]
                .map(|control| values[control]);
            let table = Table {
                rows,
                noise,
                anchor: Anchor { material, size, position },
                origin: None,
                averaged: true,
            };
            let design = sound.design_mut();
            (design.shape, design.table) = (None, Some(table.into()));
        }
        let mut gesture = Gesture::default();
        if let Some(response) = self.response {
            movement::stroke(target, response, self.detail, &self.corrections)
                .into_iter()
                .for_each(|lane| gesture.set_lane(lane));
        } else if let Some(last) = self.corrections.len().checked_sub(1) {
            // A Duration would stretch a curve of any other length.
            let seconds = Some(values[Control::Duration]).filter(|&seconds| seconds > 0.0);
            gesture.set_lane(movement::gain(seconds.unwrap_or(target.seconds), |frame| {
                self.corrections[frame.min(last)]
            }));
        }
        if !self.contacts.is_empty() {
            if self.mode() == Mode::Drip {
                gesture.set_lane(movement::steady(target.seconds));
            }
            let (speed, elasticity) = (values[Control::Speed], values[Control::Elasticity]);
            gesture.set_rhythm(Rhythm::new(self.contacts.clone(), speed, elasticity).ok());
        }
        sound.gesture = gesture.into();
        sound.values.settle();
        if let Some(table) = sound.design().sounding_table() {
            sound.values.stand_for_a_recording(table.anchor.size);
        }
        sound
    }

    /// One take, for as long as the target lasts.
    pub fn hear(&self, target: &Target, take: u32) -> Heard {
        Heard::of(&render(&self.preset(target), take, target.samples))
    }

    /// Moves its table a `share` of the way to the target's colour, from that of some takes. With no table, it sets
    /// its tone.
    pub fn correct_colour<'a>(
        &mut self,
        target: &Target,
        takes: impl IntoIterator<Item = &'a Spectrum>,
        share: f32,
    ) {
        let (wanted, made) = (&target.heard.spectrum, Spectrum::sum(takes));
        match &mut self.voicing {
            Some(voicing) => voicing.correct(wanted, &made, share),
            None if self.sound.design().table.is_none() => {
                toning::correct(&mut self.sound.values, wanted, &made)
            }
            None => {}
        }
    }

    /// Moves its Gain, or its contacts' strengths, to the target's swell, from that of some `takes`.
    pub fn correct_swell(&mut self, target: &Target, takes: &[Heard]) {
        /// A take's own accidents are quicker than this, and are not to be corrected.
        const QUICKEST_SECONDS: f32 = 0.35;
        const QUICKEST_SHARE: f32 = 0.12;
        let heard = if self.mode() == Mode::Drip { DROP_SECONDS } else { CONTACT_SECONDS };
        correct_strengths(&mut self.contacts, target, takes, heard);
        if self.response.is_some() || self.is_shaped {
            let detail =
                (2.0 * self.detail).max(QUICKEST_SECONDS.min(QUICKEST_SHARE * target.seconds));
            movement::correct(&mut self.corrections, target, takes, detail);
        }
    }
}

/// So many samples of a held note, in mono at the rate of hearing.
pub fn render(sound: &Preset, take: u32, samples: usize) -> Vec<f32> {
    let (mut sound, mut left, mut right) = (sound.clone(), vec![0.0; samples], vec![0.0; samples]);
    sound.take = take;
    if let Ok(mut engine) = Engine::with_voices(&sound, RATE, 1) {
        engine.note_on(60, 1.0);
        engine.process(&mut left, &mut right);
    }
    left.iter().zip(right).map(|(left, right)| 0.5 * (left + right)).collect()
}
