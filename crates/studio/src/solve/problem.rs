//! The free vibration of what is inside a surface: K·x = ω²·M·x, on the finest grid that there is time for.

use super::{
    block::{Block, WIDTH},
    dissection::Front,
    element::{self, Element, Moments},
    factor::{Assembly, Factor},
    grid::Grid,
    lanczos::{self, APPLICATIONS},
    lumps::Lumps,
    space::{SPLINES, Space},
    spans::Spans,
    triangles::{Point, Triangles},
};
use crate::threads::Watch;
use engine::error::Result;
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A free piece can move and turn in so many ways without bending.
const RIGID_MOTIONS: usize = 6;

pub struct Modes {
    pub space: Space,
    /// Rising, at a speed of sound of 1.
    pub hz: Vec<f64>,
    pub volume: f64,
    /// For each, its place among the vectors and what gives it a mean square of 1.
    scales: Vec<(usize, f64)>,
    vectors: Vec<Block>,
}

impl Modes {
    /// The lowest `count`, of the `spans` within a `boundary`, whose usual wall has this `thickness`.
    pub fn lowest(
        count: usize,
        spans: &Spans,
        boundary: Triangles,
        thickness: f64,
        watch: Watch,
    ) -> Result<Self> {
        /// The shares of the time that are gone when the factoring begins and ends.
        const FACTORING: [f32; 2] = [0.1, 0.5];
        /// A plate's lowest ω² is about this many times the square of its thickness. Shifting by that much
        /// makes the stiffness definite.
        const SHIFT: f64 = 10.0;
        let (space, root) = finest(spans, boundary, thickness, &|_| watch(0.0))?;
        let (moments, sides, shift) =
            (Moments::all(&space, spans), space.lumps.grid.sides, SHIFT * thickness * thickness);
        let (whole, made) = (root.cost()[0], AtomicU64::new(0));
        let done = |multiplications: f64| {
            let made = made.fetch_add(multiplications as u64, Relaxed) as f64 + multiplications;
            watch(FACTORING[0] + (FACTORING[1] - FACTORING[0]) * (made / whole) as f32)
        };
        let element = |cell: usize| Element::new(&moments[cell], sides, shift);
        let assembly = Assembly { space: &space, element: &element, done: &done };
        let (factor, mass) =
            rayon::join(|| Factor::of(&root, &assembly), || Mass::new(&space, &moments));
        let (factor, _) = factor?;

        // The eigenvalues of L⁻¹·M·L⁻ᵀ are 1/(ω² + shift).
        let operator = |mut block: Block| {
            factor.backward(&mut block);
            let mut block = mass.times(&block);
            factor.forward(&mut block);
            block
        };
        let rigid = RIGID_MOTIONS * space.pieces;
        let watch = |share: f32| watch(FACTORING[1] + (1.0 - FACTORING[1]) * share);
        let (values, mut vectors) =
            lanczos::largest(rigid + count, 3 * space.splines.len(), &operator, &watch)?;
        vectors.par_iter_mut().for_each(|block| factor.backward(block));
        let volume = sides.product() * moments.iter().map(Moments::fullness).sum::<f64>();
        let found = || {
            values
                .iter()
                .enumerate()
                .skip(rigid)
                .take(count)
                .filter(|(_, value)| (f64::MIN_POSITIVE..1.0 / shift).contains(*value))
        };
        Ok(Self {
            hz: found()
                .map(|(_, value)| (1.0 / value - shift).sqrt() / std::f64::consts::TAU)
                .collect(),
            scales: found().map(|(place, value)| (place, (volume / value).sqrt())).collect(),
            space,
            volume,
            vectors,
        })
    }

    /// How each moves a point. Away from the material they are still.
    pub fn motions(&self, point: Point) -> Vec<Point> {
        let Some((cell, place)) = self.space.find(point) else {
            return vec![Point::zeros(); self.hz.len()];
        };
        let values = element::values(place);
        let motion = |&(index, scale): &(usize, f64)| {
            let block = &self.vectors[index / WIDTH];
            let of = |spline: u32| {
                Point::from_fn(|axis, _| block[3 * spline as usize + axis][index % WIDTH])
            };
            scale
                * self.space.cells[cell]
                    .iter()
                    .zip(values)
                    .map(|(&spline, value)| value * of(spline))
                    .sum::<Point>()
        };
        self.scales.iter().map(motion).collect()
    }
}

