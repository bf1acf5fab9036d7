//! The stiffness of walls that are joined, in trial functions that each have a mass of 1.

use super::eigen::Reduced;

/// A joint is a spring this many times as stiff as the walls, which holds them together to within rounding.
pub const JOINT: f64 = 1e4;

pub struct Stiffness {
    size: usize,
    entries: Vec<f64>,
}

impl Stiffness {
    pub fn new(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let entries = (0..size * size).map(|index| entry(index / size, index % size)).collect();
        Self { size, entries }
    }

    /// Adds a spring of this `stiffness`, which each of some trial functions `strains` by so much.
    pub fn add(&mut self, stiffness: f64, strains: &[(usize, f64)]) {
        for &(row, strain) in strains {
            let entries = &mut self.entries[row * self.size..][..self.size];
            strains
                .iter()
                .for_each(|&(column, other)| entries[column] += stiffness * strain * other);
        }
    }

    /// The frequencies below the `highest`, with their shapes. So many are `rigid` motions, which are left out.
    pub fn modes(&self, rigid: usize, highest: f64) -> Vec<(f64, Vec<f64>)> {
        use std::f64::consts::TAU;
        let reduced = Reduced::of(self.size, |row, column| self.entries[row * self.size + column]);
        let pairs = reduced.pairs_below((TAU * highest).powi(2)).into_iter().skip(rigid);
        pairs.map(|(value, shape)| (value.abs().sqrt() / TAU, shape)).collect()
    }
}
