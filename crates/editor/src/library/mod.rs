//! Finding, saving and sharing presets.

mod browser;
mod chooser;
mod content;
mod dialog;
mod disk;
mod filter;
mod list;
mod menu;
mod original;
mod state;
mod thumbnails;

pub use content::Content;
pub use disk::{Purpose, Want};
pub use list::Carried;
pub use state::Library;
