//! The thing that meets the body: a mallet, ball, tip or floor. It rings too.

use super::scene::Scene;
use crate::{
    body::{AIR_SPEED, Body, Geometry, Loss, Material, Properties, Shape, Surface},
    params::{Control, SMALLEST_FLOOR_METRES, Values},
    powers::powf,
};
use libm::cbrtf;
use std::{f32::consts::PI, sync::OnceLock};

/// The bodies that strikers are made from.
pub struct StrikerBodies {
    /// A floor. Transposed, its evenly crowded partials serve for any small thing as well.
    pub slab: Body,
    /// Touched in the middle, a string has the odd harmonics of a pipe closed at one end.
    pipe: Body,
}

impl StrikerBodies {
    /// The most partials in any of them, besides the dense response.
    pub const PARTIALS: usize = 48;

    pub fn get() -> &'static Self {
        /// Sides in no simple ratio keep the slab's partials from coinciding.
        const SLAB_ASPECT: f32 = 1.37;
        const PIPE_PARTIALS: usize = 16;
        static BODIES: OnceLock<StrikerBodies> = OnceLock::new();
        // The kernel is made here too, so that the audio thread never waits for another to make it.
        crate::resonator::kernel();
        BODIES.get_or_init(|| Self {
            slab: Body::sketch(
                Geometry { aspect: SLAB_ASPECT, ..Shape::Panel.usual() },
                Self::PARTIALS,
            ),
            pipe: Body::sketch(Shape::String.usual(), PIPE_PARTIALS),
        })
    }
}

/// What the second resonator of a voice stands for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Striker {
    /// A compact thing, solid or hollow.
    Ball,
    /// The surface, or with none a plain slab. It stays still while the body moves.
    Floor,
    /// The moving parts inside a housing.
    Mechanism,
    /// The air above the water in a vessel.
    AirColumn,
}

impl Striker {
    /// A ball, or a floor if Striker size is large.
    pub fn by_size(values: &Values) -> Self {
        if values[Control::StrikerSize] >= SMALLEST_FLOOR_METRES { Self::Floor } else { Self::Ball }
    }

    pub(super) fn body<'a>(self, scene: &Scene<'a>) -> &'a Body {
        match (self, scene.surface) {
            (Self::Floor, Some(surface)) => &surface.body,
            (Self::AirColumn, _) => &scene.strikers.pipe,
            _ => &scene.strikers.slab,
        }
    }

    /// The Position on its body for a `place` that may run on without end, and repeats every 2.
    pub(super) fn position(self, place: f32) -> f32 {
        /// The stretch of the slab that is touched lies clear of its edge and of its middle.
        const NEAREST_EDGE: f32 = 0.12;
        const STRETCH: f32 = 0.3;
        const PIPE_MIDDLE: f32 = 0.5;
        match self {
            Self::AirColumn => PIPE_MIDDLE,
            _ => NEAREST_EDGE + STRETCH * (place.abs() % 2.0 - 1.0).abs(),
        }
    }

    /// Its pitch, loss and mass as the controls have it. `fill` is how full a vessel is, from 0 to 1.
    pub(super) fn properties(self, scene: &Scene, fill: f32) -> Properties {
        const USUAL_FLOOR_METRES: f32 = 1.2;
        const MECHANISM_TO_HOUSING: f32 = 0.3;
        let (body, values) = (self.body(scene), scene.values);
        let lowest_hz = body.partials[0].hz;
        let properties = match self {
            Self::Floor => scene
                .surface
                .map_or_else(|| slab(body, values, USUAL_FLOOR_METRES), Surface::properties),
            Self::Mechanism => slab(body, values, MECHANISM_TO_HOUSING * values[Control::Size]),
            Self::Ball => ball(values, lowest_hz),
            Self::AirColumn => return air_column(values[Control::Size], fill, lowest_hz),
        };
        Properties { transpose: properties.transpose / scene.growth(), ..properties }
    }
}

/// The radius in metres of the ball: as set, or else that of a solid one of this Mass.
pub fn ball_radius(values: &Values) -> f32 {
    const SMALLEST_METRES: f32 = 0.001;
    if values[Control::StrikerSize] > 0.0 {
        return (0.5 * values[Control::StrikerSize]).max(SMALLEST_METRES);
    }
    let volume = values[Control::Mass] / Material::at(values[Control::Striker]).density;
    cbrtf(volume / (4.0 / 3.0 * PI))
}

/// A slab of Striker size, or of `usual_size` metres if that is not set.
fn slab(body: &Body, values: &Values, usual_size: f32) -> Properties {
    /// What joists and the ground take from it.
    const BEDDED: Loss = Loss { factor: 0.012, mounting: 45.0 };
    const SMALLEST_METRES: f32 = 0.02;
    let set = values[Control::StrikerSize];
    let size = if set > 0.0 { set.max(SMALLEST_METRES) } else { usual_size };
    let properties = body.scaling.properties(values[Control::Striker], size);
    Properties { loss: properties.loss.plus(BEDDED), ..properties }
}

fn ball(values: &Values, lowest_hz: f32) -> Properties {
    /// What a hand, or its own rolling, takes from it.
    const HANDLED: Loss = Loss { factor: 0.004, mounting: 25.0 };
    /// Lamb's lowest partial of a solid sphere, as frequency × radius / speed of sound.
    const LAMB: f32 = 0.26;
    /// A ball too light for its size is hollow, and its thin wall rings lower.
    const SOLIDITY_EXPONENT: f32 = 0.95;
    let material = Material::at(values[Control::Striker]);
    let (radius, mass) = (ball_radius(values), values[Control::Mass]);
    let solidity = (mass / (material.density * 4.0 / 3.0 * PI * radius.powi(3))).min(1.0);
    let hz = LAMB * material.speed() / radius * powf(solidity, SOLIDITY_EXPONENT);
    let wall = mass / (4.0 * PI * radius * radius);
    Properties {
        transpose: hz / lowest_hz,
        loss: material.loss.plus(HANDLED),
        mass,
        wall,
        ..Properties::default()
    }
}

/// A quarter wave from the water to a little above the mouth of a vessel of `size` metres.
fn air_column(size: f32, fill: f32, lowest_hz: f32) -> Properties {
    /// The end correction and the depth of the vessel, against its size.
    const ABOVE_MOUTH: f32 = 0.12;
    const DEPTH: f32 = 0.7;
    /// What the mouth radiates and the walls absorb.
    const LOSS: Loss = Loss { factor: 0.018, mounting: 25.0 };
    let length = size * (ABOVE_MOUTH + DEPTH * (1.0 - fill));
    Properties {
        transpose: AIR_SPEED / (4.0 * length) / lowest_hz,
        loss: LOSS,
        mass: 1.0,
        wall: 1.0,
        ..Properties::default()
    }
}
