//! What the library knows: the presets on disk, and the question that it is asking.

use super::{
    chooser::Chooser,
    disk::{self, Done, Saving, Want},
    filter::Filter,
};
use crate::{session::Session, worker::Worker};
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
    pub(super) presets: Vec<Preset>,
    pub(super) broken: Vec<Error>,
    pub(super) favourites: BTreeSet<String>,
    pub(super) filter: Filter,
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
            filter: Filter::default(),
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
        self.disk.is_busy()
    }

    pub fn is_asking(&self) -> bool {
        self.dialog.is_some()
    }

    /// Takes in what the disk has done since the last frame. Gives a path that was chosen for another view.
    pub fn update(&mut self, session: &mut Session) -> Option<(Want, PathBuf)> {
        while let Some(result) = self.disk.take(&session.window) {
            match session.checked(result) {
                Some(Done::Listed(listing, favourites)) => {
                    (self.presets, self.favourites) = (listing.presets, favourites);
                    self.broken = listing.broken.into_iter().map(|(_, error)| error).collect();
                }
                Some(Done::Loaded(preset, report)) => {
                    session.load(preset);
                    session.tell(report);
                }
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
                        (chooser.folder, chooser.entries) = (folder.clone(), entries);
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
        let chooser = self.chooser(title, if folder { "Take" } else { "Open" }, String::new());
        self.dialog = Some(Dialog::Open(Chooser { wants_folder: folder, ..chooser }, want));
    }

    /// Loads a preset some places on in the list as it is filtered.
    pub fn step(&mut self, session: &mut Session, by: isize) {
        let shown = self.shown(true);
        let here = shown.iter().position(|&index| is_loaded(&self.presets[index], session));
        let from = here.map_or(if by > 0 { -1 } else { 0 }, |place| place as isize);
        if let Some(place) = (from + by).checked_rem_euclid(shown.len() as isize) {
            self.stepped_to = Some(place as usize);
            self.choose_preset(session, shown[place as usize]);
        }
    }

    pub(super) fn choose_preset(&mut self, session: &mut Session, index: usize) {
        session.load(self.presets[index].clone());
        if self.filter.auditions() {
            session.audition();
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
    ) -> Chooser {
        let folder = self.last_folder.clone();
        self.disk.submit(|_| disk::folder(folder));
        Chooser {
            title,
            verb,
            folder: self.last_folder.clone(),
            entries: Vec::new(),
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

pub(super) fn is_loaded(preset: &Preset, session: &Session) -> bool {
    counterpart(preset, session).is_some_and(|own| own.name == preset.name)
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
