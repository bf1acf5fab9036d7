//! The presets that are found by name: the user's own, and those built in.

use super::{Kind, Preset, label, read, search};
use engine::error::{Error, ErrorKind, Result, fail, quoted};
use include_dir::{Dir, File, include_dir};
use std::path::{Path, PathBuf};

static FACTORY: Dir = include_dir!("$CARGO_MANIFEST_DIR/$FACTORY");

/// Every preset, and why each other file was skipped.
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
    FACTORY.dirs().flat_map(Dir::files).map(read_built_in)
}

fn read_built_in(file: &File) -> Result<Preset> {
    read::preset(file.contents_utf8().unwrap_or_default())
        .map_err(|error| error.at(file.path().display()))
}

pub(super) fn factory_surface(name: &str) -> Result<Preset> {
    match FACTORY.get_file(format!("surfaces/{}.toml", folded(name))) {
        Some(file) => read_built_in(file),
        None => {
            let files = FACTORY.get_dir("surfaces").into_iter().flat_map(Dir::files);
            Err(unknown_surface(name, files.flat_map(read_built_in)))
        }
    }
}

/// The one in a file of this name, or else the surface or the material that has it.
pub fn find_surface(name: &str) -> Result<Preset> {
    let path = Path::new(name);
    if path.is_file() || files::extension_of(path) == "toml" {
        return read::file(path)?.as_a_surface().map_err(|error| error.at(name));
    }
    match find_among(name, &[Kind::Surface, Kind::Material]) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            Err(unknown_surface(name, labels(user_folder().as_deref()).presets.into_iter()))
        }
        found => found?.as_a_surface(),
    }
}

fn unknown_surface(name: &str, presets: impl Iterator<Item = Preset>) -> Error {
    let surfaces = presets.filter(|preset| preset.kind == Kind::Surface);
    let known = Vec::from_iter(surfaces.map(|own| own.name.replace(char::is_control, " ")));
    let why = format!(
        "there is no surface named {}; the surfaces are {}",
        quoted(name),
        known.join(", ")
    );
    Error::of(ErrorKind::NotFound, why)
}

/// The factory's presets and those in `folder`.
pub fn list(folder: Option<&Path>) -> Listing {
    beside_the_factory(Listing::of(files_in(folder), read::file), folder)
}

/// As [`list`], but of the user's presets it reads only the labels. [`Preset::whole`] gives the rest.
pub fn labels(folder: Option<&Path>) -> Listing {
    beside_the_factory(Listing::of(files_in(folder), label::of_file), folder)
}

fn beside_the_factory(
    Listing { mut presets, mut broken }: Listing,
    folder: Option<&Path>,
) -> Listing {
    presets.extend(factory().flatten());
    presets.sort_by_cached_key(|preset| {
        (folded(&preset.name), preset.kind as u8, rank(preset, folder))
    });
    presets.dedup_by(|later, kept| {
        let is_hidden = later.kind == kept.kind && folded(&later.name) == folded(&kept.name);
        if let (true, Some(path), Some(other)) = (is_hidden, &later.path, &kept.path) {
            let why = format!("{} has the same name; rename one of them", other.display());
            broken.push((path.clone(), Error::new(why).at(path.display())));
        }
        is_hidden
    });
    Listing { presets, broken }
}

/// A name as it is compared.
fn folded(name: &str) -> String {
    name.trim().to_lowercase()
}

/// Of presets with one name, the lowest is meant: the user's own where saving puts it, then one of theirs
/// from elsewhere in the `folder`, and then the factory's.
fn rank(preset: &Preset, folder: Option<&Path>) -> u8 {
    match preset.path.as_ref().zip(folder) {
        Some((path, folder)) if is_alike(path, &own_place(preset, folder)) => 0,
        Some(_) => 1,
        None => 2,
    }
}

/// Whether Windows and macOS would take them for one path.
fn is_alike(path: &Path, other: &Path) -> bool {
    path.parent() == other.parent()
        && folded(&files::name_of(path)) == folded(&files::name_of(other))
}

fn own_place(preset: &Preset, folder: &Path) -> PathBuf {
    folder.join(format!("{}s", preset.kind.name())).join(file_stem(&preset.name) + ".toml")
}

impl Listing {
    fn of(paths: Vec<PathBuf>, read: fn(&Path) -> Result<Preset>) -> Self {
        let mut listing = Self::default();
        for path in paths {
            match read(&path) {
                Ok(preset) => listing.presets.push(preset),
                Err(error) => listing.broken.push((path, error)),
            }
        }
        listing
    }

    /// All in the user's `folder` that could have this `name`, and any file that is called after it.
    fn near(name: &str, folder: Option<&Path>) -> Self {
        let (wanted, mut paths) = (folded(name), files_in(folder));
        paths.retain(|path| {
            is_called(path, name)
                || label::head(path).is_none_or(|head| label::may_name(&head, &wanted))
        });
        Self::of(paths, read::file)
    }
}

