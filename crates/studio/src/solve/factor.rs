//! The Cholesky factor L of the whole stiffness, front by front (Duff and Reid 1983), and solving with it.

use super::{
    dissection::Front,
    element::Element,
    matrix::Matrix,
    space::{SPLINES, Space},
};
use engine::error::Result;
use rayon::prelude::*;

/// So many vectors are solved for at once. A block of them has a row for each axis of each spline.
pub const WIDTH: usize = 12;
pub type Block = Vec<[f64; WIDTH]>;

/// The columns that are taken together in a product.
const PANEL: usize = 96;

pub struct Factor<'a> {
    front: &'a Front,
    /// Its own columns of L, each with its own rows and then its rim's.
    columns: Vec<f64>,
    halves: Vec<Self>,
}

/// What a front is made from. `done` is told of the multiplications as they are made.
pub struct Assembly<'a> {
    pub space: &'a Space,
    pub element: &'a (dyn Fn(usize) -> Element + Sync),
    pub done: &'a (dyn Fn(f64) -> Result<()> + Sync),
}

/// The lower triangle of a front: its own columns, and the square that it leaves on its rim.
struct Triangle {
    own: usize,
    height: usize,
    columns: Vec<f64>,
    rest: Vec<f64>,
}

impl Triangle {
    /// A column, from its diagonal down.
    fn column(&mut self, column: usize) -> &mut [f64] {
        match column.checked_sub(self.own) {
            None => &mut self.columns[column * self.height..][column..self.height],
            Some(column) => {
                &mut self.rest[column * (self.height - self.own)..][column..self.height - self.own]
            }
        }
    }

    /// `rows` are the first of each of the element's splines.
    fn add_element(&mut self, element: &Element, rows: [usize; SPLINES]) {
        for (b, column) in rows.into_iter().enumerate() {
            for (a, row) in rows.into_iter().enumerate().filter(|(_, row)| *row >= column) {
                let forces = element.between(a, b);
                for q in 0..3 {
                    let below = self.column(column + q);
                    for p in (0..3).filter(|p| row + p >= column + q) {
                        below[row + p - column - q] += forces[p][q];
                    }
                }
            }
        }
    }

    /// Adds what a half has left on these `rows`.
    fn add_rest(&mut self, rest: &[f64], rows: &[usize]) {
        for (index, &column) in rows.iter().enumerate() {
            let (below, left) =
                (self.column(column), &rest[index * rows.len()..][index..rows.len()]);
            rows[index..].iter().zip(left).for_each(|(row, part)| below[row - column] += part);
        }
    }
}

impl<'a> Factor<'a> {
    /// With what it leaves on its rim.
    pub fn of(front: &'a Front, assembly: &Assembly) -> Result<(Self, Vec<f64>)> {
        let halves: Vec<_> =
            front.halves.par_iter().map(|half| Self::of(half, assembly)).collect::<Result<_>>()?;
        let (own, rim) = (3 * front.own.len(), 3 * front.rim.len());
        let height = own + rim;
        let mut all =
            Triangle { own, height, columns: vec![0.0; own * height], rest: vec![0.0; rim * rim] };
        let row = |spline: u32| match spline as usize {
            index if index < front.own.end => 3 * (index - front.own.start),
            _ => own + 3 * front.rim.partition_point(|&other| other < spline),
        };
        for &cell in &front.cells {
            all.add_element(&(assembly.element)(cell), assembly.space.cells[cell].map(row));
        }
        let take_up = |(half, rest): (Self, Vec<f64>)| {
            let rows: Vec<_> =
                half.front.rim.iter().flat_map(|&spline| row(spline)..row(spline) + 3).collect();
            all.add_rest(&rest, &rows);
            half
        };
        let halves = halves.into_iter().map(take_up).collect();
        (assembly.done)(0.0)?;
        let Triangle { mut columns, mut rest, .. } = all;
        if own > 0 {
            cholesky(&mut columns, height, 0);
            subtract_square(
                Matrix::by_columns(&columns[own..], [rim, own], height),
                &mut rest,
                rim,
                0,
            );
        }
        (assembly.done)(front.own_cost()[0])?;
        Ok((Self { front, columns, halves }, rest))
    }

