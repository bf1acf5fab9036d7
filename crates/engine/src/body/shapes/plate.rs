//! Thin rectangular plates.

use super::{
    eigen::Reduced,
    eigenmode::{Eigenmode, POISSON, bending_hz},
    legendre::{self, Surfaces},
    membrane,
};
use crate::body::recent::Recent;
use libm::pow;
use std::sync::Arc;

/// The most polynomials along a side.
const MOST_TERMS: usize = 64;

/// A plate on supports all round, like a floor or a table top.
pub fn supported(aspect: f64, thickness: f64) -> Vec<Eigenmode> {
    membrane::sine_products(aspect, |wavenumber| bending_hz(wavenumber, thickness))
}

/// The waves of one symmetry: their wavenumbers in rad/m, and their shapes.
type Family = (Vec<f64>, Arc<Surfaces>);

/// A plate with free edges. Its waves are the same at any thickness.
pub fn free(aspect: f64, thickness: f64) -> Vec<Eigenmode> {
    static RECENT: Recent<f64, Vec<Family>, 3> = Recent::new();
    let mut waves = Vec::new();
    for (wavenumbers, shapes) in RECENT.get(aspect, || families(aspect)).iter() {
        waves.extend(wavenumbers.iter().copied().zip(shapes.clone().each()));
    }
    waves.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mode = |(wavenumber, shape)| Eigenmode::new(bending_hz(wavenumber, thickness), shape);
    waves.into_iter().map(mode).collect()
}

/// By the Rayleigh–Ritz method. The two mirror symmetries part the problem into four small ones.
fn families(aspect: f64) -> Vec<Family> {
    let counts = [(32.0 * aspect.sqrt()).min(MOST_TERMS as f64), (32.0 / aspect.sqrt()).max(10.0)]
        .map(|n| n as usize);
    // Polynomials need about π terms a wavelength.
    let resolved = 1.9 * counts[0] as f64;
    let mean = legendre::means(counts[0]);
    let (along, across) = (2f64.powi(2), (2.0 * aspect).powi(2));
    let energy = |(i, j): (usize, usize), (k, l): (usize, usize)| {
        let term = |a: usize, b: usize, c: usize, d: usize| mean[a][b][(i, k)] * mean[c][d][(j, l)];
        let mixed = POISSON * (term(2, 0, 0, 2) + term(0, 2, 2, 0))
            + 2.0 * (1.0 - POISSON) * term(1, 1, 1, 1);
        along * along * term(2, 2, 0, 0)
            + across * across * term(0, 0, 2, 2)
            + along * across * mixed
    };

    let solve = |[odd_x, odd_y]: [usize; 2]| {
        let basis: Vec<_> = (odd_x..counts[0])
            .step_by(2)
            .flat_map(|i| (odd_y..counts[1]).step_by(2).map(move |j| (i, j)))
            // The flat and tilted planes move the plate without bending it.
            .filter(|(i, j)| i + j > 1)
            .collect();
        let stiffness = Reduced::of(basis.len(), |a, b| energy(basis[a], basis[b]));
        let pairs = stiffness.pairs_below(resolved.powi(4)).into_iter();
        let (wavenumbers, shapes): (Vec<_>, Vec<_>) =
            pairs.map(|(value, shape)| (pow(value, 0.25), shape)).unzip();
        let degrees = basis.into_iter().map(Into::into).collect();
        (wavenumbers, Surfaces::new(degrees, shapes.len(), |wave, term| shapes[wave][term]))
    };
    [[0, 0], [0, 1], [1, 0], [1, 1]].map(solve).into()
}
