//! 3D models, told apart by their content, and the bodies that they become.

mod faces;
mod gltf;
mod imported;
mod obj;
mod parts;
mod ply;
mod read;
mod stl;
mod units;

pub use imported::{Imported, Options, parse_length};
pub use read::is_model;
pub use read::{Model, format_name};

#[cfg(test)]
mod tests;
