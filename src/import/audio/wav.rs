//! WAV and Wave64 files. Symphonia reads none of RF64, RIFX and Wave64, nor a file whose sizes were
//! never written, and recorders write all of these.

use super::{
    layout::{Layout, Sink},
    pcm::{Coding, number, truncated},
};
use crate::error::{Result, fail};
use std::{
    fs::File,
    io::{self, BufReader, Read, Seek, SeekFrom},
};

pub fn recognises(start: [u8; 8]) -> bool {
    [&b"RIFF"[..], b"RIFX", b"RF64", b"BW64", WAVE64].iter().any(|mark| start.starts_with(mark))
}

const WAVE64: &[u8] = b"riff\x2E\x91\xCF\x11";
const EXTENSIBLE: u64 = 0xFFFE;

struct Chunks {
    reader: BufReader<File>,
    big_endian: bool,
    /// In Wave64 a name has 16 bytes, of which the first four are WAV's, and a size has eight.
    is_wave64: bool,
}

impl Chunks {
    /// The next chunk's name, and the size of its body.
    fn header(&mut self) -> io::Result<([u8; 4], u64)> {
        let mut header = [0; 24];
        self.reader.read_exact(&mut header[..if self.is_wave64 { 24 } else { 8 }])?;
        let size = if self.is_wave64 {
            number(&header[16..], false).saturating_sub(24)
        } else {
            number(&header[4..8], self.big_endian)
        };
        Ok(([header[0], header[1], header[2], header[3]], size))
    }

    fn padded(&self, size: u64) -> u64 {
        size.checked_next_multiple_of(if self.is_wave64 { 8 } else { 2 }).unwrap_or(size)
    }

    /// The start of a body of this `size`. It passes over the rest.
    fn body(&mut self, size: u64) -> io::Result<[u8; 40]> {
        let (mut body, known) = ([0; 40], size.min(40));
        self.reader.read_exact(&mut body[..known as usize])?;
        let rest = i64::try_from(self.padded(size) - known).map_err(io::Error::other)?;
        self.reader.seek_relative(rest).map(|()| body)
    }

    /// How many bytes of sound there are, when the header says `size` and the file has `left`.
    fn size_of_sound(&mut self, size: u64, left: u64) -> io::Result<u64> {
        /// A program that writes to a pipe cannot go back, and so puts in the largest size that it can.
        const PLACEHOLDER: u64 = 0x7FFF_0000;
        /// Fewer stray bytes than this after the sound are a tag or padding.
        const STRAY: u64 = 4096;
        let after = left.saturating_sub(self.padded(size));
        if size > left || after <= if size == 0 { 0 } else { STRAY } {
            return Ok(if size > left && size >= PLACEHOLDER { left } else { size });
        }
        // A recorder that lost its power leaves a size of 0, or the last that it had time to write.
        let start = self.reader.stream_position()?;
        self.reader.seek(SeekFrom::Start(start + self.padded(size)))?;
        let is_chunk = |(name, size): ([u8; 4], u64)| {
            name.starts_with(b"ID3") || &name == b"APET" || (is_name(name) && size < after)
        };
        let is_whole = self.header().is_ok_and(is_chunk);
        self.reader.seek(SeekFrom::Start(start))?;
        Ok(if is_whole { size } else { left })
    }
}

fn is_name(name: [u8; 4]) -> bool {
    name.iter().all(|byte| (b' '..=b'~').contains(byte))
}

pub fn decode(file: File, sink: Sink) -> Result<()> {
    let length = file.metadata().map_or(0, |found| found.len());
    let (mut reader, mut header) = (BufReader::new(file), [0; 40]);
    reader.read_exact(&mut header[..12]).map_err(|_| truncated())?;
    let (big_endian, is_wave64) = (header.starts_with(b"RIFX"), header.starts_with(WAVE64));
    if is_wave64 {
        reader.read_exact(&mut header[12..]).map_err(|_| truncated())?;
    }
    if &header[8..12] != b"WAVE" && &header[24..28] != b"wave" {
        fail!("this is no WAV file, though it begins like one; export it as WAV");
    }
    let mut chunks = Chunks { reader, big_endian, is_wave64 };
    let number = |bytes: &[u8]| number(bytes, big_endian);

    let (mut format, mut long_size) = (None, None);
    let size = loop {
        let (name, size) = chunks.header().map_err(|_| truncated())?;
        if &name == b"data" {
            break long_size.filter(|_| size == 0xFFFF_FFFF).unwrap_or(size);
        } else if !is_name(name) && !is_wave64 {
            fail!("its header is damaged; export it again");
        }
        let body = chunks.body(size).map_err(|_| truncated())?;
        match &name {
            b"fmt " => format = Some(body),
            b"ds64" => long_size = Some(number(&body[8..16])),
            _ => {}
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
