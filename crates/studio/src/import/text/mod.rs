//! What tables and curves share: text as people save it, its numbers and its sheets.

pub mod numbers;
pub mod sheet;
pub mod timecode;
mod words;

pub use words::{check_unit, words};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use engine::error::{Result, fail};

/// A file's text, with its typography made plain. A spreadsheet saves in its language's own code page, in which
/// even numbers have spaces and minus signs that ASCII lacks.
pub fn text_of(bytes: &[u8]) -> Result<String> {
    /// The guess is slow, and this many bytes are enough for it.
    const HEAD: usize = 1 << 18;
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        fail!("this is a workbook or an archive; save the sheet as CSV");
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(HEAD)], bytes.len() <= HEAD);
    let decoded = files::decode_as(detector.guess(None, Utf8Detection::Allow), bytes)?;
    Ok(numbers::plain(files::unfenced(&decoded.text)))
}
