//! From bytes to text.

use crate::error::{Result, fail};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Text in UTF-8, UTF-16 or Windows-1252, with any line ends, as plain UTF-8 with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String> {
    // Digits and Latin letters in UTF-16 have a zero in every other byte.
    let zeros_at = |start: usize| {
        bytes.iter().skip(start).step_by(2).take(64).filter(|&&byte| byte == 0).count()
    };
    let most = (bytes.len() / 2).min(64) / 2;
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if zeros_at(1) > most => UTF_16LE,
        None if zeros_at(0) > most => UTF_16BE,
        None if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        None => WINDOWS_1252,
    };
    let (text, _, _) = encoding.decode(bytes);
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        fail!("this is not a text file; save it as text, in UTF-8");
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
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
    fn every_encoding_gives_the_same_text() {
        let text = "name = \"Café – ½\"\n";
        let utf16 = |order: fn(u16) -> [u8; 2], text: &str| {
            text.encode_utf16().flat_map(order).collect::<Vec<_>>()
        };
        for bytes in [
            format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
            utf16(u16::to_le_bytes, &format!("\u{feff}{text}")),
            utf16(u16::to_be_bytes, &format!("\u{feff}{text}")),
            utf16(u16::to_le_bytes, text),
            WINDOWS_1252.encode(&text.replace('\n', "\r")).0.into_owned(),
        ] {
            assert_eq!(decode(&bytes).unwrap(), text);
        }
    }
}
