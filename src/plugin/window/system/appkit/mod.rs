//! What baseview leaves undone on macOS: the keys that go with Cmd, and beginning a drag.

mod view;

mod exchange;
mod neighbour;
mod shortcuts;

pub use exchange::Exchange;
pub use neighbour::Neighbour;
pub use shortcuts::Shortcuts;
pub use view::{check, check_thread};
