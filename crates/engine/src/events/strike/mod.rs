//! A striker with mass and hardness hits the body.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    excite::{Debris, Hits},
    model::{Model, Scene, Striker},
    params::{Control, Mode},
    random::{Random, Stream},
};

pub const KIND: Kind = Kind {
    mode: Mode::Impact,
    help: "One blow, or one landing on a surface.",
    lasts: false,
    own: controls![Rattle, Touch, Flex, Bench],
    hints: &[
        (Control::Material, "what is hit"),
        (Control::Hardness, "of the contact"),
        (Control::Mass, "of the striker"),
        (Control::Size, "of the body"),
        (Control::Asymmetry, "beats, glancing blows"),
        (Control::Speed, "of the blow"),
        (Control::Elasticity, "How the striker rebounds"),
        (Control::Roughness, "Crunch in the contact"),
        (Control::Striker, "The striker's material"),
        (Control::StrikerSize, "At 0, a solid ball of the Mass"),
    ],
    striker: Striker::by_size,
    on_a_surface: OnASurface { body: "of what lands", is_met: true },
    forecast: Hits::forecast,
    lead_in: |_, _, _| None,
};

/// A hit that has yet to land.
#[derive(Clone, Copy)]
struct Due {
    /// Seconds from the note.
    time: f64,
    /// Its speed against Speed.
    strength: f32,
}

pub struct Strike {
    hits: Hits,
    random: Random,
    next: Option<Due>,
}

impl Happening for Strike {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        Self {
            hits: Hits::new(scene),
            random: scene.random(Stream::Rhythm),
            next: Some(Due { time: 0.0, strength: 1.0 }),
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        /// How far from Position a hit may land at full Asymmetry.
        const SCATTER: f32 = 0.05;
        while let Some(Due { time, strength }) = self.next
            && let Some(delay) = scene.delay_to(time)
        {
            self.hits.hit(scene, model, delay, strength, SCATTER * scene[Control::Asymmetry]);
            model.cover.press(strength * scene[Control::Speed], scene[Control::Mass]);
            self.next = if time == 0.0 { self.second_edge(scene) } else { None };
        }
        self.hits.finish_block(model) || self.next.is_some()
    }
}

impl Strike {
    /// A glancing blow lands on one edge first, and another follows.
    fn second_edge(&mut self, scene: &Scene) -> Option<Due> {
        /// Its speed against the first's, at full Asymmetry.
        const STRENGTH: [f32; 2] = [0.4, 0.8];
        const SECONDS_LATER: [f32; 2] = [0.004, 0.016];
        let strength = scene[Control::Asymmetry].powi(2) * self.random.within(STRENGTH);
        (strength > 0.0).then(|| Due { time: self.random.within(SECONDS_LATER).into(), strength })
    }
}
