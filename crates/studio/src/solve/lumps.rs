//! The lumps of material in a grid's cells, and which are joined. A cell that a slit runs through has one on
//! each side, so the slit stays open however coarse the grid is.

use super::{
    cell::{Cell, reaches, spread},
    grid::Grid,
    spans::{Span, Spans},
    triangles::{Point, Triangles, bounds},
    unions::Unions,
};
use crate::threads::Watch;
use engine::error::Result;
use rayon::prelude::*;
use std::ops::Range;

/// A cell's surface is taken from this far round it, against the model's length, which is a little more than
/// lies between two rays.
const MARGIN: f64 = 0.004;

/// So many of its spans stand for a lump's form.
const MARKS: usize = 128;

pub struct Lump {
    /// Its cell's number.
    pub place: usize,
    /// In depths of a cell, summed over its spans.
    pub volume: f64,
    /// The lumps that it is joined to.
    pub links: Vec<u32>,
    /// Some of its spans, as far as they lie in it.
    marks: Vec<Span>,
}

pub struct Lumps {
    pub grid: Grid,
    pub all: Vec<Lump>,
    /// For each cell, which lumps it has. If it has several, also which of them each span through it is in.
    pub in_cells: Vec<Range<u32>>,
    owners: Vec<Vec<u32>>,
}

/// A cell, with the lump that each of its faces bounds, and where each lump runs on into other cells.
struct Parted<'a> {
    cell: Cell<'a>,
    bounded: Vec<Option<u32>>,
    lumps: Vec<(Lump, Vec<Point>)>,
    owners: Vec<u32>,
}

impl Lumps {
    /// With one to a cell, joined to all beside it. That is quick, and shows about how much work a grid is.
    pub fn whole(grid: Grid, spans: &Spans) -> Self {
        let mut volumes = vec![0.0; grid.counts.iter().product()];
        for span in &spans.all {
            grid.cut(span, |cell, _, [from, to]| volumes[cell] += to - from);
        }
        let mut lumps = Self { grid, all: Vec::new(), in_cells: Vec::new(), owners: Vec::new() };
        for (place, volume) in volumes.into_iter().enumerate() {
            let lump = Lump { place, volume, links: Vec::new(), marks: Vec::new() };
            lumps.add_cell((volume > 0.0).then_some(lump), Vec::new());
        }
        for own in 0..lumps.all.len() {
            lumps.all[own].links = lumps.beside(own as u32).collect();
        }
        lumps
    }

    /// As the `surface` round the spans parts them.
    pub fn parted(grid: Grid, spans: &Spans, surface: &Triangles, watch: Watch) -> Result<Self> {
        let mut through = vec![Vec::new(); grid.counts.iter().product()];
        for (span, number) in spans.all.iter().zip(0u32..) {
            grid.cut(span, |cell, _, _| through[cell].push(number));
        }
        let mut faces = vec![Vec::new(); through.len()];
        for (&face, number) in surface.faces.iter().zip(0..) {
            let corners = surface.corners(face);
            let [low, high] = bounds(corners.into_iter());
            for cell in grid.between([low.add_scalar(-MARGIN), high.add_scalar(MARGIN)]) {
                if !through[cell].is_empty() && reaches(&corners, grid.bounds(cell, MARGIN)) {
                    faces[cell].push(number);
                }
            }
        }
        let part = |(place, (faces, through)): (usize, (Vec<u32>, Vec<u32>))| {
            let own = through.iter().map(|&span| spans.all[span as usize]);
            let cell = || Cell::new(surface, faces, grid.bounds(place, MARGIN));
            watch(0.0).map(|()| {
                (!through.is_empty()).then(|| Box::new(Parted::new(cell(), own, &grid, place)))
            })
        };
        let mut cells: Vec<_> =
            faces.into_par_iter().zip(through).enumerate().map(part).collect::<Result<_>>()?;

        let mut lumps = Self { grid, all: Vec::new(), in_cells: Vec::new(), owners: Vec::new() };
        let mut outlets = Vec::new();
        for cell in &mut cells {
            let (own, owners) = cell
                .as_mut()
                .map(|cell| (cell.lumps.split_off(0), cell.owners.split_off(0)))
                .unzip();
            let (own, ways): (Vec<_>, Vec<_>) = own.into_iter().flatten().unzip();
            lumps.add_cell(own, owners.unwrap_or_default());
            outlets.extend(ways);
        }
        let links: Vec<_> = (0..cells.len())
            .into_par_iter()
            .flat_map_iter(|place| lumps.links_from(place, &cells, &outlets))
            .collect();
        lumps.link(links);
        lumps.link(lumps.near_misses());
        Ok(lumps)
    }

