//! Bessel functions of whole order, each as its value and its slope.

use libm::{cos, sin};

pub fn j(order: usize, x: f64) -> [f64; 2] {
    let order = order as i32;
    [libm::jn(order, x), 0.5 * (libm::jn(order - 1, x) - libm::jn(order + 1, x))]
}

/// The modified function, from its power series: every term is positive, so nothing cancels.
pub fn i(order: usize, x: f64) -> [f64; 2] {
    let half = 0.5 * x.max(1e-9);
    let mut term = (1..=order).fold(1.0, |term, k| term * half / k as f64);
    let (mut value, mut slope, mut k, order) = (0.0, 0.0, 0.0, order as f64);
    while term > 1e-14 * value {
        value += term;
        slope += term * (k + 0.5 * order) / half;
        k += 1.0;
        term *= half * half / (k * (k + order));
    }
    [value, slope]
}

/// The spherical function, from its power series. Up to an `x` of 15, under half of the digits cancel.
pub fn spherical(order: usize, x: f64) -> f64 {
    let first = (1..=order).fold(1.0, |term, k| term * x / (2 * k + 1) as f64);
    let next = |term: &mut f64, k: usize| {
        *term *= -x * x / (2 * k * (2 * (order + k) + 1)) as f64;
        Some(*term)
    };
    first + (1..48).scan(first, next).sum::<f64>()
}

/// The slope of the spherical function. The upward recurrence is stable for `x` above `order`.
pub fn spherical_slope(order: usize, x: f64) -> f64 {
    let (mut below, mut value) = (cos(x) / x, sin(x) / x);
    for n in 0..order {
        (below, value) = (value, (2 * n + 1) as f64 / x * value - below);
    }
    below - (order + 1) as f64 / x * value
}
