//! A body of any form, from a 3D model. It is solved once, and keeps all that it needs from then on.

mod path;
mod solid;

pub use path::Mesh;
pub use solid::{MOST_FACES, MOST_VERTICES, Resonance, Solid, Spot, Vector};
