//! What the tasks and the tests share: a host for both formats, and measurements of sound.

mod host;
pub mod measure;

pub use host::{Clap, Event, Format, Host, Ledger, Parameter, Playing, Told, Vst3, packed};
