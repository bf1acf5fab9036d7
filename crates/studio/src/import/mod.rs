//! Other people's files, read into plain data. Each kind has a folder, and `text/` serves two of them.

#[allow(clippy::disallowed_methods, reason = "what it works out is stored")]
pub mod audio;
pub mod curves;
#[allow(clippy::disallowed_methods, reason = "what it works out is stored")]
pub mod mesh;
pub mod midi;
pub mod tables;
mod text;
