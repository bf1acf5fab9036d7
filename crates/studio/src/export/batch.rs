//! Many takes, on many cores.

use super::{Section, Spread, Steps, Take, Target, metadata::title};
use crate::mutation::{Family, Lock, Mutation};
use engine::{
    error::{Error, Result, fail},
    params::Control,
};
use files::{Existing, Inputs};
use preset::{MOST_TAKES, library::file_stem};
use rayon::prelude::*;
use std::{
    cell::Cell,
    path::PathBuf,
    sync::{
        OnceLock,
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
    pub naming: Naming,
    /// The files that it was made from.
    pub inputs: Inputs,
}

/// One of a batch's files.
pub struct Item {
    pub path: PathBuf,
    number: u32,
    /// A value for each of the batch's steps.
    layer: Vec<f32>,
    section: Option<Section>,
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
        let total = self
            .steps
            .iter()
            .fold(count as usize, |total, steps| total.saturating_mul(steps.values.len()));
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
        let layers = self.steps.iter().fold(vec![Vec::new()], |layers, steps| {
            let longer = |layer: &Vec<f32>| {
                steps
                    .values
                    .iter()
                    .map(|&value| [&layer[..], &[value]].concat())
                    .collect::<Vec<_>>()
            };
            layers.iter().flat_map(longer).collect()
        });
        let sections = match self.take.recipe.section {
            Some(Section::Loop) if self.ends => {
                [Section::Start, Section::Loop, Section::Stop].map(Some).into()
            }
            section => vec![section],
        };
        let mut items = Vec::new();
        for layer in &layers {
            for (number, &section) in (first..first + count)
                .flat_map(|number| sections.iter().map(move |section| (number, section)))
            {
                let mut item = Item { path: PathBuf::new(), number, layer: layer.clone(), section };
                let take = self.unmutated(&item);
                take.check()?;
                item.path = self.path_of(&item, &take);
                self.inputs.check(&item.path)?;
                items.push(item);
            }
        }
        Ok(items)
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
        Ok(take)
    }

    fn unmutated(&self, item: &Item) -> Take {
        let mut take = self.take.clone();
        (take.preset.take, take.recipe.section) = (item.number, item.section);
        self.steps
            .iter()
            .zip(&item.layer)
            .for_each(|(steps, &value)| steps.target.set(&mut take, value));
        self.spreads
            .iter()
            .for_each(|spread| spread.apply(&mut take, self.take.preset.values[Control::Seed]));
        take
    }

    fn path_of(&self, item: &Item, take: &Take) -> PathBuf {
        let mut words: Vec<_> = self
            .steps
            .iter()
            .zip(&item.layer)
            .map(|(steps, &value)| steps.target.label(value))
            .collect();
        words.extend(self.takes.map(|_| format!("{:02}", item.number + 1)));
        match item.section.filter(|_| item.section != self.take.recipe.section) {
            Some(Section::Start) => words.push("start".into()),
            Some(Section::Stop) => words.push("stop".into()),
            _ => {}
        }
        match &self.naming {
            Naming::Like(path) if words.is_empty() => path.clone(),
            Naming::Like(path) => {
                let mut name = path.file_stem().unwrap_or_default().to_owned();
                name.push(format!("_{}.", words.join("_")));
                name.push(path.extension().unwrap_or("wav".as_ref()));
                path.with_file_name(name)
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
                folder.join(format!(
                    "{}_{}_{creator}_{source}.wav",
                    take.preset.category(),
                    words.join(" ")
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
            let told = Cell::new(0);
            let watch = |share: f32| {
                let steps = ((share * STEPS) as u64).max(told.get());
                let more = steps - told.replace(steps);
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
            let finished = take
                .write(&item.path, existing, &watch)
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
        let threads = if items.len() == 1 { 1 } else { threads };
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
