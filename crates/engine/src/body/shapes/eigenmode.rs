//! A solution of a shape's equation, and what several shapes use to find theirs.

use super::{air::Air, latest::remembering};
use crate::body::geometry::Point;
use libm::{atan2, cos, hypot};
use std::{cell::LazyCell, rc::Rc};

/// Poisson's ratio, the same for every material.
pub const POISSON: f64 = 0.3;

/// Lamé's constants for a Young's modulus of 1.
pub const SHEAR: f64 = 0.5 / (1.0 + POISSON);
pub const LAME: f64 = 2.0 * SHEAR * POISSON / (1.0 - 2.0 * POISSON);

/// How many partials to find, where the method resolves as many.
pub const WANTED: usize = 320;

/// One solution of a shape's equation.
pub struct Eigenmode {
    /// The frequency for each m/s of the speed of sound.
    pub hz: f64,
    /// The mode shape, with a mean square of 1 over the body.
    pub displacement: Box<dyn Fn(Point) -> f64>,
    /// If it is not the wall that rings, but the air inside.
    pub air: Option<Air>,
}

impl Eigenmode {
    pub fn new(hz: f64, displacement: impl Fn(Point) -> f64 + 'static) -> Self {
        Self { hz, displacement: Box::new(displacement), air: None }
    }
}

pub fn keep_lowest(modes: &mut Vec<Eigenmode>, count: usize) {
    modes.sort_by(|a, b| a.hz.total_cmp(&b.hz));
    modes.truncate(count);
}

/// The frequency of a bending wave of `wavenumber` rad/m in a thin plate.
pub fn bending_hz(wavenumber: f64, thickness: f64) -> f64 {
    wavenumber.powi(2) * thickness
        / (12.0 * (1.0 - POISSON * POISSON)).sqrt()
        / std::f64::consts::TAU
}

/// The partials of a round body that have `waves` around it: twins a quarter wave apart, or one
/// alone if there are none. `profile` takes the first coordinate that `polar` gives, and
/// `girth` is the body's share of mass there.
pub fn around(
    hz: f64,
    waves: usize,
    profile: impl Fn(f64) -> f64 + 'static,
    girth: fn(f64) -> f64,
    polar: fn(Point) -> Point,
) -> impl Iterator<Item = Eigenmode> {
    let twins = if waves == 0 { 1 } else { 2 };
    let profile = remembering(profile);
    // Most partials are too high to be kept, and are never asked for their shape.
    let scale = Rc::new(LazyCell::new({
        let profile = profile.clone();
        move || {
            let places = || (0..64).map(|step| (f64::from(step) + 0.5) / 64.0);
            let mean_square = places().map(|x| girth(x) * profile(x).powi(2)).sum::<f64>()
                / places().map(girth).sum::<f64>();
            (f64::from(twins) / mean_square).sqrt()
        }
    }));
    (0..twins).map(move |twin| {
        let (profile, scale) = (profile.clone(), scale.clone());
        Eigenmode::new(hz, move |point| {
            let [along, turns] = polar(point);
            let angle = std::f64::consts::TAU * (waves as f64 * turns - 0.25 * f64::from(twin));
            **scale * profile(along) * cos(angle)
        })
    })
}

/// A point of a flat round shape as a fraction of its radius and a fraction of a turn.
pub fn from_centre([x, y]: Point) -> Point {
    let (x, y) = (2.0 * x - 1.0, 2.0 * y - 1.0);
    [hypot(x, y).min(1.0), atan2(y, x) / std::f64::consts::TAU]
}

/// The zeros of `f` from `start` to `end`, which must lie more than 1 apart.
pub fn roots(f: impl Fn(f64) -> f64, start: f64, end: f64) -> Vec<f64> {
    let mut found = Vec::new();
    let (mut left, mut at_left) = (start, f(start));
    while left < end {
        let (right, at_right) = (left + 1.0, f(left + 1.0));
        if (at_left < 0.0) != (at_right < 0.0) {
            let (mut low, mut high) = (left, right);
            for _ in 0..30 {
                let middle = 0.5 * (low + high);
                *(if (f(middle) < 0.0) == (at_left < 0.0) { &mut low } else { &mut high }) = middle;
            }
            found.push(0.5 * (low + high));
        }
        (left, at_left) = (right, at_right);
    }
    found
}
