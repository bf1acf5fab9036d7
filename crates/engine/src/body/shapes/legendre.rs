//! Legendre polynomials, the trial functions of the shapes that have no closed solution.

use super::latest::remembering;
use crate::body::geometry::Point;
use fearless_simd::{Level, dispatch};
use libm::cos;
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
        let mut x = cos(std::f64::consts::PI * (index as f64 + 0.75) / (count as f64 + 0.5));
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
        let mut mean = DMatrix::zeros(count, count);
        for (p, weight) in &samples {
            let weighted = Vec::from_iter(p.iter().map(|own| weight * own[a]));
            for (column, other) in mean.as_mut_slice().chunks_mut(count).zip(p) {
                column.iter_mut().zip(&weighted).for_each(|(sum, own)| *sum += own * other[b]);
            }
        }
        mean
    };
    [0, 1, 2].map(|a| [0, 1, 2].map(|b| mean(a, b)))
}

/// Surfaces Σ weight·Pᵢ(x)·Pⱼ(y) on the unit square, which differ only in their weights.
pub struct Surfaces {
    /// The degrees i and j of each term.
    degrees: Vec<[usize; 2]>,
    /// Term by term, so that all the surfaces are summed side by side.
    weights: Vec<f64>,
    count: usize,
}

impl Surfaces {
    /// `weight` takes the index of one of `count` surfaces, and of one of the terms.
    pub fn new(
        degrees: Vec<[usize; 2]>,
        count: usize,
        weight: impl Fn(usize, usize) -> f64,
    ) -> Arc<Self> {
        let mut weights = Vec::with_capacity(degrees.len() * count);
        for term in 0..degrees.len() {
            weights.extend((0..count).map(|surface| weight(surface, term)));
        }
        Arc::new(Self { degrees, weights, count })
    }

    /// Each one's height at a point.
    pub fn each(self: Arc<Self>) -> impl Iterator<Item = impl Fn(Point) -> f64> {
        let most = self.degrees.iter().flatten().max().map_or(0, |degree| degree + 1);
        let count = self.count;
        let heights = remembering(move |point: Point| {
            let [across, down] = point.map(|place| polynomials(most, 2.0 * place - 1.0));
            let mut heights = vec![0.0; count];
            dispatch!(Level::new(), _ => {
                for (&[i, j], weights) in self.degrees.iter().zip(self.weights.chunks(count)) {
                    let (x, y) = (across[i][0], down[j][0]);
                    for (sum, weight) in heights.iter_mut().zip(weights) {
                        *sum += weight * x * y;
                    }
                }
            });
            Rc::new(heights)
        });
        (0..count).map(move |index| {
            let heights = heights.clone();
            move |point| heights(point)[index]
        })
    }
}
