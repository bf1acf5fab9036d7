//! What a voice plays, and how its controls move meanwhile.

use super::{
    lead::Lead,
    performer::{Moment, Performer},
};
use crate::{
    model::Scene,
    params::{Control, Mode, Values},
    random::NoteSeed,
    resonator::BLOCK,
    sound::Sound,
};
use libm::{exp2f, log2f};

/// How a voice is played, apart from its controls.
#[derive(Debug, Clone, Copy)]
pub struct Manner {
    /// Keys above the one that plays the sound as set, and what Speed is multiplied by.
    pub interval: f32,
    pub velocity: f32,
    pub held: bool,
    /// Whether a hand gives its Speed, and so takes the place of a gesture and of Run up.
    pub by_hand: bool,
    /// Whether its gesture is set aside, while a new one is performed.
    pub recording: bool,
    /// The length in seconds of any loop that is to be cut from it.
    pub looped: Option<f32>,
}

impl Default for Manner {
    fn default() -> Self {
        Self {
            interval: 0.0,
            velocity: 1.0,
            held: true,
            by_hand: false,
            recording: false,
            looped: None,
        }
    }
}

#[derive(Default)]
pub struct Playing {
    pub manner: Manner,
    pub seed: NoteSeed,
    pub rate: f32,
    /// How many blocks have been played.
    pub blocks: u64,
    /// The controls as they were asked for, as they glide after that, and with the key, the velocity and the surface applied.
    pub wanted: Values,
    pub values: Values,
    pub keyed: Values,
    /// Whether any has changed since the last block.
    pub changed: bool,
    pub lead: Lead,
    /// The decibels that make it as loud in its mode as a usual sound.
    pub evened: f32,
    /// It has one for as long as it plays a gesture.
    pub performer: Option<Performer>,
}

impl Playing {
    /// Seconds from the note to the start of its next block.
    pub fn time(&self) -> f64 {
        (self.blocks * BLOCK as u64) as f64 / f64::from(self.rate)
    }

    /// Whether the note goes on: as its gesture says, or else as its key does.
    pub fn is_held(&self) -> bool {
        self.performer.as_ref().map_or(self.manner.held, Performer::holds)
    }

    /// Moves the controls on by a block, or takes up those that are wanted `at_once`.
    pub fn read(&mut self, sound: &Sound, at_once: bool) {
        let aim = self.aim(sound);
        if at_once {
            self.values = aim;
        } else if self.values != aim {
            self.values.glide(&aim, BLOCK as f32 / self.rate);
        } else {
            return;
        }
        (self.keyed, self.changed) = (self.values, true);
        self.keyed[Control::Size] *=
            exp2f(-self.manner.interval / 12.0 * self.values[Control::Tracking]);
        self.keyed[Control::Speed] *= self.manner.velocity;
        sound.meet_surface(&mut self.keyed);
        self.keyed[Control::Touch] *= 1.0 - self.manner.velocity;
    }

    /// The controls that are wanted, as its gesture now moves them.
    fn aim(&mut self, sound: &Sound) -> Values {
        let (Manner { held, by_hand, recording, looped, .. }, mut values) =
            (self.manner, self.wanted);
        values[Control::Makeup] += self.evened + self.falloff();
        if matches!(values.mode(), Mode::Roll | Mode::Scrape) {
            let middle = self.time() + 0.5 * BLOCK as f64 / f64::from(self.rate);
            values[Control::Speed] = self.lead.of(values[Control::Speed], middle);
        }
        if self.lead.is_steered(self.time()) || by_hand {
            values[Control::RunUp] = 0.0;
        }
        if sound.gesture.is_empty() || by_hand || recording {
            self.performer = None;
        } else {
            let moment = Moment { time: self.time(), held, seed: self.seed, looped };
            let performer = self.performer.get_or_insert_with(|| Performer::new(moment));
            performer.play(&sound.gesture, moment, &mut values);
        }
        values
    }

    /// In decibels.
    fn falloff(&self) -> f32 {
        const MOST_HALVINGS: f32 = 3.0;
        let values = &self.wanted;
        let share = self.manner.velocity * values[Control::Speed] / values[Control::HomeSpeed];
        let falls =
            values[Control::Falloff] > 0.0 && share < 1.0 && values.mode() == values.home_mode();
        if falls { values[Control::Falloff] * log2f(share).max(-MOST_HALVINGS) } else { 0.0 }
    }

    pub fn scene<'a>(&'a self, sound: &'a Sound) -> Scene<'a> {
        let performer = self.performer.as_ref();
        Scene {
            surface: sound.surface.as_deref(),
            changed: self.changed,
            held: self.is_held(),
            steered: self.manner.by_hand
                || self.lead.is_steered(self.time())
                || performer.is_some_and(|_| sound.gesture.lane(Control::Speed).is_some()),
            gesture: performer.map(|_| &*sound.gesture),
            passed: performer.map_or(&[], |performer| performer.passed(&sound.gesture)),
            time: self.time(),
            looped: self.manner.looped,
            ..Scene::still(&sound.body, &self.keyed, self.seed, self.rate)
        }
    }
}
