//! Finding, saving and sharing presets.

mod browser;
mod chooser;
mod content;
mod dialog;
mod disk;
mod filter;
mod menu;
mod state;

pub use content::Content;
pub use disk::Want;
pub use state::Library;
