//! Other people's files, read into plain data. Each kind has a folder, and `text/` serves those that are text.

#[allow(clippy::disallowed_methods, reason = "what it works out is stored")]
pub mod audio;
pub mod cues;
pub mod curves;
#[allow(clippy::disallowed_methods, reason = "what it works out is stored")]
pub mod mesh;
pub mod midi;
pub mod tables;
mod text;
