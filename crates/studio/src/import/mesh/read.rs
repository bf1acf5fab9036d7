//! Telling a model's format, and reading it.

use super::{
    faces::Faces,
    gltf, obj, ply, stl,
    units::{METRES, Scale},
};
use crate::solve::Triangles;
use encoding_rs::UTF_8;
use engine::error::{Result, fail};
use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

/// The first bytes of a file, by which its format is told.
const HEAD: usize = 16_384;

#[derive(Clone, Copy)]
enum Format {
    Obj,
    TextStl,
    BinaryStl,
    TextPly,
    BinaryPly,
    Gltf,
    /// A model that is not read.
    Other,
}

impl Format {
    fn name(self) -> &'static str {
        match self {
            Self::Obj => "OBJ",
            Self::TextStl | Self::BinaryStl => "STL",
            Self::TextPly | Self::BinaryPly => "PLY",
            Self::Gltf => "glTF",
            Self::Other => "another format",
        }
    }

    /// From the remarks in a file's `head`, or else as is usual.
    fn scale(self, head: &[u8]) -> Scale {
        let (text, _, _) = UTF_8.decode(if let Self::BinaryStl = self {
            &head[..head.len().min(stl::HEADING)]
        } else {
            head
        });
        let (mark, usual) = match self {
            Self::Gltf => return Scale::Stated(METRES),
            Self::BinaryStl => ("", Scale::USUALLY_MILLIMETRES),
            Self::TextStl => ("solid", Scale::USUALLY_MILLIMETRES),
            Self::TextPly | Self::BinaryPly => ("comment", Scale::USUALLY_METRES),
            Self::Obj | Self::Other => ("#", Scale::USUALLY_METRES),
        };
        let mut remarks =
            text.split(['\r', '\n']).filter(|line| line.trim_start().starts_with(mark));
        remarks.find_map(Scale::stated_in).unwrap_or(usual)
    }
}

/// By the `head` of a file of `length` bytes, or else by its name.
fn format(head: &[u8], length: u64, path: &Path) -> Option<Format> {
    const OTHERS: [&str; 12] =
        ["fbx", "blend", "dae", "3ds", "max", "usd", "usdc", "usdz", "3mf", "step", "stp", "drc"];
    if stl::is_binary(head, length) {
        return Some(Format::BinaryStl);
    }
    let (text, _, _) = UTF_8.decode(head);
    let head = text.as_bytes();
    Some(match &*files::extension_of(path) {
        _ if gltf::recognises(head) => Format::Gltf,
        _ if ply::recognises(head) && ply::is_text(head) => Format::TextPly,
        _ if ply::recognises(head) => Format::BinaryPly,
        _ if stl::is_text(head) => Format::TextStl,
        _ if obj::recognises(head) => Format::Obj,
        "obj" => Format::Obj,
        "stl" => Format::BinaryStl,
        "ply" => Format::TextPly,
        "gltf" | "glb" => Format::Gltf,
        other => OTHERS.contains(&other).then_some(Format::Other)?,
    })
}

pub fn is_model(path: &Path) -> bool {
    let mut head = Vec::new();
    // What is read of a pipe would be lost to the reader of tables.
    let length = path.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
    length.is_some_and(|length| {
        let _ = File::open(path).and_then(|file| file.take(HEAD as u64).read_to_end(&mut head));
        format(&head, length, path).is_some()
    })
}

/// The name of the format that these `bytes` would be read as, in a file with no name.
pub fn format_name(bytes: &[u8]) -> Option<&'static str> {
    format(&bytes[..bytes.len().min(HEAD)], bytes.len() as u64, Path::new("")).map(Format::name)
}

/// What a model's file holds.
#[derive(Debug)]
pub struct Model {
    pub surface: Triangles,
    pub format: &'static str,
    pub scale: Scale,
    /// The names of the stand-ins that were left out.
    pub stand_ins: Vec<String>,
    /// The other files that it was read from.
    pub files: Vec<PathBuf>,
}

impl Model {
    /// From the file at `path`, which holds these `bytes`.
    pub fn read(bytes: &[u8], path: &Path) -> Result<Self> {
        let (head, mut faces, mut files) =
            (&bytes[..bytes.len().min(HEAD)], Faces::default(), Vec::new());
        let format = format(head, bytes.len() as u64, path).unwrap_or(Format::Other);
        let text = || UTF_8.decode(bytes).0;
        match format {
            _ if bytes.is_empty() => {
                fail!("the file is empty, and so has no faces; export the model again")
            }
            Format::Obj => {
                files::check_text(&text()).and_then(|text| obj::read(text.as_bytes(), &mut faces))
            }
            Format::TextStl => stl::read_text(text().as_bytes(), &mut faces),
            Format::BinaryStl => stl::read_binary(bytes, &mut faces),
            Format::TextPly => ply::read(text().as_bytes(), &mut faces),
            Format::BinaryPly => ply::read(bytes, &mut faces),
            Format::Gltf => {
                gltf::read(bytes, files::folder_of(path), &mut faces).map(|read| files = read)
            }
            Format::Other => {
                fail!("this format of model is not read; export it as GLB, glTF, OBJ, STL or PLY")
            }
        }?;
        let (surface, stand_ins) = faces.finish()?;
        Ok(Self { surface, format: format.name(), scale: format.scale(head), stand_ins, files })
    }
}
