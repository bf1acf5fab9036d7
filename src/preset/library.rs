//! The presets that are found by name: the user's own, and those built in.

use super::{Preset, read};
use crate::{
    error::{Error, Result, fail, quoted},
    files,
};
use include_dir::{Dir, include_dir};
use std::path::{Path, PathBuf};

static FACTORY: Dir = include_dir!("$CARGO_MANIFEST_DIR/presets");

/// Every preset, and what is wrong with each file that is not one.
#[derive(Default)]
pub struct Listing {
    /// By name. A user's preset hides a factory one of the same name and kind.
    pub presets: Vec<Preset>,
    pub broken: Vec<(PathBuf, Error)>,
}

/// Where the user's presets are kept.
pub fn user_folder() -> Option<PathBuf> {
    // As `HOME` does elsewhere, this lets a script or a test keep to a folder of its own.
    let given = std::env::var_os("APPDATA").filter(|_| cfg!(windows)).map(PathBuf::from);
    let data = given.or_else(|| Some(directories::BaseDirs::new()?.data_dir().into()))?;
    Some(data.join("Knockabout").join("presets"))
}

pub fn factory() -> impl Iterator<Item = Result<Preset>> {
    let read = |file: &include_dir::File| {
        read::preset(file.contents_utf8().unwrap_or_default())
            .map_err(|error| error.at(file.path().display()))
    };
    FACTORY.dirs().flat_map(Dir::files).map(read)
}

/// The factory's presets and those in `folder`.
pub fn list(folder: Option<&Path>) -> Listing {
    let mut listing = Listing::default();
    if let Some(folder) = folder {
        listing.scan(folder, 0);
    }
    listing.presets.extend(factory().flatten());
    let key = |preset: &Preset| (preset.name.to_lowercase(), preset.kind as u8);
    listing.presets.sort_by_cached_key(key);
    listing.presets.dedup_by_key(|preset| key(preset));
    listing
}

impl Listing {
    fn scan(&mut self, folder: &Path, depth: usize) {
        /// Enough for packs in folders, and an end to a link that leads back up.
        const DEEPEST: usize = 4;
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        // Hidden files include the "._" companions that macOS leaves in archives.
        let mut paths: Vec<_> = entries
            .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
            .map(|entry| entry.path())
            .collect();
        paths.sort();
        for path in paths {
            if path.is_dir() && depth < DEEPEST {
                self.scan(&path, depth + 1);
            } else if path.is_file()
                && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
            {
                match read::file(&path) {
                    Ok(preset) => self.presets.push(preset),
                    Err(error) => self.broken.push((path, error)),
                }
            }
        }
    }
}

pub fn find(name: &str) -> Result<Preset> {
    let wanted = name.trim().to_lowercase();
    let Listing { mut presets, broken } = list(user_folder().as_deref());
    // A file that was meant must not be passed over in silence for another of its name.
    let meant = file_stem(name).to_lowercase();
    if let Some((_, error)) = broken.into_iter().find(|(path, _)| {
        path.file_stem().is_some_and(|stem| stem.to_string_lossy().to_lowercase() == meant)
    }) {
        return Err(error);
    }
    if let Some(index) =
        presets.iter().position(|preset| preset.name.trim().to_lowercase() == wanted)
    {
        return Ok(presets.swap_remove(index));
    }
    let near: Vec<_> = presets
        .iter()
        .filter(|preset| preset.name.to_lowercase().contains(&wanted))
        .take(3)
        .map(|preset| quoted(&preset.name))
        .collect();
    if near.is_empty() {
        fail!(
            "there is no preset or file named {}; `knockabout presets` lists the names",
            quoted(name)
        );
    }
    fail!("there is no preset or file named {}; try {}", quoted(name), near.join(" or "))
}

/// Where a preset belongs in the user's folder, which is made if need be.
pub fn place_for(preset: &Preset, folder: Option<&Path>) -> Result<PathBuf> {
    let Some(folder) = folder else {
        fail!("there is no home folder to keep presets in; name a file with -o")
    };
    let folder = folder.join(format!("{}s", preset.kind.name()));
    std::fs::create_dir_all(&folder).map_err(|error| files::cannot_write(&folder, error))?;
    Ok(folder.join(file_stem(&preset.name) + ".toml"))
}

/// A name as one plain file name that every system accepts.
pub fn file_stem(name: &str) -> String {
    const MOST_BYTES: usize = 120;
    let plain = name.replace(files::is_forbidden, "_");
    let plain = plain[..plain.floor_char_boundary(MOST_BYTES)].trim_matches([' ', '.']);
    if plain.is_empty() || files::is_device(plain) { format!("_{plain}") } else { plain.into() }
}
