//! The files of the factory presets.

use std::{
    io,
    path::{Path, PathBuf},
};

/// The presets in these folders of `presets/`, in order of path.
pub fn presets(kinds: &[&str]) -> io::Result<Vec<PathBuf>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../presets");
    let mut paths = Vec::new();
    for kind in kinds {
        for file in root.join(kind).read_dir()? {
            paths.push(file?.path());
        }
    }
    paths.sort();
    Ok(paths)
}
