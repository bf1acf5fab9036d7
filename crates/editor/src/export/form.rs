//! The export panel's settings, and the batch that they ask for.

use crate::inputs::TrackOptions;
use engine::{
    error::{Result, fail},
    params::Control,
};
use files::Inputs;
use preset::{MOST_TAKES, Preset, check_category, library::file_stem};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use studio::{
    export::{Batch, Level, Naming, Prop, Recipe, Section, Take, Target, title},
    import::{cues::CueList, curves::CurveReader},
    mutation::Mutation,
};

/// A control, and what is typed beside it. With no text it does nothing.
#[derive(Clone, Serialize, Deserialize)]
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

/// What the files are to hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Job {
    #[default]
    Takes,
    Prop,
    Cues,
}

/// Projects store it, so fields are only added.
#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct Form {
    pub job: Job,
    /// The names of those that a prop is put on, and the path of a cue list.
    pub surfaces: Vec<String>,
    pub cues: String,
    pub dry: bool,
    pub stems: bool,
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
    /// A project that is opened again replaces nothing unasked.
    #[serde(skip)]
    pub replace: bool,
}

impl Default for Form {
    fn default() -> Self {
        let line = |target| Line { target, text: String::new() };
        let music = directories::UserDirs::new()
            .map(|user| user.audio_dir().unwrap_or(user.home_dir()).display().to_string());
        Self {
            job: Job::Takes,
            surfaces: ["wood", "concrete"].map(String::from).into(),
            cues: String::new(),
            dry: false,
            stems: false,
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
    /// From what a project holds. Settings that make no sense are passed over, since no sound depends on them.
    pub fn read(text: Option<String>) -> Self {
        let is_ours = |Self { recipe, takes, .. }: &Self| {
            recipe.midi.is_none()
                && recipe.curves.is_empty()
                && recipe.input.is_none()
                && recipe.cues.is_none()
                && (1..=MOST_TAKES).contains(takes)
        };
        text.and_then(|text| serde_json::from_str(&text).ok()).filter(is_ours).unwrap_or_default()
    }

    pub fn text(&self) -> String {
        // It holds no map, and so cannot fail to be written.
        serde_json::to_string(self).unwrap_or_default()
    }

    /// With its format, its label and its folder, for one `note` held for so many `seconds`.
    pub fn for_one_note(&self, note: u8, seconds: f32) -> Self {
        let Recipe { rate, bits, mono, level, trim, dither, markers, .. } = self.recipe;
        let hold = Some(seconds.into());
        let recipe = Recipe {
            note,
            hold,
            rate,
            bits,
            mono,
            level,
            trim,
            dither,
            markers,
            ..Recipe::default()
        };
        let Self { job, takes, looped, vary, steps, curve, track, mutated, .. } = Self::default();
        Self { job, recipe, takes, looped, vary, steps, curve, track, mutated, ..self.clone() }
    }

    /// Reads any curve into the `take` or any cues, from the disk if need be, and stamps it. The reader knows what the
    /// file was taken to be.
    pub fn read_files(&self, take: &mut Take) -> Result<(CurveReader, Option<CueList>)> {
        let (mut reader, mut cues) = (self.track.reader()?, None);
        let (curve, list) = (files::unquoted(&self.curve.text), files::unquoted(&self.cues));
        match self.job {
            Job::Takes if !self.looped && !curve.is_empty() => {
                take.recipe.curves = reader.read(&format!("{}={curve}", self.curve.target.id()))?;
            }
            Job::Cues if !list.is_empty() => {
                cues = Some(reader.read_cues(list.as_ref())?);
                take.label_cues(list.as_ref());
            }
            _ => {}
        }
        take.recipe.start = reader.time_of_day(None)?.unwrap_or(0.0);
        Ok((reader, cues))
    }

    /// This reads any curve or cues from the disk.
    pub fn batch(&self, preset: Preset, mutation: &Mutation) -> Result<Batch> {
        let mut take = Take { preset, recipe: self.recipe.clone() };
        let (reader, cues) = self.read_files(&mut take)?;
        let Take { mut preset, mut recipe } = take;
        if self.job == Job::Cues && cues.is_none() {
            fail!("there is no cue list yet; choose one, or drop it on the window");
        }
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
        let (is_takes, is_prop) = (self.job == Job::Takes, self.job == Job::Prop);
        recipe.section = (is_takes && self.looped).then_some(Section::Loop);
        recipe.ends &= is_prop || recipe.section.is_some();
        recipe.dither &= recipe.bits == 16;
        if !is_takes {
            (recipe.note, recipe.hold) = (Recipe::default().note, None);
        }
        let mut inputs = Inputs::default();
        inputs.extend(reader.files);
        let takes = (self.takes > 1).then_some(self.takes);
        preset.take = takes.map_or(preset.take, |_| 0);
        let folder = PathBuf::from(files::unquoted(&self.folder));
        let file = folder.join(file_stem(&title(&preset)) + ".wav");
        Ok(Batch {
            ends: recipe.ends,
            take: Take { preset, recipe },
            takes,
            inputs,
            is_dry: self.dry,
            has_stems: self.stems && !is_prop,
            prop: is_prop
                .then(|| Prop::on(self.surfaces.iter().map(String::as_str)))
                .transpose()?,
            cues: cues.map(Into::into),
            mutation: (self.mutated && self.job != Job::Cues).then(|| mutation.clone()),
            spreads: self.vary.parsed().filter(|_| is_takes).into_iter().collect::<Result<_>>()?,
            steps: self.steps.parsed().filter(|_| is_takes).into_iter().collect::<Result<_>>()?,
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
