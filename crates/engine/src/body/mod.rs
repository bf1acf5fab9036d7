//! What rings: materials, shapes, meshes and tables. A body knows nothing of what is done to it.
//!
//! Bodies are built off the audio thread and never change afterwards.

mod assembly;
mod dense;
mod field;
mod geometry;
mod lines;
mod material;
mod measured;
pub mod mesh;
mod partial;
mod pool;
mod recent;
mod scaling;
mod shapes;
mod stations;
mod surface;
mod survey;
mod table;
mod thinning;

pub use assembly::{Body, MOST_PARTIALS, Origin, Source};
pub use dense::BANDS as DENSE_BANDS;
pub use field::Fields;
pub use geometry::{Geometry, Shape};
pub use lines::Line;
pub use material::{Loss, Material, T60_DECAY};
pub use partial::Partial;
pub use pool::{GrainPool, MOST_GRAINS};
pub use scaling::{AIR_SPEED, Anchor, CustomMaterial, Properties, Scaling};
pub use shapes::{LAME, MOST_OF_THE_AIR, SHEAR};
pub use stations::{Place, Stations};
pub use surface::Surface;
pub use survey::{USUAL_SPEED, towards_the_listener};
pub use table::{HIGHEST_HZ, MOST_BANDS, MOST_POINTS, MOST_ROWS, Row, SILENT_DB};
