//! The chunks of a WAV or Wave64 file.

use super::pcm::{number, truncated};
use engine::error::{Result, fail};
use std::{
    fs::File,
    io::{self, BufReader, Read, Seek, SeekFrom},
    path::Path,
};

pub const WAVE64: &[u8] = b"riff\x2E\x91\xCF\x11";

pub struct Chunks {
    pub reader: BufReader<File>,
    pub big_endian: bool,
    /// In Wave64 a name has 16 bytes, of which the first four are WAV's, and a size has eight.
    pub is_wave64: bool,
    /// The size of the sound, if RF64 has given it.
    long_size: Option<u64>,
}

/// The body of the first chunk of this `name`, if `path` is a WAV file that has one.
pub fn chunk(path: &Path, name: &[u8; 4]) -> Option<io::Take<BufReader<File>>> {
    /// A damaged file can be nothing but empty chunks.
    const MOST_CHUNKS: usize = 256;
    // Reading from a pipe would take the start from whoever reads it next.
    let mut chunks = Chunks::open(path.is_file().then(|| File::open(path))?.ok()?).ok()?;
    for _ in 0..MOST_CHUNKS {
        match chunks.header().ok()? {
            (own, size) if own == *name => return Some(chunks.reader.take(size)),
            other => chunks.body(other).ok()?,
        };
    }
    None
}

impl Chunks {
    pub fn open(file: File) -> Result<Self> {
        let (mut reader, mut header) = (BufReader::new(file), [0; 40]);
        reader.read_exact(&mut header[..12]).map_err(|_| truncated())?;
        let (big_endian, is_wave64) = (header.starts_with(b"RIFX"), header.starts_with(WAVE64));
        if is_wave64 {
            reader.read_exact(&mut header[12..]).map_err(|_| truncated())?;
        }
        if &header[8..12] != b"WAVE" && &header[24..28] != b"wave" {
            fail!("this is no WAV file, though it begins like one; export it as WAV");
        }
        Ok(Self { reader, big_endian, is_wave64, long_size: None })
    }

    /// The next chunk's name, and the size of its body.
    pub fn header(&mut self) -> io::Result<([u8; 4], u64)> {
        let mut header = [0; 24];
        self.reader.read_exact(&mut header[..if self.is_wave64 { 24 } else { 8 }])?;
        let size = if self.is_wave64 {
            number(&header[16..], false).saturating_sub(24)
        } else {
            number(&header[4..8], self.big_endian)
        };
        let is_long = header.starts_with(b"data") && size == u64::from(u32::MAX);
        let size = self.long_size.filter(|_| is_long).unwrap_or(size);
        Ok(([header[0], header[1], header[2], header[3]], size))
    }

    fn padded(&self, size: u64) -> u64 {
        size.checked_next_multiple_of(if self.is_wave64 { 8 } else { 2 }).unwrap_or(size)
    }

    /// The start of the body whose header was just read. It passes over the rest.
    pub fn body(&mut self, (name, size): ([u8; 4], u64)) -> io::Result<[u8; 40]> {
        let (mut body, known) = ([0; 40], size.min(40));
        self.reader.read_exact(&mut body[..known as usize])?;
        if &name == b"ds64" {
            self.long_size = Some(number(&body[8..16], self.big_endian));
        }
        let rest = i64::try_from(self.padded(size) - known).map_err(io::Error::other)?;
        self.reader.seek_relative(rest).map(|()| body)
    }

    /// How many bytes of sound there are, when the header says `size` and the file has `left`.
    pub fn size_of_sound(&mut self, size: u64, left: u64) -> io::Result<u64> {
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

pub fn is_name(name: [u8; 4]) -> bool {
    name.iter().all(|byte| (b' '..=b'~').contains(byte))
}
