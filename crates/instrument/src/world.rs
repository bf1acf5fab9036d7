//! What all voices read, and where they write.

use super::{channels::Channels, expression::Sparse};
use engine::params::Values;
use preset::Program;
use std::sync::Arc;

/// Left and right as they are heard directly, and then as the room is sent them.
pub type Bus<'a> = [&'a mut [f32]; 4];

/// What all voices share.
pub struct World {
    pub(super) program: Arc<Program>,
    /// The controls, as learned controllers have moved them.
    pub(super) values: Values,
    /// How far the host moves each knob, for notes that have no modulation of their own.
    pub(super) modulation: Sparse,
    pub(super) channels: Channels,
    /// Counts the changes that can move a note's controls.
    pub(super) revision: u64,
    pub(super) rate: f32,
    /// The length in seconds of the loop that is to be cut from the sound.
    pub(super) looped: Option<f32>,
    /// Whether gestures are set aside, while a new one is performed.
    pub(super) recording: bool,
}
