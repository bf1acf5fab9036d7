//! The lowest eigenvalues and vectors of a symmetric matrix: Householder's reduction, QL sweeps for the
//! values, and inverse iteration for the vectors (Golub and Van Loan, chapter 8).
//!
//! Only the vectors that are wanted are worked out, which is why this is several times as fast as `nalgebra`.

use fearless_simd::{Level, dispatch, f64x8, prelude::*};

/// A matrix that has been reflected into a tridiagonal one with the same eigenvalues.
pub struct Reduced {
    diagonal: Vec<f64>,
    /// What joins each row to the next. The last is 0.
    side: Vec<f64>,
    /// Column by column: each mirror's normal lies where it cleared the matrix.
    normals: Vec<f64>,
    /// Rising.
    pub values: Vec<f64>,
}

impl Reduced {
    /// `entry` takes a row and a column that is not to the right of it.
    pub fn of(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut normals = vec![0.0; size * size];
        for (column, entries) in normals.chunks_mut(size).enumerate() {
            (column..size).for_each(|row| entries[row] = entry(row, column));
        }
        let side = dispatch!(Level::new(), simd => reduce(simd, &mut normals, size));
        let diagonal: Vec<_> = normals.iter().copied().step_by(size + 1).collect();
        Self { values: eigenvalues(diagonal.clone(), side.clone()), diagonal, side, normals }
    }

    /// The eigenvalues below the `highest`, with their vectors.
    pub fn pairs_below(&self, highest: f64) -> Vec<(f64, Vec<f64>)> {
        const ITERATIONS: usize = 3;
        let (size, mut random) = (self.diagonal.len(), crate::random::Random::keyed(0));
        let mut pairs: Vec<(f64, Vec<f64>)> = Vec::new();
        dispatch!(Level::new(), simd => {
            for &value in self.values.iter().take_while(|&&value| value < highest) {
                let mut vector: Vec<f64> = (0..size).map(|_| random.signed().into()).collect();
                for _ in 0..ITERATIONS {
                    self.solve(value, &mut vector);
                    // Partials of one frequency must still have shapes of their own.
                    for (_, earlier) in &pairs {
                        subtract(dot(simd, earlier, &vector), earlier, &mut vector);
                    }
                    normalise(simd, &mut vector);
                }
                pairs.push((value, vector));
            }
            for (_, vector) in &mut pairs {
                for (column, normal) in self.normals.chunks(size).enumerate().rev() {
                    let (normal, part) = (&normal[column + 1..], &mut vector[column + 1..]);
                    subtract(2.0 * dot(simd, normal, part), normal, part);
                }
                // The sign is arbitrary, and must not depend on how it was found.
                let lean: f64 = (1..).zip(&*vector).map(|(index, x)| x / f64::from(index)).sum();
                vector.iter_mut().for_each(|x| *x *= lean.signum());
            }
        });
        pairs
    }

    /// Divides the `vector` by the tridiagonal matrix less this `shift`.
    fn solve(&self, shift: f64, vector: &mut [f64]) {
        let (mut ratios, mut link) = (Vec::with_capacity(vector.len()), 0.0);
        let (mut ratio, mut last) = (0.0, 0.0);
        for ((x, diagonal), &next) in vector.iter_mut().zip(&self.diagonal).zip(&self.side) {
            let pivot = diagonal - shift - link * ratio;
            let least = f64::EPSILON * (diagonal.abs() + next.abs()).max(f64::EPSILON);
            let inverse = pivot.abs().max(least).copysign(pivot).recip();
            (ratio, last, link) = (next * inverse, (*x - link * last) * inverse, next);
            *x = last;
            ratios.push(ratio);
        }
        for (x, ratio) in vector.iter_mut().zip(ratios).rev() {
            *x -= ratio * last;
            last = *x;
        }
    }
}

/// In eight strands, so that the sum is the same on every processor.
#[inline(always)]
fn dot<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut strands = f64x8::splat(simd, 0.0);
    for (a, b) in a.iter().zip(b) {
        strands += f64x8::load_array_ref(simd, a) * f64x8::load_array_ref(simd, b);
    }
    a_rest.iter().zip(b_rest).fold(strands.as_slice().iter().sum(), |sum, (a, b)| sum + a * b)
}

#[inline(always)]
fn subtract(times: f64, this: &[f64], from: &mut [f64]) {
    from.iter_mut().zip(this).for_each(|(from, this)| *from -= times * this);
}

