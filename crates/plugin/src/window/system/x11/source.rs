//! Offering a file to whatever window the pointer is over.

use super::{
    link::{Link, VERSION},
    uris,
};
use editor::Landing;
use std::{
    path::PathBuf,
    time::{Duration, Instant},
};
use x11rb::{
    CURRENT_TIME, NONE, connection::Connection, protocol::xproto::*, wrapper::ConnectionExt as _,
};

pub struct Source {
    pub path: PathBuf,
    over: Option<Peer>,
    /// Where the pointer was last said to be.
    place: [i16; 2],
    /// Since when it has waited for an answer to that.
    asked: Option<Instant>,
    is_wanted: bool,
    /// Whether any program has been told the file's name.
    is_known: bool,
    dropped: Option<Instant>,
}

/// A window that takes drops, and the one that its messages go to.
#[derive(Clone, Copy, PartialEq)]
struct Peer {
    window: Window,
    agent: Window,
    version: u32,
}

impl Source {
    pub fn new(link: &Link, path: PathBuf) -> Option<Self> {
        link.connection
            .set_selection_owner(link.agent, link.atoms.XdndSelection, CURRENT_TIME)
            .ok()?;
        let (over, asked, dropped) = <_>::default();
        Some(Self {
            path,
            over,
            place: [i16::MIN; 2],
            asked,
            is_wanted: false,
            is_known: false,
            dropped,
        })
    }

    fn tell(&self, link: &Link, kind: Atom, [a, b, c, d]: [u32; 4]) {
        self.over.map(|peer| link.send(peer.agent, peer.window, kind, [link.agent, a, b, c, d]));
    }

    /// Follows the pointer, and says how the drag ended once it has.
    pub fn follow(&mut self, link: &Link) -> Option<Landing> {
        /// How long another program may take to answer, and to fetch what was dropped.
        const ANSWER: Duration = Duration::from_secs(1);
        const FETCH: Duration = Duration::from_secs(10);
        if let Some(dropped) = self.dropped {
            return (dropped.elapsed() > FETCH).then_some(Landing::Taken);
        }
        if self.asked.is_some_and(|asked| asked.elapsed() < ANSWER) {
            return None;
        }
        let Some(pointer) =
            link.connection.query_pointer(link.root).ok().and_then(|it| it.reply().ok())
        else {
            return Some(self.abandon(link));
        };
        let place = [pointer.root_x, pointer.root_y];
        if place != std::mem::replace(&mut self.place, place) {
            self.arrive(link);
        } else if !pointer.mask.contains(KeyButMask::BUTTON1) {
            if !self.is_wanted {
                return Some(self.abandon(link));
            }
            self.tell(link, link.atoms.XdndDrop, [0, CURRENT_TIME, 0, 0]);
            self.dropped = Some(Instant::now());
        }
        None
    }

    fn arrive(&mut self, link: &Link) {
        let (atoms, peer) = (&link.atoms, peer_at(link, self.place));
        if peer != self.over {
            self.tell(link, atoms.XdndLeave, [0; 4]);
            (self.over, self.is_wanted) = (peer, false);
            self.tell(
                link,
                atoms.XdndEnter,
                [peer.map_or(0, |peer| peer.version) << 24, atoms.URI_LIST, 0, 0],
            );
        }
        let [x, y] = self.place.map(|own| u32::from(own as u16));
        self.tell(link, atoms.XdndPosition, [0, x << 16 | y, CURRENT_TIME, atoms.XdndActionCopy]);
        self.asked = peer.map(|_| Instant::now());
    }

    pub fn abandon(&self, link: &Link) -> Landing {
        if self.dropped.is_some() {
            return Landing::Taken;
        }
        self.tell(link, link.atoms.XdndLeave, [0; 4]);
        Landing::Abandoned
    }

    /// Takes another program's `message`, and says how the drag ended if it has.
    pub fn hear(&mut self, link: &Link, message: &ClientMessageEvent) -> Option<Landing> {
        let [from, flags, ..] = message.data.as_data32();
        self.over.filter(|peer| [peer.window, peer.agent].contains(&from))?;
        if message.type_ == link.atoms.XdndStatus {
            (self.asked, self.is_wanted) = (None, flags & 1 == 1);
        }
        // A program that knows the name may have kept it, whatever it says.
        let landing = if self.is_known { Landing::Taken } else { Landing::Abandoned };
        (message.type_ == link.atoms.XdndFinished).then_some(landing)
    }

    /// Answers a `request` for the file's name.
    pub fn serve(&mut self, link: &Link, request: &SelectionRequestEvent) -> Option<()> {
        let SelectionRequestEvent { requestor, selection, target, time, mut property, .. } =
            *request;
        if target == link.atoms.URI_LIST {
            let list = uris::write(&self.path);
            link.connection
                .change_property8(PropMode::REPLACE, requestor, property, target, list.as_bytes())
                .ok()?;
            self.is_known = true;
        } else if target == link.atoms.TARGETS {
            link.set(requestor, property, AtomEnum::ATOM, &[link.atoms.URI_LIST]);
        } else {
            property = NONE;
        }
        let response_type = SELECTION_NOTIFY_EVENT;
        let answer = SelectionNotifyEvent {
            response_type,
            sequence: 0,
            time,
            requestor,
            selection,
            target,
            property,
        };
        link.connection.send_event(false, requestor, EventMask::NO_EVENT, answer).ok()?;
        link.connection.flush().ok()
    }
}

/// The innermost window at a `place` on the desktop that takes drops, unless that is the editor itself.
fn peer_at(link: &Link, [x, y]: [i16; 2]) -> Option<Peer> {
    let child = |&window: &Window| {
        let found =
            link.connection.translate_coordinates(link.root, window, x, y).ok()?.reply().ok()?;
        Some(found.child).filter(|&child| child != NONE)
    };
    let windows: Vec<_> = std::iter::successors(Some(link.root), child).collect();
    let peer = |&window: &Window| {
        let agent = link.get(window, link.atoms.XdndProxy).unwrap_or(window);
        Some(Peer { window, agent, version: link.get(agent, link.atoms.XdndAware)?.min(VERSION) })
    };
    let found = windows[1..].iter().rev().find_map(peer);
    found.filter(|peer| peer.agent != link.agent && !windows.contains(&link.editor))
}
