//! The dust that every crack sheds, and every landing after it.

use crate::{excite::Particles, model::Scene, powers::powf, resonator::Block};

pub struct Dust(Particles);

impl Dust {
    /// A larger body leaves coarser dust.
    pub fn new(scene: &Scene) -> Self {
        const SIZE_EXPONENT: f32 = 0.3;
        Self(Particles::new(scene, powf(scene.relative_size(), SIZE_EXPONENT)))
    }

    /// Plays a block of the dust of `pieces` pieces of that `gain`, when the share `left` of it has
    /// yet to fall.
    pub fn play(&mut self, scene: &Scene, pieces: f32, left: f32, gain: f32, out: &mut Block) {
        /// Particles a second, at first, from one piece.
        const RATE: f32 = 500.0;
        const GAIN: f32 = 0.17;
        const FADE_EXPONENT: f32 = 0.6;
        /// Dust is sharp, so its contacts are shorter than those of other particles.
        const CONTACT_TIME: f32 = 0.7;
        let rate = RATE * pieces.sqrt() * left.sqrt();
        let level = GAIN * gain * powf(left, FADE_EXPONENT);
        self.0.play(scene, rate, level, CONTACT_TIME * scene.softness(), out);
    }
}
