//! The eigenvalues and vectors of a symmetric matrix, by Householder's reduction and then QR sweeps with
//! Wilkinson's shift (Golub and Van Loan, section 8.3).
//!
//! A plate's matrix is so ill-conditioned that the order of its sums shows in the partials, and so in
//! every roll on it. Released takes were made with nalgebra 0.35. This rounds as that does, stops at the
//! highest value that is wanted, and does not change when that does.

use fearless_simd::{Level, dispatch, f64x4, prelude::*};

/// A matrix that has been reflected into a band with the same eigenvalues.
pub struct Reduced {
    band: Band,
    /// Column by column: each mirror's normal lies where it cleared the matrix.
    normals: Vec<f64>,
    /// What makes the band's side positive.
    signs: Vec<f64>,
    /// The largest entry, which all were divided by.
    pub scale: f64,
}

impl Reduced {
    /// `entry` takes a row and a column that is not to the right of it.
    pub fn of(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut normals = vec![0.0; size * size];
        for (column, entries) in normals.chunks_mut(size).enumerate() {
            (column..size).for_each(|row| entries[row] = entry(row, column));
        }
        let scale = normals.iter().fold(0.0, |most, entry| entry.abs().max(most));
        normals.iter_mut().for_each(|entry| *entry /= scale);
        let (band, signs) = dispatch!(Level::new(), simd => reduce(simd, &mut normals, size));
        Self { band, normals, signs, scale }
    }

    /// How many eigenvalues lie below this one.
    pub fn count_below(&self, value: f64) -> usize {
        self.band.count_below(value / self.scale, self.signs.len())
    }

    /// The eigenvalues below the `highest`, with their vectors. A vector's sign is arbitrary, and would
    /// make saved sounds depend on the solver, so it is fixed here.
    pub fn pairs_below(&self, highest: f64) -> Vec<(f64, Vec<f64>)> {
        /// More than rounding can move a value by.
        const MARGIN: f64 = 1.001;
        let mut band = self.band.clone();
        let (first, vectors) = dispatch!(Level::new(), simd => {
            let mut vectors = reflections(simd, &self.normals, &self.signs);
            (band.diagonalise(MARGIN * highest / self.scale, &mut vectors), vectors)
        });
        let signed = |(value, vector): (f64, &[f64])| {
            let sign =
                vector.iter().enumerate().map(|(i, x)| x / (i as f64 + 1.0)).sum::<f64>().signum();
            (value, vector.iter().map(|x| x * sign).collect())
        };
        let values = band.diagonal.iter().map(|value| value * self.scale);
        let pairs = values.zip(vectors.chunks(band.diagonal.len())).skip(first);
        pairs.filter(|pair| pair.0 < highest).map(signed).collect()
    }
}

/// In eight strands, so that no addition waits for the last.
#[inline(always)]
fn dot<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let [mut low, mut high] = [f64x4::splat(simd, 0.0); 2];
    for (a, b) in a.iter().zip(b) {
        low += f64x4::from_slice(simd, &a[..4]) * f64x4::from_slice(simd, &b[..4]);
        high += f64x4::from_slice(simd, &a[4..]) * f64x4::from_slice(simd, &b[4..]);
    }
    let strands = low + high;
    let sum = strands[0] + strands[1] + strands[2] + strands[3];
    a_rest.iter().zip(b_rest).fold(sum, |sum, (a, b)| sum + a * b)
}

fn sign(x: f64) -> f64 {
    if x >= 0.0 { 1.0 } else { -1.0 }
}

