//! Mode shapes over a body's whole face, for drawing.

use super::{
    geometry::{Geometry, Point},
    shapes::{self, Eigenmode},
};

/// A shape's partials, in the order of its body's.
pub struct Fields {
    pub geometry: Geometry,
    modes: Vec<Eigenmode>,
}

impl Fields {
    /// This solves the shape, which can take a few tenths of a second.
    pub fn new(geometry: Geometry) -> Self {
        Self { geometry, modes: shapes::solve(geometry) }
    }

    /// The displacement of a partial, which has a mean square of 1.
    pub fn at(&self, partial: usize, point: Point) -> f32 {
        self.modes.get(partial).map_or(0.0, |mode| (mode.displacement)(point) as f32)
    }
}
