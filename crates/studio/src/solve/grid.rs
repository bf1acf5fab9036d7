//! The grid of cells round a model.

use super::{
    spans::{Span, Spans},
    triangles::Point,
};
use std::ops::Range;

pub type Index = [usize; 3];

pub struct Grid {
    pub counts: Index,
    low: Point,
    /// Of one cell.
    pub sides: Point,
}

impl Grid {
    /// With about `fineness` cells along its length. A narrow side gets narrower cells, to part what lies
    /// side by side.
    pub fn new(spans: &Spans, fineness: f64) -> Self {
        const SIDE_EXPONENT: f64 = 0.7;
        let counts =
            spans.extent.map(|side| (fineness * side.powf(SIDE_EXPONENT)).round().max(1.0));
        let sides = spans.extent.component_div(&counts);
        Self { counts: counts.map(|count| count as usize).into(), low: spans.low, sides }
    }

    pub fn number(&self, [x, y, z]: Index) -> usize {
        x + self.counts[0] * (y + self.counts[1] * z)
    }

    pub fn index(&self, number: usize) -> Index {
        let [across, along, _] = self.counts;
        [number % across, number / across % along, number / across / along]
    }

    /// The cell along an `axis` that a place is in, and where in it from −½ to ½.
    pub fn locate(&self, axis: usize, place: f64) -> (usize, f64) {
        let cells = (place - self.low[axis]) / self.sides[axis];
        let cell = (cells as usize).min(self.counts[axis] - 1);
        (cell, cells - cell as f64 - 0.5)
    }

    /// Gives each cell that a span passes through: its number, where in it the span lies, and its depths.
    #[inline]
    pub fn cut(&self, span: &Span, mut piece: impl FnMut(usize, [f64; 2], [f64; 2])) {
        let [(x, across), (y, along)] = [0, 1].map(|axis| self.locate(axis, span.at[axis]));
        let [(first, from), (last, to)] = span.depths.map(|depth| self.locate(2, depth));
        for z in first..=last {
            let depths = [if z == first { from } else { -0.5 }, if z == last { to } else { 0.5 }];
            piece(self.number([x, y, z]), [across, along], depths);
        }
    }

    /// The lowest corner of a cell and its highest, with a `margin` round it.
    pub fn bounds(&self, number: usize, margin: f64) -> [Point; 2] {
        let low = self.low
            + Point::from(self.index(number).map(|cells| cells as f64)).component_mul(&self.sides);
        [low.add_scalar(-margin), (low + self.sides).add_scalar(margin)]
    }

    /// The numbers of the cells from one corner to another.
    pub fn between(&self, [low, high]: [Point; 2]) -> impl Iterator<Item = usize> {
        self.within(
            [0, 1, 2]
                .map(|axis| self.locate(axis, low[axis]).0..self.locate(axis, high[axis]).0 + 1),
        )
    }

    /// The numbers of the cells that touch one, with its own.
    pub fn around(&self, index: Index) -> impl Iterator<Item = usize> {
        self.within(
            [0, 1, 2].map(|axis| {
                index[axis].saturating_sub(1)..(index[axis] + 2).min(self.counts[axis])
            }),
        )
    }

    fn within(&self, [xs, ys, zs]: [Range<usize>; 3]) -> impl Iterator<Item = usize> {
        let rows = zs.flat_map(move |z| ys.clone().map(move |y| (y, z)));
        rows.flat_map(move |(y, z)| xs.clone().map(move |x| self.number([x, y, z])))
    }
}
