//! A free elastic solid with flat faces, by the Rayleigh–Ritz method in three dimensions. Its
//! three mirror symmetries part the problem into eight. It is touched on its top face.

use super::{
    eigen::Reduced,
    eigenmode::{Eigenmode, LAME, SHEAR, keep_lowest},
    legendre::{self, Surfaces},
};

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
    let reduce = |symmetry: usize| {
        let basis: Vec<_> =
            trials.iter().copied().filter(|trial| trial.symmetry() == symmetry).collect();
        let stiffness = Reduced::of(basis.len(), |a, b| energy(basis[a], basis[b]));
        (basis, stiffness)
    };
    let families = Vec::from_iter((0..8).map(reduce));
    let mut values = Vec::from_iter(families.iter().flat_map(|own| own.1.values.iter().copied()));
    values.sort_by(f64::total_cmp);
    // Moving and turning as a whole take no energy, and make no partial.
    let rigid = 3e-14 * values[values.len() - 1];
    values.retain(|&value| value > rigid);
    let mut modes = Vec::new();
    for (basis, stiffness) in &families {
        let mut pairs = stiffness.pairs_below(values[RESOLVED]);
        pairs.retain(|pair| pair.0 > rigid);
        let upward: Vec<_> = basis.iter().enumerate().filter(|own| own.1.axis == 2).collect();
        let degrees =
            upward.iter().map(|(_, trial)| [trial.degrees[0], trial.degrees[1]]).collect();
        let tops = Surfaces::new(degrees, pairs.len(), |mode, term| {
            let (index, trial) = upward[term];
            pairs[mode].1[index] * at_top[trial.degrees[2]][0]
        });
        for ((value, _), top) in pairs.iter().zip(tops.each()) {
            modes.push(Eigenmode::new(value.sqrt() / std::f64::consts::TAU, top));
        }
    }
    keep_lowest(&mut modes, RESOLVED);
    modes
}
