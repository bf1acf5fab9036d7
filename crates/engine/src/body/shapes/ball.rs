//! A solid sphere, by Lamb's equation. Only its spheroidal partials move the air.

use super::{
    bessel,
    cavity::harmonic,
    eigenmode::{Eigenmode, LAME, SHEAR, around, roots},
};
use libm::{cos, sin};
use std::f64::consts::PI;

pub fn solve() -> Vec<Eigenmode> {
    /// In radians of a shear wave over the radius.
    const TOP: f64 = 12.0;
    let mut modes = Vec::new();
    for degree in 0..TOP as usize {
        for root in roots(|x| traction(degree, x), 0.5 * degree as f64 + 1.0, TOP) {
            for waves in 0..=degree {
                let profile = move |height: f64| harmonic(degree, waves, cos(PI * height));
                let (hz, girth) = (root * SHEAR.sqrt() / PI, |height: f64| sin(PI * height));
                modes.extend(around(hz, waves, profile, girth, |point| point));
            }
        }
    }
    modes
}

/// It is 0 where a pressure wave and a `shear` wave of this `degree` can together leave the surface free.
fn traction(degree: usize, shear: f64) -> f64 {
    let (n, pressure) = (degree as f64, shear * (SHEAR / (LAME + 2.0 * SHEAR)).sqrt());
    let [[p, p_above], [s, s_above]] = [pressure, shear]
        .map(|x| [bessel::spherical(degree, x), x * bessel::spherical(degree + 1, x)]);
    let radial = (n * n - n - 0.5 * shear * shear) * p + 2.0 * p_above;
    if degree == 0 {
        return radial;
    }
    radial * ((n * n - 1.0 - 0.5 * shear * shear) * s + s_above)
        - n * (n + 1.0) * ((n - 1.0) * s - s_above) * ((n - 1.0) * p - p_above)
}
