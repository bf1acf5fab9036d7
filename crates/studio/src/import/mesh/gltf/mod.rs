//! glTF and GLB: the meshes of the scene, where its nodes put them. Textures are never opened.

mod buffers;
mod document;
mod pose;

use super::faces::{Faces, check_count, cut_short};
use crate::solve::Point;
use buffers::Buffers;
use document::{Transform, at};
use engine::error::{Result, fail};
use gltf::{
    Glb,
    json::{
        Index, Mesh, Node, Root,
        mesh::{Mode, Primitive, Semantic},
        validation::Checked,
    },
};
use std::path::{Path, PathBuf};

pub fn recognises(head: &[u8]) -> bool {
    let has = |key: &[u8]| head.windows(key.len()).any(|word| word == key);
    let is_json = head.trim_ascii_start().starts_with(b"{");
    head.starts_with(b"glTF") || (is_json && (has(b"\"asset\"") || has(b"\"accessors\"")))
}

/// `folder` is the one that the file is in. Gives the files that its buffers were read from.
pub fn read(bytes: &[u8], folder: &Path, faces: &mut Faces) -> Result<Vec<PathBuf>> {
    let packed = bytes.starts_with(b"glTF").then(|| chunks(bytes)).transpose()?;
    let mut root = document::parse(packed.as_ref().map_or(bytes, |packed| &packed.json))?;
    if root.nodes.is_empty() {
        let meshes = (0..root.meshes.len() as u32).map(Index::new);
        root.nodes.extend(meshes.map(|mesh| Node { mesh: Some(mesh), ..Node::default() }));
        root.scenes.clear();
    }
    let placed = document::placed(&root)?;
    let mut shown = Vec::new();
    for (node, &(transform, _)) in root.nodes.iter().zip(&placed).filter(|(_, place)| place.1) {
        shown.extend(
            node.mesh.map(|mesh| at(&root, mesh)).transpose()?.map(|mesh| (node, mesh, transform)),
        );
    }
    shown.iter().try_fold(0, |sum: usize, &(node, mesh, _)| {
        let sum = count(&root, mesh)
            .saturating_mul(pose::count_instances(&root, node)?)
            .saturating_add(sum);
        check_count(sum).map(|()| sum)
    })?;

    let buffers =
        Buffers::new(&root, packed.as_ref().and_then(|packed| packed.bin.as_deref()), folder);
    for (node, mesh, transform) in shown {
        faces.begin_part(node.name.iter().chain(&mesh.name));
        let weights =
            node.weights.as_ref().or(mesh.weights.as_ref()).map_or(&[][..], Vec::as_slice);
        let joints = pose::joints(&root, node, &placed, &buffers)?;
        let instances = pose::instances(&root, node, &buffers)?;
        for (primitive, mode) in surfaces(mesh) {
            let mut points = pose::morphed(primitive, weights, &buffers)?;
            let corners = match primitive.indices {
                Some(indices) => {
                    buffers.items(indices)?.iter().map(|&[index]| index as usize).collect()
                }
                None => Vec::from_iter(0..points.len()),
            };
            // A skin's joints place it, and its own node does not.
            let is_skinned = joints
                .as_ref()
                .map_or(Ok(false), |joints| pose::skin(&mut points, primitive, joints, &buffers))?;
            let transform = if is_skinned { Transform::identity() } else { transform };
            for instance in &instances {
                add(&points, &corners, mode, transform * instance, faces)?;
            }
        }
    }
    Ok(buffers.files())
}

fn chunks(bytes: &[u8]) -> Result<Glb<'_>> {
    const HEADING: u32 = 12;
    if bytes.get(4) == Some(&1) {
        fail!("this is glTF 1, which is not read; export it as glTF 2");
    }
    // The crate takes the heading from the stated length without looking.
    let length =
        bytes.get(8..).and_then(<[u8]>::first_chunk).map(|&length| u32::from_le_bytes(length));
    let whole =
        length.filter(|&length| length >= HEADING).and_then(|length| bytes.get(..length as usize));
    whole.and_then(|whole| Glb::from_slice(whole).ok()).ok_or_else(cut_short)
}

/// The primitives that are neither points nor lines.
fn surfaces(mesh: &Mesh) -> impl Iterator<Item = (&Primitive, Mode)> {
    mesh.primitives.iter().filter_map(|primitive| match primitive.mode {
        Checked::Valid(mode @ (Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)) => {
            pose::attribute(primitive, Semantic::Positions).map(|_| (primitive, mode))
        }
        _ => None,
    })
}

/// The fewest triangles that a mesh can have. Whatever is drawn counts as one.
fn count(root: &Root, mesh: &Mesh) -> usize {
    let own = |primitive: &Primitive| {
        let corners = primitive.indices.or(pose::attribute(primitive, Semantic::Positions));
        corners
            .and_then(|corners| root.get(corners))
            .map_or(1, |own| (own.count.0 as usize / 3).max(1))
    };
    surfaces(mesh).map(|(primitive, _)| own(primitive)).fold(0, usize::saturating_add).max(1)
}

fn add(
    points: &[Point],
    corners: &[usize],
    mode: Mode,
    transform: Transform,
    faces: &mut Faces,
) -> Result<()> {
    let first = faces.points();
    for &point in points {
        faces.add_point(transform.transform_point(&point.into()).into())?;
    }
    let is_mirrored = transform.fixed_view::<3, 3>(0, 0).determinant() < 0.0;
    let step = if mode == Mode::Triangles { 3 } else { 1 };
    for (index, three) in corners.windows(3).enumerate().step_by(step) {
        let mut face =
            [if mode == Mode::TriangleFan { corners[0] } else { three[0] }, three[1], three[2]];
        if is_mirrored != (mode == Mode::TriangleStrip && index % 2 == 1) {
            face.reverse();
        }
        faces.add_polygon(&face.map(|corner| first.saturating_add(corner)))?;
    }
    Ok(())
}
