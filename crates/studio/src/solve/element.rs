//! The stiffness and the mass of one cell, for a Young's modulus and a density of 1. Both follow
//! exactly from the moments of the material in it.

use super::{
    space::{ORDER, SPLINES, Space, offsets},
    spans::Spans,
    triangles::Point,
};
use engine::body::{LAME, SHEAR};
use std::array::from_fn;

/// The powers in a product of two cubics, and the pairs of cubics along one axis.
const POWERS: usize = 2 * ORDER - 1;
const PAIRS: usize = ORDER * ORDER;

/// The pieces of the cubic B-spline, by rising powers of a place from −½ to ½, in 48ths.
const CUBICS: [[f64; ORDER]; ORDER] = [
    [1.0, -6.0, 12.0, -8.0],
    [23.0, -30.0, -12.0, 24.0],
    [23.0, 30.0, -12.0, -24.0],
    [1.0, 6.0, 12.0, 8.0],
];
const WHOLE: f64 = 48.0;

/// The integral of each product of powers over the material, with the cell's volume as 1. The first
/// index is the power along the last axis.
#[derive(Clone, Copy, Default)]
pub struct Moments([[[f64; POWERS]; POWERS]; POWERS]);

/// A number for each pair of a cell's splines.
pub struct Integrals(Box<[[[f64; PAIRS]; PAIRS]; PAIRS]>);

impl Integrals {
    pub fn of(&self, a: usize, b: usize) -> f64 {
        let [x, y, z] = from_fn(|axis| ORDER * offsets(a)[axis] + offsets(b)[axis]);
        self.0[z][y][x]
    }
}

/// The value of each of a cell's splines at a place in it.
pub fn values(place: [f64; 3]) -> [f64; SPLINES] {
    let along = place.map(|place| {
        CUBICS.map(|cubic| cubic.iter().rev().fold(0.0, |sum, part| sum * place + part) / WHOLE)
    });
    from_fn(|own| (0..3).map(|axis| along[axis][offsets(own)[axis]]).product())
}

fn powers(place: f64) -> [f64; POWERS] {
    let mut power = 1.0;
    from_fn(|_| {
        let next = power * place;
        std::mem::replace(&mut power, next)
    })
}

fn integrated_powers(ends: [f64; 2]) -> [f64; POWERS] {
    let [from, to] = ends.map(powers);
    from_fn(|power| (ends[1] * to[power] - ends[0] * from[power]) / (power + 1) as f64)
}

impl Moments {
    /// Of each cell that holds material.
    pub fn all(space: &Space, spans: &Spans) -> Vec<Self> {
        let mut all = vec![Self::default(); space.cells.len()];
        let sides = space.lumps.grid.sides;
        let share = spans.area / (sides.x * sides.y);
        space.lumps.cut(spans, |lump, [x, y], depths| {
            if let Some(cell) = space.numbers[lump] {
                all[cell as usize].add(share, [powers(x), powers(y), integrated_powers(depths)]);
            }
        });
        all
    }

    fn add(&mut self, share: f64, [xs, ys, zs]: [[f64; POWERS]; 3]) {
        for (plane, z) in self.0.iter_mut().zip(zs) {
            for (row, y) in plane.iter_mut().zip(ys) {
                let share = share * z * y;
                row.iter_mut().zip(xs).for_each(|(moment, x)| *moment += share * x);
            }
        }
    }

    /// The share of the cell that is full.
    pub fn fullness(&self) -> f64 {
        self.0[0][0][0]
    }

    /// For a cell with these `sides`, along any one axis.
    pub fn mass(&self, sides: Point) -> Integrals {
        self.integrate(sides, [None; 2])
    }

    /// Of the products of two splines, or of their slopes along these axes.
    fn integrate(&self, sides: Point, slopes: [Option<usize>; 2]) -> Integrals {
        let [xs, ys, zs] =
            from_fn(|axis| products(sides[axis], slopes.map(|along| along == Some(axis))));
        let sum = |weights: [f64; POWERS], terms: &[[f64; PAIRS]; POWERS]| -> [f64; PAIRS] {
            let mut sum = [0.0; PAIRS];
            for (weight, term) in weights.into_iter().zip(terms) {
                sum.iter_mut().zip(term).for_each(|(sum, part)| *sum += weight * part);
            }
            sum
        };
        let rows = self.0.map(|plane| plane.map(|row| sum(row, &xs)));
        let planes: [[_; POWERS]; PAIRS] =
            from_fn(|y| from_fn(|z| sum(from_fn(|power| ys[power][y]), &rows[z])));
        Integrals(Box::new(from_fn(|z| {
            let weights = from_fn(|power| zs[power][z]);
            from_fn(|y| sum(weights, &planes[y]))
        })))
    }
}

/// For each power, its part in each product of two cubics or their `slopes`, along a cell's `side`.
fn products(side: f64, slopes: [bool; 2]) -> [[f64; PAIRS]; POWERS] {
    let slope = |cubic: [f64; ORDER]| {
        from_fn(|power| cubic.get(power + 1).map_or(0.0, |part| part * (power + 1) as f64 / side))
    };
    let [first, second] = slopes.map(|is_slope| if is_slope { CUBICS.map(slope) } else { CUBICS });
    let mut products = [[0.0; PAIRS]; POWERS];
    for pair in 0..PAIRS {
        for (a, b) in (0..PAIRS).map(|powers| (powers / ORDER, powers % ORDER)) {
            products[a + b][pair] +=
                side * first[pair / ORDER][a] * second[pair % ORDER][b] / (WHOLE * WHOLE);
        }
    }
    products
}

/// A cell's stiffness, and `shift` times its mass.
pub struct Element {
    slopes: [[Integrals; 3]; 3],
    mass: Integrals,
    shift: f64,
}

impl Element {
    pub fn new(moments: &Moments, sides: Point, shift: f64) -> Self {
        /// The void is given this share of the stiffness, so that a spline that hardly meets the
        /// material still has some.
        const VOID: f64 = 1e-9;
        let mut filled = *moments;
        filled.add(VOID, [integrated_powers([-0.5, 0.5]); 3]);
        let slopes = from_fn(|a| from_fn(|b| filled.integrate(sides, [Some(a), Some(b)])));
        Self { slopes, mass: moments.mass(sides), shift }
    }

    /// The force along each axis on spline `a`, for a motion along each of spline `b`.
    pub fn between(&self, a: usize, b: usize) -> [[f64; 3]; 3] {
        let slopes: [[f64; 3]; 3] = from_fn(|p| from_fn(|q| self.slopes[p][q].of(a, b)));
        let along =
            SHEAR * (slopes[0][0] + slopes[1][1] + slopes[2][2]) + self.shift * self.mass.of(a, b);
        from_fn(|p| {
            from_fn(|q| {
                LAME * slopes[p][q] + SHEAR * slopes[q][p] + if p == q { along } else { 0.0 }
            })
        })
    }
}
