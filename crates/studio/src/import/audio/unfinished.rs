//! AIFF and CAF files whose recorder stopped before it wrote their sizes.

use super::pcm::number;
use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
};
use symphonia::core::io::MediaSource;

/// A header has its sound within this many chunks.
const MOST_CHUNKS: usize = 64;

/// Bytes that are to be read in place of those at an offset.
type Patch = (u64, Vec<u8>);

/// A file that reads as if its sizes had been written.
pub struct Finished {
    file: File,
    length: u64,
    position: u64,
    patches: Vec<Patch>,
}

impl Finished {
    pub fn new(mut file: File) -> io::Result<Self> {
        let length = file.metadata()?.len();
        // A header that makes no sense is left for the decoder to refuse.
        let patches = match &bytes_at::<4>(&mut file, 0)? {
            b"FORM" => aiff(&mut file, length),
            b"caff" => caf(&mut file, length),
            _ => None,
        };
        file.rewind()?;
        Ok(Self { file, length, position: 0, patches: patches.unwrap_or_default() })
    }
}

fn bytes_at<const COUNT: usize>(file: &mut File, offset: u64) -> io::Result<[u8; COUNT]> {
    let mut bytes = [0; COUNT];
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(&mut bytes).map(|()| bytes)
}

/// CAF marks sound that runs to the end of the file with a size of −1.
fn caf(file: &mut File, length: u64) -> Option<Vec<Patch>> {
    let mut offset = 8;
    for _ in 0..MOST_CHUNKS {
        let header = bytes_at::<12>(file, offset).ok()?;
        let (size, body) = (number(&header[4..], true), offset + 12);
        if header.starts_with(b"data") {
            let left = length.checked_sub(body)?;
            return matches!(size, 0 | u64::MAX)
                .then(|| vec![(offset + 4, left.to_be_bytes().into())]);
        }
        offset = body.checked_add(size)?;
    }
    None
}

/// AIFF gives the size of the whole, the count of frames, and the size of the sound.
fn aiff(file: &mut File, length: u64) -> Option<Vec<Patch>> {
    /// The sound's chunk begins with two numbers of its own.
    const BEFORE_SOUND: u64 = 8;
    let patch =
        |offset: u64, size: u64| Some((offset, u32::try_from(size).ok()?.to_be_bytes().into()));
    let (mut offset, mut common) = (12, None);
    for _ in 0..MOST_CHUNKS {
        let header = bytes_at::<16>(file, offset).ok()?;
        let (size, body) = (number(&header[4..8], true), offset + 8);
        if header.starts_with(b"COMM") {
            let frame = number(&header[8..10], true) * number(&header[14..], true).div_ceil(8);
            common = Some((body + 2, frame));
        } else if header.starts_with(b"SSND") {
            let (at, frame) = common.filter(|_| size <= BEFORE_SOUND)?;
            let frames = length.checked_sub(body + BEFORE_SOUND)?.checked_div(frame)?;
            let size = BEFORE_SOUND + frames * frame;
            return Some(vec![
                patch(4, body + size - 8)?,
                patch(at, frames)?,
                patch(offset + 4, size)?,
            ]);
        }
        offset = body + size + size % 2;
    }
    None
}

impl Read for Finished {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        for (place, &byte) in self.patches.iter().flat_map(|(offset, bytes)| (*offset..).zip(bytes))
        {
            if let Some(index) =
                place.checked_sub(self.position).filter(|&index| index < count as u64)
            {
                buffer[index as usize] = byte;
            }
        }
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Finished {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(to)?;
        Ok(self.position)
    }
}

impl MediaSource for Finished {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.length)
    }
}
