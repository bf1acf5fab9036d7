//! Telling a recording's format from its first bytes.

use super::{coded, layout::Sink, wav};
use engine::error::{Error, Result, fail};
use std::{
    fs::File,
    io::{self, Read, Seek},
    path::Path,
};

fn start(file: &mut File) -> io::Result<[u8; 8]> {
    let mut start = [0; 8];
    file.read_exact(&mut start).and_then(|()| file.rewind()).map(|()| start)
}

/// The name of a format that holds sound, and is not read.
fn unread(start: [u8; 8]) -> Option<&'static str> {
    const MARKS: [(&[u8], &str); 8] = [
        (b"\x1A\x45\xDF\xA3", "Matroska or WebM"),
        (b"wvpk", "WavPack"),
        (b"\x30\x26\xB2\x75", "Windows Media"),
        (b"MAC \x96\x0F", "Monkey's Audio"),
        (b"\x06\x0E\x2B\x34", "MXF"),
        (b"\x0B\x77", "Dolby Digital"),
        (b".snd\0", "Sun audio"),
        (b"#!AMR", "AMR"),
    ];
    MARKS.iter().find(|(mark, _)| start.starts_with(mark)).map(|&(_, name)| name)
}

/// Whether a file begins as a recording does.
pub fn is_recording(path: &Path) -> bool {
    // Reading from a pipe would take the start from whoever reads it next.
    let start = path.is_file().then(|| start(&mut File::open(path)?));
    start.and_then(io::Result::ok).is_some_and(|start| {
        wav::recognises(start) || coded::recognises(start) || unread(start).is_some()
    })
}

pub fn decode(path: &Path, sink: Sink) -> Result<()> {
    let cannot =
        |error: io::Error| Error::new(format!("it cannot be read: {error}; check the path"));
    let mut file = File::open(path).map_err(cannot)?;
    let start = start(&mut file).map_err(cannot)?;
    if let Some(name) = unread(start) {
        fail!("{name} is not read; export its sound as WAV");
    } else if wav::recognises(start) {
        wav::decode(file, sink)
    } else {
        coded::decode(file, path, sink)
    }
}
