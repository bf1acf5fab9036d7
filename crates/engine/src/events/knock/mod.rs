//! A hand raps on the body several times. It is a wrist that swings, so the raps keep a pace but no two are alike.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    excite::{Debris, Hits},
    model::{Model, Scene, Striker},
    params::{Control, Mode},
    powers::powf,
    random::{Random, Stream},
};

pub const KIND: Kind = Kind {
    mode: Mode::Impact,
    help: "Several raps of a hand, as on a door.",
    lasts: false,
    own: controls![Rattle, Touch, Flex, Bench],
    hints: &[
        (Control::Material, "what is knocked on"),
        (Control::Hardness, "palm to knuckle"),
        (Control::Mass, "of the hand"),
        (Control::Size, "of the body"),
        (Control::Asymmetry, "uneven raps"),
        (Control::Speed, "of each rap"),
        (Control::Elasticity, "How the hand rebounds"),
        (Control::Roughness, "Crunch in the contact"),
        (Control::Density, "The pace of the raps"),
        (Control::Count, "How many raps"),
        (Control::Duration, "The time to the last rap"),
    ],
    striker: |_| Striker::Ball,
    on_a_surface: OnASurface { body: "of what knocks", is_met: true },
    forecast: Hits::forecast,
    lead_in: |_, _, _| None,
};

pub struct Knock {
    hits: Hits,
    random: Random,
    raps: usize,
    /// Seconds from the note to the next rap.
    due: f64,
    /// The same for a second knuckle, with its strength.
    knuckle: Option<(f64, f32)>,
}

impl Happening for Knock {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        let random = scene.random(Stream::Rhythm);
        Self { hits: Hits::new(scene), random, raps: 0, due: 0.0, knuckle: None }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        /// How far from Position the hand strays.
        const SCATTER: f32 = 0.03;
        /// The middle finger lands first, and the next this much later and this hard.
        const KNUCKLE_SECONDS: [f32; 2] = [0.002, 0.007];
        const KNUCKLE_STRENGTH: [f32; 2] = [0.2, 0.6];
        let count = scene[Control::Count] as usize;
        if let Some((time, strength)) = self.knuckle
            && let Some(delay) = scene.delay_to(time)
        {
            self.hits.hit(scene, model, delay, strength, SCATTER);
            self.knuckle = None;
        }
        if let Some(delay) = scene.delay_to(self.due).filter(|_| self.raps < count) {
            let strength = self.strength(scene, count);
            self.hits.hit(scene, model, delay, strength, SCATTER);
            model.cover.press(strength * scene[Control::Speed], scene[Control::Mass]);
            let later = self.due + f64::from(self.random.within(KNUCKLE_SECONDS));
            self.knuckle = Some((later, strength * self.random.within(KNUCKLE_STRENGTH)));
            self.due += f64::from(self.wait(scene, count));
            self.raps += 1;
        }
        self.hits.finish_block(model) || self.raps < count || self.knuckle.is_some()
    }
}

impl Knock {
    /// The arm winds up for the first, and follows through on the last.
    fn strength(&mut self, scene: &Scene, count: usize) -> f32 {
        const BETWEEN: f32 = 0.8;
        const MOST_LOST: f32 = 0.7;
        let accent = if self.raps == 0 || self.raps + 1 == count { 1.0 } else { BETWEEN };
        accent * (1.0 - MOST_LOST * scene[Control::Asymmetry] * self.random.unit())
    }

    /// The seconds to the next rap.
    fn wait(&mut self, scene: &Scene, count: usize) -> f32 {
        /// Raps a second, from a slow pounding to a hurried tapping.
        const SLOWEST: f32 = 2.0;
        const FASTEST_TO_SLOWEST: f32 = 4.5;
        const UNSTEADINESS: f32 = 0.2;
        let uneven = 1.0 + UNSTEADINESS * scene[Control::Asymmetry] * self.random.signed();
        let (duration, left) = (scene[Control::Duration], count - 1 - self.raps);
        match left {
            1.. if duration > 0.0 => {
                (duration - self.due as f32) / left as f32 * if left > 1 { uneven } else { 1.0 }
            }
            _ => uneven / (SLOWEST * powf(FASTEST_TO_SLOWEST, scene[Control::Density])),
        }
    }
}
