//! The largest eigenvalues of a symmetric operator, by the block Lanczos method. Blocks find every one
//! of the partials that share a frequency in a symmetric thing.

use super::block::{Block, WIDTH, add_product, matrix, matrix_mut};
use crate::threads::Watch;
use engine::{
    error::{Error, Result},
    random::Random,
};
use faer::{Mat, Side};
use rayon::prelude::*;

/// The blocks that are worked on side by side, and how many times.
const ABREAST: usize = 2;
const STEPS: usize = 12;

/// How many vectors the operator is applied to.
pub const APPLICATIONS: usize = ABREAST * STEPS * WIDTH;

/// The values, falling, and the vectors of at least `count` of them, in blocks of this `height`.
pub fn largest(
    count: usize,
    height: usize,
    operator: &(dyn Fn(Block) -> Block + Sync),
    watch: Watch,
) -> Result<(Vec<f64>, Vec<Block>)> {
    let mut random = Random::keyed(0);
    let mut noise = || (0..height).map(|_| [(); WIDTH].map(|()| random.signed().into())).collect();
    let mut next: Vec<Block> = (0..ABREAST).map(|_| noise()).collect();
    let (mut basis, mut projected) = (Vec::new(), Mat::zeros(APPLICATIONS, APPLICATIONS));
    for step in 0..STEPS {
        watch(step as f32 / STEPS as f32)?;
        next.into_iter().for_each(|block| basis.push(orthonormal(block, &basis)));
        next = basis[step * ABREAST..].par_iter().map(|block| operator(block.clone())).collect();
        for (row, block) in (step * ABREAST..).zip(&next) {
            for (column, overlap) in overlaps(&basis, block).iter().enumerate() {
                // It is symmetric, and only its lower triangle is read.
                projected
                    .submatrix_mut(row * WIDTH, column * WIDTH, WIDTH, WIDTH)
                    .copy_from(overlap.transpose());
            }
        }
    }
    let eigen = projected.is_all_finite().then(|| projected.self_adjoint_eigen(Side::Lower).ok());
    let eigen =
        eigen.flatten().ok_or(Error::new("its partials cannot be found; simplify the model"))?;
    let count = count.next_multiple_of(WIDTH).min(APPLICATIONS);
    let vectors = |first: usize| {
        let mut sum = vec![[0.0; WIDTH]; height];
        for (index, block) in basis.iter().enumerate() {
            let weights = eigen.U().reverse_cols().submatrix(index * WIDTH, first, WIDTH, WIDTH);
            add_product(matrix_mut(&mut sum), 1.0, matrix(block), weights);
        }
        sum
    };
    Ok((
        eigen.S().column_vector().iter().rev().take(count).copied().collect(),
        (0..count).into_par_iter().step_by(WIDTH).map(vectors).collect(),
    ))
}

/// For each block of the `basis`, a row for each of its vectors: the products with those of `block`.
fn overlaps(basis: &[Block], block: &Block) -> Vec<Mat<f64>> {
    basis.par_iter().map(|earlier| matrix(earlier).transpose() * matrix(block)).collect()
}

/// Twice is enough to undo the rounding.
fn orthonormal(mut block: Block, basis: &[Block]) -> Block {
    for _ in 0..2 {
        for (earlier, overlap) in basis.iter().zip(overlaps(basis, &block)) {
            add_product(matrix_mut(&mut block), -1.0, matrix(earlier), overlap.as_ref());
        }
        let within = matrix(&block).qr().compute_thin_Q();
        matrix_mut(&mut block).copy_from(within);
    }
    block
}
