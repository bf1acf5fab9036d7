//! The L-shaped membrane, by spectral elements: each of its three squares carries products of
//! polynomials. The mirror symmetry about the diagonal parts the problem into two.
//!
//! Here the L is the square from −1 to 1, less the quarter where both coordinates are positive.

use super::{eigen::Reduced, eigenmode::Eigenmode, legendre, membrane::TAUTNESS};
use nalgebra::{DMatrix, DVector};

/// Trial functions of one coordinate: this many on its negative side, as many on its positive
/// side, and last a tent that joins the two.
const SIDE: usize = 17;
const FUNCTIONS: usize = 2 * SIDE + 1;

/// Every trial function's value and slope at `x`.
fn functions(x: f64) -> [[f64; 2]; FUNCTIONS] {
    let mut all = [[0.0; 2]; FUNCTIONS];
    let (first, local) = if x < 0.0 { (0, 2.0 * x + 1.0) } else { (SIDE, 2.0 * x - 1.0) };
    let p = legendre::polynomials(SIDE + 2, local);
    for k in 0..SIDE {
        // Both terms are 1 at the square's edges, so their difference vanishes there.
        let bubble = |d: usize| {
            p[k + 2][d] / (2.0 * k as f64 + 5.0).sqrt() - p[k][d] / (2.0 * k as f64 + 1.0).sqrt()
        };
        all[first + k] = [bubble(0), 2.0 * bubble(1)];
    }
    all[2 * SIDE] = [1.0 - x.abs(), -x.signum()];
    all
}

pub fn solve() -> Vec<Eigenmode> {
    let samples: Vec<_> = legendre::quadrature(SIDE + 2)
        .flat_map(|(x, weight)| [-1.0, 1.0].map(|side| (functions(0.5 * (x + side)), weight)))
        .collect();
    let [mass, stiffness] = [0, 1].map(|d| {
        DMatrix::<f64>::from_fn(FUNCTIONS, FUNCTIONS, |i, j| {
            samples.iter().map(|(f, w)| w * f[i][d] * f[j][d]).sum()
        })
    });

    let mut modes = Vec::new();
    for mirror in [1.0, -1.0] {
        // A product stays out of the missing quarter if one factor lives on the negative side.
        let basis: Vec<_> = (0..SIDE)
            .flat_map(|i| (i + usize::from(mirror < 0.0)..FUNCTIONS).map(move |j| (i, j)))
            .collect();
        let assemble = |x: &DMatrix<f64>, y: &DMatrix<f64>| {
            DMatrix::from_fn(basis.len(), basis.len(), |a, b| {
                let ((i, j), (k, l)) = (basis[a], basis[b]);
                2.0 * (x[(i, k)] * y[(j, l)] + mirror * x[(i, l)] * y[(j, k)])
            })
        };
        let root = assemble(&mass, &mass)
            .cholesky()
            .expect("the trial functions are independent")
            .unpack();
        let energy = assemble(&stiffness, &mass) + assemble(&mass, &stiffness);
        let reduced = root.solve_lower_triangular_unchecked(
            &root.solve_lower_triangular_unchecked(&energy).transpose(),
        );
        // Polynomials need about π terms a wavelength.
        let resolved = (1.9 * SIDE as f64).powi(2);
        for (value, vector) in
            Reduced::of(basis.len(), |a, b| reduced[(a, b)]).pairs_below(resolved)
        {
            let weights =
                root.tr_solve_lower_triangular_unchecked(&DVector::from_vec(vector)) * 3f64.sqrt();
            let basis = basis.clone();
            modes.push(Eigenmode::new(
                value.sqrt() * TAUTNESS / std::f64::consts::PI,
                move |point| {
                    let [x, y] = point.map(|place| functions(2.0 * place - 1.0));
                    let term = |(&(i, j), w): (&(usize, usize), &f64)| {
                        w * (x[i][0] * y[j][0] + mirror * x[j][0] * y[i][0])
                    };
                    basis.iter().zip(&weights).map(term).sum()
                },
            ));
        }
    }
    modes
}
