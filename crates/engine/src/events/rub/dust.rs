//! The dust that a scrape wears off stays in the contact. It keeps the two faces apart, so they ring less, and it is
//! ground between them in patches that catch and let go.

use super::hand::Stroke;
use crate::{
    model::{Drift, Force, Hiss, Model, Noise, Scene, level::steady_coupling},
    params::Control,
    powers::powf,
    random::Stream,
};
use libm::exp2f;

pub struct Dust {
    coarse: Hiss,
    fine: Hiss,
    patches: Noise,
    colour: Drift,
}

impl Dust {
    pub fn new(scene: &Scene) -> Self {
        /// The grit, the hand and the tip have those before it.
        const DRIFT: usize = 3;
        let [coarse, fine, patches] = std::array::from_fn(|index| scene.random(Stream::Own(index)));
        let (coarse, fine, patches) = (Hiss::new(coarse), Hiss::new(fine), Noise::new(patches));
        Self { coarse, fine, patches, colour: Drift::new(scene, DRIFT) }
    }

    /// The share of the faces' own blows that gets through it.
    pub fn bareness(scene: &Scene) -> f32 {
        const IN_DEEP_DUST: f32 = 0.12;
        powf(IN_DEEP_DUST, scene[Control::Scuff])
    }

    /// About the mean square that is heard of it at Speed, in a sound whose `usual` pressure has this amplitude.
    pub fn forecast(scene: &Scene, usual: f32) -> f32 {
        /// With what it sets ringing: the body, or that and a surface.
        const HEARD: [f32; 2] = [3.0, 8.0];
        (HEARD[usize::from(scene.surface.is_some())] * usual * level(scene, scene[Control::Speed]))
            .powi(2)
    }

    pub fn is_sounding(&self) -> bool {
        self.coarse.is_sounding() || self.fine.is_sounding()
    }

    /// Plays a block at `speed` m/s.
    pub fn grind(&mut self, scene: &Scene, model: &mut Model, stroke: &Stroke, speed: f32) {
        /// At 1 m/s, for a tool of the usual Mass and Hardness.
        const HZ: f32 = 2200.0;
        const MASS_EXPONENT: f32 = -0.2;
        const SPEED_EXPONENT: f32 = 0.3;
        const FINE_TO_COARSE_HZ: f32 = 3.0;
        const FINE: f32 = 0.35;
        const COLOUR_OCTAVES: f32 = 1.0;
        const COARSER_OCTAVES: f32 = 2.0;
        const USUAL_ROUGHNESS: f32 = 0.4;
        const PATCHES_A_METRE: f32 = 260.0;
        const FEWEST_A_SECOND: f32 = 25.0;
        /// How far they move its level on gravel.
        const PATCH_OCTAVES: f32 = 1.4;
        const ON_THE_BODY: f32 = 2.5;
        /// Under a body that lies on a surface, it is heard mostly through that.
        const BENEATH: (f32, f32, f32) = (0.45, 0.7, 3.0);
        const LEAST_ENERGY: f32 = 1e-12;
        if scene[Control::Scuff] == 0.0 && !self.is_sounding() {
            return;
        }
        let patch =
            self.patches.advance((FEWEST_A_SECOND + PATCHES_A_METRE * speed) * scene.span());
        let level = model.level.auto.usual()
            * level(scene, speed)
            * stroke.grit_firmness()
            * exp2f(PATCH_OCTAVES * scene[Control::Roughness] * patch);
        let hz = HZ
            * powf(scene.relative_mass(), MASS_EXPONENT)
            * powf(speed, SPEED_EXPONENT)
            * exp2f(COLOUR_OCTAVES * self.colour.advance(scene))
            * exp2f(COARSER_OCTAVES * (USUAL_ROUGHNESS - scene[Control::Roughness]))
            / scene.softness();
        let coarse = self.coarse.block(scene, hz, level);
        let fine = self.fine.block(scene, FINE_TO_COARSE_HZ * hz, FINE * level);
        let energy = model.level.response.energy.max(LEAST_ENERGY);
        let coupling = ON_THE_BODY * steady_coupling(scene, energy) / model.level.auto.gain;
        let (direct, body, striker) = scene.surface.map_or((1.0, 1.0, 1.0), |_| BENEATH);
        model.forces.add(|sample| {
            let sound = coarse[sample] + fine[sample];
            model.sound.add(sample, direct * sound, 0.0);
            Force { body: body * coupling * sound, striker: striker * coupling * sound, click: 0.0 }
        });
    }
}

/// Against the sound's usual pressure. Its power follows the length that is ground in a second.
fn level(scene: &Scene, speed: f32) -> f32 {
    const DEEPEST: f32 = 0.25;
    DEEPEST * (1.0 - Dust::bareness(scene)) * speed.sqrt() / scene.pile().powi(2)
}