    fn add_cell(&mut self, lumps: impl IntoIterator<Item = Lump>, owners: Vec<u32>) {
        let first = self.all.len() as u32;
        self.all.extend(lumps);
        self.in_cells.push(first..self.all.len() as u32);
        self.owners.push(owners);
    }

    /// The lumps in a lump's own cell and in those that touch it.
    fn beside(&self, lump: u32) -> impl Iterator<Item = u32> {
        self.around(self.all[lump as usize].place)
    }

    pub fn around(&self, place: usize) -> impl Iterator<Item = u32> {
        self.grid.around(self.grid.index(place)).flat_map(|cell| self.in_cells[cell].clone())
    }

    /// Lumps are joined if one face bounds both, or if one runs on into the other.
    fn links_from(
        &self,
        place: usize,
        cells: &[Option<Box<Parted>>],
        outlets: &[Vec<Point>],
    ) -> Vec<[u32; 2]> {
        let (Some(own), mut links) = (&cells[place], Vec::new()) else { return Vec::new() };
        let lump = |place: usize, parted: &Parted, face: usize| {
            Some(self.in_cells[place].start + parted.bounded[face]?)
        };
        for next in self.grid.around(self.grid.index(place)).filter(|&next| next > place) {
            let Some(other) = &cells[next] else { continue };
            let mut theirs = other.cell.faces.iter().enumerate().peekable();
            for (index, face) in own.cell.faces.iter().enumerate() {
                while theirs.next_if(|their| their.1 < face).is_some() {}
                if let Some((their, _)) = theirs.next_if(|their| their.1 == face) {
                    let link =
                        lump(place, own, index).zip(lump(next, other, their)).map(<[u32; 2]>::from);
                    links.extend(link.filter(|link| !links.contains(link)));
                }
            }
        }
        for from in self.in_cells[place].clone() {
            for &point in &outlets[from as usize] {
                let next = self.grid.between([point; 2]).next().unwrap_or(place);
                let Some(other) = &cells[next] else { continue };
                let to = match other.cell.faces_around(point).first() {
                    Some(&face) => lump(next, other, face as usize),
                    None => self.nearest(self.in_cells[next].clone(), point),
                };
                links.extend(to.map(|to| [from, to]));
            }
        }
        links
    }

    fn link(&mut self, links: Vec<[u32; 2]>) {
        for (from, to) in links.into_iter().flat_map(|[a, b]| [(a, b), (b, a)]) {
            let own = &mut self.all[from as usize].links;
            own.extend((!own.contains(&to)).then_some(to));
        }
    }

    /// For each lump, the first of all that it is joined to through any others.
    pub fn pieces(&self) -> Vec<u32> {
        let links = self
            .all
            .iter()
            .zip(0..)
            .flat_map(|(lump, own)| lump.links.iter().map(move |&to| [own, to]));
        Unions::groups(self.all.len(), links)
    }

    /// Where pieces all but touch. A modeller sets a handle on a pan by eye.
    fn near_misses(&self) -> Vec<[u32; 2]> {
        /// Against the model's length.
        const NEAR: f64 = 0.01;
        let pieces = self.pieces();
        let is_near = |&[own, other]: &[u32; 2]| {
            let marks = &self.all[own as usize].marks;
            pieces[own as usize] < pieces[other as usize]
                && marks.iter().any(|mark| self.all[other as usize].gap_to(mark) < NEAR)
        };
        let pairs = (0..self.all.len() as u32)
            .into_par_iter()
            .flat_map_iter(|own| self.beside(own).map(move |other| [own, other]));
        pairs.filter(is_near).collect()
    }

