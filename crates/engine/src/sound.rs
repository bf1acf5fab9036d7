//! All that a voice plays.

use crate::{
    body::{Body, Surface},
    params::{Control, Gesture, Values},
};
use std::sync::Arc;

/// It is made off the audio thread, and any number of voices can share it.
#[derive(Debug, Clone)]
pub struct Sound {
    pub body: Arc<Body>,
    pub surface: Option<Arc<Surface>>,
    pub gesture: Arc<Gesture>,
    pub values: Values,
}

impl Sound {
    /// Whether both stand on the very same surface, or on none.
    pub fn has_surface_of(&self, other: &Self) -> bool {
        self.surface.as_ref().map(Arc::as_ptr) == other.surface.as_ref().map(Arc::as_ptr)
    }

    /// Changes `values` as its surface does.
    pub fn meet_surface(&self, values: &mut Values) {
        let Some(surface) = &self.surface else { return };
        // It is itself what the body stands on, and it holds no water round the drops.
        (values[Control::Bench], values[Control::Vessel]) = (0.0, 0.0);
        if values.event().kind().on_a_surface.is_met {
            surface.meet(self.body.scaling.material(values[Control::Material]), values);
        }
    }
}
