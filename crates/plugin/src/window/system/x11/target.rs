//! Taking the drops that are sent to the host's window, where that is only a frame round the editor.

use super::{
    link::{Link, VERSION, ancestry},
    uris,
};
use editor::Dragged;
use std::path::PathBuf;
use x11rb::{connection::Connection, protocol::xproto::*};

#[derive(Default)]
pub struct Target {
    /// The host's window that it stands in for.
    frame: Option<Window>,
    visit: Option<Visit>,
}

/// A drag that is over that window.
struct Visit {
    source: Window,
    has_asked: bool,
    paths: Option<Vec<PathBuf>>,
    is_dropped: bool,
}

impl Target {
    /// Stands in for the host's window if it can, and does not already.
    pub fn stand_in(&mut self, link: &Link) -> Option<()> {
        /// With less of it than this, the window has uses of its own for a drop.
        const LEAST_SHARE: f32 = 0.6;
        let atoms = &link.atoms;
        let frame = ancestry(&link.connection, link.editor)
            .skip(1)
            .find(|&window| link.get(window, atoms.WM_STATE).is_some())?;
        let area = |window| {
            let size = link.connection.get_geometry(window).ok()?.reply().ok()?;
            Some(f32::from(size.width) * f32::from(size.height))
        };
        if link.get(frame, atoms.XdndProxy).is_some()
            || area(link.editor)? < LEAST_SHARE * area(frame)?
        {
            return None;
        }
        self.stand_down(link);
        link.set(link.agent, atoms.XdndAware, AtomEnum::ATOM, &[VERSION])?;
        link.set(link.agent, atoms.XdndProxy, AtomEnum::WINDOW, &[link.agent])?;
        link.set(frame, atoms.XdndProxy, AtomEnum::WINDOW, &[link.agent])?;
        self.frame = Some(frame);
        link.connection.flush().ok()
    }

    pub fn stand_down(&mut self, link: &Link) -> Option<()> {
        link.connection.delete_property(self.frame.take()?, link.atoms.XdndProxy).ok()?.check().ok()
    }

    pub fn hear(&mut self, link: &Link, message: &ClientMessageEvent) -> Option<Dragged> {
        let (atoms, frame, [source, _, _, time, _]) =
            (&link.atoms, self.frame?, message.data.as_data32());
        if message.type_ == atoms.XdndEnter {
            self.visit = Some(Visit { source, has_asked: false, paths: None, is_dropped: false });
        }
        let visit = self.visit.as_mut().filter(|visit| visit.source == source)?;
        if message.type_ == atoms.XdndPosition {
            if !std::mem::replace(&mut visit.has_asked, true) {
                let selection = atoms.XdndSelection;
                link.connection
                    .convert_selection(link.agent, selection, atoms.URI_LIST, selection, time)
                    .ok()?;
            }
            let is_wanted = visit.paths.as_ref().is_none_or(|paths| !paths.is_empty());
            let action = if is_wanted { atoms.XdndActionCopy } else { x11rb::NONE };
            link.send(source, source, atoms.XdndStatus, [frame, is_wanted.into(), 0, 0, action]);
        } else if message.type_ == atoms.XdndDrop {
            visit.is_dropped = true;
            return self.finish(link);
        } else if message.type_ == atoms.XdndLeave {
            self.visit = None;
            return Some(Dragged::Left);
        }
        None
    }

    /// Takes the names that it asked for.
    pub fn receive(&mut self, link: &Link, answer: &SelectionNotifyEvent) -> Option<Dragged> {
        /// In words of four bytes.
        const LONGEST: u32 = 1 << 18;
        let list = link.connection.get_property(
            true,
            link.agent,
            answer.property,
            AtomEnum::ANY,
            0,
            LONGEST,
        );
        let paths = list
            .ok()
            .and_then(|list| list.reply().ok())
            .map_or(Vec::new(), |list| uris::read(&list.value));
        self.visit.as_mut()?.paths = Some(paths.clone());
        self.finish(link).or(Some(Dragged::Over(paths)))
    }

    /// Ends a visit that has been dropped, once its names have come.
    fn finish(&mut self, link: &Link) -> Option<Dragged> {
        let Visit { source, paths, .. } =
            self.visit.take_if(|visit| visit.is_dropped && visit.paths.is_some())?;
        link.send(
            source,
            source,
            link.atoms.XdndFinished,
            [self.frame?, 1, link.atoms.XdndActionCopy, 0, 0],
        );
        paths.map(Dragged::Dropped)
    }
}
