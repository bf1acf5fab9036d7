//! Bytes as Base64 text, which is how a preset holds its long lists.

use base64::prelude::*;

pub fn encode(bytes: impl Iterator<Item = u8>) -> String {
    BASE64_STANDARD.encode(Vec::from_iter(bytes))
}

/// Text that is not Base64 gives no bytes.
pub fn decode(text: &str) -> Vec<u8> {
    // Mail and editors wrap long lines.
    BASE64_STANDARD.decode(text.split_whitespace().collect::<String>()).unwrap_or_default()
}
