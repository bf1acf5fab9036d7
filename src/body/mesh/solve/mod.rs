//! From triangles to partials, by the finite cell method (Parvizian, Düster and Rank 2007).
//!
//! `form` makes a closed surface with `repair` and `wall`, on the axes that `frame` finds. `spans` is
//! what is inside it. `space` lays cubic splines over that, `element` integrates them, and `dissection`,
//! `factor` and `lanczos` find the lowest modes. `light` and `radiation` make what is kept.

mod dissection;
mod element;
mod factor;
mod form;
mod frame;
mod lanczos;
mod light;
mod matrix;
mod problem;
mod radiation;
mod repair;
mod solution;
mod space;
mod spans;
mod triangles;
mod wall;

#[cfg(any(fuzzing, test))]
pub use form::Form;
pub use solution::Solution;
pub use triangles::{Point, Triangles};

#[cfg(test)]
mod tests;
