//! WAV and Wave64 files. Symphonia reads none of RF64, RIFX and Wave64, nor a file whose sizes were
//! never written, and recorders write all of these.

use super::{
    chunks::{Chunks, WAVE64, chunk, is_name},
    layout::{Layout, Sink},
    pcm::{Coding, number, truncated},
};
use engine::error::{Result, fail};
use std::{
    fs::File,
    io::{Read, Seek},
    path::Path,
};

pub fn recognises(start: [u8; 8]) -> bool {
    [&b"RIFF"[..], b"RIFX", b"RF64", b"BW64", WAVE64].iter().any(|mark| start.starts_with(mark))
}

const EXTENSIBLE: u64 = 0xFFFE;

/// The samples since midnight at which a Broadcast WAV is stamped, unless that is 0, which means no stamp.
pub fn time_reference(path: &Path) -> Option<u64> {
    const OFFSET: usize = 338;
    let mut start = [0; OFFSET + 8];
    chunk(path, b"bext")?.read_exact(&mut start).ok()?;
    Some(number(&start[OFFSET..], false)).filter(|&samples| samples > 0)
}

pub fn decode(file: File, sink: Sink) -> Result<()> {
    let length = file.metadata().map_or(0, |found| found.len());
    let mut chunks = Chunks::open(file)?;
    let Chunks { big_endian, is_wave64, .. } = chunks;
    let number = |bytes: &[u8]| number(bytes, big_endian);

    let mut format = None;
    let size = loop {
        let (name, size) = chunks.header().map_err(|_| truncated())?;
        if &name == b"data" {
            break size;
        } else if !is_name(name) && !is_wave64 {
            fail!("its header is damaged; export it again");
        }
        let body = chunks.body((name, size)).map_err(|_| truncated())?;
        if &name == b"fmt " {
            format = Some(body);
        }
    };
    let Some(format) = format else {
        fail!("its header does not say how the sound is stored; export it again")
    };
    let left = length.saturating_sub(chunks.reader.stream_position().map_err(|_| truncated())?);
    let size = chunks.size_of_sound(size, left).map_err(|_| truncated())?;

    let layout =
        Layout { rate: number(&format[4..8]) as u32, channels: number(&format[2..4]) as usize }
            .checked(0)?;
    let tag = Some(number(&format[..2]))
        .filter(|&tag| tag != EXTENSIBLE)
        .unwrap_or(number(&format[24..28]));
    let width = number(&format[12..14]) as usize / layout.channels;
    Coding { tag, width, big_endian }.decode(chunks.reader, layout, [size, left], sink)
}
