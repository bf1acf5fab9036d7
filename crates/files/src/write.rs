//! Writing a file whole or not at all.

use super::names::{folder_of, name_of, suits_windows};
use engine::error::{Error, ErrorKind, Result, fail};
use std::{
    fs::{File, Metadata},
    io,
    path::Path,
};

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
    if cfg!(windows) && path.file_name().is_some() && !suits_windows(&name_of(path)) {
        fail!(Io: "cannot write {}: Windows does not allow that name; choose another", path.display());
    }
    // Writing through a link must leave the link in place, and Windows moves a file to a long path only
    // in this form.
    let in_folder = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    let target = (path.canonicalize().ok())
        .or_else(|| in_folder().filter(|_| cfg!(windows)))
        .unwrap_or_else(|| path.into());
    let old = target.metadata();
    match &old {
        Ok(found) if !found.is_file() => {
            fail!(Io: "cannot write {}: it is a folder or a device; name a file", path.display())
        }
        Ok(_) if existing == Existing::Keep => return Err(taken(path)),
        Ok(found) if found.permissions().readonly() => {
            fail!(Io: "cannot write {}: it is read-only; choose another name", path.display())
        }
        _ => {}
    }

    let mut file = tempfile::Builder::new()
        .prefix(".knockabout-")
        .make_in(folder_of(&target), |hidden| File::create_new(hidden))
        .map_err(|error| cannot_write(path, io::Error::from(error.kind())))?;
    if let Ok(old) = old {
        inherit(file.as_file(), &old);
    }
    fill(file.as_file_mut())?;
    file.as_file().sync_all().map_err(|error| cannot_write(path, error))?;
    let placed = if existing == Existing::Replace {
        file.persist(&target)
    } else {
        file.persist_noclobber(&target)
    };
    placed.map(drop).map_err(|failure| match failure.error.kind() {
        io::ErrorKind::AlreadyExists => taken(path),
        io::ErrorKind::PermissionDenied if cfg!(windows) && target.exists() => Error::of(ErrorKind::Io, format!(
            "cannot replace {}: another program has it open; close it there, or choose another name",
            path.display()
        )),
        _ => cannot_write(path, failure.error),
    })
}

/// Gives a new `file` the owner and the permissions of the `old` one, before anything private is in it.
/// Some disks have neither, and only root may give a file away.
fn inherit(file: &File, old: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, None, Some(old.gid()));
        let _ = fchown(file, Some(old.uid()), None);
    }
    let _ = file.set_permissions(old.permissions());
}

pub fn taken(path: &Path) -> Error {
    Error::of(
        ErrorKind::Exists,
        format!("{} already exists; choose another name, or add --force", path.display()),
    )
}

pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::of(
        ErrorKind::Io,
        format!(
            "cannot write {}: {cause}; check that its folder exists, is writable and has room",
            path.display()
        ),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

    #[test]
    #[cfg(unix)]
    fn a_replaced_file_keeps_its_permissions() {
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("take.wav");
        for mode in [0o600, 0o666] {
            File::create(&path).unwrap().set_permissions(PermissionsExt::from_mode(mode)).unwrap();
            write(&path, Existing::Replace, |_| Ok(())).unwrap();
            assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, mode);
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
