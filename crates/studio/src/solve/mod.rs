//! From triangles to partials, by the finite cell method (Parvizian, Düster and Rank 2007).
//!
//! `form` makes a closed surface with `repair`, `strays` and `wall`, on the axes that `frame` finds. `spans`
//! is what is inside it, and `lumps` parts that on a `grid`, a `cell` at a time. `space` lays cubic splines
//! over those, `element` integrates them, and `dissection`, `factor` and `lanczos` find the lowest modes.
//! `light` and `radiation` make what is kept.

mod block;
mod cell;
mod dissection;
mod element;
mod factor;
mod form;
mod frame;
mod grid;
mod lanczos;
mod light;
mod lumps;
mod problem;
mod radiation;
mod repair;
mod solution;
mod space;
mod spans;
mod strays;
mod triangles;
mod unions;
mod wall;

pub use form::Form;
pub use solution::Solution;
pub use triangles::{Point, Triangles};

#[cfg(test)]
mod tests;
