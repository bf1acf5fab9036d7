//! Thin curved walls. Their lowest partials bend the wall without stretching it, like a ring's;
//! the others must stretch it, and crowd together near the frequency at which it breathes.

use super::{
    beam::Ends,
    eigenmode::{Eigenmode, around, bending_hz},
    latest::remembering,
};
use libm::{cos, hypot, pow, sin, tan};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// A ring with `n` waves around it.
fn ring_hz(n: f64, radius: f64, thickness: f64) -> f64 {
    n * (n * n - 1.0) / (n * n + 1.0).sqrt() * thickness / 12f64.sqrt() / (TAU * radius * radius)
}

/// A hemisphere, with its base at 0 and its rim at 1.
pub fn bowl(thickness: f64) -> Vec<Eigenmode> {
    const RADIUS: f64 = 0.5;
    let girth = |height: f64| sin(FRAC_PI_2 * height);
    let mut modes = Vec::new();
    for waves in 0..36 {
        let n = waves as f64;
        if waves >= 2 {
            // Rayleigh's shape for a hemisphere that bends without stretching.
            let profile =
                move |height: f64| (n + cos(FRAC_PI_2 * height)) * pow(tan(0.25 * PI * height), n);
            modes.extend(around(ring_hz(n, RADIUS, thickness), waves, profile, girth, |point| {
                point
            }));
        }
        for circles in (1..16).map(f64::from) {
            // A spherical harmonic of this degree: a plate's wave, stiffened by the curvature.
            let degree = n + 2.0 * circles;
            let bending = bending_hz((degree * (degree + 1.0)).sqrt() / RADIUS, thickness);
            let hz = hypot(bending, 0.9 / (TAU * RADIUS));
            let profile = move |height: f64| {
                super::cavity::harmonic(degree as usize, waves, cos(FRAC_PI_2 * height))
            };
            if degree < 36.0 {
                modes.extend(around(hz, waves, profile, girth, |point| point));
            }
        }
    }
    modes
}

/// A pipe with open, free ends, `aspect` times as long as it is wide.
pub fn tube(aspect: f64, thickness: f64) -> Vec<Eigenmode> {
    /// 1 + E/(κG) for a thin pipe: how much rotary inertia and shear slow a short bending wave.
    const SHEAR: f64 = 5.9;
    let radius = 0.5 / aspect;
    let thickness = thickness.min(0.5 * radius);
    let mut modes = Vec::new();
    for along in 0..64 {
        // The first of each family keeps the same section from end to end.
        let k = if along == 0 { 0.0 } else { Ends::Free.wavenumber(along - 1) };
        let profile =
            remembering(move |x: f64| if along == 0 { 1.0 } else { Ends::Free.displacement(k, x) });
        let kr2 = (k * radius).powi(2);
        let wall = bending_hz(k, thickness);
        if along > 0 {
            let beam = k * k * radius / (2.0 + SHEAR * kr2).sqrt() / TAU;
            let stretching = beam / pow(1.0 + (beam * TAU * radius).powi(4), 0.25);
            modes.extend(around(
                hypot(stretching, wall),
                1,
                profile.clone(),
                |_| 1.0,
                |point| point,
            ));
        }
        for waves in 2..24 {
            let n = waves as f64;
            let stretching = kr2 / (kr2 + n * (n * n + 1.0).sqrt()) / (TAU * radius);
            let hz = hypot(stretching, ring_hz(n, radius, thickness) + wall);
            modes.extend(around(hz, waves, profile.clone(), |_| 1.0, |point| point));
        }
    }
    modes
}
