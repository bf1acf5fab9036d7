//! Which of the material in one cell is joined within that cell.
//!
//! The surface falls into patches there. The first face that a ray meets from a point of material bounds that
//! material, so all the patches that one point sees belong together, however narrow the gap beyond them.

use super::{
    triangles::{Point, Triangles, bounds, edge, sides},
    unions::Unions,
};

/// Of a point of material: the set of patches that it belongs to, if it sees any.
pub type Set = Option<u32>;

pub struct Cell<'a> {
    surface: &'a Triangles,
    /// The numbers of the faces that reach into it, rising, and the box round each.
    pub faces: Vec<u32>,
    boxes: Vec<[Point; 2]>,
    /// Its own box.
    corners: [Point; 2],
    sets: Unions,
}

impl<'a> Cell<'a> {
    pub fn new(surface: &'a Triangles, faces: Vec<u32>, corners: [Point; 2]) -> Self {
        let (point, mut shared) = (|index: u32| surface.points[index as usize], Vec::new());
        for (&face, own) in faces.iter().zip(0..) {
            for side in sides(surface.faces[face as usize]) {
                let ends = side.map(point);
                if overlap([ends[0]; 2], corners) {
                    shared.push(([side[0]; 2], own));
                } else if !overlap([ends[1]; 2], corners) && reaches(&ends, corners) {
                    shared.push((edge(side), own));
                }
            }
        }
        shared.sort_unstable();
        let mut sets = Unions::new(faces.len());
        let pairs = shared.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        pairs.for_each(|pair| sets.join([pair[0].1, pair[1].1]));
        let round = |&face: &u32| bounds(surface.corners(surface.faces[face as usize]).into_iter());
        Self { surface, boxes: faces.iter().map(round).collect(), faces, corners, sets }
    }

    /// The set of each of its faces.
    pub fn sets_of_faces(&mut self) -> Vec<u32> {
        (0..self.faces.len() as u32).map(|face| self.sets.first(face)).collect()
    }

    /// The set of each of these `points` of material. They are all `None` if they are all one.
    pub fn part(&mut self, points: &[Point]) -> Vec<Set> {
        /// So many points nearly always show that a wall's two sides are one thing.
        const FIRST_TRIED: usize = 12;
        for &point in spread(points, FIRST_TRIED) {
            if self.sets_of_faces().iter().all(|&set| set == 0) {
                return vec![None; points.len()];
            }
            self.look(point);
        }
        let mut seen = Vec::from_iter(points.iter().map(|&point| self.look(point)));
        self.join_by_sight(points, &mut seen);
        seen.into_iter().map(|set| Some(self.sets.first(set?))).collect()
    }

    /// Joins the patches that a `point` of material sees along the axes, and gives one of them.
    fn look(&mut self, point: Point) -> Set {
        let seen = self.faces_around(point);
        seen.windows(2).for_each(|pair| self.sets.join([pair[0], pair[1]]));
        seen.first().copied()
    }

    /// Which of its faces a `point` sees along the axes.
    pub fn faces_around(&self, point: Point) -> Vec<u32> {
        /// Faces this near together are where two parts touch.
        const TOUCHING: f64 = 1e-4;
        let mut seen = Vec::new();
        for (axis, wall) in (0..3).flat_map(|axis| self.corners.map(|corner| (axis, corner[axis])))
        {
            let met =
                Vec::from_iter(self.met([point, point + Point::ith(axis, wall - point[axis])]));
            let nearest = met.iter().map(|met| met.0).fold(f64::MAX, f64::min);
            seen.extend(met.iter().filter(|met| met.0 <= nearest + TOUCHING).map(|met| met.1));
        }
        seen
    }

    /// In stout material, patches may lie off each other's axes, and a point may see none. What can be
    /// reached in a straight line is one thing too.
    fn join_by_sight(&mut self, points: &[Point], seen: &mut [Set]) {
        const WITNESSES: usize = 24;
        let placed = Vec::from_iter(
            points.iter().zip(&*seen).filter_map(|(&point, &set)| Some((point, set?))),
        );
        let witnesses = Vec::from_iter(spread(&placed, WITNESSES).copied());
        for (index, &(from, own)) in witnesses.iter().enumerate() {
            for &(to, other) in &witnesses[..index] {
                if self.sets.first(own) != self.sets.first(other) && self.is_clear([from, to]) {
                    self.sets.join([own, other]);
                }
            }
        }
        for (&point, set) in points.iter().zip(seen).filter(|(_, set)| set.is_none()) {
            let witness = witnesses.iter().find(|witness| self.is_clear([point, witness.0]));
            *set = witness.or(witnesses.first()).map(|witness| witness.1);
        }
    }

    pub fn is_clear(&self, line: [Point; 2]) -> bool {
        self.met(line).next().is_none()
    }

    /// How far along a line each face is met, and which of its faces that is (Möller and Trumbore 1997).
    fn met(&self, [from, to]: [Point; 2]) -> impl Iterator<Item = (f64, u32)> {
        /// A line through an edge must meet one of its faces.
        const SLACK: f64 = 1e-9;
        let (way, round) = (to - from, [from.inf(&to), from.sup(&to)]);
        let near = self.boxes.iter().zip(0..).filter(move |(own, _)| overlap(**own, round));
        near.filter_map(move |(_, face)| {
            let [a, b, c] =
                self.surface.corners(self.surface.faces[self.faces[face as usize] as usize]);
            let (across, turned) = (way.cross(&(c - a)), (from - a).cross(&(b - a)));
            let shares = [(from - a).dot(&across), way.dot(&turned), (c - a).dot(&turned)];
            let [u, v, along] = shares.map(|share| share / (b - a).dot(&across));
            let is_met =
                u >= -SLACK && v >= -SLACK && u + v <= 1.0 + SLACK && (0.0..=1.0).contains(&along);
            is_met.then(|| (along * way.norm(), face))
        })
    }
}

/// At most so many, from all along the list.
pub fn spread<T>(all: &[T], most: usize) -> impl Iterator<Item = &T> {
    all.iter().step_by(all.len().div_ceil(most).max(1))
}

pub fn overlap([low, high]: [Point; 2], [other_low, other_high]: [Point; 2]) -> bool {
    (0..3).all(|axis| low[axis] <= other_high[axis] && other_low[axis] <= high[axis])
}

/// Whether a line or a triangle reaches into a box, which it does unless some plane lies between them.
pub fn reaches(corners: &[Point], [low, high]: [Point; 2]) -> bool {
    if corners.iter().any(|&corner| overlap([corner; 2], [low, high])) {
        return true;
    }
    let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
    let parts = |normal: Point| {
        let (heights, reach) = (
            || corners.iter().map(|corner| normal.dot(&(corner - middle))),
            normal.abs().dot(&half),
        );
        heights().all(|height| height > reach) || heights().all(|height| height < -reach)
    };
    let side = |index: usize| corners[(index + 1) % corners.len()] - corners[index];
    let axes = [Point::x(), Point::y(), Point::z()];
    let across = (0..corners.len()).flat_map(|index| axes.map(|axis| axis.cross(&side(index))));
    !axes.into_iter().chain([side(0).cross(&side(1))]).chain(across).any(parts)
}
