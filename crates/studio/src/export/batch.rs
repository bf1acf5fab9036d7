//! Many takes, on many cores.

use super::{
    Prop, Section, Spread, Steps, Take, Target,
    finish::Finished,
    metadata::title,
    mix::Mix,
    take::{Sink, Watch},
};
use crate::{
    import::cues::CueList,
    mutation::{Family, Lock, Mutation},
};
use engine::{
    error::{Error, Result, fail},
    params::Control,
};
use files::{Existing, Inputs};
use preset::{MOST_TAKES, library::file_stem};
use rayon::prelude::*;
use std::{
    path::{Path, PathBuf},
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed},
    },
};

#[derive(Debug, Clone)]
pub enum Naming {
    /// A file, to whose name any steps and numbers are added.
    Like(PathBuf),
    /// A folder, and the project or library that the UCS names end with.
    Ucs(PathBuf, String),
}

#[derive(Debug, Clone)]
pub struct Batch {
    /// The first.
    pub take: Take,
    /// Without it there is one take, and no number in its name.
    pub takes: Option<u32>,
    /// Whether to write a loop's start and stop too.
    pub ends: bool,
    pub spreads: Vec<Spread>,
    pub steps: Vec<Steps>,
    /// With it, each take is the neighbour that has its number.
    pub mutation: Option<Mutation>,
    pub is_dry: bool,
    /// Whether each layer, or each sound of the cues, also gets a file.
    pub has_stems: bool,
    /// They are played in place of the take's sound, which then only labels the mix.
    pub cues: Option<Arc<CueList>>,
    pub prop: Option<Prop>,
    pub naming: Naming,
    /// The files that it was made from.
    pub inputs: Inputs,
}

/// One of a batch's files.
pub struct Item {
    pub path: PathBuf,
    /// The files of its stems.
    pub stems: Vec<PathBuf>,
    number: u32,
    /// A value for each of the batch's steps.
    steps: Vec<f32>,
    /// Its place in a prop's set.
    action: usize,
    /// Of a start or a stop that goes with a loop.
    section: Option<Section>,
}

impl Item {
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> + Clone {
        [&self.path].into_iter().chain(&self.stems)
    }
}

impl Batch {
    /// Every file, once it is known that all can be rendered.
    pub fn plan(&self) -> Result<Vec<Item>> {
        if let Naming::Like(path) = &self.naming
            && let Some(format) = files::other_sound_format(path)
        {
            fail!("only WAV is written, not .{format}; name the file .wav, and convert that");
        }
        let (first, count) = (self.take.preset.take, self.takes.unwrap_or(1));
        let actions = self.prop.as_ref().map_or(1, Prop::count);
        self.prop.iter().try_for_each(|_| Prop::check(&self.take.preset))?;
        if self.has_stems && self.take.recipe.input.is_some() {
            fail!("each stem would hold the input; leave out one of them");
        }
        let total = self.steps.iter().fold(count as usize * actions, |total, steps| {
            total.saturating_mul(steps.values.len())
        });
        if total > MOST_TAKES as usize || first + count > MOST_TAKES {
            fail!(Limit: "that is past the limit of 10,000 takes; ask for fewer");
        }
        let targets: Vec<_> = self.targets().collect();
        for (index, target) in targets.iter().enumerate() {
            target.check(&self.take)?;
            if targets[..index].contains(target) {
                fail!("{} is varied twice; give it one range or one list of steps", target.id());
            }
        }
        let combinations = self.steps.iter().fold(vec![Vec::new()], |so_far, steps| {
            let longer = |own: &Vec<f32>| {
                Vec::from_iter(steps.values.iter().map(|&value| [&own[..], &[value]].concat()))
            };
            so_far.iter().flat_map(longer).collect()
        });
        let mut items = Vec::new();
        for (action, steps) in
            (0..actions).flat_map(|action| combinations.iter().map(move |own| (action, own)))
        {
            for number in first..first + count {
                let item = |section| Item {
                    path: PathBuf::new(),
                    stems: Vec::new(),
                    number,
                    steps: steps.clone(),
                    action,
                    section,
                };
                let usual = self.unmutated(&item(None)).recipe.section;
                let has_ends = self.ends && usual == Some(Section::Loop);
                let sections = [Some(Section::Start), None, Some(Section::Stop)];
                for section in sections.into_iter().filter(|section| has_ends || section.is_none())
                {
                    items.push(self.placed(item(section))?);
                }
            }
        }
        Ok(items)
    }

