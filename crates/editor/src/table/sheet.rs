//! The table that is being edited.

use super::draft::Draft;
use crate::session::Session;
use egui::Id;

/// The draft that both views show, and the way from an edit of it to the sound.
pub struct Sheet {
    pub(super) draft: Draft,
    /// The session's changes and bodies that it is up to date with.
    pub(super) seen: (u64, u64),
}

impl Sheet {
    pub fn refresh(&mut self, session: &Session) {
        if self.seen != (session.changes, session.bodies) {
            let mut selected = vec![false; session.body.rows];
            for index in self
                .draft
                .selected()
                .filter_map(|line| line.index)
                .filter(|_| self.seen.1 == session.bodies)
            {
                selected.get_mut(index).into_iter().for_each(|selected| *selected = true);
            }
            self.draft =
                Draft::new(session.body.clone(), *session.values(), |index| selected[index]);
            self.seen = (session.changes, session.bodies);
        }
    }

    /// Makes `draft` the sound's table, or says why not.
    pub fn commit(&mut self, session: &mut Session, mut draft: Draft, drag: Option<Id>) {
        if session.is_building() || session.checked(draft.finish()).is_none() {
            return;
        }
        session.change(drag, true, |sound| draft.write_to(sound));
        self.draft = Draft::new(session.body.clone(), *session.values(), |index| {
            draft.entries.get(index).is_some_and(|entry| entry.selected)
        });
        self.seen = (session.changes, session.bodies);
    }

    pub fn edit(&mut self, session: &mut Session, edit: impl FnOnce(&mut Draft)) {
        let mut draft = self.draft.clone();
        edit(&mut draft);
        self.commit(session, draft, None);
    }

    pub fn has_selection(&self) -> bool {
        self.draft.selected().next().is_some()
    }
}
