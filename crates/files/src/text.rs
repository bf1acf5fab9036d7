//! From bytes to text.

use encoding_rs::{Encoding, UTF_8};
use engine::error::{Result, fail};

pub struct Text {
    /// Its lines end in `\n`.
    pub text: String,
    /// Whether any bytes could not be read. Each has become `\u{fffd}`.
    pub has_losses: bool,
}

/// UTF-8, or the UTF-16 that a byte order mark names.
pub fn decode(bytes: &[u8]) -> Result<Text> {
    decode_as(UTF_8, bytes)
}

/// As [`decode`], with another `encoding` for text that has no mark.
pub fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<Text> {
    let (text, _, has_losses) = encoding.decode(bytes);
    let text = check_text(&text)?.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    Ok(Text { text, has_losses })
}

/// Refuses what is no text, and leaves out the marks that some programs put at its ends, such as DOS's Ctrl-Z.
pub fn check_text(text: &str) -> Result<&str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        fail!("this is not text that can be read; save text as UTF-8, or export sound as WAV");
    }
    Ok(text)
}

/// Text without the code fence that a chat puts around it. Lines keep their numbers.
pub fn unfenced(text: &str) -> &str {
    let Some(fenced) = text.trim_start().strip_prefix("```") else { return text };
    fenced.trim_start_matches(char::is_alphanumeric).trim_end().trim_end_matches('`')
}

/// The number, from 1, of the line that holds byte `offset`.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_marked_encoding_gives_the_same_text() {
        let text = "name = \"Café – ½\"\n";
        let utf16 = |order: fn(u16) -> [u8; 2], text: &str| {
            text.encode_utf16().flat_map(order).collect::<Vec<_>>()
        };
        for bytes in [
            format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
            utf16(u16::to_le_bytes, &format!("\u{feff}{text}")),
            utf16(u16::to_be_bytes, &format!("\u{feff}{text}")),
            text.replace('\n', "\r").into_bytes(),
        ] {
            assert_eq!(decode(&bytes).unwrap().text, text);
        }
    }
}
