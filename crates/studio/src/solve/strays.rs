//! Leaving out what floats far from a model, as a scan's specks do, before it is measured.

use super::{
    cell::overlap,
    frame::Frame,
    triangles::{Point, Triangles, bounds, sides},
    unions::Unions,
};
use std::collections::BTreeMap;

/// So many pieces that do not touch are solved.
pub const MOST_PIECES: usize = 3;

/// Faces that hang together.
struct Part {
    first: u32,
    area: f64,
    corners: [Point; 2],
}

/// Keeps the largest clusters of parts, and gives how many other parts there were. What lies within a cluster's
/// box adds nothing to the model's length, and is left for the solver to judge.
pub fn leave_out(surface: &mut Triangles) -> usize {
    /// Against the first cluster. A like thing with less area has under 3% of its volume.
    const LEAST_AREA: f64 = 0.1;
    let groups =
        Unions::groups(surface.points.len(), surface.faces.iter().flat_map(|&face| sides(face)));
    let mut areas = BTreeMap::<_, f64>::new();
    for &face in &surface.faces {
        *areas.entry(groups[face[0] as usize]).or_default() += surface.area_of(face).norm();
    }
    let Some((&largest, _)) =
        areas.iter().max_by(|a, b| a.1.total_cmp(b.1)).filter(|_| areas.len() > 1)
    else {
        return 0;
    };
    let mut main = surface.clone();
    main.faces.retain(|face| groups[face[0] as usize] == largest);
    main.compact();
    let axes = Frame::of(&main).axes;
    let part = |(first, area)| (first, Part { first, area, corners: bounds(std::iter::empty()) });
    let mut parts = BTreeMap::from_iter(areas.into_iter().map(part));
    for (point, group) in surface.points.iter().zip(&groups) {
        parts
            .entry(*group)
            .and_modify(|part| part.corners = joined(part.corners, [axes * point; 2]));
    }

    let mut left = Vec::from_iter(parts.into_values());
    let mut clusters = Vec::from_iter(std::iter::from_fn(|| cluster(&mut left)).take(MOST_PIECES));
    let area = |cluster: &Vec<Part>| cluster.iter().map(|part| part.area).sum::<f64>();
    let least = LEAST_AREA * clusters.iter().map(area).fold(0.0, f64::max);
    left.extend(clusters.extract_if(.., |cluster| area(cluster) < least).flatten());
    let mut is_stray = vec![false; groups.len()];
    left.iter().for_each(|part| is_stray[part.first as usize] = true);
    surface.faces.retain(|face| !is_stray[groups[face[0] as usize] as usize]);
    surface.compact();
    left.len()
}

/// Takes the largest of the parts that are `left`, and all that come near its box as that grows.
fn cluster(left: &mut Vec<Part>) -> Option<Vec<Part>> {
    /// Against the box's length.
    const NEAR: f64 = 0.02;
    /// Each costs a pass over all the parts. A long chain doubles back no more often than this.
    const MOST_PASSES: usize = 64;
    let largest = (0..left.len()).max_by(|&a, &b| left[a].area.total_cmp(&left[b].area))?;
    let mut cluster = vec![left.swap_remove(largest)];
    let mut corners = cluster[0].corners;
    let away = |part: &Part| (part.corners[0] + part.corners[1] - corners[0] - corners[1]).norm();
    left.sort_by(|a, b| away(a).total_cmp(&away(b)));
    for _ in 0..MOST_PASSES {
        let known = cluster.len();
        cluster.extend(left.extract_if(.., |part| {
            let ([low, high], near) = (corners, NEAR * (corners[1] - corners[0]).max());
            let touches = overlap(part.corners, [low.add_scalar(-near), high.add_scalar(near)]);
            corners = if touches { joined(corners, part.corners) } else { corners };
            touches
        }));
        if cluster.len() == known {
            break;
        }
    }
    Some(cluster)
}

fn joined(one: [Point; 2], other: [Point; 2]) -> [Point; 2] {
    [one[0].inf(&other[0]), one[1].sup(&other[1])]
}
