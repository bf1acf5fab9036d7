//! Recorded grains, which sound at the contacts of any mode (Keller and Berger).

mod mixer;
mod player;

pub use mixer::GrainMixer;
