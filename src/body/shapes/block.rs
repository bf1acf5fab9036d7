//! A free elastic solid with flat faces, by the Rayleigh–Ritz method in three dimensions. Its
//! three mirror symmetries part the problem into eight. It is touched on its top face.

use super::{
    eigenmode::{Eigenmode, LAME, SHEAR, keep_lowest},
    legendre,
};
use crate::threads::side_by_side;
use nalgebra::DMatrix;

/// The highest total degree of a trial function, and how many partials that resolves.
const DEGREE: usize = 13;
const RESOLVED: usize = 200;

/// Motion along one axis, in proportion to a product of three polynomials.
#[derive(Clone, Copy)]
struct Trial {
    axis: usize,
    degrees: [usize; 3],
}

impl Trial {
    fn symmetry(self) -> usize {
        (0..3).map(|axis| ((self.degrees[axis] + usize::from(axis == self.axis)) % 2) << axis).sum()
    }
}

pub fn solve(aspect: f64, thickness: f64) -> Vec<Eigenmode> {
    let stretch = [2.0, 2.0 * aspect, 2.0 / thickness];
    let mean = legendre::means(DEGREE + 1);
    // The mean of a's slope along axis p times b's along q.
    let slopes = |a: Trial, p: usize, b: Trial, q: usize| {
        let factor = |axis| {
            mean[usize::from(axis == p)][usize::from(axis == q)][(a.degrees[axis], b.degrees[axis])]
        };
        stretch[p] * stretch[q] * (0..3).map(factor).product::<f64>()
    };
    let energy = |a: Trial, b: Trial| {
        let same_axis =
            if a.axis == b.axis { (0..3).map(|p| slopes(a, p, b, p)).sum() } else { 0.0 };
        LAME * slopes(a, a.axis, b, b.axis) + SHEAR * (slopes(a, b.axis, b, a.axis) + same_axis)
    };

    let mut trials = Vec::new();
    for i in 0..=DEGREE {
        for j in 0..=DEGREE - i {
            for k in 0..=DEGREE - i - j {
                trials.extend((0..3).map(|axis| Trial { axis, degrees: [i, j, k] }));
            }
        }
    }
    let at_top = legendre::polynomials(DEGREE + 1, 1.0);
    let solve = |&symmetry: &usize| {
        let basis: Vec<_> =
            trials.iter().copied().filter(|trial| trial.symmetry() == symmetry).collect();
        let stiffness =
            DMatrix::from_fn(basis.len(), basis.len(), |a, b| energy(basis[a], basis[b]));
        // Moving and turning as a whole take no energy, and make no partial.
        let rigid = 1e-13 * stiffness.amax();
        (basis, legendre::eigenpairs(stiffness).into_iter().filter(move |pair| pair.0 > rigid))
    };
    let (mut modes, at) = (Vec::new(), legendre::at_points(DEGREE + 1));
    for (basis, pairs) in side_by_side(&Vec::from_iter(0..8), solve) {
        for (value, vector) in pairs {
            let terms = (basis.iter().zip(vector)).filter(|(trial, _)| trial.axis == 2).map(
                |(&Trial { degrees: [i, j, k], .. }, weight)| {
                    ([i as u8, j as u8], weight * at_top[k][0])
                },
            );
            modes.push(Eigenmode::new(
                value.sqrt() / std::f64::consts::TAU,
                legendre::surface(terms.collect(), at.clone()),
            ));
        }
    }
    keep_lowest(&mut modes, RESOLVED);
    modes
}