fn is_called(path: &Path, name: &str) -> bool {
    let stem = folded(&path.file_stem().unwrap_or_default().to_string_lossy());
    stem == folded(name) || stem == folded(&file_stem(name))
}

/// The presets' files in the user's `folder`, in order of path.
fn files_in(folder: Option<&Path>) -> Vec<PathBuf> {
    /// Enough for packs in folders, and an end to a link that leads back up.
    const DEEPEST: usize = 4;
    fn scan(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        // Hidden files include the "._" companions that macOS leaves in archives.
        let shown = entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
        for path in shown.map(|entry| entry.path()) {
            match path.metadata() {
                Ok(own) if own.is_dir() && depth < DEEPEST => scan(&path, depth + 1, found),
                Ok(own) if own.is_file() && files::extension_of(&path) == "toml" => {
                    found.push(path)
                }
                _ => {}
            }
        }
    }
    let mut found = Vec::new();
    folder.into_iter().for_each(|folder| scan(folder, 0, &mut found));
    found.sort();
    found
}

pub fn find(name: &str) -> Result<Preset> {
    find_among(name, &[Kind::Sound, Kind::Material, Kind::Kit, Kind::Surface])
}

/// Of the factory's presets with one name, that of the earlier of these `kinds` is meant.
fn find_among(name: &str, kinds: &[Kind]) -> Result<Preset> {
    let (wanted, folder) = (folded(name), user_folder());
    let Listing { mut presets, broken } = Listing::near(name, folder.as_deref());
    let may_be_meant =
        |file: &&File| label::may_name(file.contents_utf8().unwrap_or_default(), &wanted);
    presets
        .extend(FACTORY.dirs().flat_map(Dir::files).filter(may_be_meant).flat_map(read_built_in));
    let order = |preset: &Preset| kinds.iter().position(|&kind| kind == preset.kind);
    presets.retain(|preset| order(preset).is_some());
    presets.sort_by_cached_key(|preset| (folded(&preset.name), order(preset)));
    // A file that was meant must not be passed over in silence for another of its name.
    if let Some((_, error)) = broken.into_iter().find(|(path, _)| is_called(path, name)) {
        return Err(error);
    }
    let standing =
        |preset: &Preset| (rank(preset, folder.as_deref()), preset.name.trim() != name.trim());
    let mut named: Vec<_> =
        presets.extract_if(.., |preset| folded(&preset.name) == wanted).collect();
    named.sort_by_cached_key(standing);
    if let [first, second, ..] = &named[..]
        && let Some((path, other)) = first.path.as_ref().zip(second.path.as_ref())
        && standing(first) == standing(second)
    {
        let (name, path, other) = (quoted(name), path.display(), other.display());
        fail!("both {path} and {other} are named {name}; give one by its path, or rename it");
    }
    if let Some(preset) = named.into_iter().next() {
        return Ok(preset);
    }
    let mut presets = labels(folder.as_deref()).presets;
    presets.retain(|preset| order(preset).is_some());
    let near = Vec::from_iter(search::nearest(&presets, name).into_iter().map(quoted));
    if near.is_empty() {
        fail!(
            NotFound: "there is no preset or file named {}; `knockabout presets` lists the names",
            quoted(name)
        );
    }
    fail!(NotFound: "there is no preset or file named {}; try {}", quoted(name), near.join(" or "))
}

/// Where a preset belongs in the user's folder, which is made if need be. Its name finds it there.
pub fn place_for(preset: &Preset, folder: Option<&Path>) -> Result<PathBuf> {
    let Some(folder) = folder else {
        fail!("there is no home folder to keep presets in; name a file with -o")
    };
    let is_rival = |other: &Preset| {
        other.kind != preset.kind
            && folded(&other.name) == folded(&preset.name)
            && rank(other, Some(folder)) == 0
    };
    if let Some(Preset { kind, name, .. }) =
        Listing::near(&preset.name, Some(folder)).presets.into_iter().find(is_rival)
    {
        fail!(Exists: "you have a {} named {} already; choose another name", kind.name(), quoted(&name));
    }
    let place = own_place(preset, folder);
    let folder = files::folder_of(&place);
    std::fs::create_dir_all(folder).map_err(|error| files::cannot_write(folder, error))?;
    let mut others =
        std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    Ok(others.find(|other| !place.exists() && is_alike(other, &place)).unwrap_or(place))
}

/// A name as one plain file name that every system accepts.
pub fn file_stem(name: &str) -> String {
    const MOST_BYTES: usize = 120;
    let plain = name.replace(files::is_forbidden, "_");
    let plain = plain[..plain.floor_char_boundary(MOST_BYTES)].trim_matches([' ', '.']);
    if plain.is_empty() || files::is_device(plain) { format!("_{plain}") } else { plain.into() }
}
