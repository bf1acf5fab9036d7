//! What the tasks and the tests share: a CLAP host, and measurements of sound.

mod host;
pub mod measure;
mod offers;

pub use host::{Event, Host, packed};