    /// Checks an `item`, and gives it its paths.
    fn placed(&self, mut item: Item) -> Result<Item> {
        let take = self.unmutated(&item);
        take.check()?;
        item.path = self.path_of(&item, &take, None);
        let mix = if self.has_stems { self.mix_of(&take) } else { None };
        let names = mix.map(|mix| mix.names());
        item.stems =
            names.iter().flatten().map(|name| self.path_of(&item, &take, Some(name))).collect();
        item.paths().try_for_each(|path| self.inputs.check(path))?;
        Ok(item)
    }

    fn mix_of(&self, take: &Take) -> Option<Mix> {
        let of_cues = self.cues.as_ref().map(|list| Mix::of_cues(list, take, self.is_dry));
        of_cues.or_else(|| self.has_stems.then(|| Mix::of_layers(take)))
    }

    /// Renders a `take` of it as it is to be delivered. Any scratch file goes in `folder`.
    pub fn finish(&self, take: &Take, folder: &Path, watch: Watch, sink: Sink) -> Result<Finished> {
        match self.mix_of(take) {
            Some(mix) => {
                let levelled = crate::threads::on(0, || take.level(&mix, folder, watch))??;
                levelled.play(None, &|_| watch(1.0), sink)
            }
            None => take.finish(folder, watch, sink),
        }
    }

    /// Writes a `take` of it to the `item`'s files.
    fn write(
        &self,
        take: &Take,
        item: &Item,
        existing: Existing,
        watch: Watch,
    ) -> Result<Finished> {
        const RENDERING: f32 = 0.5;
        let folder = files::folder_of(&item.path);
        if self.prop.is_some() {
            std::fs::create_dir_all(folder).map_err(|error| files::cannot_write(folder, error))?;
        }
        let Some(mix) = self.mix_of(take) else {
            return take.write(&item.path, existing, |sink| take.finish(folder, watch, sink));
        };
        let levelled = take.level(&mix, folder, &|share| watch(RENDERING * share))?;
        let write = |label: &Take, path: &Path, stem: Option<usize>| {
            let (before, all) =
                (stem.map_or(0, |stem| stem + 1) as f32, item.paths().count() as f32);
            let watch = |share: f32| watch(RENDERING + (1.0 - RENDERING) * (before + share) / all);
            label.write(path, existing, |sink| levelled.play(stem, &watch, sink))
        };
        let finished = write(take, &item.path, None)?;
        for (stem, (label, path)) in mix.stems.iter().zip(&item.stems).enumerate() {
            write(label, path, Some(stem))?;
        }
        Ok(finished)
    }

    fn targets(&self) -> impl Iterator<Item = Target> {
        self.spreads
            .iter()
            .map(|spread| spread.target)
            .chain(self.steps.iter().map(|steps| steps.target))
    }

    /// A mutation is measured, which stops if it is no longer `wanted`.
    pub fn take_of(&self, item: &Item, wanted: &dyn Fn() -> bool) -> Result<Take> {
        let mut take = self.unmutated(item);
        if let Some(mut mutation) = self.mutation.clone() {
            // What the batch sets stays as it is set.
            let set = self.targets().filter_map(Target::control);
            let curves = take.recipe.curves.iter().map(|curve| curve.control());
            mutation.locks.0.extend(set.chain(curves).map(Lock::Control));
            // A loop's length is chosen to hold its repeat.
            if take.recipe.section.is_some() {
                mutation.locks.0.push(Lock::Gesture);
            }
            Family::of(&take.preset, wanted)?.mutate(&mut take.preset, &mutation, wanted);
        }
        if self.is_dry || self.prop.is_some() {
            take.leave_out_the_room();
        }
        Ok(take)
    }

    fn unmutated(&self, item: &Item) -> Take {
        let mut take = self.take.clone();
        self.prop.iter().for_each(|prop| prop.act(item.action, &mut take));
        (take.preset.take, take.recipe.section) =
            (item.number, item.section.or(take.recipe.section));
        self.steps
            .iter()
            .zip(&item.steps)
            .for_each(|(steps, &value)| steps.target.set(&mut take, value));
        self.spreads
            .iter()
            .for_each(|spread| spread.apply(&mut take, self.take.preset.values[Control::Seed]));
        take
    }

