//! Takes that are rendered apart and then added up, so that their stems add up too.

use super::{Recipe, Take, metadata::title};
use crate::import::cues::CueList;
use engine::random::mix;
use preset::{MOST_TAKES, Preset, library::file_stem};
use std::collections::HashSet;

pub struct Entry {
    pub take: Take,
    /// The sample at which it begins.
    pub start: u64,
    pub stem: usize,
}

pub struct Mix {
    pub entries: Vec<Entry>,
    /// What each stem's file says of itself.
    pub stems: Vec<Take>,
}

impl Mix {
    fn of(stems: Vec<Take>) -> Self {
        let entry = |(stem, take): (usize, &Take)| Entry { take: take.clone(), start: 0, stem };
        Self { entries: stems.iter().enumerate().map(entry).collect(), stems }
    }

    pub fn alone(take: &Take) -> Self {
        Self::of(vec![take.clone()])
    }

    /// A stem for each of a kit's sounds that is heard.
    pub fn of_layers(take: &Take) -> Self {
        let Take { preset, recipe } = take;
        let notes = recipe.midi.iter().flatten().filter(|cue| cue.message[0] & 0xF0 == 0x90);
        let keys =
            notes.map(|cue| cue.message[1]).chain(recipe.midi.is_none().then_some(recipe.note));
        let keys = HashSet::<u8>::from_iter(keys);
        let is_heard = |&part: &usize| {
            let keying = preset.kit[part].keying;
            !keying.muted && keys.iter().any(|&key| keying.has(key))
        };
        let stem = |part: usize| {
            let mut alone = preset.clone().soloed(part);
            alone.name = title(&preset.kit[part].sound);
            Take { preset: alone, recipe: recipe.clone() }
        };
        let stems = Vec::from_iter((0..preset.kit.len()).filter(is_heard).map(stem));
        if stems.is_empty() { Self::alone(take) } else { Self::of(stems) }
    }

    /// A stem for each sound, in the format of the `whole`. A cue's take follows from its time, so another
    /// row leaves it as it is.
    pub fn of_cues(list: &CueList, whole: &Take, is_dry: bool) -> Self {
        let Recipe { rate, mono, .. } = whole.recipe;
        let entries = list.cues.iter().map(|cue| {
            let mut take = cue.take.clone();
            let moment = (1e3 * (list.start + cue.time)).round() as u64;
            take.preset.take =
                (mix(moment, whole.preset.take.into()) % u64::from(MOST_TAKES)) as u32;
            (take.recipe.rate, take.recipe.mono) = (rate, mono);
            if is_dry {
                take.leave_out_the_room();
            }
            Entry { take, start: whole.recipe.sample_at(cue.time), stem: cue.sound }
        });
        let stem = |sound: &Preset| {
            let (name, category, tags) = (title(sound), sound.category(), sound.tags.clone());
            let mut label = whole.clone();
            (label.preset.name, label.preset.category, label.preset.tags) = (name, category, tags);
            label
        };
        Self { entries: entries.collect(), stems: list.sounds.iter().map(stem).collect() }
    }

    /// What each stem's file has at the end of its name. No two are alike on any system.
    pub fn names(&self) -> Vec<String> {
        let mut taken = HashSet::new();
        let name = |stem: &Take| {
            let name = file_stem(&title(&stem.preset));
            let numbered =
                |number| if number == 1 { name.clone() } else { format!("{name} {number}") };
            (1..).map(numbered).find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
        };
        self.stems.iter().map(name).collect()
    }
}

impl Take {
    /// The label of a mix of the cues in the file at `path`.
    pub fn label_cues(&mut self, path: &std::path::Path) {
        self.preset = Preset::plain();
        self.preset.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        self.preset.category = "FOLYProp".into();
        self.recipe.cues = Some(files::name_of(path));
    }
}
