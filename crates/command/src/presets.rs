//! The commands that make and list presets.

use super::{
    console::{print, tell, with_progress},
    sound::Sound,
    tracks::Tracks,
};
use engine::{
    error::{Result, fail, quoted},
    params::{Control, Mode},
};
use files::{Existing, Inputs};
use preset::{Kind, Preset, library, search::Query};
use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};
use studio::{
    analysis::{Fit, cut},
    export,
    import::{
        audio::{self, Recording},
        mesh, tables,
    },
};

/// What a new preset says about itself.
#[derive(clap::Args)]
pub struct Label {
    /// The preset's name [default: the file's]
    #[arg(long)]
    name: Option<String>,
    /// Who made it
    #[arg(long)]
    author: Option<String>,
    /// A word to find it by. Repeat it for more
    #[arg(long)]
    tag: Vec<String>,
    /// What a listener would call it, like footsteps
    #[arg(long)]
    family: Option<String>,
    /// Replace the file if it exists, unless it is an input
    #[arg(long)]
    force: bool,
    /// The files that it is made from.
    #[arg(skip)]
    pub inputs: Inputs,
}

impl Label {
    /// Refuses a place that cannot be saved to, before slow work is done for it.
    pub fn check_place(&self, path: &Path) -> Result<()> {
        let folder = files::folder_of(path);
        if !folder.is_dir() {
            fail!("there is no folder {}; make it, or choose another", folder.display());
        }
        self.inputs.check(path)?;
        if files::other_sound_format(path).is_some() || files::extension_of(path) == "wav" {
            fail!("a preset is text, and {} would pass for sound; name it .toml", path.display());
        }
        if path.exists() && !self.force {
            return Err(files::taken(path));
        }
        Ok(())
    }

    /// Saves to `path`, or else to the user's preset folder, and gives the place.
    pub fn save(mut self, mut preset: Preset, path: Option<&Path>) -> Result<PathBuf> {
        let stem = path.and_then(Path::file_stem).map(|stem| stem.to_string_lossy().into());
        match self.name.take().or(stem) {
            Some(name) if !name.trim().is_empty() => preset.name = name,
            _ => fail!("the preset needs a name; give --name"),
        }
        preset.author = self.author.take().unwrap_or(preset.author);
        preset.family = self.family.take().map_or(preset.family, |own| own.trim().to_lowercase());
        if !self.tag.is_empty() {
            preset.tags = std::mem::take(&mut self.tag);
        }
        let path = path.map_or_else(
            || library::place_for(&preset, library::user_folder().as_deref()),
            |path| Ok(path.into()),
        )?;
        self.check_place(&path)?;
        preset.save(&path, if self.force { Existing::Replace } else { Existing::Keep })?;
        Ok(path)
    }
}

#[derive(clap::Args)]
pub struct Import {
    /// A table, a 3D model, a recording, or a folder of recorded hits. Its format is told from its content
    file: PathBuf,
    /// The preset file to write
    #[arg(short, long, value_name = "OUT.toml")]
    output: PathBuf,
    /// The frequency that a table of ratios is to be multiplied by
    #[arg(long, value_name = "HZ")]
    base: Option<f64>,
    /// Which strike of a recording to fit, from 1 [default: the cleanest]
    #[arg(long, value_name = "N", conflicts_with = "base")]
    strike: Option<usize>,
    /// Keep only this many of a recording's partials, and leave the rest to noise
    #[arg(long, value_name = "N", conflicts_with = "base", value_parser = clap::value_parser!(u16).range(1..=1024))]
    partials: Option<u16>,
    /// Fit a take that Knockabout exported, instead of taking the preset that is stored in it
    #[arg(long, conflicts_with_all = ["base", "grains"])]
    fit: bool,
    /// Cut a recording into a pool of grains instead of fitting it
    #[arg(long, conflicts_with_all = ["base", "strike", "partials"])]
    grains: bool,
    /// Make a 3D model hollow, or give an open surface its thickness: metres, or like 2mm
    #[arg(long, value_name = "THICKNESS", value_parser = mesh::parse_length)]
    wall: Option<f32>,
    /// A 3D model's real length, in place of what its file says: metres, or like 12cm
    #[arg(long, value_name = "LENGTH", value_parser = mesh::parse_length)]
    size: Option<f32>,
    #[command(flatten)]
    label: Label,
}

