//! What a user does with the mouse and the keys.

#[derive(Clone, Copy)]
pub enum Input {
    Point([i32; 2]),
    Press,
    Release,
    /// A digit, a full stop, a space, or `\n` for Return.
    Key(char),
}
