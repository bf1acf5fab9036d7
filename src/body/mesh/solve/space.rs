//! The grid of cells round a model, and the cubic splines that reach into them.

use super::{
    spans::{Span, Spans},
    triangles::Point,
};

/// A spline reaches over so many cells each way, and so a cell has this many splines.
pub const ORDER: usize = 4;
pub const SPLINES: usize = ORDER * ORDER * ORDER;

type Index = [usize; 3];

pub struct Grid {
    counts: Index,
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

    fn number(&self, [x, y, z]: Index) -> usize {
        x + self.counts[0] * (y + self.counts[1] * z)
    }

    fn index(&self, number: usize) -> Index {
        let [across, along, _] = self.counts;
        [number % across, number / across % along, number / across / along]
    }

    /// The cell along an `axis` that a place is in, and where in it from −½ to ½.
    fn locate(&self, axis: usize, place: f64) -> (usize, f64) {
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

    /// The numbers of the cells that touch one, with its own.
    fn around(&self, index: Index) -> impl Iterator<Item = usize> {
        let [xs, ys, zs] = [0, 1, 2]
            .map(|axis| index[axis].saturating_sub(1)..(index[axis] + 2).min(self.counts[axis]));
        let rows = zs.flat_map(move |z| ys.clone().map(move |y| (y, z)));
        rows.flat_map(move |(y, z)| xs.clone().map(move |x| self.number([x, y, z])))
    }
}

pub struct Space {
    pub grid: Grid,
    /// For each place in the grid, its number among the cells that hold material.
    pub numbers: Vec<Option<u32>>,
    /// The splines of each such cell, with the first axis running fastest.
    pub cells: Vec<[u32; SPLINES]>,
    /// Where in the grid each spline is.
    pub splines: Vec<Index>,
    /// How many pieces there are that do not touch, and how many more were left out.
    pub pieces: usize,
    pub left_out: usize,
}

impl Space {
    pub fn new(grid: Grid, spans: &Spans) -> Self {
        let mut volumes = vec![0.0; grid.counts.iter().product()];
        for span in &spans.all {
            grid.cut(span, |cell, _, [from, to]| volumes[cell] += to - from);
        }
        let (pieces, left_out) = main_pieces(&grid, volumes.clone());
        let mut numbers = vec![None; volumes.len()];
        pieces.iter().flatten().zip(0..).for_each(|(&place, number)| numbers[place] = Some(number));
        let cells = vec![[u32::MAX; SPLINES]; pieces.iter().map(Vec::len).sum()];
        let mut space =
            Self { grid, numbers, cells, splines: Vec::new(), pieces: pieces.len(), left_out };
        for (cell, &place) in pieces.iter().flatten().enumerate() {
            for own in 0..SPLINES {
                if space.cells[cell][own] == u32::MAX {
                    space.add_spline(space.grid.index(place), own);
                }
            }
        }
        space
    }

    /// Adds a cell's `own` spline. It moves only the material that is joined to that cell within its
    /// reach. What lies across a gap, as a fork's other prong does, gets one of its own.
    fn add_spline(&mut self, cell: Index, own: usize) {
        let at = [0, 1, 2].map(|axis| cell[axis] + offsets(own)[axis]);
        let reached: [_; SPLINES] = std::array::from_fn(|own| {
            let index = [0, 1, 2].map(|axis| at[axis].wrapping_sub(offsets(own)[axis]));
            let is_inside = (0..3).all(|axis| index[axis] < self.grid.counts[axis]);
            is_inside.then(|| self.numbers[self.grid.number(index)]).flatten()
        });
        let full = (0..SPLINES).map(|own| u64::from(reached[own].is_some()) << own).sum::<u64>();
        let mut joined = 1 << own;
        while grown(joined) & full != joined {
            joined = grown(joined) & full;
        }
        for (own, cell) in reached.into_iter().enumerate().filter(|(own, _)| joined >> own & 1 == 1)
        {
            cell.into_iter()
                .for_each(|cell| self.cells[cell as usize][own] = self.splines.len() as u32);
        }
        self.splines.push(at);
    }

    /// The cell with material that a point is in or beside, and the nearest place in it from −½ to ½.
    pub fn find(&self, point: Point) -> Option<(usize, [f64; 3])> {
        let found = [0, 1, 2].map(|axis| self.grid.locate(axis, point[axis]));
        let seen_from = |place: usize| {
            let index = self.grid.index(place);
            let within =
                [0, 1, 2].map(|axis| found[axis].1 + found[axis].0 as f64 - index[axis] as f64);
            let nearest = within.map(|part| part.clamp(-0.5, 0.5));
            let away = (Point::from(within) - Point::from(nearest)).component_mul(&self.grid.sides);
            Some((away.norm(), self.numbers[place]? as usize, nearest))
        };
        let own = found.map(|found| found.0);
        let beside =
            || self.grid.around(own).filter_map(seen_from).min_by(|a, b| a.0.total_cmp(&b.0));
        seen_from(self.grid.number(own)).or_else(beside).map(|(_, cell, nearest)| (cell, nearest))
    }
}

/// Which of a cell's splines along each axis make up this one.
pub fn offsets(own: usize) -> Index {
    [own % ORDER, own / ORDER % ORDER, own / ORDER / ORDER]
}

/// A set of the 4 × 4 × 4 cells of a spline, with all that touch it.
fn grown(cells: u64) -> u64 {
    /// For each axis: how many bits apart its cells are, and those that have a next one.
    const AXES: [(u32, u64); 3] =
        [(1, 0x7777_7777_7777_7777), (4, 0x0fff_0fff_0fff_0fff), (16, 0xffff_ffff_ffff)];
    AXES.into_iter().fold(cells, |cells, (apart, inner)| {
        cells | (cells & inner) << apart | cells >> apart & inner
    })
}

/// The cells of each of the largest pieces, and how many other pieces there are.
fn main_pieces(grid: &Grid, mut volumes: Vec<f64>) -> (Vec<Vec<usize>>, usize) {
    const MOST: usize = 3;
    /// Against the largest piece, and against the fullest cell.
    const LEAST_PIECE: f64 = 0.03;
    const LEAST_IN_A_CELL: f64 = 1e-4;
    let least = LEAST_IN_A_CELL * volumes.iter().copied().fold(0.0, f64::max);
    let mut pieces = Vec::new();
    for first in 0..volumes.len() {
        if volumes[first] <= least {
            continue;
        }
        let (mut cells, mut volume, mut done) =
            (vec![first], std::mem::take(&mut volumes[first]), 0);
        while let Some(&cell) = cells.get(done) {
            for next in grid.around(grid.index(cell)) {
                if volumes[next] > least {
                    volume += std::mem::take(&mut volumes[next]);
                    cells.push(next);
                }
            }
            done += 1;
        }
        pieces.push((volume, cells));
    }
    pieces.sort_by(|a, b| b.0.total_cmp(&a.0));
    let kept = pieces.iter().take(MOST).filter(|piece| piece.0 > LEAST_PIECE * pieces[0].0).count();
    let left_out = pieces.len() - kept;
    (pieces.into_iter().take(kept).map(|piece| piece.1).collect(), left_out)
}
