//! The Cholesky factor L of the whole stiffness, front by front (Duff and Reid 1983), and solving with it.

use super::{
    block::{Block, add_product, matrix_mut},
    dissection::Front,
    element::Element,
    space::{SPLINES, Space},
};
use engine::error::{Error, Result};
use faer::{
    Mat, MatMut, Par,
    dyn_stack::{MemBuffer, MemStack},
    linalg::cholesky::llt::factor::{
        LltRegularization, cholesky_in_place, cholesky_in_place_scratch,
    },
    reborrow::*,
};
use rayon::prelude::*;

pub struct Factor<'a> {
    front: &'a Front,
    /// Its own columns of L, each with its own rows and then its rim's.
    columns: Mat<f64>,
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
    columns: Mat<f64>,
    rest: Mat<f64>,
}

impl Triangle {
    /// A column, from its diagonal down.
    fn column(&mut self, column: usize) -> &mut [f64] {
        match column.checked_sub(self.columns.ncols()) {
            None => &mut self.columns.col_as_slice_mut(column)[column..],
            Some(column) => &mut self.rest.col_as_slice_mut(column)[column..],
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
    fn add_rest(&mut self, rest: &Mat<f64>, rows: &[usize]) {
        for (index, &column) in rows.iter().enumerate() {
            let (below, left) = (self.column(column), &rest.col_as_slice(index)[index..]);
            rows[index..].iter().zip(left).for_each(|(row, part)| below[row - column] += part);
        }
    }

    /// Factors its own columns, and takes their share from the rest.
    fn eliminate(&mut self) -> Result<()> {
        /// A spline that adds nothing to the earlier ones, as far as rounding can tell, is held still.
        const STILL: LltRegularization<f64> = LltRegularization {
            dynamic_regularization_delta: 1e200,
            dynamic_regularization_epsilon: f64::MIN_POSITIVE,
        };
        let own = self.columns.ncols();
        let (mut top, mut below) = self.columns.split_at_row_mut(own);
        let room = cholesky_in_place_scratch::<f64>(own, Par::Seq, Default::default());
        let room = &mut MemBuffer::new(room);
        cholesky_in_place(top.rb_mut(), STILL, Par::Seq, MemStack::new(room), Default::default())
            .map_err(|_| Error::new("its partials cannot be found; simplify the model"))?;
        let solve = |(_, rows)| top.solve_lower_triangular_in_place(rows);
        panels(below.rb_mut().transpose_mut()).for_each(solve);
        panels(self.rest.as_mut()).for_each(|(first, columns)| {
            let lower = below.rb().get(first.., ..);
            let upper = lower.subrows(0, columns.ncols()).transpose();
            add_product(columns.get_mut(first.., ..), -1.0, lower, upper);
        });
        Ok(())
    }
}

impl<'a> Factor<'a> {
    /// With what it leaves on its rim.
    pub fn of(front: &'a Front, assembly: &Assembly) -> Result<(Self, Mat<f64>)> {
        let halves: Vec<_> =
            front.halves.par_iter().map(|half| Self::of(half, assembly)).collect::<Result<_>>()?;
        let (own, rim) = (3 * front.own.len(), 3 * front.rim.len());
        let mut all = Triangle { columns: Mat::zeros(own + rim, own), rest: Mat::zeros(rim, rim) };
        let row = |spline: u32| match spline as usize {
            index if index < front.own.end => 3 * (index - front.own.start),
            _ => own + 3 * front.rim.partition_point(|&other| other < spline),
        };
        for &cell in &front.cells {
            all.add_element(&(assembly.element)(cell), assembly.space.cells[cell].map(row));
        }
        let take_up = |(half, rest): (Self, Mat<f64>)| {
            let rows: Vec<_> =
                half.front.rim.iter().flat_map(|&spline| row(spline)..row(spline) + 3).collect();
            all.add_rest(&rest, &rows);
            half
        };
        let halves = halves.into_iter().map(take_up).collect();
        (assembly.done)(0.0)?;
        all.eliminate()?;
        (assembly.done)(front.own_cost()[0])?;
        Ok((Self { front, columns: all.columns, halves }, all.rest))
    }

    /// Multiplies a block by the inverse of L.
    pub fn forward(&self, block: &mut Block) {
        self.halves.iter().for_each(|half| half.forward(block));
        let (top, below) = self.columns.split_at_row(self.columns.ncols());
        self.on_rows(block, |mut own, rim| {
            top.solve_lower_triangular_in_place(own.rb_mut());
            add_product(rim, -1.0, below, own.rb());
        });
    }

    /// Multiplies a block by the inverse of L's transpose.
    pub fn backward(&self, block: &mut Block) {
        let (top, below) = self.columns.split_at_row(self.columns.ncols());
        self.on_rows(block, |mut own, rim| {
            add_product(own.rb_mut(), -1.0, below.transpose(), rim.rb());
            top.transpose().solve_upper_triangular_in_place(own);
        });
        self.halves.iter().for_each(|half| half.backward(block));
    }

    /// Lets `work` change the front's own rows of a block, and its rim's.
    fn on_rows(&self, block: &mut Block, work: impl FnOnce(MatMut<f64>, MatMut<f64>)) {
        let splines =
            self.front.own.clone().chain(self.front.rim.iter().map(|&spline| spline as usize));
        let places = splines.flat_map(|spline| 3 * spline..3 * spline + 3);
        let mut rows: Block = places.clone().map(|place| block[place]).collect();
        let (own, rim) = matrix_mut(&mut rows).split_at_row_mut(self.columns.ncols());
        work(own, rim);
        places.zip(rows).for_each(|(place, row)| block[place] = row);
    }
}

/// The columns of a `matrix`, as many as one thread takes at a time, after the number of the first.
fn panels(mut matrix: MatMut<f64>) -> impl ParallelIterator<Item = (usize, MatMut<f64>)> {
    const COLUMNS: usize = 192;
    let mut all = Vec::new();
    for first in (0..matrix.ncols()).step_by(COLUMNS) {
        let count = matrix.ncols().min(COLUMNS);
        let (panel, rest) = matrix.split_at_col_mut(count);
        all.push((first, panel));
        matrix = rest;
    }
    all.into_par_iter()
}
