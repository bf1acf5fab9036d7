//! Telling a model's format, and reading it.

use super::{faces::Faces, gltf, obj, ply, stl};
use crate::{
    body::mesh::solve::Triangles,
    error::{Result, fail},
    files,
};
use std::{borrow::Cow, fs::File, io::Read, path::Path};

/// The first bytes of a file, by which its format is told.
const HEAD: usize = 16_384;

#[derive(Clone, Copy)]
enum Format {
    Obj,
    TextStl,
    BinaryStl,
    Ply,
    Gltf,
    /// A model that is not read.
    Other,
}

impl Format {
    fn name(self) -> &'static str {
        match self {
            Self::Obj => "OBJ",
            Self::TextStl | Self::BinaryStl => "STL",
            Self::Ply => "PLY",
            Self::Gltf => "glTF",
            Self::Other => "another format",
        }
    }
}

/// By the `head` of a file of `length` bytes, or else by its name.
fn format(head: &[u8], length: u64, path: &Path) -> Option<Format> {
    const OTHERS: [&str; 12] =
        ["fbx", "blend", "dae", "3ds", "max", "usd", "usdc", "usdz", "3mf", "step", "stp", "drc"];
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    Some(match &*extension {
        _ if stl::is_binary(head, length) => Format::BinaryStl,
        _ if gltf::recognises(head) => Format::Gltf,
        _ if ply::recognises(head) => Format::Ply,
        _ if stl::is_text(head) => Format::TextStl,
        _ if obj::recognises(head) => Format::Obj,
        "obj" => Format::Obj,
        "stl" => Format::BinaryStl,
        "ply" => Format::Ply,
        "gltf" | "glb" => Format::Gltf,
        other => OTHERS.contains(&other).then_some(Format::Other)?,
    })
}

/// Text that has a byte order mark or is in UTF-16, as plain bytes. Anything else is left as it is.
fn plain(bytes: &[u8]) -> Cow<'_, [u8]> {
    let is_wide = bytes.len() > 4
        && [[0, 2], [1, 3]].iter().any(|pair| pair.iter().all(|&at| bytes[at] == 0));
    let decoded = (is_wide || encoding_rs::Encoding::for_bom(bytes).is_some())
        .then(|| files::decode(bytes).ok());
    decoded.flatten().map_or(bytes.into(), |text| text.into_bytes().into())
}

pub fn is_model(path: &Path) -> bool {
    let mut head = Vec::new();
    // What is read of a pipe would be lost to the reader of tables.
    let length = path.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
    length.is_some_and(|length| {
        let _ = File::open(path).and_then(|file| file.take(HEAD as u64).read_to_end(&mut head));
        format(&plain(&head), length, path).is_some()
    })
}

/// The name of the format that these `bytes` would be read as, in a file with no name.
#[cfg(all(any(fuzzing, test), feature = "plugin"))]
pub fn format_name(bytes: &[u8]) -> Option<&'static str> {
    let bytes = plain(bytes);
    format(&bytes[..bytes.len().min(HEAD)], bytes.len() as u64, Path::new("")).map(Format::name)
}

/// The triangles of the file at `path`, which holds these `bytes`, and its format's name.
pub fn triangles(bytes: &[u8], path: &Path) -> Result<(Triangles, &'static str)> {
    let (bytes, mut faces) = (plain(bytes), Faces::default());
    let head = &bytes[..bytes.len().min(HEAD)];
    let format = format(head, bytes.len() as u64, path).unwrap_or(Format::Other);
    match format {
        _ if bytes.is_empty() => {
            fail!("the file is empty, and so has no faces; export the model again")
        }
        Format::Obj => obj::read(&bytes, &mut faces),
        Format::TextStl => stl::read_text(&bytes, &mut faces),
        Format::BinaryStl => stl::read_binary(&bytes, &mut faces),
        Format::Ply => ply::read(&bytes, &mut faces),
        Format::Gltf => gltf::read(&bytes, files::folder_of(path), &mut faces),
        Format::Other => {
            fail!("this format of model is not read; export it as GLB, glTF, OBJ, STL or PLY")
        }
    }?;
    Ok((faces.finish()?, format.name()))
}
