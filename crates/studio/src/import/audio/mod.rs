//! Recordings, read in any common format and mixed to one channel.

mod align;
mod chunks;
mod coded;
mod edits;
mod format;
mod input;
mod layout;
mod pcm;
mod recording;
mod survey;
mod unfinished;
mod wav;

pub use chunks::chunk;
pub use format::is_recording;
pub use input::Input;
pub use recording::Recording;
pub use wav::time_reference;

#[cfg(test)]
mod tests;