/// The time is counted and not measured, so a busy computer gives the same result.
fn finest(
    spans: &Spans,
    boundary: Triangles,
    thickness: f64,
    watch: Watch,
) -> Result<(Space, Front)> {
    const FINENESS: [f64; 2] = [8.0, 200.0];
    const HALVINGS: usize = 7;
    /// The multiplications that there is time for, what one in a solve counts for, and what a cell does.
    const MOST_WORK: f64 = 9e10;
    const SOLVING: f64 = 2.0;
    const A_CELL: f64 = 1e7;
    /// A stout thing gains nothing from more cells than this across its usual wall, once it has so many.
    const CELLS_A_WALL: f64 = 3.0;
    const ENOUGH_CELLS: usize = 600;
    /// Gaps make more lumps than cells. They may cost this many times the work before the grid is made coarser.
    const FOR_GAPS: f64 = 1.5;
    const COARSER: f64 = 0.85;
    let cells = |space: &Space| A_CELL * space.cells.len() as f64;
    let affordable = |mut space: Space, most: f64| {
        let root = (cells(&space) < most).then(|| Front::dissect(&mut space))?;
        let [factoring, numbers] = root.cost();
        let work = cells(&space) + factoring + SOLVING * 2.0 * numbers * APPLICATIONS as f64;
        (work <= most).then_some((space, root))
    };
    let [mut coarse, mut fine] = FINENESS;
    for _ in 0..HALVINGS {
        watch(0.0)?;
        let fineness = (coarse * fine).sqrt();
        let space = Space::new(Lumps::whole(Grid::new(spans, fineness), spans));
        let is_needed = space.cells.len() < ENOUGH_CELLS || fineness * thickness < CELLS_A_WALL;
        match is_needed.then(|| affordable(space, MOST_WORK)).flatten() {
            Some(_) => coarse = fineness,
            None => fine = fineness,
        }
    }
    loop {
        let lumps = Lumps::parted(Grid::new(spans, coarse), spans, &boundary, watch)?;
        let most = if coarse < 1.0 { f64::MAX } else { FOR_GAPS * MOST_WORK };
        match affordable(Space::new(lumps), most) {
            Some(found) => return Ok(found),
            None => coarse *= COARSER,
        }
    }
}

/// For each spline, those that it overlaps, rising, and the mass that they share.
struct Mass(Vec<Vec<(u32, f64)>>);

impl Mass {
    fn new(space: &Space, moments: &[Moments]) -> Self {
        let mut rows: Vec<Vec<(u32, f64)>> = vec![Vec::new(); space.splines.len()];
        for (splines, moments) in space.cells.iter().zip(moments) {
            let mass = moments.mass(space.lumps.grid.sides);
            for (a, b) in (0..SPLINES * SPLINES).map(|pair| (pair / SPLINES, pair % SPLINES)) {
                let row = &mut rows[splines[a] as usize];
                match row.binary_search_by_key(&splines[b], |entry| entry.0) {
                    Ok(place) => row[place].1 += mass.of(a, b),
                    Err(place) => row.insert(place, (splines[b], mass.of(a, b))),
                }
            }
        }
        Self(rows)
    }

    fn times(&self, block: &Block) -> Block {
        let (splines, _) = block.as_chunks::<3>();
        let sum = |row: &Vec<(u32, f64)>| {
            let mut sums = [[0.0; WIDTH]; 3];
            for &(other, mass) in row {
                let own = splines[other as usize].as_flattened();
                sums.as_flattened_mut().iter_mut().zip(own).for_each(|(sum, x)| *sum += mass * x);
            }
            sums
        };
        self.0.iter().flat_map(sum).collect()
    }
}
