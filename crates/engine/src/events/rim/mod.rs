//! The body itself rolls on a floor.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    excite::{Debris, Journey, Location, Roller, Wheel},
    model::{Model, Scene, Striker},
    params::{Control, Course, Mode},
};

pub const KIND: Kind = Kind {
    mode: Mode::Roll,
    help: "The body itself rolls on a floor, as a can or a coin does.",
    lasts: true,
    own: controls![
        Rattle, Flex, Bench, Sustain, Drift, Roam, RunUp, Wear, Flaws, Hops, Course, Travel, Tilt,
        Drag, Patch, Press, PressX, PressY
    ],
    hints: &[
        (Control::Material, "of what rolls"),
        (Control::Hardness, "of the contact"),
        (Control::Mass, "of the ball"),
        (Control::Size, "of what rolls"),
        (Control::Asymmetry, "wobble"),
        (Control::Speed, "along the surface"),
        (Control::Elasticity, "How far bumps throw the ball"),
        (Control::Roughness, "From polished to gravel"),
        (Control::Load, "Pressure on the ball"),
        (Control::Striker, "The floor's material"),
        (Control::StrikerSize, "The floor's size"),
        (Control::Duration, "The time to rest"),
        (Control::Sides, "Flats on the roller"),
        (Control::Seams, "The distance between joints"),
    ],
    striker: |_| Striker::Floor,
    on_a_surface: OnASurface { body: "of what rolls", is_met: true },
    forecast: |scene| Roller::forecast(scene, wheel(scene)),
    lead_in: |values, least, _| (values.course() == Course::Free).then_some(least),
};

pub struct Rim {
    journey: Journey,
}

impl Happening for Rim {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        Self { journey: Journey::new(scene) }
    }

    fn location(&self) -> Option<Location> {
        Some(self.journey.location())
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        self.journey.play(scene, model, wheel(scene))
    }
}

fn wheel(scene: &Scene) -> Wheel {
    /// It meets the floor with its edge, whose radius is this share of its own.
    const EDGE: f32 = 0.1;
    let radius = Wheel::radius_of_body(scene);
    Wheel { radius, edge: EDGE * radius }
}
