//! Every parameter, declared once. Host parameters, preset keys, `--set` and the manual's
//! reference all come from here.

mod causes;
mod curve;
mod gesture;
mod groups;
mod hints;
mod home;
mod input;
mod list;
mod mode;
mod spec;
mod text;
mod travel;
mod values;

pub use causes::{Cause, Causes, Event};
pub use curve::Curve;
pub use gesture::{Figure, Gesture, Lane, MOST_POINTS, Performance, Point, Rhythm, parse_seconds};
pub use groups::GROUPS;
pub use home::{Home, SMALLEST_FLOOR_METRES};
pub use input::Use;
pub use list::Control;
pub use mode::{Course, Mode};
pub use text::{MATERIALS, capitalised, parse_number, parse_quantity, to_digits};
pub use values::Values;
