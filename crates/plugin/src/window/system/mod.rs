//! What baseview leaves undone on each system. Each has a `Neighbour`, which deals with the host's
//! window and the screen, and an `Exchange`, which drags files.

#[cfg(target_os = "macos")]
mod appkit;
#[cfg(windows)]
mod win32;
#[cfg(target_os = "linux")]
mod x11;

#[cfg(target_os = "macos")]
pub use appkit::{Exchange, Neighbour, Shortcuts, Ticker, check, check_thread};
#[cfg(windows)]
pub use win32::{Backstage, Exchange, Neighbour};
#[cfg(target_os = "linux")]
pub use x11::{Exchange, Neighbour};
