//! Making a surface whole: one point at each place, every face the right way out, and no holes.

use super::{
    triangles::{Point, Triangles, bounds, edge, sides},
    unions::Unions,
};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// Joins points that lie together, and leaves out faces that are empty or given twice.
pub fn weld(surface: &mut Triangles) {
    const STEPS_ACROSS: f64 = 1e6;
    surface.compact();
    let [low, high] = bounds(surface.points.iter().copied());
    let scale = STEPS_ACROSS / (high - low).max();
    let step =
        |point: &Point| <[f64; 3]>::from(scale * (point - low)).map(|part| part.round() as u32);
    let mut places: Vec<_> = surface.points.iter().map(step).zip(0..).collect();
    places.par_sort_unstable();
    let mut numbers = vec![0; places.len()];
    for together in places.chunk_by(|a, b| a.0 == b.0) {
        together.iter().for_each(|&(_, own)| numbers[own as usize] = together[0].1);
    }
    surface.merge(&numbers);
    let corners = |face: &[u32; 3]| {
        let mut corners = *face;
        corners.sort_unstable();
        corners
    };
    surface.faces.par_sort_by_key(corners);
    surface.faces.dedup_by_key(|face| corners(face));
    surface.compact();
}

/// Each side of each face, by its edge: its face, and whether it runs upwards.
fn sorted_sides(surface: &Triangles) -> Vec<([u32; 2], u32, bool)> {
    let of_face = |(&face, index)| sides(face).map(|side| (edge(side), index, side[0] < side[1]));
    let mut all: Vec<_> = surface.faces.iter().zip(0..).flat_map(of_face).collect();
    all.par_sort_unstable();
    all
}

/// Turns each face the way of most of those that it is joined to.
pub fn orient(surface: &mut Triangles) {
    let mut neighbours = vec![arrayvec::ArrayVec::<_, 3>::new(); surface.faces.len()];
    for shared in sorted_sides(surface).chunk_by(|a, b| a.0 == b.0) {
        if let &[(_, a, a_rises), (_, b, b_rises)] = shared {
            neighbours[a as usize].push((b, a_rises == b_rises));
            neighbours[b as usize].push((a, a_rises == b_rises));
        }
    }
    let mut seen = vec![false; surface.faces.len()];
    for first in 0..seen.len() {
        if std::mem::replace(&mut seen[first], true) {
            continue;
        }
        let (mut patch, mut done, mut against) = (vec![(first, false)], 0, 0.0);
        while let Some(&(face, is_turned)) = patch.get(done) {
            let area = surface.area_of(surface.faces[face]).norm();
            (done, against) = (done + 1, against + if is_turned { area } else { -area });
            for &(next, differs) in &neighbours[face] {
                if !std::mem::replace(&mut seen[next as usize], true) {
                    patch.push((next as usize, is_turned != differs));
                }
            }
        }
        let wrong = patch.into_iter().filter(|&(_, is_turned)| is_turned != (against > 0.0));
        wrong.for_each(|(face, _)| surface.faces[face].reverse());
    }
}

/// The sides that no other runs back along.
pub fn rim(surface: &Triangles) -> Vec<[u32; 2]> {
    let unmatched = |shared: &[([u32; 2], u32, bool)]| {
        let ([a, b], rising) = (shared[0].0, shared.iter().filter(|side| side.2).count());
        let side = if 2 * rising > shared.len() { [a, b] } else { [b, a] };
        std::iter::repeat_n(side, (2 * rising).abs_diff(shared.len()))
    };
    sorted_sides(surface).chunk_by(|a, b| a.0 == b.0).flat_map(unmatched).collect()
}

pub struct Hole {
    rim: Vec<[u32; 2]>,
    middle: Point,
    pub area: f64,
}

pub fn holes(surface: &Triangles, rim: &[[u32; 2]]) -> Vec<Hole> {
    let groups = Unions::groups(surface.points.len(), rim.iter().copied());
    let mut rims = BTreeMap::<_, Vec<_>>::new();
    rim.iter().for_each(|&side| rims.entry(groups[side[0] as usize]).or_default().push(side));
    let hole = |rim: Vec<[u32; 2]>| {
        let ends = || rim.iter().map(|side| side.map(|end| surface.points[end as usize]));
        let middle = ends().map(|[from, _]| from).sum::<Point>() / rim.len() as f64;
        let area: Point =
            ends().map(|[from, to]| 0.5 * (from - middle).cross(&(to - middle))).sum();
        Hole { rim, middle, area: area.norm() }
    };
    rims.into_values().map(hole).collect()
}

/// Lays a fan of faces over each hole.
pub fn close(surface: &mut Triangles, holes: &[Hole]) {
    for hole in holes {
        let middle = surface.points.len() as u32;
        surface.points.push(hole.middle);
        surface.faces.extend(hole.rim.iter().map(|&[from, to]| [to, from, middle]));
    }
}

/// Turns each part of a closed surface that is inside out, unless it is a hollow within the others.
pub fn turn_outwards(surface: &mut Triangles) {
    /// Each costs a pass over all the faces, so only the largest are tried as hollows.
    const MOST_HOLLOWS: usize = 8;
    let groups =
        Unions::groups(surface.points.len(), surface.faces.iter().flat_map(|&face| sides(face)));
    let part = |face: &[u32; 3]| groups[face[0] as usize];
    let mut volumes = BTreeMap::<_, f64>::new();
    for face in &surface.faces {
        let corner = surface.points[face[0] as usize] - surface.points[part(face) as usize];
        *volumes.entry(part(face)).or_default() += corner.dot(&surface.area_of(*face));
    }
    let mut parts: Vec<_> = volumes.into_iter().collect();
    parts.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    let way = parts.first().map_or(1.0, |largest| largest.1.signum());
    let is_enclosed = |own: u32| {
        let points = || {
            surface.points.iter().zip(&groups).filter(|point| *point.1 == own).map(|point| *point.0)
        };
        let ways = (0..3).flat_map(|axis| [1.0, -1.0].map(|sign| Point::ith(axis, sign)));
        ways.filter_map(|way| points().max_by(|a, b| a.dot(&way).total_cmp(&b.dot(&way)))).all(
            |point| {
                let others = surface.faces.iter().filter(|face| part(face) != own);
                way * others.map(|&face| winding(surface.corners(face), point)).sum::<f64>() > 0.5
            },
        )
    };
    let mut is_turned = vec![way < 0.0; surface.points.len()];
    for (rank, &(own, _)) in parts.iter().filter(|part| way * part.1 < 0.0).enumerate() {
        is_turned[own as usize] ^= rank >= MOST_HOLLOWS || !is_enclosed(own);
    }
    surface
        .faces
        .iter_mut()
        .filter(|face| is_turned[part(face) as usize])
        .for_each(|face| face.reverse());
}

/// The share of all directions from `point` that a face covers (Van Oosterom and Strackee 1983).
fn winding(corners: [Point; 3], point: Point) -> f64 {
    let [a, b, c] = corners.map(|corner| (corner - point).try_normalize(0.0).unwrap_or_default());
    a.dot(&b.cross(&c)).atan2(1.0 + a.dot(&b) + b.dot(&c) + c.dot(&a)) / std::f64::consts::TAU
}
