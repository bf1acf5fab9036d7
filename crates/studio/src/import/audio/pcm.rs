//! Samples that are stored one after another, as they are or by G.711.

use super::layout::{Layout, Sink};
use engine::error::{Error, Result, fail};
use std::io::Read;

/// WAV's numbers for them.
const PCM: u64 = 1;
const FLOAT: u64 = 3;
const A_LAW: u64 = 6;
const MU_LAW: u64 = 7;

pub fn truncated() -> Error {
    Error::new("the file is cut short; copy or export it again")
}

pub fn number(bytes: &[u8], big_endian: bool) -> u64 {
    let push = |sum: u64, &byte: &u8| sum << 8 | u64::from(byte);
    if big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
}

pub struct Coding {
    pub tag: u64,
    /// Bytes a sample.
    pub width: usize,
    pub big_endian: bool,
}

impl Coding {
    /// Decodes `size` bytes, of the `left` that the file has.
    pub fn decode(
        &self,
        mut reader: impl Read,
        layout: Layout,
        [size, left]: [u64; 2],
        sink: Sink,
    ) -> Result<()> {
        let Self { tag, width, big_endian } = *self;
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
                &bytes
                    .chunks(width)
                    .map(|bytes| sample(number(bytes, big_endian), width))
                    .collect::<Vec<_>>(),
            )?;
        }
        Ok(())
    }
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
