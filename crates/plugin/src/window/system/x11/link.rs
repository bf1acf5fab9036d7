//! A connection, and a window that is never seen, through which drags are spoken of.

use x11rb::{
    COPY_FROM_PARENT, connection::Connection, protocol::xproto::*, rust_connection::RustConnection,
    wrapper::ConnectionExt as _,
};

pub const VERSION: u32 = 5;

x11rb::atom_manager! {
    pub Atoms: AtomsCookie {
        XdndAware,
        XdndProxy,
        XdndEnter,
        XdndPosition,
        XdndStatus,
        XdndLeave,
        XdndDrop,
        XdndFinished,
        XdndSelection,
        XdndActionCopy,
        TARGETS,
        WM_STATE,
        URI_LIST: b"text/uri-list",
    }
}

pub struct Link {
    pub connection: RustConnection,
    pub atoms: Atoms,
    pub root: Window,
    pub editor: Window,
    pub agent: Window,
}

impl Link {
    pub fn new(editor: Window) -> Option<Self> {
        let (connection, screen) = x11rb::connect(None).ok()?;
        let (root, agent) =
            (connection.setup().roots.get(screen)?.root, connection.generate_id().ok()?);
        let atoms = Atoms::new(&connection).ok()?.reply().ok()?;
        let (class, settings) = (WindowClass::INPUT_ONLY, CreateWindowAux::new());
        connection
            .create_window(0, agent, root, 0, 0, 1, 1, 0, class, COPY_FROM_PARENT, &settings)
            .ok()?;
        Some(Self { connection, atoms, root, editor, agent })
    }

    /// The first number of a window's property.
    pub fn get(&self, window: Window, property: Atom) -> Option<u32> {
        let reply = self.connection.get_property(false, window, property, AtomEnum::ANY, 0, 1);
        reply.ok()?.reply().ok()?.value32()?.next()
    }

    pub fn set(
        &self,
        window: Window,
        property: Atom,
        kind: AtomEnum,
        numbers: &[u32],
    ) -> Option<()> {
        self.connection
            .change_property32(PropMode::REPLACE, window, property, kind, numbers)
            .ok()
            .map(drop)
    }

    /// Sends a message about a `window` to it, or to what stands in for it.
    pub fn send(&self, to: Window, window: Window, kind: Atom, numbers: [u32; 5]) -> Option<()> {
        let message = ClientMessageEvent::new(32, window, kind, numbers);
        self.connection.send_event(false, to, EventMask::NO_EVENT, message).ok()?;
        self.connection.flush().ok()
    }
}

/// A window, and each that it lies in but the desktop.
pub fn ancestry(connection: &RustConnection, window: Window) -> impl Iterator<Item = Window> {
    std::iter::successors(Some(window), |&window| parent_of(connection, window))
}

/// Unless that is the desktop.
pub fn parent_of(connection: &RustConnection, window: Window) -> Option<Window> {
    let tree = connection.query_tree(window).ok()?.reply().ok()?;
    Some(tree.parent).filter(|&parent| parent != tree.root && parent != x11rb::NONE)
}
