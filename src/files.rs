//! Reading files as people really save them, and writing files whole or not at all.

use crate::error::{Error, Result, fail};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

/// The largest preset, table or MIDI file.
pub const MOST_BYTES: usize = 64 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_up_to(MOST_BYTES, path)
}

pub fn read_model(path: &Path) -> Result<Vec<u8>> {
    const MOST_BYTES_A_MODEL: usize = 800 << 20;
    read_up_to(MOST_BYTES_A_MODEL, path)
}

fn read_up_to(most: usize, path: &Path) -> Result<Vec<u8>> {
    let cannot = |error: io::Error| {
        Error::new(format!("cannot read {}: {error}; check the path", path.display()))
    };
    let file = File::open(path).map_err(cannot)?;
    let mut bytes = Vec::new();
    // A pipe does not know its length.
    let fits = file.metadata().map_err(cannot)?.len() <= most as u64
        && file.take(most as u64 + 1).read_to_end(&mut bytes).map_err(cannot)? <= most;
    if !fits {
        fail!("{} is past the limit of {} MB; use a smaller file", path.display(), most >> 20);
    }
    Ok(bytes)
}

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

/// What to do if the path is taken.
#[derive(Clone, Copy, PartialEq)]
pub enum Existing {
    Replace,
    Keep,
}

/// Lets `fill` write a hidden file beside `path`, which takes its place only once it is whole.
pub fn write(
    path: &Path,
    existing: Existing,
    fill: impl FnOnce(&mut File) -> Result<()>,
) -> Result<()> {
    let taken = || {
        Error::new(format!(
            "{} already exists; choose another name, or add --force",
            path.display()
        ))
    };
    if cfg!(windows) && path.file_name().is_some() && !suits_windows(&name_of(path)) {
        fail!("cannot write {}: Windows does not allow that name; choose another", path.display());
    }
    // Writing through a link must leave the link in place, and Windows moves a file to a long path only
    // in this form.
    let in_folder = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    let target = (path.canonicalize().ok())
        .or_else(|| in_folder().filter(|_| cfg!(windows)))
        .unwrap_or_else(|| path.into());
    match target.metadata() {
        Ok(found) if !found.is_file() => {
            fail!("cannot write {}: it is a folder or a device; name a file", path.display())
        }
        Ok(_) if existing == Existing::Keep => return Err(taken()),
        Ok(found) if found.permissions().readonly() => {
            fail!("cannot write {}: it is read-only; choose another name", path.display())
        }
        _ => {}
    }

    let mut file = tempfile::Builder::new()
        .prefix(".knockabout-")
        .make_in(folder_of(&target), |hidden| File::create_new(hidden))
        .map_err(|error| cannot_write(path, io::Error::from(error.kind())))?;
    fill(file.as_file_mut())?;
    file.as_file().sync_all().map_err(|error| cannot_write(path, error))?;
    let placed = if existing == Existing::Replace {
        file.persist(&target)
    } else {
        file.persist_noclobber(&target)
    };
    placed.map(drop).map_err(|failure| match failure.error.kind() {
        io::ErrorKind::AlreadyExists => taken(),
        io::ErrorKind::PermissionDenied if cfg!(windows) && target.exists() => Error::new(format!(
            "cannot replace {}: another program has it open; close it there, or choose another name",
            path.display()
        )),
        _ => cannot_write(path, failure.error),
    })
}

/// Whether Windows keeps this character out of names.
pub fn is_forbidden(character: char) -> bool {
    character.is_control() || r#"/\:*?"<>|"#.contains(character)
}

/// Whether Windows takes this name for a device, whatever follows its dot.
pub fn is_device(name: &str) -> bool {
    let first = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let numbered = |device: &str| {
        let number = first.strip_prefix(device).and_then(|rest| rest.parse::<char>().ok());
        number.is_some_and(char::is_numeric)
    };
    ["CON", "CONIN$", "CONOUT$", "PRN", "AUX", "NUL"].contains(&first.as_str())
        || numbered("COM")
        || numbered("LPT")
}

fn suits_windows(name: &str) -> bool {
    !name.contains(is_forbidden) && !name.ends_with([' ', '.']) && !is_device(name)
}

/// A typed path, without the quotes that Windows copies it in.
pub fn unquoted(path: &str) -> &str {
    path.trim().trim_matches('"')
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "cannot write {}: {cause}; check that its folder exists, is writable and has room",
        path.display()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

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

    #[test]
    fn a_write_that_fails_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("take.wav");
        std::fs::write(&path, "old").unwrap();
        let result = write(&path, Existing::Replace, |file| {
            file.write_all(b"half").unwrap();
            fail!("the disk is full")
        });
        assert!(result.is_err());
        assert_eq!(std::fs::read(&path).unwrap(), b"old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
