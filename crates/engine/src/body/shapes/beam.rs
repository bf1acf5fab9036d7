//! Bodies of one dimension: the ideal string, and Euler–Bernoulli beams.

use super::eigenmode::{Eigenmode, WANTED};
use libm::{cos, exp, sin, tanh};
use std::f64::consts::{PI, SQRT_2, TAU};

/// A string's wave speed as a fraction of its material's, which is a strain of 0.25%.
const TAUTNESS: f64 = 0.05;

/// A beam's partials spread as the square of their number, so few cover any range.
const BEAM_PARTIALS: usize = 128;

pub fn string() -> Vec<Eigenmode> {
    let partial =
        |n: f64| Eigenmode::new(n * TAUTNESS / 2.0, move |[x, _]| SQRT_2 * sin(n * PI * x));
    (1..=WANTED).map(|n| partial(n as f64)).collect()
}

pub fn free(thickness: f64) -> Vec<Eigenmode> {
    beam(Ends::Free, thickness)
}

/// Free at 0 and clamped at 1.
pub fn cantilever(thickness: f64) -> Vec<Eigenmode> {
    beam(Ends::OneClamped, thickness)
}

fn beam(ends: Ends, thickness: f64) -> Vec<Eigenmode> {
    let gyration = thickness / 12f64.sqrt();
    let partial =
        |k: f64| Eigenmode::new(k * k * gyration / TAU, move |[x, _]| ends.displacement(k, x));
    (0..BEAM_PARTIALS).map(|index| partial(ends.wavenumber(index))).collect()
}

#[derive(Clone, Copy)]
pub enum Ends {
    Free,
    OneClamped,
}

impl Ends {
    /// The right side of the frequency equation, cos k · cosh k = ±1.
    fn sign(self) -> f64 {
        match self {
            Self::Free => 1.0,
            Self::OneClamped => -1.0,
        }
    }

    pub fn wavenumber(self, index: usize) -> f64 {
        let mut k = (index as f64 + 1.0 + 0.5 * self.sign()) * PI;
        for _ in 0..8 {
            k += (cos(k) - self.sign() / libm::cosh(k))
                / (sin(k) - self.sign() * tanh(k) / libm::cosh(k));
        }
        k
    }

    /// cosh kx + cos kx − σ(sinh kx + sin kx), with x from the free end. It is written in decaying
    /// exponentials, because the textbook form subtracts huge numbers from the tenth partial on.
    pub fn displacement(self, k: f64, x: f64) -> f64 {
        let (sign, small) = (self.sign(), exp(-k));
        let growing = (sign * (cos(k) - sin(k)) - small)
            / (1.0 - small * small - 2.0 * sign * small * sin(k));
        let sigma = 1.0 - 2.0 * growing * small;
        let from_ends = growing * exp(k * (x - 1.0)) + 0.5 * (1.0 + sigma) * exp(-k * x);
        from_ends + cos(k * x) - sigma * sin(k * x)
    }
}
