//! glTF and GLB: the meshes of the scene, where its nodes put them. Textures are never opened.

mod buffers;
mod document;

use super::faces::{Faces, check_count, cut_short};
use crate::{
    error::{Error, Result, fail},
    files,
};
use buffers::Buffers;
use document::{Document, Primitive, at};
use nalgebra::{Matrix4, Point3};
use std::path::Path;

/// The ways to draw a primitive that give faces.
const TRIANGLES: u32 = 4;
const STRIP: u32 = 5;
const FAN: u32 = 6;

pub fn recognises(head: &[u8]) -> bool {
    let has = |key: &[u8]| head.windows(key.len()).any(|word| word == key);
    let is_json = head.trim_ascii_start().starts_with(b"{");
    head.starts_with(b"glTF") || (is_json && (has(b"\"asset\"") || has(b"\"accessors\"")))
}

/// `folder` is the one that the file is in.
pub fn read(bytes: &[u8], folder: &Path, faces: &mut Faces) -> Result<()> {
    let (json, binary) = if bytes.starts_with(b"glTF") { chunks(bytes)? } else { (bytes, None) };
    let json = files::decode(json)?;
    let document: Document = serde_json::from_str(files::unfenced(&json)).map_err(|error| {
        Error::new(format!("this is not glTF 2 that can be read ({error}); export it again"))
    })?;
    let is_compression = |name: &&String| name.contains("draco") || name.contains("meshopt");
    if let Some(name) = document.extensions_required.iter().find(is_compression) {
        fail!(
            "its meshes are compressed with {name}, which is not read; export it again without compression"
        );
    }
    let mut drawn = Vec::new();
    for (mesh, transform) in document.placed_meshes()? {
        let own = at(&document.meshes, mesh)?.primitives.iter();
        drawn.extend(
            own.filter(|own| (TRIANGLES..=FAN).contains(&own.mode.unwrap_or(TRIANGLES)))
                .map(|own| (own, transform)),
        );
        check_count(drawn.len())?;
    }
    let corners = |own: &Primitive| {
        own.indices.or(own.attributes.position).and_then(|index| document.accessors.get(index))
    };
    check_count(
        drawn
            .iter()
            .filter_map(|(own, _)| corners(own))
            .fold(0, |sum, own| (own.count / 3).saturating_add(sum)),
    )?;
    let buffers = Buffers::new(&document, binary, folder);
    drawn
        .into_iter()
        .try_for_each(|(primitive, transform)| add(primitive, transform, &buffers, faces))
}

/// The JSON of a GLB, and any binary chunk.
fn chunks(bytes: &[u8]) -> Result<(&[u8], Option<&[u8]>)> {
    const HEADING: usize = 12;
    fn chunk(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
        let length = u32::from_le_bytes(*bytes.first_chunk()?);
        bytes.get(8..)?.split_at_checked(length as usize)
    }
    if bytes.get(4) == Some(&1) {
        fail!("this is glTF 1, which is not read; export it as glTF 2");
    }
    let (json, rest) = bytes.get(HEADING..).and_then(chunk).ok_or_else(cut_short)?;
    Ok((json, chunk(rest).map(|binary| binary.0)))
}

fn add(
    primitive: &Primitive,
    transform: Matrix4<f64>,
    buffers: &Buffers,
    faces: &mut Faces,
) -> Result<()> {
    let Some(position) = primitive.attributes.position else { return Ok(()) };
    let first = faces.points();
    for &point in buffers.numbers(position, 3)?.as_chunks().0 {
        faces.add_point(transform.transform_point(&Point3::from(point)).into())?;
    }
    let corners: Vec<_> = match primitive.indices {
        Some(indices) => buffers
            .numbers(indices, 1)?
            .into_iter()
            .map(|index| first.saturating_add(index as usize))
            .collect(),
        None => (first..faces.points()).collect(),
    };
    let (mode, is_mirrored) = (
        primitive.mode.unwrap_or(TRIANGLES),
        transform.fixed_view::<3, 3>(0, 0).determinant() < 0.0,
    );
    for (index, three) in
        corners.windows(3).enumerate().step_by(if mode == TRIANGLES { 3 } else { 1 })
    {
        let mut face = [if mode == FAN { corners[0] } else { three[0] }, three[1], three[2]];
        if is_mirrored != (mode == STRIP && index % 2 == 1) {
            face.reverse();
        }
        faces.add_polygon(&face)?;
    }
    Ok(())
}