    fn path_of(&self, item: &Item, take: &Take, stem: Option<&String>) -> PathBuf {
        let mut words: Vec<_> = self
            .steps
            .iter()
            .zip(&item.steps)
            .map(|(steps, &value)| steps.target.label(value))
            .collect();
        words.extend(self.takes.map(|_| format!("{:02}", item.number + 1)));
        match item.section {
            Some(Section::Start) => words.push("start".into()),
            Some(Section::Stop) => words.push("stop".into()),
            _ => {}
        }
        words.extend(stem.cloned());
        let (within, action) =
            self.prop.as_ref().map(|prop| prop.place_of(item.action, &take.preset)).unzip();
        words.splice(..0, action.into_iter().flatten());
        let within = within.unwrap_or_default();
        match &self.naming {
            Naming::Like(path) if words.is_empty() => path.clone(),
            Naming::Like(path) => {
                let mut name = path.file_stem().unwrap_or_default().to_owned();
                name.push(format!("_{}.", words.join("_")));
                name.push(path.extension().unwrap_or("wav".as_ref()));
                path.with_file_name(within.join(name))
            }
            Naming::Ucs(folder, source) => {
                // Only the four blocks may be parted by underscores.
                let block = |text: &str, most: usize| {
                    let text = file_stem(if text.trim().is_empty() { "Knockabout" } else { text })
                        .replace('_', "-");
                    text[..text.floor_char_boundary(most)].trim().to_owned()
                };
                words.insert(0, block(&title(&take.preset), 80));
                let (creator, source) = (block(&take.preset.author, 32), block(source, 32));
                folder.join(within).join(format!(
                    "{}_{}_{creator}_{source}.wav",
                    take.preset.category(),
                    words.join(" ").replace('_', "-")
                ))
            }
        }
    }

    /// For so many `held` of `all` its files.
    fn why_held_back(&self, held: usize, all: usize) -> String {
        let files = if all == 1 { "the file".into() } else { format!("{held} of {all} files") };
        match self.take.recipe.level {
            Some(_) => format!(
                "{files} would clip at that loudness, and so stopped below it, at a peak of 0 dBFS"
            ),
            None => format!(
                "{files} would clip, and so had to be turned down to a peak of 0 dBFS; --bits 32 keeps the level, and --peak sets another"
            ),
        }
    }

    /// Writes the `items` on so many `threads`, or with 0 on all cores. `progress` is told the share
    /// that is done, and says whether to go on. Gives a warning, if there is need of one.
    pub fn run(
        &self,
        items: &[Item],
        existing: Existing,
        threads: usize,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Option<String>> {
        const STEPS: f32 = 1000.0;
        // Every take shares its bodies.
        let batch = Self {
            take: Take { preset: self.take.preset.clone().built(), ..self.take.clone() },
            ..self.clone()
        };
        let (done, written, held_back) =
            (AtomicU64::new(0), AtomicUsize::new(0), AtomicUsize::new(0));
        let (failure, silent, why_silent) = (OnceLock::new(), AtomicUsize::new(0), OnceLock::new());
        let write = |item: &Item| {
            let told = AtomicU64::new(0);
            let watch = |share: f32| {
                let steps = (share * STEPS) as u64;
                let more = steps.saturating_sub(told.fetch_max(steps, Relaxed));
                let share =
                    (done.fetch_add(more, Relaxed) + more) as f32 / STEPS / items.len() as f32;
                if progress(share) && failure.get().is_none() {
                    Ok(())
                } else {
                    Err(Error::cancelled())
                }
            };
            let take = batch.take_of(item, &|| watch(0.0).is_ok());
            let take = watch(0.0).and(take).map_err(|error| drop(failure.set(error)))?;
            let finished = batch
                .write(&take, item, existing, &watch)
                .map_err(|error| drop(failure.set(error)))?;
            held_back.fetch_add(finished.held_back.into(), Relaxed);
            if finished.silent {
                silent.fetch_add(1, Relaxed);
                why_silent.get_or_init(|| take.why_silent());
            }
            written.fetch_add(1, Relaxed);
            let _ = watch(1.0);
            Ok::<(), ()>(())
        };
        let threads =
            if items.len() == 1 && self.cues.is_none() && !self.has_stems { 1 } else { threads };
        let _ = crate::threads::on(threads, || items.iter().par_bridge().try_for_each(write))?;
        match (failure.into_inner(), held_back.into_inner()) {
            (Some(error), _) if items.len() > 1 => {
                fail!("{error} ({} of {} files were written)", written.into_inner(), items.len())
            }
            (Some(error), _) => Err(error),
            (None, held) => {
                let clipping = (held > 0).then(|| self.why_held_back(held, items.len()));
                let silence = why_silent.into_inner().map(|why| match items.len() {
                    1 => format!("the file is silent: {why}"),
                    all => format!("{} of {all} files are silent: {why}", silent.into_inner()),
                });
                Ok(clipping
                    .into_iter()
                    .chain(silence)
                    .reduce(|first, second| first + "; " + &second))
            }
        }
    }
}
