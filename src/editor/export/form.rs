//! The export panel's settings, and the batch that they ask for.

use crate::{
    controls::Control,
    editor::inputs::{TrackOptions, report},
    error::{Result, fail},
    export::{Batch, Level, Naming, Recipe, Section, Take, Target, title},
    files,
    mutation::Mutation,
    preset::{Preset, check_category, library::file_stem},
};
use std::path::PathBuf;

/// A control, and what is typed beside it. With no text it does nothing.
#[derive(Clone)]
pub struct Line {
    pub target: Target,
    pub text: String,
}

impl Line {
    fn parsed<T: std::str::FromStr>(&self) -> Option<std::result::Result<T, T::Err>> {
        (!self.text.trim().is_empty())
            .then(|| format!("{}={}", self.target.id(), self.text).parse())
    }
}

#[derive(Clone)]
pub struct Form {
    pub recipe: Recipe,
    pub takes: u32,
    pub looped: bool,
    pub vary: Line,
    pub steps: Line,
    pub curve: Line,
    pub track: TrackOptions,
    /// Whether each take is a neighbour of the sound.
    pub mutated: bool,
    /// Where these are empty, the preset's own are used.
    pub name: String,
    pub description: String,
    pub author: String,
    pub category: String,
    pub ucs: bool,
    pub project: String,
    pub folder: String,
    pub replace: bool,
}

impl Default for Form {
    fn default() -> Self {
        let line = |target| Line { target, text: String::new() };
        let music = directories::UserDirs::new()
            .map(|user| user.audio_dir().unwrap_or(user.home_dir()).display().to_string());
        Self {
            recipe: Recipe::default(),
            takes: 1,
            looped: false,
            vary: line(Target::Control(Control::Size)),
            steps: line(Target::Velocity),
            curve: line(Target::Control(Control::Speed)),
            track: TrackOptions::default(),
            mutated: false,
            name: String::new(),
            description: String::new(),
            author: String::new(),
            category: String::new(),
            ucs: false,
            project: String::new(),
            folder: music.unwrap_or_default(),
            replace: false,
        }
    }
}

impl Form {
    /// Reads any curve into `recipe`, from the disk if need be, and says what its file was taken to be.
    pub fn read_curve(&self, recipe: &mut Recipe) -> Result<String> {
        if self.looped || self.curve.text.trim().is_empty() {
            return Ok(String::new());
        }
        let mut reader = self.track.reader()?;
        recipe.curves = reader.read(&format!(
            "{}={}",
            self.curve.target.id(),
            files::unquoted(&self.curve.text)
        ))?;
        recipe.start = reader.time_of_day();
        Ok(report(&reader))
    }

    /// This reads any curve from the disk.
    pub fn batch(&self, mut preset: Preset, mutation: &Mutation) -> Result<Batch> {
        let category = check_category(&self.category)?;
        for (own, typed) in [
            (&mut preset.name, &self.name),
            (&mut preset.notes, &self.description),
            (&mut preset.author, &self.author),
            (&mut preset.category, &category),
        ] {
            if !typed.trim().is_empty() {
                *own = typed.trim().into();
            }
        }
        let mut recipe = self.recipe.clone();
        recipe.section = self.looped.then_some(Section::Loop);
        recipe.ends &= self.looped;
        recipe.dither &= recipe.bits == 16;
        self.read_curve(&mut recipe)?;
        let takes = (self.takes > 1).then_some(self.takes);
        preset.take = takes.map_or(preset.take, |_| 0);
        let folder = PathBuf::from(files::unquoted(&self.folder));
        let file = folder.join(file_stem(&title(&preset)) + ".wav");
        Ok(Batch {
            ends: recipe.ends,
            take: Take { preset, recipe },
            takes,
            mutation: self.mutated.then(|| mutation.clone()),
            spreads: self.vary.parsed().into_iter().collect::<Result<_>>()?,
            steps: self.steps.parsed().into_iter().collect::<Result<_>>()?,
            naming: if self.ucs {
                Naming::Ucs(folder, self.project.clone())
            } else {
                Naming::Like(file)
            },
        })
    }

    /// A host's working folder could be anywhere.
    pub fn check_folder(&self) -> Result<()> {
        let folder = std::path::Path::new(files::unquoted(&self.folder));
        if !folder.is_absolute() || !folder.is_dir() {
            fail!("there is no folder \"{}\"; choose one", folder.display());
        }
        Ok(())
    }

    pub const LEVELS: [(Option<Level>, &str); 3] = [
        (None, "As it is"),
        (Some(Level::Peak(-1.0)), "Peak"),
        (Some(Level::Loudness(-23.0)), "Loudness"),
    ];
}