    /// Of these `lumps`, the one that lies nearest to a point.
    pub fn nearest(&self, lumps: impl Iterator<Item = u32>, point: Point) -> Option<u32> {
        let (lumps, spot) =
            (Vec::from_iter(lumps), Span { at: [point.x, point.y], depths: [point.z; 2] });
        let gap = |&lump: &u32| {
            (if lumps.len() > 1 { self.all[lump as usize].gap_to(&spot) } else { 0.0 }, lump)
        };
        lumps.iter().map(gap).min_by(|a, b| a.0.total_cmp(&b.0)).map(|nearest| nearest.1)
    }

    /// As [`Grid::cut`] for all the `spans`, with lumps in place of cells.
    pub fn cut(&self, spans: &Spans, mut piece: impl FnMut(usize, [f64; 2], [f64; 2])) {
        let mut passed = vec![0; self.in_cells.len()];
        for span in &spans.all {
            self.grid.cut(span, |cell, at, depths| {
                let own = self.owners[cell].get(passed[cell]).unwrap_or(&0);
                passed[cell] += 1;
                if let Some(lump) = self.in_cells[cell].clone().nth(*own as usize) {
                    piece(lump as usize, at, depths);
                }
            });
        }
    }
}

impl Lump {
    fn gap_to(&self, span: &Span) -> f64 {
        let gap = |mark: &Span| {
            let apart =
                (mark.depths[0] - span.depths[1]).max(span.depths[0] - mark.depths[1]).max(0.0);
            Point::new(mark.at[0] - span.at[0], mark.at[1] - span.at[1], apart).norm_squared()
        };
        self.marks.iter().map(gap).fold(f64::MAX, f64::min).sqrt()
    }
}

impl<'a> Parted<'a> {
    /// `through` are the spans that pass through it.
    fn new(
        mut cell: Cell<'a>,
        through: impl Iterator<Item = Span>,
        grid: &Grid,
        place: usize,
    ) -> Self {
        let [low, high] = grid.bounds(place, 0.0);
        let cut = |span: Span| Span {
            depths: span.depths.map(|depth| depth.clamp(low.z, high.z)),
            ..span
        };
        let spans = Vec::from_iter(through.map(cut));
        let seen = cell.part(&Vec::from_iter(spans.iter().map(middle)));
        let mut sets = seen.clone();
        sets.sort_unstable();
        sets.dedup();
        let number = |set| sets.binary_search(&set).ok().map(|lump| lump as u32);
        let lump = |set: &Option<u32>| {
            let own = Vec::from_iter(
                spans.iter().zip(&seen).filter(|own| own.1 == set).map(|own| *own.0),
            );
            let volume =
                own.iter().map(|span| span.depths[1] - span.depths[0]).sum::<f64>() / grid.sides.z;
            let marks = Vec::from_iter(spread(&own, MARKS).copied());
            let outlets = outlets(&cell, &marks, [low, high]);
            (Lump { place, volume, links: Vec::new(), marks }, outlets)
        };
        let lumps = sets.iter().map(lump).collect();
        let bounded = cell
            .sets_of_faces()
            .into_iter()
            .map(|set| number(Some(set)).or(number(None)))
            .collect();
        let owners =
            seen.iter().filter(|_| sets.len() > 1).filter_map(|&set| number(set)).collect();
        Self { cell, bounded, lumps, owners }
    }
}

fn middle(span: &Span) -> Point {
    Point::new(span.at[0], span.at[1], 0.5 * (span.depths[0] + span.depths[1]))
}

/// A point just past each of a cell's `walls` that one of a lump's `marks` reaches through material.
fn outlets(cell: &Cell, marks: &[Span], walls: [Point; 2]) -> Vec<Point> {
    const TRIED: usize = 12;
    const PAST: f64 = 1e-6;
    let outlet = |(axis, wall): (usize, f64)| {
        let lines = spread(marks, TRIED)
            .map(middle)
            .map(|from| [from, from + Point::ith(axis, wall - from[axis])]);
        lines.into_iter().find(|&line| cell.is_clear(line)).map(|line| line[1])
    };
    (0..3)
        .flat_map(|axis| [(axis, walls[0][axis] - PAST), (axis, walls[1][axis] + PAST)])
        .filter_map(outlet)
        .collect()
}
