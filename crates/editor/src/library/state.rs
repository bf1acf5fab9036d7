//! What the library knows: the presets on disk, and the question that it is asking.

use super::{
    chooser::Chooser,
    disk::{self, Done, Purpose, Saving, Want},
    filter::Filter,
    original::Original,
    thumbnails::Thumbnails,
};
use crate::{
    preview,
    session::{Audition, Session},
    worker::Worker,
};
use engine::error::{Error, Result};
use preset::{Kind, Preset};
use std::{collections::BTreeSet, path::PathBuf};

pub enum Dialog {
    /// The preset as it will be saved, and its tags as they are typed.
    Save(Box<Preset>, String),
    Replace(Box<Saving>),
    Delete(String, PathBuf),
    Open(Chooser, Want),
    /// The text to be written.
    Export(Chooser, String),
}

pub struct Library {
    /// Where the user's presets are kept.
    pub(super) folder: Option<PathBuf>,
    /// Where the file chooser was last.
    pub(super) last_folder: PathBuf,
    pub(super) disk: Worker<Result<Done>>,
    /// Of the user's own it has only the labels.
    pub(super) presets: Vec<Preset>,
    /// Counts the changes to those and to the favourites.
    pub(super) changes: u64,
    pub(super) broken: Vec<Error>,
    pub(super) favourites: BTreeSet<String>,
    /// Of the Find tab, and of the list beside the timeline.
    pub(super) filter: Filter,
    pub(super) sources: Filter,
    pub(super) thumbnails: Thumbnails,
    original: Original,
    /// Whether choosing a preset leaves it unheard.
    pub(super) is_quiet: bool,
    /// Whether a sound that is chosen takes the place of a kit's chosen one, and not of the kit.
    pub replaces: bool,
    /// The preset that was last chosen, while it is on its way from the disk.
    coming: Option<usize>,
    /// The place in the list to bring into view.
    pub(super) stepped_to: Option<usize>,
    pub(super) dialog: Option<Dialog>,
}

impl Library {
    pub fn new(folder: Option<PathBuf>) -> Self {
        let home = directories::BaseDirs::new().map(|folders| folders.home_dir().into());
        let mut library = Self {
            folder,
            last_folder: home.unwrap_or_else(|| ".".into()),
            disk: Worker::default().finishing(),
            presets: Vec::new(),
            broken: Vec::new(),
            favourites: BTreeSet::new(),
            changes: 0,
            filter: Filter::default(),
            sources: Filter::default(),
            thumbnails: Thumbnails::default(),
            original: Original::default(),
            is_quiet: false,
            replaces: false,
            coming: None,
            stepped_to: None,
            dialog: None,
        };
        library.rescan();
        library
    }

    pub fn rescan(&mut self) {
        let folder = self.folder.clone();
        self.disk.submit(move |_| disk::list(folder.as_deref()));
    }

    pub fn presets(&self) -> &[Preset] {
        &self.presets
    }

    pub fn is_busy(&self) -> bool {
        self.disk.is_busy() || self.original.is_busy()
    }

    pub fn is_edited(&mut self, session: &Session) -> bool {
        self.original.is_edited(session, &self.presets, self.changes)
    }

    pub(super) fn refresh(&mut self) {
        for filter in [&mut self.filter, &mut self.sources] {
            filter.update(&self.presets, &self.favourites, self.changes);
        }
    }

    pub fn is_asking(&self) -> bool {
        self.dialog.is_some()
    }

    /// Takes in what the disk has done since the last frame. Gives a path that was chosen for another view.
    pub fn update(&mut self, session: &mut Session) -> Option<(Want, PathBuf)> {
        while let Some(result) = self.disk.take(&session.window) {
            match session.checked(result) {
                Some(Done::Listed(listing, favourites)) => {
                    let both = self.presets.iter().chain(&listing.presets);
                    self.thumbnails.forget(both.filter(|own| own.path.is_some()));
                    (self.presets, self.favourites) = (listing.presets, favourites);
                    (self.changes, self.coming) = (self.changes + 1, None);
                    self.broken = listing.broken.into_iter().map(|(_, error)| error).collect();
                }
                Some(Done::Loaded(preset, report)) => {
                    session.load(preset);
                    session.tell(report);
                }
                Some(Done::Fetched(preset, purpose)) => self.take(session, preset, purpose),
                Some(Done::Rendered(samples)) => session.link.play(samples.into(), preview::RATE),
                Some(Done::Changed(report, label)) => {
                    label.into_iter().for_each(|label| relabel(session, label));
                    session.tell(report);
                    self.rescan();
                }
                Some(Done::Taken(saving)) => self.dialog = Some(Dialog::Replace(saving.into())),
                Some(Done::Folder(folder, entries)) => {
                    if let Some(Dialog::Open(chooser, _) | Dialog::Export(chooser, _)) =
                        &mut self.dialog
                    {
                        chooser.enter(folder.clone(), entries);
                    }
                    self.last_folder = folder;
                }
                Some(Done::Chosen(want, path)) => return Some((want, path)),
                Some(Done::Nothing) | None => {}
            }
        }
        None
    }

