//! The air in a closed vessel that is a sphere, a cube, or between the two. As in Rath's
//! resonator, the two lists of partials are paired off in order and interpolated.

use super::{
    bessel,
    eigenmode::{Eigenmode, WANTED, around, keep_lowest, roots},
};
use libm::{cos, hypot, pow, sin};
use std::f64::consts::{PI, SQRT_2};

pub fn solve(squareness: f64) -> Vec<Eigenmode> {
    let between = |(round, square): (Eigenmode, Eigenmode)| {
        let scale = 1.0 / hypot(squareness, 1.0 - squareness);
        Eigenmode::new(round.hz * pow(square.hz / round.hz, squareness), move |point| {
            scale
                * ((1.0 - squareness) * (round.displacement)(point)
                    + squareness * (square.displacement)(point))
        })
    };
    sphere().into_iter().zip(cube()).map(between).collect()
}

fn sphere() -> Vec<Eigenmode> {
    const TOP: f64 = 17.0;
    let mut modes = Vec::new();
    for degree in 0..TOP as usize {
        for k in roots(|x| bessel::spherical_slope(degree, x), degree as f64 + 0.5, TOP) {
            for waves in 0..=degree {
                let profile = move |height: f64| harmonic(degree, waves, cos(PI * height));
                modes.extend(around(
                    k / PI,
                    waves,
                    profile,
                    |height| sin(PI * height),
                    |point| point,
                ));
            }
        }
    }
    keep_lowest(&mut modes, WANTED);
    modes
}

/// Touched on one wall.
fn cube() -> Vec<Eigenmode> {
    let wave = |n: f64, x: f64| if n == 0.0 { 1.0 } else { SQRT_2 * cos(n * PI * x) };
    let mut modes = Vec::new();
    for index in 1..1000 {
        let [l, m, n] = [index % 10, index / 10 % 10, index / 100].map(f64::from);
        modes.push(Eigenmode::new(0.5 * (l * l + m * m + n * n).sqrt(), move |[x, y]| {
            wave(l, x) * wave(m, y)
        }));
    }
    keep_lowest(&mut modes, WANTED);
    modes
}

/// The associated Legendre function, up to a constant factor.
pub fn harmonic(degree: usize, order: usize, x: f64) -> f64 {
    let m = order as f64;
    let (mut below, mut value) = (0.0, pow((1.0 - x * x).max(0.0).sqrt(), order as f64));
    for l in (order..degree).map(|l| l as f64) {
        (below, value) = (value, ((2.0 * l + 1.0) * x * value - (l + m) * below) / (l - m + 1.0));
    }
    value
}
