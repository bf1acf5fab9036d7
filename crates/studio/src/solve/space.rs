//! The cubic splines that reach into a model's lumps.

use super::{
    grid::Index,
    lumps::{Lump, Lumps},
    strays::MOST_PIECES,
    triangles::Point,
};
use std::collections::BTreeMap;

/// A spline reaches over so many cells each way, and so a cell has this many splines.
pub const ORDER: usize = 4;
pub const SPLINES: usize = ORDER * ORDER * ORDER;

pub struct Space {
    pub lumps: Lumps,
    /// For each lump, its number among those that are solved.
    pub numbers: Vec<Option<u32>>,
    /// The splines of each of those, with the first axis running fastest.
    pub cells: Vec<[u32; SPLINES]>,
    /// Where in the grid each spline is.
    pub splines: Vec<Index>,
    /// How many pieces there are that do not touch, and how many more were left out.
    pub pieces: usize,
    pub left_out: usize,
}

impl Space {
    pub fn new(mut lumps: Lumps) -> Self {
        let (kept, pieces, left_out) = main_pieces(&mut lumps);
        let mut numbers = vec![None; lumps.all.len()];
        kept.iter().zip(0..).for_each(|(&lump, number)| numbers[lump] = Some(number));
        let indices = Vec::from_iter(lumps.all.iter().map(|lump| lumps.grid.index(lump.place)));
        let cells = vec![[u32::MAX; SPLINES]; kept.len()];
        let mut space = Self { lumps, numbers, cells, splines: Vec::new(), pieces, left_out };
        for (cell, &lump) in kept.iter().enumerate() {
            for own in 0..SPLINES {
                if space.cells[cell][own] == u32::MAX {
                    space.add_spline(lump, own, &indices);
                }
            }
        }
        space
    }

    /// Adds a lump's `own` spline. It moves only the material that is joined to that lump within its
    /// reach. What lies across a gap, as a fork's other prong does, gets one of its own.
    fn add_spline(&mut self, lump: usize, own: usize, indices: &[Index]) {
        let at = [0, 1, 2].map(|axis| indices[lump][axis] + offsets(own)[axis]);
        let mut open = vec![lump as u32];
        while let Some(lump) = open.pop().map(|lump| lump as usize) {
            let [x, y, z] = [0, 1, 2].map(|axis| at[axis].wrapping_sub(indices[lump][axis]));
            if let Some(cell) = self.numbers[lump].filter(|_| x.max(y).max(z) < ORDER) {
                let spline = &mut self.cells[cell as usize][x + ORDER * (y + ORDER * z)];
                if *spline == u32::MAX {
                    *spline = self.splines.len() as u32;
                    open.extend(&self.lumps.all[lump].links);
                }
            }
        }
        self.splines.push(at);
    }

    /// The solved lump that a point is in or beside, and the nearest place in its cell from −½ to ½.
    pub fn find(&self, point: Point) -> Option<(usize, [f64; 3])> {
        let (lumps, grid) = (&self.lumps, &self.lumps.grid);
        let found = [0, 1, 2].map(|axis| grid.locate(axis, point[axis]));
        let place = grid.number(found.map(|found| found.0));
        let is_solved = |&lump: &u32| self.numbers[lump as usize].is_some();
        let lump = lumps.nearest(lumps.in_cells[place].clone().filter(is_solved), point);
        let lump =
            lump.or_else(|| lumps.nearest(lumps.around(place).filter(is_solved), point))? as usize;
        let index = grid.index(lumps.all[lump].place);
        let within = |axis: usize| {
            (found[axis].1 + found[axis].0 as f64 - index[axis] as f64).clamp(-0.5, 0.5)
        };
        Some((self.numbers[lump]? as usize, [0, 1, 2].map(within)))
    }
}

/// Which of a cell's splines along each axis make up this one.
pub fn offsets(own: usize) -> Index {
    [own % ORDER, own / ORDER % ORDER, own / ORDER / ORDER]
}

/// The lumps of the largest pieces, how many pieces those are, and how many others there are.
fn main_pieces(lumps: &mut Lumps) -> (Vec<usize>, usize, usize) {
    /// Against the largest piece, and against the fullest lump.
    const LEAST_PIECE: f64 = 0.03;
    const LEAST_LUMP: f64 = 1e-4;
    let least = LEAST_LUMP * lumps.all.iter().map(|lump| lump.volume).fold(0.0, f64::max);
    let counts = Vec::from_iter(lumps.all.iter().map(|lump| lump.volume > least));
    for (Lump { links, .. }, own) in lumps.all.iter_mut().zip(&counts) {
        links.retain(|&other| *own && counts[other as usize]);
    }
    let mut pieces = BTreeMap::<_, (f64, Vec<usize>)>::new();
    for (lump, first) in lumps.pieces().into_iter().enumerate().filter(|own| counts[own.0]) {
        let piece = pieces.entry(first).or_default();
        piece.0 += lumps.all[lump].volume;
        piece.1.push(lump);
    }
    let mut pieces = Vec::from_iter(pieces.into_values());
    pieces.sort_by(|a, b| b.0.total_cmp(&a.0));
    let kept =
        pieces.iter().take(MOST_PIECES).filter(|piece| piece.0 > LEAST_PIECE * pieces[0].0).count();
    let left_out = pieces.len() - kept;
    (pieces.into_iter().take(kept).flat_map(|piece| piece.1).collect(), kept, left_out)
}
