//! What the editor does with files. All of it runs on a worker, since a disk can be slow.

use super::content::Content;
use engine::error::{Error, Result};
use files::Existing;
use preset::{Preset, library};
use std::{
    collections::BTreeSet,
    io::Write,
    path::{Path, PathBuf},
};
use studio::{export, import::tables};

/// What a file or folder is being chosen for.
#[derive(Clone, Copy, PartialEq)]
pub enum Want {
    Import,
    Recording,
    Model,
    Hits,
    Curve,
    Track,
    Cues,
    Destination,
}

impl Want {
    /// Those of the files that a chooser lists for it.
    pub fn extensions(self) -> Vec<&'static str> {
        const RECORDINGS: &str =
            "wav wave bwf rf64 w64 aif aiff aifc caf flac aac m4a m4b mp3 ogg oga mp4 m4v mov";
        const MODELS: &str = "obj stl ply gltf glb";
        const SHEETS: &str = "csv tsv txt tab dat";
        const OTHERS: &str = "toml sy json sc scd coll";
        let kinds: &[&str] = match self {
            Self::Import => &[RECORDINGS, MODELS, SHEETS, OTHERS],
            Self::Recording | Self::Hits => &[RECORDINGS],
            Self::Model => &[MODELS],
            Self::Curve | Self::Track | Self::Cues => &[SHEETS],
            Self::Destination => &["wav"],
        };
        kinds.iter().flat_map(|kind| kind.split(' ')).collect()
    }
}

/// What a preset from the list is for.
#[derive(Clone, Copy)]
pub enum Purpose {
    Load,
    Surface,
    /// To start so many seconds after the note, or after that layer.
    Layer(Option<usize>, f32),
}

pub enum Done {
    Listed(library::Listing, BTreeSet<String>),
    Loaded(Preset, String),
    Fetched(Preset, Purpose),
    /// A sound to be heard once, in mono.
    Rendered(Vec<f32>),
    /// A file was written or deleted. If it is a preset in the library, the sound takes its label.
    Changed(String, Option<Preset>),
    /// The text was not written, because the path is taken.
    Taken(Saving),
    Folder(PathBuf, Vec<(String, bool)>),
    /// For another view to open.
    Chosen(Want, PathBuf),
    Nothing,
}

#[derive(Clone)]
pub struct Saving {
    pub path: PathBuf,
    pub text: String,
    pub label: Option<Preset>,
}

fn favourites_file(folder: &Path) -> PathBuf {
    folder.join("favourites.txt")
}

fn favourites(folder: &Path) -> BTreeSet<String> {
    let text = files::read(&favourites_file(folder)).and_then(|bytes| files::decode(&bytes));
    text.iter().flat_map(|decoded| decoded.text.lines()).map(|line| line.trim().into()).collect()
}

pub fn list(folder: Option<&Path>) -> Result<Done> {
    Ok(Done::Listed(library::labels(folder), folder.map(favourites).unwrap_or_default()))
}

/// The file is read again first, since another instance may have changed it.
pub fn mark_favourite(folder: Option<&Path>, name: String, favourite: bool) -> Result<Done> {
    let folder = folder.ok_or(Error::new("there is no home folder to keep favourites in"))?;
    let mut names = favourites(folder);
    names.retain(|known| *known != name);
    names.extend(favourite.then_some(name));
    std::fs::create_dir_all(folder).map_err(|error| files::cannot_write(folder, error))?;
    let text = names.into_iter().map(|name| name + "\n").collect();
    save(Saving { path: favourites_file(folder), text, label: None }, Existing::Replace)
        .map(|_| Done::Nothing)
}

pub fn save(saving: Saving, existing: Existing) -> Result<Done> {
    let path = &saving.path;
    if existing == Existing::Keep && path.is_file() {
        return Ok(Done::Taken(saving));
    }
    files::write(path, existing, |file| {
        file.write_all(saving.text.as_bytes()).map_err(|error| files::cannot_write(path, error))
    })?;
    Ok(Done::Changed(format!("Saved {}", path.display()), saving.label))
}

pub fn delete(path: &Path) -> Result<Done> {
    std::fs::remove_file(path)
        .map_err(|error| Error::new(format!("cannot delete {}: {error}", path.display())))?;
    Ok(Done::Changed(format!("Deleted {}", path.display()), None))
}

/// What is imported is told by its content.
pub fn open(path: &Path, want: Want) -> Result<Done> {
    if want != Want::Import {
        return Ok(Done::Chosen(want, path.components().collect()));
    }
    let chosen = |want| Ok(Done::Chosen(want, path.into()));
    let loaded = |preset, verb| Ok(Done::Loaded(preset, format!("{verb} {}", path.display())));
    match Content::of(path)? {
        Content::Take => match export::stored(path) {
            Some(take) => loaded(take?.preset, "Loaded the sound that made"),
            None => chosen(Want::Recording),
        },
        Content::Folder | Content::Recording => chosen(Want::Recording),
        Content::Model => chosen(Want::Model),
        Content::Track => chosen(Want::Track),
        Content::Cues => chosen(Want::Cues),
        Content::Preset => loaded(Preset::open(path)?, "Opened"),
        Content::Table => table(path),
    }
}

fn table(path: &Path) -> Result<Done> {
    let bytes = files::read(path)?;
    let imported = tables::read(&bytes, None).map_err(|error| error.at(path.display()))?;
    let report = format!(
        "Imported {} of {} partials from {}; read {}",
        imported.rows.len(),
        imported.found,
        imported.format,
        imported.summary()
    );
    let mut preset = imported.into_preset();
    preset.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
    Ok(Done::Loaded(preset, report))
}

/// The names in a folder, and whether each is a folder too. Those come first. On Windows the empty path
/// holds the drives.
pub fn folder(path: PathBuf) -> Result<Done> {
    if cfg!(windows) && path.as_os_str().is_empty() {
        let drives = ('A'..='Z').map(|letter| format!(r"{letter}:\"));
        let there = drives.filter(|drive| Path::new(drive).is_dir());
        return Ok(Done::Folder(path, there.map(|drive| (drive, true)).collect()));
    }
    let entries = std::fs::read_dir(&path)
        .map_err(|error| Error::new(format!("cannot open {}: {error}", path.display())))?;
    let named = entries
        .flatten()
        .filter(|entry| !is_hidden(entry))
        .map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path().is_dir()));
    let mut names: Vec<_> = named.collect();
    names.sort_by_cached_key(|(name, folder)| (!folder, name.to_lowercase()));
    Ok(Done::Folder(path, names))
}

fn is_hidden(entry: &std::fs::DirEntry) -> bool {
    #[cfg(windows)]
    {
        use std::os::windows::fs::MetadataExt;
        const FILE_ATTRIBUTE_HIDDEN: u32 = 2;
        if entry.metadata().is_ok_and(|it| it.file_attributes() & FILE_ATTRIBUTE_HIDDEN != 0) {
            return true;
        }
    }
    entry.file_name().as_encoded_bytes().starts_with(b".")
}