    pub fn ask_for(&mut self, title: &'static str, want: Want) {
        let folder = matches!(want, Want::Hits | Want::Destination);
        let chooser = self.chooser(
            title,
            if folder { "Take" } else { "Open" },
            String::new(),
            want.extensions(),
        );
        self.dialog = Some(Dialog::Open(Chooser { wants_folder: folder, ..chooser }, want));
    }

    /// Loads a preset some places on in the list as it is filtered.
    pub fn step(&mut self, session: &mut Session, by: isize) {
        self.refresh();
        let shown = Vec::from_iter(self.filter.presets());
        let coming = self.coming.filter(|_| self.disk.is_busy());
        let is_here = |index: usize| {
            coming.map_or_else(
                || is_loaded(&self.presets[index], session, self.replaces),
                |own| own == index,
            )
        };
        let here = shown.iter().position(|own| is_here(own.1));
        let from = here.map_or(if by > 0 { -1 } else { 0 }, |place| place as isize);
        if let Some(place) = (from + by).checked_rem_euclid(shown.len() as isize) {
            let (row, index) = shown[place as usize];
            self.stepped_to = Some(row);
            self.fetch(session, index, Purpose::Load);
        }
    }

    /// Puts the preset at this `index` to use, as soon as all of it has been read.
    pub fn fetch(&mut self, session: &mut Session, index: usize, purpose: Purpose) {
        match self.presets.get(index).cloned() {
            Some(listed) if listed.path.is_some() => {
                self.coming = Some(index);
                self.disk.submit(move |_| Ok(Done::Fetched(listed.whole()?, purpose)));
            }
            Some(preset) => self.take(session, preset, purpose),
            None => {}
        }
    }

    fn take(&mut self, session: &mut Session, preset: Preset, purpose: Purpose) {
        match purpose {
            Purpose::Surface => return session.stand_on(Some(&preset)),
            Purpose::Layer(after, delay) if !session.is_blank() => {
                session.add_layer(&preset, after, delay)
            }
            Purpose::Load | Purpose::Layer(..) => {
                if preset.kind == Kind::Sound && !self.replaces {
                    session.choose(None);
                }
                session.load(preset);
            }
        }
        if !self.is_quiet {
            session.audition(Audition::Key);
        }
    }

    pub fn open(&mut self, want: Want, path: PathBuf) {
        self.disk.submit(move |_| disk::open(&path, want));
    }

    /// Loads a preset from its text.
    pub fn paste(&mut self, text: String) {
        let load = move || {
            Ok(Done::Loaded(
                text.parse::<Preset>().map_err(|error| error.at("the pasted preset"))?,
                "Pasted a preset.".into(),
            ))
        };
        self.disk.submit(move |_| load());
    }

    pub(super) fn chooser(
        &mut self,
        title: &'static str,
        verb: &'static str,
        name: String,
        extensions: Vec<&'static str>,
    ) -> Chooser {
        let folder = self.last_folder.clone();
        self.disk.submit(|_| disk::folder(folder));
        Chooser {
            title,
            verb,
            folder: self.last_folder.clone(),
            entries: Vec::new(),
            extensions,
            name,
            wants_folder: false,
        }
    }
}

/// The sound, the kit or the surface that a preset would take the place of.
fn counterpart<'a>(preset: &Preset, session: &'a Session) -> Option<&'a Preset> {
    match preset.kind {
        Kind::Kit => Some(session.whole()),
        Kind::Surface => session.sound().surface(),
        Kind::Sound | Kind::Material => Some(session.sound()),
    }
}

/// If a sound `replaces` one of a kit's, it is compared with that.
pub(super) fn is_loaded(preset: &Preset, session: &Session, replaces: bool) -> bool {
    let own = if preset.kind == Kind::Sound && !replaces {
        Some(session.whole())
    } else {
        counterpart(preset, session)
    };
    own.is_some_and(|own| own.name == preset.name)
}

/// What has been saved takes the name that it was saved under.
fn relabel(session: &mut Session, label: Preset) {
    let (own, part) =
        (counterpart(&label, session), session.part().filter(|_| label.kind != Kind::Kit));
    if own.is_some_and(|own| {
        (&own.name, &own.family, &own.tags) != (&label.name, &label.family, &label.tags)
    }) {
        session.change_whole(None, true, |whole| {
            let sound = whole.part_mut(part);
            if let Some(own) =
                if label.kind == Kind::Surface { sound.surface_mut() } else { Some(sound) }
            {
                (own.name, own.author, own.tags) = (label.name, label.author, label.tags);
                own.family = label.family;
            }
        });
    }
}
