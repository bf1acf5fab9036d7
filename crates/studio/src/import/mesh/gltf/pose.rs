//! Where a node puts its mesh's vertices: by morphs, by a skin, and once for each instance.

use super::{
    buffers::Buffers,
    document::{Transform, at, composed, missing},
};
use crate::{import::mesh::faces::cut_short, solve::Point};
use engine::error::Result;
use gltf::json::{
    Accessor, Index, Node, Root,
    mesh::{Primitive, Semantic},
    validation::Checked,
};

pub fn attribute(primitive: &Primitive, name: Semantic) -> Option<Index<Accessor>> {
    primitive.attributes.get(&Checked::Valid(name)).copied()
}

/// The accessor of one of the attributes of a node's instances.
fn of_instances(node: &Node, name: &str) -> Option<Index<Accessor>> {
    let extension = node.extensions.as_ref()?.others.get("EXT_mesh_gpu_instancing")?;
    Some(Index::new(extension["attributes"][name].as_u64()?.try_into().ok()?))
}

pub fn count_instances(root: &Root, node: &Node) -> Result<usize> {
    let any =
        ["TRANSLATION", "ROTATION", "SCALE"].into_iter().find_map(|name| of_instances(node, name));
    any.map_or(Ok(1), |accessor| Ok(at(root, accessor)?.count.0 as usize))
}

/// The transform of each of a node's instances, within the node.
pub fn instances(root: &Root, node: &Node, buffers: &Buffers) -> Result<Vec<Transform>> {
    fn each<const WIDTH: usize>(
        node: &Node,
        name: &str,
        buffers: &Buffers,
    ) -> Result<Vec<[f64; WIDTH]>> {
        of_instances(node, name).map_or(Ok(Vec::new()), |accessor| buffers.items(accessor))
    }
    let places = each(node, "TRANSLATION", buffers)?;
    let (turns, scales) = (each(node, "ROTATION", buffers)?, each(node, "SCALE", buffers)?);
    let instance = |index| {
        composed(places.get(index).copied(), turns.get(index).copied(), scales.get(index).copied())
    };
    Ok((0..count_instances(root, node)?).map(instance).collect())
}

/// A primitive's vertices, with its morphs at these `weights`.
pub fn morphed(primitive: &Primitive, weights: &[f32], buffers: &Buffers) -> Result<Vec<Point>> {
    let Some(position) = attribute(primitive, Semantic::Positions) else { return Ok(Vec::new()) };
    let mut points = Vec::from_iter(buffers.items(position)?.into_iter().map(Point::from));
    for (target, &weight) in primitive.targets.iter().flatten().zip(weights) {
        if let Some(moves) = target.positions.filter(|_| weight != 0.0) {
            let moves = buffers.items(moves)?.into_iter().map(Point::from);
            points.iter_mut().zip(moves).for_each(|(point, by)| *point += f64::from(weight) * by);
        }
    }
    Ok(points)
}

/// For each joint of a node's skin, if it has one: what takes a vertex from where it was bound into the world.
pub fn joints(
    root: &Root,
    node: &Node,
    placed: &[(Transform, bool)],
    buffers: &Buffers,
) -> Result<Option<Vec<Transform>>> {
    let Some(skin) = node.skin.map(|skin| at(root, skin)).transpose()? else { return Ok(None) };
    let unbound =
        skin.inverse_bind_matrices.map_or(Ok(Vec::new()), |own| buffers.items::<16>(own))?;
    let joint = |(index, joint): (usize, &Index<Node>)| {
        let unbound = unbound
            .get(index)
            .map_or(Transform::identity(), |own| Transform::from_column_slice(own));
        Ok(placed.get(joint.value()).ok_or_else(missing)?.0 * unbound)
    };
    skin.joints.iter().enumerate().map(joint).collect::<Result<_>>().map(Some)
}

/// Moves a primitive's `points` by the `joints` that they are bound to, and says whether they are bound.
pub fn skin(
    points: &mut [Point],
    primitive: &Primitive,
    joints: &[Transform],
    buffers: &Buffers,
) -> Result<bool> {
    let sets = (0..).map_while(|set| {
        attribute(primitive, Semantic::Joints(set))
            .zip(attribute(primitive, Semantic::Weights(set)))
    });
    // The fourth part sums the weights, which exporters round.
    let mut sums = vec![nalgebra::Vector4::zeros(); points.len()];
    for (numbers, weights) in sets {
        let bonds = buffers.items::<4>(numbers)?.into_iter().zip(buffers.items::<4>(weights)?);
        for ((sum, point), (numbers, weights)) in sums.iter_mut().zip(&*points).zip(bonds) {
            for (number, weight) in numbers.into_iter().zip(weights).filter(|bond| bond.1 != 0.0) {
                *sum +=
                    weight * joints.get(number as usize).ok_or_else(cut_short)? * point.push(1.0);
            }
        }
    }
    let is_bound = sums.iter().any(|sum| sum.w > 0.0);
    for (point, sum) in points.iter_mut().zip(sums).filter(|_| is_bound) {
        // A vertex that was left without weights goes with the root of the skin.
        let sum = if sum.w > 0.0 { sum } else { joints[0] * point.push(1.0) };
        *point = sum.xyz() / sum.w;
    }
    Ok(is_bound)
}
