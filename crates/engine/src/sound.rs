//! All that a voice plays.

use crate::{
    body::Body,
    params::{Gesture, Values},
};
use std::sync::Arc;

/// It is made off the audio thread, and any number of voices can share it.
#[derive(Debug, Clone)]
pub struct Sound {
    pub body: Arc<Body>,
    pub gesture: Arc<Gesture>,
    pub values: Values,
}
