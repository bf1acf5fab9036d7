//! Vectors that are worked on together.

use faer::{Accum, MatMut, MatRef, Par, linalg::matmul::matmul};

/// So many vectors are solved for at once. A block of them has a row for each axis of each spline.
pub const WIDTH: usize = 12;
pub type Block = Vec<[f64; WIDTH]>;

pub fn matrix(rows: &[[f64; WIDTH]]) -> MatRef<'_, f64> {
    MatRef::from_row_major_slice(rows.as_flattened(), rows.len(), WIDTH)
}

pub fn matrix_mut(rows: &mut [[f64; WIDTH]]) -> MatMut<'_, f64> {
    let height = rows.len();
    MatMut::from_row_major_slice_mut(rows.as_flattened_mut(), height, WIDTH)
}

/// Threads share the work in fixed parts above this, so that their number cannot change a result.
pub fn add_product(sum: MatMut<f64>, factor: f64, left: MatRef<f64>, right: MatRef<f64>) {
    matmul(sum, Accum::Add, left, right, factor, Par::Seq);
}
