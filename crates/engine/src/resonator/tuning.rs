//! How a whole bank is tuned.

use crate::body::Loss;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Tuning {
    /// What every listed frequency is multiplied by.
    pub transpose: f32,
    /// The material's own loss, of which each partial has its share.
    pub loss: Loss,
    /// Loss from outside, the same for every partial.
    pub damping: Loss,
}
