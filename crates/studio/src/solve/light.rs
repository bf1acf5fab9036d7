//! A light copy of a surface, with its points spread evenly enough to carry the mode shapes.

use super::triangles::{Point, Triangles, edge, sides};
use crate::threads::Watch;
use engine::error::Result;
use nalgebra::Matrix3;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// It has about `count` points, and keeps the surface's corners.
pub fn lighten(mut surface: Triangles, count: usize, watch: Watch) -> Result<Triangles> {
    /// The share of the points that the form may take. The rest go where it has large faces.
    const FOR_THE_FORM: f32 = 0.8;
    let most = (FOR_THE_FORM * count as f32) as usize;
    surface.compact();
    while surface.points.len() > most {
        watch(0.0)?;
        collapse(&mut surface, most);
    }
    while !surface.faces.is_empty() && surface.points.len() < count {
        split(&mut surface, count);
    }
    Ok(surface)
}

fn edges(surface: &Triangles) -> Vec<[u32; 2]> {
    let mut edges: Vec<_> = surface.faces.iter().flat_map(|&face| sides(face).map(edge)).collect();
    edges.par_sort_unstable();
    edges.dedup();
    edges
}

/// Draws together the ends of the edges that matter least (Garland and Heckbert 1997), until it has
/// `fewest` points or none is left that has not moved.
fn collapse(surface: &mut Triangles, fewest: usize) {
    /// What the fourth power of an edge's length costs, beside the squares of the distances from faces.
    const LENGTH_COST: f32 = 0.002;
    /// The cheapest share that is tried. A heavy surface has edges to spare.
    const SHARES: [f32; 2] = [0.12, 0.6];
    const HEAVY: usize = 20_000;
    let mut planes = vec![Matrix3::<f32>::zeros(); surface.points.len()];
    for &face in &surface.faces {
        let area = surface.area_of(face).cast::<f32>();
        let plane = area * area.try_normalize(0.0).unwrap_or_default().transpose();
        face.into_iter().for_each(|corner| planes[corner as usize] += plane);
    }
    let cost = |[from, to]: [u32; 2]| {
        let way = (surface.points[to as usize] - surface.points[from as usize]).cast::<f32>();
        (
            way.dot(&(planes[from as usize] * way)) + LENGTH_COST * way.norm_squared().powi(2),
            [from, to],
        )
    };
    let cheaper =
        |[a, b]: [u32; 2]| std::cmp::min_by(cost([a, b]), cost([b, a]), |a, b| a.0.total_cmp(&b.0));
    let mut moves: Vec<_> = edges(surface).into_par_iter().map(cheaper).collect();
    moves.par_sort_by(|a, b| a.0.total_cmp(&b.0));
    let share = SHARES[usize::from(surface.points.len() > HEAVY)];
    moves.truncate((share * moves.len() as f32).ceil() as usize);
    let (mut numbers, mut is_held): (Vec<_>, _) =
        ((0..planes.len() as u32).collect(), vec![false; planes.len()]);
    let mut left = planes.len();
    for (_, [from, to]) in moves {
        if left > fewest && !is_held[from as usize] && numbers[to as usize] == to {
            (numbers[from as usize], left) = (to, left - 1);
            (is_held[from as usize], is_held[to as usize]) = (true, true);
        }
    }
    surface.merge(&numbers);
    surface.compact();
}

/// Halves its longest edges, until it has `most` points.
fn split(surface: &mut Triangles, most: usize) {
    const NEARLY_LONGEST: f64 = 0.85;
    let ends = |edge: [u32; 2]| edge.map(|end| surface.points[end as usize]);
    let length = |edge: [u32; 2]| (ends(edge)[1] - ends(edge)[0]).norm();
    let mut long = edges(surface);
    long.sort_by(|&a, &b| length(b).total_cmp(&length(a)));
    let least = NEARLY_LONGEST * length(long[0]);
    long.truncate(
        long.partition_point(|&edge| length(edge) >= least).min(most - surface.points.len()),
    );
    let points: Vec<Point> =
        long.iter().map(|&edge| 0.5 * (ends(edge)[0] + ends(edge)[1])).collect();
    let middles: BTreeMap<_, _> = long.into_iter().zip(surface.points.len() as u32..).collect();
    surface.points.extend(points);
    let mut open = std::mem::take(&mut surface.faces);
    while let Some(face) = open.pop() {
        let halved = (0..3).find_map(|side| Some((side, *middles.get(&edge(sides(face)[side]))?)));
        match halved.map(|(side, middle)| ([0, 1, 2].map(|on| face[(side + on) % 3]), middle)) {
            Some(([a, b, c], middle)) => open.extend([[a, middle, c], [middle, b, c]]),
            None => surface.faces.push(face),
        }
    }
}
