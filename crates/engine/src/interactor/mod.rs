//! The contact core: the forces that join two bodies. None of them can gain energy of its own.

mod contact;
mod friction;
mod pulses;
mod rider;
mod rolling;
mod strike;
mod texture;
mod track;

pub use contact::{Contact, HuntCrossley, Linear};
pub use friction::{Friction, Grip};
pub use pulses::Pulses;
pub use rider::{PRESSED_STEP_RATE, Rider};
pub use strike::{Blow, Strike};
pub use texture::Texture;
pub use track::Track;

/// m/s².
pub const GRAVITY: f32 = 9.81;

#[cfg(test)]
mod tests;
