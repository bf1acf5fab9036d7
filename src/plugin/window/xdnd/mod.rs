//! Dragging files in and out on X11, by the XDND protocol.
//!
//! baseview begins no drags. It takes drops, but GTK sends them only to the host's outermost window.

mod link;
mod source;
mod target;
mod uris;

mod exchange;

pub use exchange::Exchange;