#[inline(always)]
fn normalise<S: Simd>(simd: S, vector: &mut [f64]) {
    let scale = dot(simd, vector, vector).max(f64::MIN_POSITIVE).sqrt().recip();
    vector.iter_mut().for_each(|x| *x *= scale);
}

/// Reflects the lower triangle of a `matrix` until only its diagonal and the side that it gives are left.
/// Each mirror's normal stays in the column that it cleared.
#[inline(always)]
fn reduce<S: Simd>(simd: S, matrix: &mut [f64], size: usize) -> Vec<f64> {
    let mut side = vec![0.0; size];
    for done in 1..size {
        let (cleared, rest) = matrix.split_at_mut(done * size);
        let normal = &mut cleared[(done - 1) * size + done..];
        side[done - 1] = -dot(simd, normal, normal).sqrt().copysign(normal[0]);
        normal[0] -= side[done - 1];
        normalise(simd, normal);
        // Twice the matrix times the normal, less its part along that.
        let mut image = vec![0.0; normal.len()];
        for (j, column) in rest.chunks(size).enumerate() {
            image[j] += 2.0 * dot(simd, &column[done + j..], &normal[j..]);
            subtract(-2.0 * normal[j], &column[done + j + 1..], &mut image[j + 1..]);
        }
        subtract(dot(simd, normal, &image), normal, &mut image);
        for (j, column) in rest.chunks_mut(size).enumerate() {
            let (a, b, both) = (normal[j], image[j], normal[j..].iter().zip(&image[j..]));
            column[done + j..].iter_mut().zip(both).for_each(|(x, (n, i))| *x -= a * i + b * n);
        }
    }
    side
}

/// Those of a tridiagonal matrix, rising. Each sweep has Wilkinson's shift, and chases a bulge to the top.
fn eigenvalues(mut diagonal: Vec<f64>, mut side: Vec<f64>) -> Vec<f64> {
    for first in 0..diagonal.len() {
        let joins = |row: &usize, diagonal: &[f64], side: &[f64]| {
            side[*row].abs() > 0.0
                && side[*row].abs()
                    > f64::EPSILON * (diagonal[*row].abs() + diagonal[row + 1].abs())
        };
        while let count @ 1.. = (first..).take_while(|row| joins(row, &diagonal, &side)).count() {
            let (last, half) = (first + count, 0.5 * (diagonal[first + 1] - diagonal[first]));
            let square = side[first] * side[first];
            let shift =
                diagonal[first] - square / (half + (half * half + square).sqrt().copysign(half));
            let (mut kept, mut sin, mut cos, mut moved) = (diagonal[last] - shift, 1.0, 1.0, 0.0);
            for row in (first..last).rev() {
                let (bulge, link) = (sin * side[row], cos * side[row]);
                let length = (bulge * bulge + kept * kept).sqrt();
                (sin, cos) =
                    if length > 0.0 { (bulge / length, kept / length) } else { (0.0, 1.0) };
                let lower = diagonal[row + 1] - moved;
                let turned = (diagonal[row] - lower) * sin + 2.0 * cos * link;
                (moved, kept) = (sin * turned, cos * turned - link);
                (diagonal[row + 1], side[row + 1]) = (lower + moved, length);
            }
            diagonal[first] -= moved;
            (side[first], side[last]) = (kept, 0.0);
        }
    }
    diagonal.sort_by(f64::total_cmp);
    diagonal
}

#[test]
fn each_vector_is_only_stretched_by_its_value() {
    use nalgebra::DMatrix;
    let mut random = crate::random::Random::keyed(1);
    for (size, filled) in [(2, 1.0), (3, 1.0), (9, 1.0), (30, 0.05), (70, 1.0)] {
        let entry = |i, j| if i == j || random.unit() < filled { random.signed() } else { 0.0 };
        let half = DMatrix::from_fn(size, size, entry).cast::<f64>();
        // Every value comes twice.
        let matrix = (&half + half.transpose()).kronecker(&DMatrix::<f64>::identity(2, 2));
        let size = 2 * size;
        let pairs = Reduced::of(size, |row, column| matrix[(row, column)]).pairs_below(f64::MAX);
        let vectors = DMatrix::from_fn(size, size, |row, column| pairs[column].1[row]);
        let stretched =
            DMatrix::from_fn(size, size, |row, column| pairs[column].0 * vectors[(row, column)]);
        assert!((&matrix * &vectors - stretched).amax() < 1e-9, "{size}");
        assert!(vectors.is_orthogonal(1e-9), "{size}");
    }
}
