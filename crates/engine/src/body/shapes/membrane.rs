//! Ideal membranes, fixed at the edge.

use super::{
    bessel,
    eigenmode::{Eigenmode, WANTED, around, from_centre, roots},
    latest::remembering,
};
use libm::{hypot, sin};
use std::f64::consts::PI;

/// A membrane's wave speed as a fraction of its material's.
pub const TAUTNESS: f64 = 0.02;

pub fn rectangular(aspect: f64) -> Vec<Eigenmode> {
    sine_products(aspect, |wavenumber| wavenumber * TAUTNESS / (2.0 * PI))
}

/// The partials of any rectangle whose edges cannot move, given its waves' frequency.
pub fn sine_products(aspect: f64, hz: impl Fn(f64) -> f64) -> Vec<Eigenmode> {
    let most = (2.0 * WANTED as f64 * aspect).sqrt() + aspect;
    let sine = |n: f64| remembering(move |x: f64| sin(n * PI * x));
    let downs: Vec<_> = (1..=(most / aspect) as u32).map(f64::from).map(|n| (n, sine(n))).collect();
    let mut modes = Vec::new();
    for m in (1..=most as u32).map(f64::from) {
        let across = sine(m);
        for (n, down) in downs.iter().cloned() {
            let across = across.clone();
            let displacement = move |[x, y]: [f64; 2]| 2.0 * across(x) * down(y);
            modes.push(Eigenmode::new(hz(PI * hypot(m, n * aspect)), displacement));
        }
    }
    modes
}

pub fn round() -> Vec<Eigenmode> {
    // By Weyl's law, k²/4 partials lie below kR = k.
    let top = 2.0 * (WANTED as f64).sqrt() + 2.0;
    let mut modes = Vec::new();
    for n in 0..top as usize {
        for k in roots(|x| bessel::j(n, x)[0], n as f64 + 0.5, top) {
            let profile = move |r: f64| libm::jn(n as i32, k * r);
            modes.extend(around(k * TAUTNESS / PI, n, profile, |r| r, from_centre));
        }
    }
    modes
}
