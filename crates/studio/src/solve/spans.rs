//! What is inside a closed surface, as the stretches of many rays through its depth. A point is inside
//! if the surface winds round it, so parts may overlap.

use super::triangles::{Point, Triangles, bounds};
use engine::random::Random;
use rayon::prelude::*;

#[derive(Clone, Copy)]
pub struct Span {
    pub at: [f64; 2],
    pub depths: [f64; 2],
}

pub struct Spans {
    pub all: Vec<Span>,
    /// The area that each ray stands for.
    pub area: f64,
    /// The lowest corner of the box that they fill, and its sides.
    pub low: Point,
    pub extent: Point,
}

/// Each ray lies at random in its own square, so that a wall along the rays is not thickened or
/// thinned by falling in step with them.
struct Rays {
    counts: [usize; 2],
    low: Point,
    spacing: [f64; 2],
    places: Vec<[f64; 2]>,
}

/// A ray's number, a depth, and what that adds to the windings of the surface and of the hollow.
type Crossing = (u32, f64, [i8; 2]);

impl Spans {
    /// The rays are about `spacing` apart, and leave out what is in the `hollow` behind a `wall` of so many metres.
    pub fn inside(surface: &Triangles, hollow: &Triangles, wall: f64, spacing: f64) -> Self {
        const FEWEST_ACROSS: f64 = 96.0;
        const MOST_RAYS: f64 = 1e6;
        const MOST_CROSSINGS: f64 = 4e6;
        let [low, high] = bounds(surface.points.iter().copied());
        let extent = (high - low).map(|side| side.max(1e-9));
        let shadow: f64 = surface.faces.iter().map(|&face| surface.area_of(face).z.abs()).sum();
        let wanted = [0, 1].map(|axis| (extent[axis] / spacing).clamp(FEWEST_ACROSS, MOST_RAYS));
        let most = MOST_RAYS.min(MOST_CROSSINGS * extent.x * extent.y / shadow);
        let thinning = (most / (wanted[0] * wanted[1])).sqrt().min(1.0);
        let rays =
            Rays::new(wanted.map(|count| (thinning * count).ceil().max(1.0) as usize), low, extent);
        let mut crossings = rays.cross(surface, [1, 0]);
        crossings.extend(rays.cross(hollow, [0, 1]));
        crossings.par_sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut all = Vec::new();
        for ray in crossings.chunk_by(|a, b| a.0 == b.0) {
            let at = rays.places[ray[0].0 as usize];
            all.extend(material(ray, wall).into_iter().map(|depths| Span { at, depths }));
        }
        Self { all, area: rays.spacing[0] * rays.spacing[1], low, extent }
    }

    pub fn volume(&self) -> f64 {
        self.area * self.all.iter().map(|span| span.depths[1] - span.depths[0]).sum::<f64>()
    }
}

/// The depths between which a ray is inside the surface, and not in the hollow.
fn material(ray: &[Crossing], wall: f64) -> Vec<[f64; 2]> {
    /// Where a thing is thinner than its wall, its hollow is turned inside out and comes nearer to the
    /// surface than this share of that. There it is solid.
    const NEAREST: f64 = 0.8;
    let (mut material, hollows) = (Vec::new(), stretches(ray, 1));
    for [mut from, to] in stretches(ray, 0) {
        let inner = [from + NEAREST * wall, to - NEAREST * wall];
        for [start, end] in hollows.iter().map(|own| [own[0].max(inner[0]), own[1].min(inner[1])]) {
            if start < end {
                material.push([std::mem::replace(&mut from, end), start]);
            }
        }
        material.push([from, to]);
    }
    material
}

/// Where one of the two surfaces winds round a ray. One that grazes an edge may count it twice, and has none.
fn stretches(ray: &[Crossing], which: usize) -> Vec<[f64; 2]> {
    let (mut found, mut winding, mut entered) = (Vec::new(), 0, None);
    for &(_, depth, steps) in ray {
        winding += i32::from(steps[which]);
        if winding > 0 {
            entered.get_or_insert(depth);
        } else if let Some(from) = entered.take() {
            found.push([from, depth]);
        }
    }
    if winding == 0 { found } else { Vec::new() }
}

impl Rays {
    fn new(counts: [usize; 2], low: Point, extent: Point) -> Self {
        let (spacing, mut random) =
            ([0, 1].map(|axis| extent[axis] / counts[axis] as f64), Random::keyed(0));
        let place = |ray: usize| {
            let square = [ray % counts[0], ray / counts[0]];
            [0, 1].map(|axis| {
                low[axis] + spacing[axis] * (square[axis] as f64 + f64::from(random.unit()))
            })
        };
        Self { counts, low, spacing, places: (0..counts[0] * counts[1]).map(place).collect() }
    }

    /// The squares that lie between two places along an `axis`.
    fn squares(&self, axis: usize, places: [f64; 2]) -> std::ops::Range<usize> {
        let [first, last] =
            places.map(|place| ((place - self.low[axis]) / self.spacing[axis]) as usize);
        first..last.saturating_add(1).min(self.counts[axis])
    }

    fn cross(&self, surface: &Triangles, step: [i8; 2]) -> Vec<Crossing> {
        let mut crossings = Vec::new();
        for &face in &surface.faces {
            let corners = surface.corners(face);
            let [low, high] = bounds(corners.into_iter());
            for row in self.squares(1, [low.y, high.y]) {
                let band = [row, row + 1].map(|row| self.low.y + self.spacing[1] * row as f64);
                for ray in self
                    .squares(0, reach(corners, band))
                    .map(|column| row * self.counts[0] + column)
                {
                    if let Some((depth, way)) = pierce(corners, self.places[ray]) {
                        crossings.push((ray as u32, depth, step.map(|step| way * step)));
                    }
                }
            }
        }
        crossings
    }
}

/// How far a face reaches along the first axis within a `band` of the second.
fn reach(corners: [Point; 3], band: [f64; 2]) -> [f64; 2] {
    let mut reach = [f64::MAX, f64::MIN];
    for (from, to) in (0..3).map(|side| (corners[side], corners[(side + 1) % 3])) {
        if from.y.max(to.y) >= band[0] && from.y.min(to.y) <= band[1] {
            let at = |y: f64| {
                from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y)).clamp(0.0, 1.0)
            };
            for x in if from.y == to.y { [from.x, to.x] } else { band.map(at) } {
                reach = [reach[0].min(x), reach[1].max(x)];
            }
        }
    }
    reach
}

/// The depth at which a ray meets a face, and 1 if it goes in there or −1 if it comes out.
fn pierce(corners: [Point; 3], [x, y]: [f64; 2]) -> Option<(f64, i8)> {
    let shares = [0, 1, 2].map(|own| {
        let [from, to] = [1, 2].map(|on| corners[(own + on) % 3]);
        (from.x - x) * (to.y - y) - (from.y - y) * (to.x - x)
    });
    let whole: f64 = shares.iter().sum();
    shares.iter().all(|share| share * whole > 0.0).then(|| {
        let depth = (0..3).map(|own| shares[own] * corners[own].z).sum::<f64>() / whole;
        (depth, if whole < 0.0 { 1 } else { -1 })
    })
}
