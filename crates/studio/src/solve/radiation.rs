//! How well a partial radiates, by Kirchhoff's integral over the surface. The pressure there is taken
//! from the motion alone: air slips round what is narrow against its wavelength, and not round the rest.

use engine::body::{
    AIR_SPEED, USUAL_SPEED,
    mesh::{Solid, Vector},
    towards_the_listener,
};
use num_complex::Complex32;
use std::f32::consts::{PI, TAU};

/// It is 1 for a wall that moves as a whole and radiates fully.
pub fn level(solid: &Solid, partial: usize) -> f32 {
    const DIRECTIONS: usize = 64;
    /// A listener is near enough to hear this share of the pressure's power at the surface, radiated or not.
    const NEAR_FIELD: f32 = 0.003;
    let wavenumber = TAU * solid.resonances[partial].hz * USUAL_SPEED / AIR_SPEED;
    let (mut sources, mut area, mut outward) = (Vec::new(), 0.0, f32::MIN_POSITIVE);
    for face in 0..solid.faces.len() {
        let (own, normal) = (solid.area(face).norm(), solid.normal(face));
        let motion = solid.motion(partial, face).iter().sum::<Vector>().dot(&normal) / 3.0;
        sources.push((solid.corners(face).iter().sum::<Vector>() / 3.0, normal, own * motion));
        (area, outward) = (area + own, outward + own * motion * motion);
    }
    // The air goes round the thing or from crest to trough, whichever is shorter.
    let way = wavenumber * (area / TAU).min(1.0 / bending_wavenumber(solid, partial));
    let pressure = Complex32::new(0.0, way) / Complex32::new(1.0, way);
    let far = |direction: Vector| {
        let from = |&(place, normal, flow): &(Vector, Vector, f32)| {
            Complex32::from_polar(flow, wavenumber * direction.dot(&place))
                * (1.0 + pressure * direction.dot(&normal))
        };
        sources.iter().map(from).sum::<Complex32>().norm_sqr()
    };
    let mean = (0..DIRECTIONS).map(|index| far(spread(index, DIRECTIONS))).sum::<f32>()
        / DIRECTIONS as f32;
    let radiated = wavenumber.powi(2) / (4.0 * PI) * mean / outward;
    let efficiency = (radiated + NEAR_FIELD * pressure.norm_sqr()).min(1.0);
    (efficiency * towards_the_listener(0.5 * wavenumber) * outward / area.max(f32::MIN_POSITIVE))
        .sqrt()
}

/// In radians a metre, from how its motion differs along the faces' sides.
fn bending_wavenumber(solid: &Solid, partial: usize) -> f32 {
    let (mut slopes, mut motions) = (0.0, f32::MIN_POSITIVE);
    for face in 0..solid.faces.len() {
        let (corners, motion, area) =
            (solid.corners(face), solid.motion(partial, face), solid.area(face).norm());
        let squares = |of: [Vector; 3]| {
            (0..3).map(|side| (of[side] - of[(side + 1) % 3]).norm_squared()).sum::<f32>()
        };
        // Sides run every way, and so meet half the square of the slope.
        slopes += 2.0 * area * squares(motion) / squares(corners).max(f32::MIN_POSITIVE);
        motions += area * motion.iter().map(Vector::norm_squared).sum::<f32>() / 3.0;
    }
    (slopes / motions).sqrt()
}

/// One of `count` directions that are spread evenly, on a spiral of the golden angle.
fn spread(index: usize, count: usize) -> Vector {
    let height = 1.0 - (2 * index + 1) as f32 / count as f32;
    let ((sin, cos), radius) =
        ((PI * (3.0 - 5f32.sqrt()) * index as f32).sin_cos(), (1.0 - height * height).sqrt());
    Vector::new(height, radius * cos, radius * sin)
}
