//! Each shape's partials from its own equation, for a body whose longest side is 1 m.

mod air;
mod ball;
mod beam;
mod bessel;
mod block;
mod boxed;
mod cavity;
mod disc;
mod eigen;
mod eigenmode;
mod joined;
mod l_membrane;
mod latest;
mod legendre;
mod membrane;
mod plate;
mod shell;
mod turned;

pub use air::MOST as MOST_OF_THE_AIR;
pub use eigenmode::{Eigenmode, LAME, SHEAR};

use super::geometry::{Geometry, Shape};
use eigenmode::{WANTED, keep_lowest};

/// The shape's partials, rising.
pub fn solve(geometry: Geometry) -> Vec<Eigenmode> {
    let [aspect, thickness] = [geometry.aspect, geometry.thickness].map(f64::from);
    let mut modes = match geometry.shape {
        Shape::String => beam::string(),
        Shape::Bar => beam::free(thickness),
        Shape::Cantilever => beam::cantilever(thickness),
        Shape::Membrane => membrane::rectangular(aspect),
        Shape::Drum => membrane::round(),
        Shape::LMembrane => l_membrane::solve(),
        Shape::Plate => plate::free(aspect, thickness),
        Shape::Panel => plate::supported(aspect, thickness),
        Shape::Disc => disc::free(thickness),
        Shape::ClampedDisc => disc::clamped(thickness),
        Shape::Bowl => shell::bowl(thickness),
        Shape::Tube => shell::tube(aspect, thickness),
        Shape::Block => block::solve(aspect, thickness),
        Shape::Cavity => cavity::solve(geometry.squareness.into()),
        Shape::Ball => ball::solve(),
        Shape::Box => boxed::solve(geometry.sides(), geometry.wall(), true),
        Shape::OpenBox => boxed::solve(geometry.sides(), geometry.wall(), false),
        Shape::Can | Shape::Bottle => turned::solve(&geometry.profile(), geometry.wall()),
    };
    modes.extend(air::solve(geometry));
    keep_lowest(&mut modes, WANTED);
    modes
}

#[cfg(test)]
mod tests;