    /// Multiplies a block by the inverse of L.
    pub fn forward(&self, block: &mut Block) {
        self.halves.iter().for_each(|half| half.forward(block));
        self.on_own_rows(block, |rows, own| {
            for first in (0..own).step_by(PANEL) {
                let (end, height) = (own.min(first + PANEL), rows.len());
                for index in first..end {
                    let column = &self.columns[index * height..][index..end];
                    let solved = rows[index].map(|part| part / column[0]);
                    rows[index..end]
                        .iter_mut()
                        .zip(column)
                        .for_each(|(row, &factor)| subtract(row, factor, &solved));
                    rows[index] = solved;
                }
                let (solved, later) = rows.split_at_mut(end);
                let solved = Matrix::by_rows(solved[first..].as_flattened(), WIDTH);
                self.below(first, end, height).add_to_rows(solved, -1.0, later.as_flattened_mut());
            }
        });
    }

    /// Multiplies a block by the inverse of L's transpose.
    pub fn backward(&self, block: &mut Block) {
        self.on_own_rows(block, |rows, own| {
            for first in (0..own).step_by(PANEL).rev() {
                let (end, height) = (own.min(first + PANEL), rows.len());
                let (rows, later) = rows.split_at_mut(end);
                let later = Matrix::by_rows(later.as_flattened(), WIDTH);
                self.below(first, end, height).transposed().add_to_rows(
                    later,
                    -1.0,
                    rows[first..].as_flattened_mut(),
                );
                for index in (first..end).rev() {
                    let (column, mut own) =
                        (&self.columns[index * height..][index..end], rows[index]);
                    rows[index..]
                        .iter()
                        .zip(column)
                        .skip(1)
                        .for_each(|(row, &factor)| subtract(&mut own, factor, row));
                    rows[index] = own.map(|part| part / column[0]);
                }
            }
        });
        self.halves.iter().for_each(|half| half.backward(block));
    }

    /// The columns from `first` to `end`, below their triangle.
    fn below(&self, first: usize, end: usize, height: usize) -> Matrix<'_> {
        Matrix::by_columns(
            &self.columns[first * height + end..],
            [height - end, end - first],
            height,
        )
    }

    /// Lets `work` change the front's rows of a block, and tells it how many are its own.
    fn on_own_rows(&self, block: &mut Block, work: impl FnOnce(&mut Block, usize)) {
        let splines =
            self.front.own.clone().chain(self.front.rim.iter().map(|&spline| spline as usize));
        let places = splines.flat_map(|spline| 3 * spline..3 * spline + 3);
        let mut rows = places.clone().map(|place| block[place]).collect();
        work(&mut rows, 3 * self.front.own.len());
        places.zip(rows).for_each(|(place, row)| block[place] = row);
    }
}

#[inline(always)]
pub fn subtract(row: &mut [f64; WIDTH], factor: f64, other: &[f64; WIDTH]) {
    *row = std::array::from_fn(|index| row[index] - factor * other[index]);
}

/// Factors some `columns` of this `height`, the first of which has its diagonal in row `first`.
fn cholesky(columns: &mut [f64], height: usize, first: usize) {
    const FEWEST_TO_PART: usize = 8;
    let count = columns.len() / height;
    if count >= FEWEST_TO_PART {
        let (left, right) = columns.split_at_mut(count / 2 * height);
        let middle = first + count / 2;
        cholesky(left, height, first);
        subtract_square(
            Matrix::by_columns(&left[middle..], [height - middle, count / 2], height),
            right,
            height,
            middle,
        );
        return cholesky(right, height, middle);
    }
    for index in 0..count {
        let (earlier, later) = columns.split_at_mut(index * height);
        let own = &mut later[first + index..height];
        for other in earlier.chunks(height).map(|other| &other[first + index..]) {
            let factor = other[0];
            own.iter_mut().zip(other).for_each(|(own, other)| *own -= factor * other);
        }
        // A spline that adds nothing to the earlier ones, as far as rounding can tell, is held still.
        let pivot = if own[0] > 0.0 { own[0].sqrt() } else { f64::INFINITY };
        own.iter_mut().for_each(|own| *own /= pivot);
        own[0] = pivot;
    }
}

/// Takes `factor` times its own transpose from the lower triangle of some `columns`, as in [`cholesky`].
fn subtract_square(factor: Matrix, columns: &mut [f64], height: usize, first: usize) {
    const COLUMNS: usize = 2 * PANEL;
    columns.par_chunks_mut(COLUMNS * height.max(1)).enumerate().for_each(|(index, columns)| {
        let (from, count) = (index * COLUMNS, columns.len() / height);
        let (lower, upper) = (factor.rows(from, factor.height() - from), factor.rows(from, count));
        lower.add_to_columns(upper.transposed(), -1.0, &mut columns[first + from..], height);
    });
}
