//! WAV files. Symphonia reads neither RF64 nor RIFX, both of which recorders write.

use super::layout::{Layout, Sink};
use crate::error::{Error, Result, fail};
use std::{
    fs::File,
    io::{BufReader, Read, Seek},
};

pub fn recognises(start: [u8; 4]) -> bool {
    [b"RIFF", b"RIFX", b"RF64", b"BW64"].contains(&&start)
}

const PCM: u64 = 1;
const FLOAT: u64 = 3;
const A_LAW: u64 = 6;
const MU_LAW: u64 = 7;
const EXTENSIBLE: u64 = 0xFFFE;

fn truncated() -> Error {
    Error::new("the file is cut short; copy or export it again")
}

pub fn decode(file: File, sink: Sink) -> Result<()> {
    let length = file.metadata().map_or(0, |found| found.len());
    let mut reader = BufReader::new(file);
    let mut header = [0; 12];
    reader.read_exact(&mut header).map_err(|_| truncated())?;
    if &header[8..] != b"WAVE" {
        fail!("this is no WAV file, though it begins like one; export it as WAV");
    }
    let big_endian = header.starts_with(b"RIFX");
    let number = |bytes: &[u8]| {
        let push = |sum: u64, &byte: &u8| sum << 8 | u64::from(byte);
        if big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
    };

    let (mut format, mut long_size) = (None, None);
    let size = loop {
        let mut chunk = [0; 8];
        reader.read_exact(&mut chunk).map_err(|_| truncated())?;
        let size = number(&chunk[4..]);
        if chunk.starts_with(b"data") {
            break size;
        }
        if !chunk[..4].iter().all(|byte| (b' '..=b'~').contains(byte)) {
            fail!("its header is damaged; export it again");
        }
        let mut body = [0; 40];
        let known = size.min(40) as usize;
        reader.read_exact(&mut body[..known]).map_err(|_| truncated())?;
        reader.seek_relative((size + size % 2) as i64 - known as i64).map_err(|_| truncated())?;
        match &chunk[..4] {
            b"fmt " => format = Some(body),
            b"ds64" => long_size = Some(number(&body[8..16])),
            _ => {}
        }
    };
    let Some(format) = format else {
        fail!("its header does not say how the sound is stored; export it again")
    };
    let left = length.saturating_sub(reader.stream_position().map_err(|_| truncated())?);
    // A program that writes to a pipe cannot go back to fill in the size.
    let size = if size == 0xFFFF_FFFF { long_size.unwrap_or(left) } else { size };

    let layout =
        Layout { rate: number(&format[4..8]) as u32, channels: number(&format[2..4]) as usize }
            .checked(0)?;
    let tag = Some(number(&format[..2]))
        .filter(|&tag| tag != EXTENSIBLE)
        .unwrap_or(number(&format[24..28]));
    let width = number(&format[12..14]) as usize / layout.channels;
    let sample: fn(u64, usize) -> f32 = match (tag, width) {
        (PCM, 1) => |word, _| (word as f32 - 128.0) / 128.0,
        (PCM, 2..=8) => |word, width| (word << (64 - 8 * width)) as i64 as f32 / 2f32.powi(63),
        (FLOAT, 4) => |word, _| f32::from_bits(word as u32),
        (FLOAT, 8) => |word, _| f64::from_bits(word) as f32,
        (A_LAW, 1) => |word, _| a_law(word as u8),
        (MU_LAW, 1) => |word, _| mu_law(word as u8),
        _ => fail!(
            "its samples are in a coding that is not read (tag {tag}, {width} bytes); export it as PCM or float"
        ),
    };
    let frame = width * layout.channels;
    layout.checked(size / frame as u64)?;
    if size > left {
        return Err(truncated());
    }

    let mut frames = (size / frame as u64) as usize;
    while frames > 0 {
        let mut bytes = vec![0; frame * frames.min(4096)];
        reader.read_exact(&mut bytes).map_err(|_| truncated())?;
        frames -= bytes.len() / frame;
        sink(
            layout,
            &bytes.chunks(width).map(|bytes| sample(number(bytes), width)).collect::<Vec<_>>(),
        )?;
    }
    Ok(())
}

/// G.711: a sign, three bits of exponent and four of mantissa.
fn mu_law(byte: u8) -> f32 {
    let size = ((i32::from(!byte & 15) * 8 + 132) << (!byte >> 4 & 7)) - 132;
    (if byte < 128 { -size } else { size }) as f32 / 32_768.0
}

fn a_law(byte: u8) -> f32 {
    let (exponent, steps) = ((byte ^ 0x55) >> 4 & 7, i32::from((byte ^ 0x55) & 15) * 16 + 8);
    let size = if exponent == 0 { steps } else { (steps + 256) << (exponent - 1) };
    (if byte < 128 { -size } else { size }) as f32 / 32_768.0
}