/// Reflects the lower triangle of a `matrix` into a band, and leaves each mirror's normal in the column
/// that it cleared. It also gives the signs that make the band's side positive.
#[inline(always)]
fn reduce<S: Simd>(simd: S, matrix: &mut [f64], size: usize) -> (Band, Vec<f64>) {
    let (mut side, mut image) = (Vec::new(), Vec::new());
    for done in 1..size {
        let (cleared, rest) = matrix.split_at_mut(done * size);
        let normal = &mut cleared[(done - 1) * size + done..];
        let square = dot(simd, normal, normal);
        let length = sign(normal[0]) * square.sqrt();
        let scale = (2.0 * (square + normal[0] * length)).sqrt();
        normal[0] += length;
        side.push(if scale == 0.0 { length } else { -length });
        if scale == 0.0 {
            continue;
        }
        normal.iter_mut().for_each(|x| *x /= scale);
        let left_over = dot(simd, normal, normal).sqrt();
        normal.iter_mut().for_each(|x| *x /= left_over);

        // Twice the matrix times the normal.
        image.clear();
        image.resize(normal.len(), 0.0);
        for (j, column) in rest.chunks(size).enumerate() {
            let (column, from) = (&column[done..], j.max(1));
            image[j] += 2.0 * dot(simd, &column[from..], &normal[from..]);
            let (below, weight) = (if j == 0 { 0 } else { j + 1 }, 2.0 * normal[j]);
            for (sum, entry) in image[below..].iter_mut().zip(&column[below..]) {
                *sum += weight * entry;
            }
        }
        let along = 2.0 * dot(simd, normal, &image);
        for (j, column) in rest.chunks_mut(size).enumerate() {
            let (a, b, c) = (normal[j], image[j], along * normal[j]);
            for (entry, (n, p)) in
                column[done + j..].iter_mut().zip(normal[j..].iter().zip(&image[j..]))
            {
                *entry = *entry - a * p - b * n + c * n;
            }
        }
    }
    let diagonal = matrix.iter().copied().step_by(size + 1).collect();
    let signs = side.iter().map(|&entry| entry.signum()).collect();
    (Band { diagonal, side: side.into_iter().map(f64::abs).collect() }, signs)
}

/// The product of the reflections that [`reduce`] left in a matrix.
#[inline(always)]
fn reflections<S: Simd>(simd: S, normals: &[f64], signs: &[f64]) -> Vec<f64> {
    let size = signs.len() + 1;
    let mut product = vec![0.0; size * size];
    product.iter_mut().step_by(size + 1).for_each(|one| *one = 1.0);
    for (index, sign) in signs.iter().enumerate().rev() {
        let normal = &normals[index * size..][index + 1..size];
        for column in product.chunks_mut(size).skip(index) {
            let column = &mut column[index + 1..];
            let weight = -2.0 * sign * dot(simd, normal, column);
            for (entry, n) in column.iter_mut().zip(normal) {
                *entry = weight * n + sign * *entry;
            }
        }
    }
    product
}

/// A symmetric tridiagonal matrix.
#[derive(Clone)]
struct Band {
    diagonal: Vec<f64>,
    side: Vec<f64>,
}

impl Band {
    /// How many eigenvalues of the rows up to the `last` lie below a `value`, by Sturm's sequence.
    fn count_below(&self, value: f64, last: usize) -> usize {
        let (mut pivot, mut count) = (1.0, 0);
        for (diagonal, link) in self.diagonal[..=last].iter().zip([0.0].iter().chain(&self.side)) {
            pivot = diagonal - value - link * link / pivot;
            count += usize::from(pivot < 0.0);
        }
        count
    }

    /// Puts all eigenvalues up to the `highest` on the diagonal, and turns the columns of `vectors` along
    /// with them. They come loose from the last row upwards, and it gives the first row that is done.
    #[inline(always)]
    fn diagonalise(&mut self, highest: f64, vectors: &mut [f64]) -> usize {
        let mut last = self.side.len();
        while let Some(link) = (0..last).rfind(|&link| self.joins(link)) {
            let has_loosened = std::mem::replace(&mut last, link + 1) > link + 1;
            if has_loosened && self.diagonal[last] > highest && self.count_below(highest, last) == 0
            {
                return last + 1;
            }
            let parting = (0..link).rfind(|&link| !self.joins(link));
            parting.iter().for_each(|&link| self.side[link] = 0.0);
            match parting.map_or(0, |link| link + 1) {
                first if first < link => self.sweep(first, last, vectors),
                _ => {
                    self.part_pair(link, vectors);
                    last = link;
                }
            }
        }
        0
    }

    /// Whether this row and the next are joined by more than rounding.
    fn joins(&self, row: usize) -> bool {
        self.side[row].abs()
            > f64::EPSILON * (self.diagonal[row].abs() + self.diagonal[row + 1].abs())
    }

