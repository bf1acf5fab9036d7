//! A ball travels over the body.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    excite::{Debris, Journey, Location, Roller, Wheel},
    model::{Model, Scene, Striker},
    params::{Control, Course, Mode},
};

pub const KIND: Kind = Kind {
    mode: Mode::Roll,
    help: "A ball travels over the body.",
    lasts: true,
    own: controls![
        Rattle, Flex, Bench, Sustain, Drift, Roam, RunUp, Wear, Flaws, Hops, Course, Travel, Tilt,
        Drag, Patch, Press, PressX, PressY
    ],
    hints: &[
        (Control::Material, "what is rolled on"),
        (Control::Hardness, "of the contact"),
        (Control::Mass, "of the ball"),
        (Control::Size, "of the surface"),
        (Control::Asymmetry, "wobble"),
        (Control::Speed, "along the surface"),
        (Control::Elasticity, "How far bumps throw the ball"),
        (Control::Roughness, "From polished to gravel"),
        (Control::Load, "Pressure on the ball"),
        (Control::Striker, "The ball's material"),
        (Control::StrikerSize, "Larger than solid is hollow"),
        (Control::Duration, "The time to rest"),
        (Control::Sides, "Flats on the roller"),
        (Control::Seams, "The distance between joints"),
    ],
    striker: |_| Striker::Ball,
    on_a_surface: OnASurface { body: "of what rolls", is_met: true },
    forecast: |scene| Roller::forecast(scene, Wheel::ball(scene)),
    lead_in: |values, least, _| (values.course() == Course::Free).then_some(least),
};

pub struct Roll {
    journey: Journey,
    wheel: Wheel,
}

impl Happening for Roll {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        Self { journey: Journey::new(scene), wheel: Wheel::ball(scene) }
    }

    fn location(&self) -> Option<Location> {
        Some(self.journey.location())
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        if scene.changed {
            self.wheel = Wheel::ball(scene);
        }
        self.journey.play(scene, model, self.wheel)
    }
}
