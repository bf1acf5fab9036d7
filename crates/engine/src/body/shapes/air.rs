//! The air in a hollow shape: Helmholtz's resonance through its mouth, and the lowest waves that stand inside.

use super::eigenmode::Eigenmode;
use crate::body::{
    AIR_SPEED, USUAL_SPEED,
    geometry::{Geometry, Shape},
};
use libm::{cos, hypot};
use std::f64::consts::{PI, TAU};

/// The most partials that the air has.
pub const MOST: usize = 6;

/// What the air beyond a mouth adds to its length, in its radii: round a bare end, and on the side of a wall.
const BARE_END: f64 = 0.61;
const IN_A_WALL: f64 = 0.85;

/// Air is light, so a contact with the wall moves it by this share of what it moves the wall.
const COUPLING: f64 = 0.5;

/// How one of the air's partials sounds.
#[derive(Clone, Copy)]
pub struct Air {
    pub loss_factor: f32,
    /// The root of how well it gets out.
    pub level: f32,
}

const THROUGH_A_NECK: Air = Air { loss_factor: 0.035, level: 0.035 };
const THROUGH_AN_OPEN_TOP: Air = Air { loss_factor: 0.2, level: 0.5 };
const UNDER_AN_OPEN_TOP: Air = Air { loss_factor: 0.09, level: 0.4 };
const SHUT_IN: Air = Air { loss_factor: 0.035, level: 0.1 };

/// Nothing, unless the shape is hollow.
pub fn solve(geometry: Geometry) -> Vec<Eigenmode> {
    let wall = geometry.wall();
    let mut modes = match geometry.shape {
        Shape::Box => standing(geometry.sides().map(|side| side - wall), SHUT_IN),
        Shape::OpenBox => {
            let [length, width, height] = geometry.sides().map(|side| side - wall);
            let (area, height) = (length * width, height + 0.5 * wall);
            // With no neck, a third of the air inside moves with that in the mouth.
            let neck = height / 3.0 + BARE_END * (area / PI).sqrt();
            let lowest = helmholtz(area, neck, area * height);
            let across = [(1.0, 0.0), (0.0, 1.0), (1.0, 1.0), (2.0, 0.0)].map(|(along, across)| {
                let hz = hypot(lowest, 0.5 * hypot(along / length, across / width));
                partial(hz, along, UNDER_AN_OPEN_TOP)
            });
            [partial(lowest, 0.0, THROUGH_AN_OPEN_TOP)].into_iter().chain(across).collect()
        }
        Shape::Can | Shape::Bottle => turned(geometry),
        _ => Vec::new(),
    };
    super::keep_lowest(&mut modes, MOST);
    modes
}

fn turned(geometry: Geometry) -> Vec<Eigenmode> {
    /// A drinks can's opening, against its radius.
    const OPENING: f64 = 0.33;
    /// The lowest wave across a pipe, in radians over its radius.
    const SLOSHING: f64 = 1.841;
    let (wall, profile) = (geometry.wall(), geometry.profile());
    let inside = |corner: usize| (profile[corner][0] - 0.5 * wall, profile[corner][1]);
    let ((radius, _), (_, belly)) = (inside(1), inside(2));
    let mut volume = PI * radius * radius * (belly - 0.5 * wall);
    let (mouth, neck, height) = if geometry.shape == Shape::Can {
        (OPENING * radius, wall + 2.0 * IN_A_WALL * OPENING * radius, belly)
    } else {
        let (mouth, shoulder) = inside(3);
        volume +=
            PI / 3.0 * (shoulder - belly) * (radius * radius + radius * mouth + mouth * mouth);
        (mouth, 1.0 - shoulder + (BARE_END + IN_A_WALL) * mouth, volume / (PI * radius * radius))
    };
    let along = [1.0, 2.0, 3.0].map(|waves| partial(0.5 * waves / height, waves, SHUT_IN));
    let lowest = partial(helmholtz(PI * mouth * mouth, neck, volume), 0.0, THROUGH_A_NECK);
    [lowest, partial(SLOSHING / (TAU * radius), 0.0, SHUT_IN)].into_iter().chain(along).collect()
}

/// For each m/s of the speed of sound in air.
fn helmholtz(area: f64, neck: f64, volume: f64) -> f64 {
    (area / (neck * volume)).sqrt() / TAU
}

fn standing(sides: [f64; 3], air: Air) -> Vec<Eigenmode> {
    let wave = |index: u8| {
        let waves = [index % 3, index / 3 % 3, index / 9].map(f64::from);
        let [x, y, z] = [0, 1, 2].map(|axis| waves[axis] / sides[axis]);
        partial(0.5 * hypot(hypot(x, y), z), waves[0], air)
    };
    (1..27).map(wave).collect()
}

/// With so many `half_waves` along the body. It is listed as it lies among the walls' partials in a usual material.
fn partial(hz: f64, half_waves: f64, air: Air) -> Eigenmode {
    let listed = hz * f64::from(AIR_SPEED / USUAL_SPEED);
    let mode = Eigenmode::new(listed, move |[along, _]| COUPLING * cos(PI * half_waves * along));
    Eigenmode { air: Some(air), ..mode }
}