    /// Chases a bulge from the `first` row to the `last`.
    #[inline(always)]
    fn sweep(&mut self, first: usize, last: usize, vectors: &mut [f64]) {
        let Self { diagonal, side } = self;
        let (half, square) = (0.5 * (diagonal[last - 1] - diagonal[last]), side[last - 1].powi(2));
        let shift =
            diagonal[last] - square / (half + half.signum() * (half * half + square).sqrt());
        let (mut kept, mut bulge) = (diagonal[first] - shift, side[first]);
        for row in first..last {
            if bulge == 0.0 {
                return;
            }
            let (cos, sin, length) = direction(kept, bulge);
            if row > first {
                side[row - 1] = length;
            }
            let (upper, lower, link) = (diagonal[row], diagonal[row + 1], side[row]);
            let moved = cos * sin * 2.0 * link;
            diagonal[row] = cos * cos * upper + sin * sin * lower + moved;
            diagonal[row + 1] = sin * sin * upper + cos * cos * lower - moved;
            side[row] = link * (cos * cos - sin * sin) - cos * sin * (upper - lower);
            if row + 1 < last {
                (kept, bulge) = (side[row], sin * side[row + 1]);
                side[row + 1] *= cos;
            }
            turn(vectors, diagonal.len(), row, cos, sin);
        }
    }

    /// Solves this row and the next, which are joined to no others.
    #[inline(always)]
    fn part_pair(&mut self, row: usize, vectors: &mut [f64]) {
        let (upper, lower, link) = (self.diagonal[row], self.diagonal[row + 1], self.side[row]);
        let (mean, half) = (0.5 * (upper + lower), 0.5 * (upper - lower));
        let radius = (link * link + half * half).sqrt();
        let higher = mean + radius;
        (self.diagonal[row], self.diagonal[row + 1]) = (higher, mean - radius);
        let (cos, sin, length) = if (higher - lower).abs() > (higher - upper).abs() {
            direction(higher - lower, link)
        } else {
            direction(link, higher - upper)
        };
        if length.abs() > f64::EPSILON {
            turn(vectors, self.diagonal.len(), row, cos, sin);
        }
    }
}

/// The cosine, which is never negative, the sine and the length that make up a vector.
#[inline(always)]
fn direction(x: f64, y: f64) -> (f64, f64, f64) {
    let length = sign(x) * (x * x + y * y).sqrt();
    (x / length, y / length, length)
}

/// Turns this `column` and the next in their plane.
#[inline(always)]
fn turn(matrix: &mut [f64], size: usize, column: usize, cos: f64, sin: f64) {
    let (one, next) = matrix[column * size..][..2 * size].split_at_mut(size);
    for (a, b) in one.iter_mut().zip(next) {
        (*a, *b) = (*a * cos + *b * sin, *b * cos - *a * sin);
    }
}

#[test]
fn each_vector_is_only_stretched_by_its_value() {
    use nalgebra::DMatrix;
    let mut random = crate::random::Random::keyed(1);
    for (size, filled) in [(2, 1.0), (3, 1.0), (9, 1.0), (30, 0.05), (70, 1.0)] {
        let entry = |i, j| if i == j || random.unit() < filled { random.signed() } else { 0.0 };
        let half = DMatrix::from_fn(size, size, entry).cast::<f64>();
        let matrix = &half + half.transpose();
        let reduced = Reduced::of(size, |row, column| matrix[(row, column)]);
        let mut pairs = reduced.pairs_below(f64::INFINITY);
        let vectors = DMatrix::from_fn(size, size, |row, column| pairs[column].1[row]);
        let stretched =
            DMatrix::from_fn(size, size, |row, column| pairs[column].0 * vectors[(row, column)]);
        assert!((&matrix * &vectors - stretched).amax() < 1e-12, "{size}");
        assert!(vectors.is_orthogonal(1e-12), "{size}");
        pairs.retain(|pair| pair.0 < 0.5);
        assert_eq!(reduced.count_below(0.5), pairs.len());
        assert_eq!(reduced.pairs_below(0.5), pairs);
    }
}
