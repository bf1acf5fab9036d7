//! Legendre polynomials, the trial functions of the shapes that have no closed solution.

use super::latest::remembering;
use crate::{body::geometry::Point, portable::Portable};
use nalgebra::DMatrix;
use std::{rc::Rc, sync::Arc};

/// The first `count` polynomials at `x`: each one's value, slope and curvature.
fn plain(count: usize, x: f64) -> Vec<[f64; 3]> {
    let mut all = Vec::with_capacity(count);
    let (mut below, mut here) = ([0.0; 3], [1.0, 0.0, 0.0]);
    for n in (0..count).map(|n| n as f64) {
        all.push(here);
        let odd = 2.0 * n + 1.0;
        let value = (odd * x * here[0] - n * below[0]) / (n + 1.0);
        (below, here) = (here, [value, below[1] + odd * here[0], below[2] + odd * here[1]]);
    }
    all
}

/// As [`plain`], scaled to a mean square of 1 between −1 and 1.
pub fn polynomials(count: usize, x: f64) -> Vec<[f64; 3]> {
    let scaled = |(n, p): (usize, [f64; 3])| p.map(|value| value * (2.0 * n as f64 + 1.0).sqrt());
    plain(count, x).into_iter().enumerate().map(scaled).collect()
}

/// Gauss's places between −1 and 1, with weights that sum to 1.
pub fn quadrature(count: usize) -> impl Iterator<Item = (f64, f64)> {
    (0..count).map(move |index| {
        let mut x = (std::f64::consts::PI * (index as f64 + 0.75) / (count as f64 + 0.5)).cosine();
        for _ in 0..6 {
            let [value, slope, _] = plain(count + 1, x)[count];
            x -= value / slope;
        }
        (x, 1.0 / ((1.0 - x * x) * plain(count + 1, x)[count][1].powi(2)))
    })
}

/// `means(count)[a][b][(i, j)]` is the mean of polynomial i's a-th derivative times j's b-th.
pub fn means(count: usize) -> [[DMatrix<f64>; 3]; 3] {
    let samples: Vec<_> =
        quadrature(count).map(|(x, weight)| (polynomials(count, x), weight)).collect();
    let mean = |a: usize, b: usize| {
        DMatrix::from_fn(count, count, |i, j| {
            samples.iter().map(|(p, w)| w * p[i][a] * p[j][b]).sum()
        })
    };
    [0, 1, 2].map(|a| [0, 1, 2].map(|b| mean(a, b)))
}

/// The first `count` polynomials across the unit square and down it, at a point.
pub fn at_points(count: usize) -> impl Fn(Point) -> Rc<[Vec<f64>; 2]> + Clone {
    let values =
        move |place: f64| polynomials(count, 2.0 * place - 1.0).iter().map(|p| p[0]).collect();
    remembering(move |point: Point| Rc::new(point.map(values)))
}

/// The degrees i and j of a product of polynomials, and its weight.
pub type Term = ([u8; 2], f64);

/// The surface Σ weight·Pᵢ(x)·Pⱼ(y), from its terms and the polynomials [`at_points`].
pub fn surface(
    terms: Arc<[Term]>,
    at: impl Fn(Point) -> Rc<[Vec<f64>; 2]>,
) -> impl Fn(Point) -> f64 {
    move |point| {
        let [across, down] = &*at(point);
        let term =
            |&([i, j], weight): &Term| weight * across[usize::from(i)] * down[usize::from(j)];
        terms.iter().map(term).sum()
    }
}

/// The eigenvalues of a symmetric matrix with their vectors. A vector's sign is arbitrary, and
/// would make saved sounds depend on the solver, so it is fixed here.
pub fn eigenpairs(matrix: DMatrix<f64>) -> Vec<(f64, Vec<f64>)> {
    let solved = matrix.symmetric_eigen();
    let pair = |(&value, vector): (&f64, nalgebra::DVectorView<f64>)| {
        let sign =
            vector.iter().enumerate().map(|(i, x)| x / (i as f64 + 1.0)).sum::<f64>().signum();
        (value, vector.iter().map(|x| x * sign).collect())
    };
    solved.eigenvalues.iter().zip(solved.eigenvectors.column_iter()).map(pair).collect()
}
