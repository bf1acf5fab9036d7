//! Loose parts. Each is thrown up while the body moves by more than its gap, and strikes as it lands.

use super::{
    crowd::{Crowd, Tap},
    scene::Scene,
};
use crate::{
    params::Control,
    powers::powf,
    random::{Random, Stream},
    resonator::Bank,
};
use libm::log2f;

const PARTS: usize = 6;

#[derive(Clone, Copy, Default)]
struct Part {
    /// The amplitude of the body that lifts it, at full Rattle.
    gap: f32,
    /// Its lowest partial at home.
    hz: f32,
    /// Seconds from the start of this block to its landing, and how hard that is. At rest both are 0.
    flight: f32,
    strength: f32,
}

pub struct Rattle {
    parts: [Part; PARTS],
    random: Random,
}

impl Rattle {
    pub fn new(scene: Option<&Scene>) -> Self {
        const LOOSEST_GAP: f32 = 0.003;
        /// Each part against the one before.
        const GAP_RATIO: f32 = 1.5;
        const HZ: [f32; 2] = [300.0, 1500.0];
        let mut random = scene.map_or(Random::keyed(0), |scene| scene.random(Stream::Rattle));
        let parts = std::array::from_fn(|index| Part {
            gap: LOOSEST_GAP * powf(GAP_RATIO, index as f32),
            hz: random.log_within(HZ),
            ..Part::default()
        });
        Self { parts, random }
    }

    pub fn is_moving(&self) -> bool {
        self.parts.iter().any(|part| part.strength > 0.0)
    }

    /// Plays a block on a body that is `shaking` with this amplitude, in units that are heard as `unit`.
    pub fn play(
        &mut self,
        scene: &Scene,
        body: &mut Bank,
        crowd: &mut Crowd,
        shaking: f32,
        unit: f32,
    ) {
        /// How hard the body throws a part, by where in its swing they meet.
        const THROW: [f32; 2] = [0.1, 1.0];
        const RESTITUTION: f32 = 0.45;
        /// The flight after a throw of one gap. A part soon meets whatever holds it in.
        const FLIGHT_SECONDS: [f32; 2] = [0.005, 0.04];
        const FLIGHT_EXPONENT: f32 = 0.3;
        /// Below this share of its gap it lies still.
        const AT_REST: f32 = 0.1;
        let rattle = scene[Control::Rattle];
        for part in &mut self.parts {
            if part.strength > 0.0 && part.flight >= scene.span() {
                part.flight -= scene.span();
                continue;
            }
            if part.strength > 0.0 {
                part.land(scene, body, crowd, unit, &mut self.random);
            }
            let (gap, mut strength) = (part.gap / rattle, RESTITUTION * part.strength);
            if shaking > gap {
                strength += (shaking - gap) * self.random.within(THROW);
            }
            (part.strength, part.flight) = if strength > AT_REST * gap {
                let height = powf(strength / gap, FLIGHT_EXPONENT) * scene.growth().sqrt();
                let flight = height * self.random.log_within(FLIGHT_SECONDS);
                (strength, (part.flight + flight - scene.span()).max(0.0))
            } else {
                (0.0, 0.0)
            };
        }
    }
}

impl Part {
    /// It rings, and gives back as a sharp blow the energy that it took from the body.
    fn land(
        &self,
        scene: &Scene,
        body: &mut Bank,
        crowd: &mut Crowd,
        unit: f32,
        random: &mut Random,
    ) {
        const GAIN: f32 = 0.7;
        const OCTAVES: f32 = 4.0;
        const PARTIALS: usize = 24;
        const SHARE_OF_ENERGY: f32 = 0.012;
        const REACH_HZ: f32 = 3000.0;
        /// A gentler blow lasts longer, and so reaches less high. These hold for one of this strength.
        const HARD: f32 = 0.05;
        const REACH_EXPONENT: f32 = 0.35;
        let (rattle, growth) = (scene[Control::Rattle], scene.growth());
        let sharpness = powf((self.strength / HARD).min(1.0), REACH_EXPONENT);
        let amplitude = GAIN * rattle * self.strength * unit;
        let hz = self.hz / growth;
        let tap = Tap {
            delay: self.flight,
            hz,
            octaves: OCTAVES + log2f(sharpness).max(1.0 - OCTAVES),
            partials: PARTIALS,
            amplitude,
        };
        crowd.tap_again(scene, tap, &mut Random::keyed(self.hz.to_bits().into()));
        body.scatter(SHARE_OF_ENERGY * rattle, REACH_HZ * sharpness / growth, random);
    }
}
