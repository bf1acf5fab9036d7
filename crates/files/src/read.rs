//! A file's bytes, up to a limit.

use engine::error::{Error, ErrorKind, Result, fail};
use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

/// The largest preset, table or MIDI file.
pub const MOST_BYTES: usize = 64 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_up_to(MOST_BYTES, path)
}

pub fn read_model(path: &Path) -> Result<Vec<u8>> {
    const MOST_BYTES_A_MODEL: usize = 800 << 20;
    read_up_to(MOST_BYTES_A_MODEL, path)
}

fn read_up_to(most: usize, path: &Path) -> Result<Vec<u8>> {
    let cannot = |error: io::Error| {
        let kind = if error.kind() == io::ErrorKind::NotFound {
            ErrorKind::NotFound
        } else {
            ErrorKind::Io
        };
        Error::of(kind, format!("cannot read {}: {error}; check the path", path.display()))
    };
    let file = File::open(path).map_err(cannot)?;
    let mut bytes = Vec::new();
    // A pipe does not know its length.
    let fits = file.metadata().map_err(cannot)?.len() <= most as u64
        && file.take(most as u64 + 1).read_to_end(&mut bytes).map_err(cannot)? <= most;
    if !fits {
        fail!(Limit: "{} is past the limit of {} MB; use a smaller file", path.display(), most >> 20);
    }
    Ok(bytes)
}
