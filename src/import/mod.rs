//! Other people's files, read into plain data. Each kind has a folder, and `text/` serves two of them.

pub mod audio;
pub mod curves;
pub mod mesh;
pub mod midi;
pub mod tables;
mod text;
