//! Reading files as people really save them, and writing files whole or not at all.

mod names;
mod read;
mod text;
mod write;

pub use names::{folder_of, is_device, is_forbidden, name_of, unquoted};
pub use read::{MOST_BYTES, read, read_model};
pub use text::{decode, line_at, unfenced};
pub use write::{Existing, cannot_write, write};
