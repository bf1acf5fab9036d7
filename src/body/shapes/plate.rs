//! Thin rectangular plates.

use super::{
    eigenmode::{Eigenmode, POISSON, WANTED, bending_hz},
    legendre, membrane,
};
use crate::{body::recent::Recent, portable::Portable, threads::side_by_side};
use nalgebra::DMatrix;
use std::sync::Arc;

/// The most polynomials along a side.
const MOST_TERMS: usize = 64;

/// A plate on supports all round, like a floor or a table top.
pub fn supported(aspect: f64, thickness: f64) -> Vec<Eigenmode> {
    membrane::sine_products(aspect, |wavenumber| bending_hz(wavenumber, thickness))
}

/// A wavenumber in rad/m, and the terms of its shape.
type Wave = (f64, Arc<[legendre::Term]>);

/// A plate with free edges. Its waves are the same at any thickness.
pub fn free(aspect: f64, thickness: f64) -> Vec<Eigenmode> {
    static RECENT: Recent<f64, Vec<Wave>, 3> = Recent::new();
    let (waves, at) = (RECENT.get(aspect, || waves(aspect)), legendre::at_points(MOST_TERMS));
    let mode = |(wavenumber, terms): &Wave| {
        let shape = legendre::surface(terms.clone(), at.clone());
        Eigenmode::new(bending_hz(*wavenumber, thickness), shape)
    };
    waves.iter().map(mode).collect()
}

/// By the Rayleigh–Ritz method. The two mirror symmetries part the problem into four small ones.
fn waves(aspect: f64) -> Vec<Wave> {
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

    let solve = |[odd_x, odd_y]: &[usize; 2]| {
        let basis: Vec<_> = (*odd_x..counts[0])
            .step_by(2)
            .flat_map(|i| (*odd_y..counts[1]).step_by(2).map(move |j| (i, j)))
            // The flat and tilted planes move the plate without bending it.
            .filter(|(i, j)| i + j > 1)
            .collect();
        let pairs = legendre::eigenpairs(DMatrix::from_fn(basis.len(), basis.len(), |a, b| {
            energy(basis[a], basis[b])
        }));
        (basis, pairs)
    };
    let mut waves = Vec::new();
    for (basis, pairs) in side_by_side(&[[0, 0], [0, 1], [1, 0], [1, 1]], solve) {
        for (value, vector) in pairs.into_iter().filter(|pair| pair.0.pow(0.25) < resolved) {
            let terms =
                basis.iter().zip(vector).map(|(&(i, j), weight)| ([i as u8, j as u8], weight));
            waves.push((value.pow(0.25), terms.collect()));
        }
    }
    waves.sort_by(|a: &Wave, b| a.0.total_cmp(&b.0));
    waves.truncate(WANTED);
    waves
}
