//! What tables and curves share: text as people save it, its numbers and its sheets.

pub mod numbers;
pub mod sheet;
mod words;

pub use words::words;

use crate::{
    error::{Result, fail},
    files,
};

/// A file's text, in whatever encoding, with its typography made plain.
pub fn text_of(bytes: &[u8]) -> Result<String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        fail!("this is a workbook or an archive; save the sheet as CSV");
    }
    Ok(numbers::plain(files::unfenced(&files::decode(bytes)?)))
}
