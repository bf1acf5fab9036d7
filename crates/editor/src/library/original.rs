//! Whether the sound has been edited since it came from the library.

use crate::{session::Session, worker::Worker};
use engine::params::Control;
use preset::{Kind, Preset};

#[derive(Default)]
pub struct Original {
    worker: Worker<Option<Preset>>,
    /// The name that was looked up, and the library's count of changes then.
    asked: (String, u64),
    preset: Option<Preset>,
    /// With the session's count of changes.
    verdict: Option<(u64, bool)>,
}

impl Original {
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn is_edited(&mut self, session: &Session, presets: &[Preset], changes: u64) -> bool {
        let whole = session.whole();
        if (&self.asked.0, self.asked.1) != (&whole.name, changes) {
            (self.asked, self.preset, self.verdict) = ((whole.name.clone(), changes), None, None);
            let named =
                presets.iter().filter(|own| own.name == whole.name && own.kind != Kind::Surface);
            match named.min_by_key(|own| (own.path != whole.path, own.kind != whole.kind)).cloned()
            {
                Some(listed) => self.worker.replace(move |_| listed.whole().ok()),
                None => self.worker.cancel(),
            }
        }
        if let Some(preset) = self.worker.take(&session.window) {
            (self.preset, self.verdict) = (preset, None);
        }
        self.verdict.take_if(|verdict| verdict.0 != session.changes);
        let differs =
            || (session.changes, self.preset.as_ref().is_some_and(|own| differs(whole, own)));
        self.verdict.get_or_insert_with(differs).1
    }
}

/// The effect's input is set for its track, and so does not count.
fn differs(sound: &Preset, original: &Preset) -> bool {
    let mut reloaded = sound.clone();
    reloaded.load(original.clone());
    reloaded.learned.clone_from(&sound.learned);
    Control::ALL.iter().any(|&own| reloaded.values[own] != sound.values[own])
        || !reloaded.has_program_of(sound)
}
