//! Dragging a take out of the window. Projects refer to its file, so that lasts, and is never replaced.

use super::form::Form;
use crate::{
    session::Session,
    worker::{Wanted, Worker, spare_cores},
};
use engine::error::{Result, fail};
use files::Existing;
use preset::Preset;
use std::path::{Path, PathBuf};
use studio::mutation::Mutation;

/// How a drag ended.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Landing {
    /// Another program was given the file.
    Taken,
    Abandoned,
    /// The system would not begin it.
    Impossible,
}

#[derive(Default)]
pub struct DragOut {
    worker: Worker<Result<PathBuf>>,
    /// A file that the window has yet to be given.
    ready: Option<PathBuf>,
}

impl DragOut {
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Starts to write the file of this `number` among those that the `form` asks for.
    pub fn begin(&mut self, form: Form, sound: Preset, mutation: Mutation, number: usize) {
        self.worker.replace(move |wanted| write(&form, sound, &mutation, number, wanted));
    }

    /// `is_held` says whether the mouse's button is still down.
    pub fn update(&mut self, session: &mut Session, is_held: bool) {
        match self.worker.take(&session.window).and_then(|result| session.checked(result)) {
            Some(path) if is_held => self.ready = Some(path),
            Some(path) => session
                .tell(format!("It was let go before it was ready. It is in {}.", path.display())),
            None => {}
        }
    }

    pub fn take(&mut self) -> Option<PathBuf> {
        self.ready.take()
    }

    pub fn end(session: &mut Session, path: &Path, landing: Landing) {
        match landing {
            Landing::Taken => {
                session.tell(format!("Its file stays in {}.", files::folder_of(path).display()))
            }
            Landing::Impossible => {
                session.tell(format!("Wrote {}. Drag it from there.", path.display()))
            }
            // No project can refer to it, and one that cannot be removed does no harm.
            Landing::Abandoned => drop(std::fs::remove_file(path)),
        }
    }
}

fn write(
    form: &Form,
    sound: Preset,
    mutation: &Mutation,
    number: usize,
    wanted: &Wanted,
) -> Result<PathBuf> {
    const FOLDER: &str = "Knockabout takes";
    const MOST_ALIKE: u32 = 100_000;
    form.check_folder()?;
    let batch = Form { stems: false, ..form.clone() }.batch(sound, mutation)?;
    let mut items = batch.plan()?;
    let mut item = items.swap_remove(number % items.len());
    let folder = Path::new(files::unquoted(&form.folder)).join(FOLDER);
    std::fs::create_dir_all(&folder).map_err(|error| files::cannot_write(&folder, error))?;
    let stem = item.path.file_stem().unwrap_or_default().to_string_lossy();
    let named = |count| {
        folder.join(if count == 1 { format!("{stem}.wav") } else { format!("{stem} {count}.wav") })
    };
    let Some(path) = (1..MOST_ALIKE).map(named).find(|path| path.symlink_metadata().is_err())
    else {
        fail!("{} is full of takes of this name; choose another folder", folder.display());
    };
    item.path.clone_from(&path);
    batch.run(&[item], Existing::Keep, spare_cores(), &|_| wanted.still())?;
    Ok(path)
}
