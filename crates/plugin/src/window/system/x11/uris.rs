//! Files as a `text/uri-list`.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode, percent_encode};
use std::{
    ffi::OsString,
    os::unix::ffi::{OsStrExt, OsStringExt},
    path::{Path, PathBuf},
};

pub fn write(path: &Path) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    format!("file://{}\r\n", percent_encode(path.as_os_str().as_bytes(), ESCAPED))
}

/// What is no file is passed over.
pub fn read(list: &[u8]) -> Vec<PathBuf> {
    let path = |line: &[u8]| {
        let rest = line.strip_prefix(b"file:")?;
        // This computer's name may stand before the path.
        let path = match rest.strip_prefix(b"//") {
            Some(rest) => &rest[rest.iter().position(|&byte| byte == b'/')?..],
            None => rest,
        };
        Some(OsString::from_vec(percent_decode(path).collect()).into())
    };
    list.split(|byte| b"\r\n\0".contains(byte)).filter_map(path).collect()
}

#[test]
fn any_name_comes_back_and_other_programs_lists_are_read() {
    let odd = PathBuf::from(OsString::from_vec(b"/a b/50% #1\n\xff \xc3\xa9.wav".into()));
    assert_eq!(read(write(&odd).as_bytes()), [odd]);
    let list = b"# a remark\r\nfile://studio/a%20b.wav\r\nhttp://x/y\nfile:/c.wav\0";
    assert_eq!(read(list), ["/a b.wav", "/c.wav"].map(PathBuf::from));
}
