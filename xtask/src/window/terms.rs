//! What is done to a desktop and seen on it, in terms that every system shares.

#[derive(Clone, Copy)]
pub enum Input {
    Point([i32; 2]),
    Press,
    Release,
    /// A digit, a full stop, a space, or `\n` for Return.
    Key(char),
}

/// The editor's window, as the system has it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Child {
    pub id: usize,
    pub size: [u32; 2],
    pub is_shown: bool,
}
