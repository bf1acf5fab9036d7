//! Gestures: curves that each note plays from its own start, relative to the knobs.

mod figure;
mod lane;
mod performance;
mod rhythm;
mod text;
mod thin;
mod whole;

pub use figure::Figure;
pub use lane::MOST_POINTS;
pub use performance::Performance;
pub use rhythm::Rhythm;
pub use whole::Gesture;

#[cfg(test)]
mod tests;
