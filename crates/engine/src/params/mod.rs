//! Every parameter, declared once. Host parameters, preset keys, `--set` and the manual's
//! reference all come from here.

mod curve;
mod gesture;
mod groups;
mod home;
mod input;
mod list;
mod mode;
mod spec;
mod text;
mod travel;
mod values;

pub use curve::{Curve, Point, seconds as parse_seconds};
pub use gesture::{Figure, Gesture, MOST_POINTS, Performance, Rhythm};
pub use groups::GROUPS;
pub use home::SMALLEST_FLOOR_METRES;
pub use input::Use;
pub use list::Control;
pub use mode::{Course, Mode};
pub use text::{MATERIALS, SHAPES, capitalised, parse_number, parse_quantity, to_digits};
pub use values::Values;
