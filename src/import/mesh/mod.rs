//! 3D models, told apart by their content, and the bodies that they become.

mod faces;
mod gltf;
mod imported;
mod obj;
mod ply;
mod read;
mod stl;

pub use imported::{Imported, Options, parse_length};
pub use read::is_model;
#[cfg(all(any(fuzzing, test), feature = "plugin"))]
pub use read::{format_name, triangles};

#[cfg(test)]
mod tests;
