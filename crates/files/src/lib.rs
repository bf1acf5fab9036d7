//! Reading files as people really save them, and writing files whole or not at all.

mod inputs;
mod names;
mod read;
mod text;
mod write;

pub use inputs::Inputs;
pub use names::{
    extension_of, folder_of, is_device, is_forbidden, name_of, other_sound_format, unquoted,
};
pub use read::{MOST_BYTES, read, read_model};
pub use text::{Text, check_text, decode, decode_as, line_at, unfenced};
pub use write::{Existing, cannot_write, taken, write};
