//! What baseview leaves undone on macOS: a timer that never stops, the keys that go with Cmd, and beginning a drag.

mod dealloc;
mod view;

mod exchange;
mod neighbour;
mod shortcuts;
mod ticker;

pub use exchange::Exchange;
pub use neighbour::Neighbour;
pub use shortcuts::Shortcuts;
pub use ticker::Ticker;
pub use view::{check, check_thread};
