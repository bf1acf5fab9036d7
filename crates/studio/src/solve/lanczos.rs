//! The largest eigenvalues of a symmetric operator, by the block Lanczos method. Blocks find every one
//! of the partials that share a frequency in a symmetric thing.

use super::{
    factor::{Block, WIDTH},
    matrix::Matrix,
};
use crate::threads::Watch;
use engine::{
    error::{Error, Result},
    random::Random,
};
use nalgebra::DMatrix;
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
    const MOST_SWEEPS: usize = 100_000;
    let mut random = Random::keyed(0);
    let mut noise = || (0..height).map(|_| [(); WIDTH].map(|()| random.signed().into())).collect();
    let mut next: Vec<Block> = (0..ABREAST).map(|_| noise()).collect();
    let (mut basis, mut projected) = (Vec::new(), DMatrix::zeros(APPLICATIONS, APPLICATIONS));
    for step in 0..STEPS {
        watch(step as f32 / STEPS as f32)?;
        next.into_iter().for_each(|block| basis.push(orthonormal(block, &basis)));
        next = basis[step * ABREAST..].par_iter().map(|block| operator(block.clone())).collect();
        for (row, block) in (step * ABREAST..).zip(&next) {
            for (column, overlap) in overlaps(&basis, block).iter().enumerate() {
                // It is symmetric, and only its lower triangle is read.
                projected
                    .view_mut((row * WIDTH, column * WIDTH), (WIDTH, WIDTH))
                    .copy_from_slice(overlap);
            }
        }
    }
    let is_sound = projected.iter().all(|number| number.is_finite());
    let eigen =
        is_sound.then(|| projected.try_symmetric_eigen(f64::EPSILON, MOST_SWEEPS)).flatten();
    let eigen = eigen.ok_or(Error::new("its partials cannot be found; simplify the model"))?;
    let mut order: Vec<_> = (0..APPLICATIONS).collect();
    order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
    order.truncate(count.next_multiple_of(WIDTH));
    let vectors = |wanted: &[usize]| {
        let mut sum = vec![[0.0; WIDTH]; height];
        for (index, block) in basis.iter().enumerate() {
            let weight = |place: usize| {
                eigen.eigenvectors[(index * WIDTH + place / WIDTH, wanted[place % WIDTH])]
            };
            let weights: [_; WIDTH * WIDTH] = std::array::from_fn(weight);
            rows(block).add_to_rows(Matrix::by_rows(&weights, WIDTH), 1.0, sum.as_flattened_mut());
        }
        sum
    };
    Ok((
        order.iter().map(|&index| eigen.eigenvalues[index]).collect(),
        order.par_chunks(WIDTH).map(vectors).collect(),
    ))
}

fn rows(block: &Block) -> Matrix<'_> {
    Matrix::by_rows(block.as_flattened(), WIDTH)
}

/// For each block of the `basis`, a row for each of its vectors: the products with those of `block`.
fn overlaps(basis: &[Block], block: &Block) -> Vec<[f64; WIDTH * WIDTH]> {
    let overlap = |earlier: &Block| {
        let mut overlap = [0.0; WIDTH * WIDTH];
        rows(earlier).transposed().add_to_rows(rows(block), 1.0, &mut overlap);
        overlap
    };
    basis.par_iter().map(overlap).collect()
}

/// By Gram and Schmidt. Twice is enough to undo the rounding.
fn orthonormal(mut block: Block, basis: &[Block]) -> Block {
    for _ in 0..2 {
        for (earlier, overlap) in basis.iter().zip(overlaps(basis, &block)) {
            rows(earlier).add_to_rows(
                Matrix::by_rows(&overlap, WIDTH),
                -1.0,
                block.as_flattened_mut(),
            );
        }
        for own in 0..WIDTH {
            let mut products = [0.0; WIDTH];
            block.iter().for_each(|row| {
                products = std::array::from_fn(|other| products[other] + row[own] * row[other])
            });
            let square = products[own].max(f64::MIN_POSITIVE);
            let (shares, scale) = (products.map(|product| product / square), square.sqrt().recip());
            for row in &mut block {
                let part = row[own];
                (own + 1..WIDTH).for_each(|other| row[other] -= shares[other] * part);
                row[own] = scale * part;
            }
        }
    }
    block
}