impl Import {
    pub fn run(mut self) -> Result<()> {
        let hits = std::fs::read_dir(&self.file).into_iter().flatten().flatten();
        let hits = hits.map(|entry| entry.path()).filter(|path| audio::is_recording(path));
        self.label.inputs.extend(hits.chain([self.file.clone()]));
        self.label.inputs.check(&self.output)?;
        let (recording, folder) = (audio::is_recording(&self.file), self.file.is_dir());
        let for_recordings = self.fit || self.strike.is_some() || self.partials.is_some();
        if (!recording && for_recordings) || (self.grains && !recording && !folder) {
            fail!(
                "{} is no recording, which --fit, --strike, --partials and --grains are for",
                self.file.display()
            );
        }
        let model = !recording && mesh::is_model(&self.file);
        if self.base.is_some() && (recording || folder || model) {
            fail!("{} is no table, which --base is for", self.file.display());
        }
        if model {
            return self.model();
        }
        if self.file.exists() && self.wall.or(self.size).is_some() {
            fail!("{} is no 3D model, which --wall and --size are for", self.file.display());
        }
        if let Some(take) = export::stored(&self.file).filter(|_| !for_recordings && !self.grains) {
            let preset = take?.preset;
            let name =
                self.label.name.or(Some(preset.name.clone()).filter(|name| !name.is_empty()));
            let path = Label { name, ..self.label }.save(preset, Some(&self.output))?;
            return print(&format!("the preset that made it saved to {}\n", path.display()));
        }
        match (recording, folder || self.grains) {
            (_, true) => self.pool(),
            (true, false) => self.fit(),
            (false, false) => self.table(),
        }
    }

    fn model(mut self) -> Result<()> {
        self.label.check_place(&self.output)?;
        let options = mesh::Options { wall: self.wall, size: self.size, threads: 0 };
        let mesh::Imported { preset, summary, warnings, files } =
            with_progress(|progress| mesh::Imported::open(&self.file, options, progress))?;
        self.label.inputs.extend(files);
        let count = preset.body().rows;
        let path = self.label.save(preset, Some(&self.output))?;
        warnings.iter().for_each(tell);
        print(&format!("{count} partials saved to {}; read {summary}\n", path.display()))
    }

    fn fit(self) -> Result<()> {
        let recording = Recording::open(&self.file, &|| true)?;
        let fit = Fit::new(&recording, self.strike, &|_| true)
            .map_err(|error| error.at(self.file.display()))?;
        let count = self.partials.map_or(usize::MAX, usize::from).min(fit.partials());
        let preset = fit.preset(count);
        let gap = fit.gap(&fit.render(&preset)?);
        let path = self.label.save(preset, Some(&self.output))?;
        fit.warning().into_iter().for_each(tell);
        print(&format!(
            "{count} partials from strike {} of {} saved to {}; the median gap between the spectrograms is {gap:.1} dB; read {}\n",
            fit.number,
            fit.strikes,
            path.display(),
            fit.summary()
        ))
    }

    fn pool(self) -> Result<()> {
        let mut preset = Preset::plain();
        let (pool, remark) = if self.file.is_dir() {
            cut::from_folder(&self.file, &preset.values, &|| true)?
        } else {
            let recording = Recording::open(&self.file, &|| true)?;
            let pool = cut::from_recording(&recording, &preset.values)
                .map_err(|error| error.at(self.file.display()))?;
            (pool, Some(format!("read {}", recording.summary())))
        };
        let (count, remark) =
            (pool.grains.len(), remark.map_or(String::new(), |remark| format!("; {remark}")));
        (preset.kind, preset.design_mut().pool) = (Kind::Material, Some(pool.into()));
        print(&format!(
            "{count} grains saved to {}{remark}\n",
            self.label.save(preset, Some(&self.output))?.display()
        ))
    }

