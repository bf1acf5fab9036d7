//! Telling a recording's format from its first bytes.

use super::{coded, layout::Sink, wav};
use crate::error::{Error, Result};
use std::{
    fs::File,
    io::{self, Read, Seek},
    path::Path,
};

fn start(file: &mut File) -> io::Result<[u8; 8]> {
    let mut start = [0; 8];
    file.read_exact(&mut start).and_then(|()| file.rewind()).map(|()| start)
}

/// Whether a file begins as a recording does.
pub fn is_recording(path: &Path) -> bool {
    // Reading from a pipe would take the start from whoever reads it next.
    let start = path.is_file().then(|| start(&mut File::open(path)?));
    start
        .and_then(io::Result::ok)
        .is_some_and(|start| wav::recognises(start) || coded::recognises(start))
}

pub fn decode(path: &Path, sink: Sink) -> Result<()> {
    let cannot =
        |error: io::Error| Error::new(format!("it cannot be read: {error}; check the path"));
    let mut file = File::open(path).map_err(cannot)?;
    if wav::recognises(start(&mut file).map_err(cannot)?) {
        wav::decode(file, sink)
    } else {
        coded::decode(file, sink)
    }
}
