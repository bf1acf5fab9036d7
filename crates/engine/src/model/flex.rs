//! A thin wall that bends by more than its thickness. It stretches, which sharpens every partial in
//! proportion to its energy, and couples them, which carries that energy up into a hiss.

use super::{resonators::Resonators, scene::Scene};
use crate::{
    params::Control,
    random::{Random, Stream},
};
use libm::expf;

pub struct Flex(Random);

impl Flex {
    pub fn new(scene: Option<&Scene>) -> Self {
        Self(scene.map_or(Random::keyed(0), |scene| scene.random(Stream::Cascade)))
    }

    /// Acts for a block on a body that is `shaking` with this amplitude.
    pub fn act(&mut self, scene: &Scene, resonators: &mut Resonators, shaking: f32) {
        const MOST_SHARPENING: f32 = 0.04;
        /// The share of its energy that it passes on in a second, at most.
        const FASTEST_CASCADE: f32 = 70.0;
        const LEAST_CASCADE: f32 = 0.02;
        /// How far up the energy is carried, when barely strained and how much further when fully.
        const REACH_HZ: f32 = 350.0;
        const FURTHER_HZ: f32 = 9000.0;
        let flex = scene[Control::Flex];
        let strain = flex * strain(shaking);
        resonators.stretch(scene, 1.0 + MOST_SHARPENING * strain);
        let rate = FASTEST_CASCADE * flex * strain;
        if rate > LEAST_CASCADE {
            let reach = (REACH_HZ + FURTHER_HZ * strain) / scene.growth();
            resonators.body.scatter(1.0 - expf(-rate * scene.span()), reach, &mut self.0);
        }
    }
}

/// From 0 to 1. It follows the energy of a wall that is `shaking` with this amplitude, until that stiffens.
fn strain(shaking: f32) -> f32 {
    const HALF_STRAINED: f32 = 0.1;
    let energy = (shaking / HALF_STRAINED).powi(2);
    energy / (1.0 + energy)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_gentle_strain_follows_the_square_of_the_amplitude() {
        assert!((super::strain(0.01) / super::strain(0.005) - 4.0).abs() < 0.05);
    }
}
