//! The order in which splines are eliminated: by nested dissection (George 1973). A slab of them parts
//! the rest into two halves that do not meet, and comes after both.

use super::space::{ORDER, Space};
use std::ops::Range;

/// Some splines that are eliminated together.
pub struct Front {
    pub own: Range<usize>,
    /// The later splines that they then meet, rising.
    pub rim: Vec<u32>,
    /// The cells whose first spline is among its own.
    pub cells: Vec<usize>,
    pub halves: Vec<Front>,
}

impl Front {
    /// The last front, with all the others under it. The splines are numbered afresh, in their order.
    pub fn dissect(space: &mut Space) -> Self {
        let mut order = Vec::new();
        let mut root = Self::part(space, (0..space.splines.len()).collect(), &mut order);
        let mut numbers = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&spline, number)| numbers[spline] = number);
        space
            .cells
            .as_flattened_mut()
            .iter_mut()
            .for_each(|spline| *spline = numbers[*spline as usize]);
        space.splines = order.iter().map(|&spline| space.splines[spline]).collect();
        let mut first_in = vec![Vec::new(); order.len()];
        for (cell, splines) in space.cells.iter().enumerate() {
            splines.iter().min().into_iter().for_each(|&first| first_in[first as usize].push(cell));
        }
        root.find_rim(space, &first_in);
        root
    }

    fn part(space: &Space, mut splines: Vec<usize>, order: &mut Vec<usize>) -> Self {
        const FEWEST_TO_PART: usize = 64;
        let mut halves = Vec::new();
        if let Some((axis, slab)) =
            narrowest(space, &splines).filter(|_| splines.len() >= FEWEST_TO_PART)
        {
            for side in [0..slab.start, slab.end..usize::MAX] {
                let half = splines
                    .extract_if(.., |spline| side.contains(&space.splines[*spline][axis]))
                    .collect();
                halves.push(Self::part(space, half, order));
            }
        }
        let own = order.len()..order.len() + splines.len();
        order.extend(splines);
        Self { own, rim: Vec::new(), cells: Vec::new(), halves }
    }

    fn find_rim(&mut self, space: &Space, first_in: &[Vec<usize>]) {
        self.halves.iter_mut().for_each(|half| half.find_rim(space, first_in));
        self.cells = first_in[self.own.clone()].concat();
        let met = self.cells.iter().flat_map(|&cell| &space.cells[cell]);
        let met = met.chain(self.halves.iter().flat_map(|half| &half.rim));
        self.rim = met.copied().filter(|&spline| spline as usize >= self.own.end).collect();
        self.rim.sort_unstable();
        self.rim.dedup();
    }

    /// The multiplications that it takes to eliminate these alone, and the numbers that are left.
    pub fn own_cost(&self) -> [f64; 2] {
        let [own, rim] = [self.own.len(), self.rim.len()].map(|splines| 3.0 * splines as f64);
        [0.5 * own * (own * own / 3.0 + rim * (own + rim)), own * (0.5 * own + rim)]
    }

    /// With all under it.
    pub fn cost(&self) -> [f64; 2] {
        self.halves.iter().map(Self::cost).fold(self.own_cost(), |a, b| [a[0] + b[0], a[1] + b[1]])
    }
}

/// The axis and the layers of the slab that has the fewest splines for how evenly it parts the others.
fn narrowest(space: &Space, splines: &[usize]) -> Option<(usize, Range<usize>)> {
    let slabs = |axis: usize| {
        let mut layers: Vec<_> =
            splines.iter().map(|&spline| space.splines[spline][axis]).collect();
        layers.sort_unstable();
        let (first, last) =
            (layers.first().map_or(0, |first| first + 1), layers.last().copied().unwrap_or(0));
        (first..(last + 1).saturating_sub(ORDER - 1)).map(move |from| {
            let slab = from..from + ORDER - 1;
            let [before, within] =
                [slab.start, slab.end].map(|end| layers.partition_point(|&layer| layer < end));
            ((within - before) as f64 / (before * (layers.len() - within)) as f64, axis, slab)
        })
    };
    (0..3).flat_map(slabs).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, axis, slab)| (axis, slab))
}
