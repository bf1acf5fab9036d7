//! What baseview leaves undone on X11.
//!
//! It begins no drags. It takes drops, but GTK sends them only to the host's outermost window. So the
//! XDND protocol is spoken here.

mod link;
mod source;
mod target;
mod uris;

mod exchange;
mod neighbour;

pub use exchange::Exchange;
pub use neighbour::Neighbour;
