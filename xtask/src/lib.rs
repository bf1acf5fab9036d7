//! What the tasks and the tests share: a host for both formats, measurements of sound, 3D models,
//! and the factory presets.

pub mod factory;
mod host;
pub mod measure;
pub mod models;

pub use host::{
    Clap, Event, Format, Host, Ledger, Opening, Parameter, Playing, Product, Told, Vst3, packed,
};
