//! What the tasks and the tests share: a host for both formats, measurements of sound, and the
//! factory presets.

pub mod factory;
mod host;
#[cfg(feature = "inspect")]
pub mod measure;

pub use host::{Clap, Event, Format, Host, Ledger, Parameter, Playing, Told, Vst3, packed};