    fn table(self) -> Result<()> {
        let imported = tables::read(&files::read(&self.file)?, self.base)
            .map_err(|error| error.at(self.file.display()))?;
        let (kept, found) = (imported.rows.len(), imported.found);
        let (format, summary) = (imported.format, imported.summary());
        let path = self.label.save(imported.into_preset(), Some(&self.output))?;
        if found > kept {
            tell(format_args!(
                "kept the strongest 1,024 of {found} partials, which is the limit of a table"
            ));
        }
        print(&format!(
            "{kept} partials from {format} saved to {}; read {summary}\n",
            path.display()
        ))
    }
}

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, groups = ["curves", "timed"].map(|name| clap::ArgGroup::new(name).multiple(true)))]
pub struct Save {
    #[command(flatten)]
    sound: Sound,
    /// Save only the body, as a material
    #[arg(long)]
    material: bool,
    /// Save only the surface
    #[arg(long, conflicts_with_all = ["material", "curves"])]
    surface: bool,
    /// The file to write [default: in your preset folder]
    #[arg(short, long, value_name = "OUT.toml")]
    output: Option<PathBuf>,
    #[command(flatten)]
    label: Label,
    #[command(flatten)]
    tracks: Tracks,
}

impl Save {
    pub fn run(mut self) -> Result<()> {
        let mut preset = self.sound.load(&mut self.label.inputs)?.0.preset;
        if self.tracks.has_lone_start() {
            fail!(
                "a preset has no stamp, so --start needs a curve's file; give one with --gesture"
            );
        }
        if self.material && self.tracks.has_gesture() {
            fail!("a material holds no gesture; leave out --material");
        }
        let reader = self.tracks.lay_over(&mut preset)?;
        self.label.inputs.extend(&reader.files);
        if self.material {
            if preset.kind == Kind::Kit {
                fail!("a kit has no body of its own; leave out --material");
            }
            preset.kind = Kind::Material;
        }
        if self.surface {
            let Some(surface) = preset.surface().cloned() else {
                fail!(
                    "the sound has no surface; start from one or from a material, like --set surface=oak"
                );
            };
            preset = surface;
        }
        let path = self.label.save(preset, self.output.as_deref())?;
        // Scripts take the standard output for the path.
        reader.reports.iter().for_each(|report| tell(format_args!("read {report}")));
        reader.warnings.iter().for_each(tell);
        print(&format!("{}\n", path.display()))
    }
}

#[derive(clap::Args)]
pub struct List {
    /// Only those that have these words or their synonyms, the best first. It finds layered sounds too
    #[arg(long, value_name = "WORDS")]
    search: Option<String>,
    /// Only the sounds of this mode
    #[arg(long)]
    mode: Option<String>,
    /// Only those of this family, like footsteps or glass-break
    #[arg(long)]
    family: Option<String>,
    /// List the materials instead
    #[arg(long, conflicts_with = "mode")]
    materials: bool,
    /// List the kits instead
    #[arg(long, conflicts_with_all = ["mode", "materials"])]
    kits: bool,
    /// List the surfaces instead
    #[arg(long, conflicts_with_all = ["mode", "materials", "kits"])]
    surfaces: bool,
}

impl List {
    pub fn run(self) -> Result<()> {
        let mode = self
            .mode
            .map(|mode| Control::Mode.parse(&mode))
            .transpose()?
            .map(|mode| Mode::ALL[mode as usize]);
        let kind = if self.materials {
            Kind::Material
        } else if self.kits {
            Kind::Kit
        } else if self.surfaces {
            Kind::Surface
        } else {
            Kind::Sound
        };
        let list = if self.search.is_some() { library::labels } else { library::list };
        let listing = list(library::user_folder().as_deref());
        listing.broken.iter().for_each(|(_, error)| tell(format_args!("skipped {error}")));
        let family = self.family.map(|family| family.trim().to_lowercase());
        let families =
            BTreeSet::from_iter(listing.presets.iter().map(|preset| preset.family.as_str()));
        if let Some(family) = family.as_ref().filter(|family| !families.contains(family.as_str())) {
            let known =
                Vec::from_iter(families.into_iter().filter(|own| !own.is_empty())).join(", ");
            fail!(NotFound: "there is no family {}; the families are {}", quoted(family), known.replace(char::is_control, " "));
        }
        let has_layers = kind == Kind::Sound && self.search.is_some();
        let query = Query { words: self.search.unwrap_or_default(), family, mode };
        let found = query
            .find(&listing.presets, |own| own.kind == kind || (has_layers && own.is_layered()));
        let line = |index: usize| listing.presets[index].name.replace(char::is_control, " ") + "\n";
        print(&found.into_iter().map(line).collect::<String>())
    }
}
