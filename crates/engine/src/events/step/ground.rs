//! What is loose under a foot: dust, leaves, snow or gravel. Grains give way while the force on them
//! grows, so each landing is a crunch that swells and thins out (Cook 2002).

use crate::{
    excite::Shower,
    model::{Model, Scene, Tap},
    params::Control,
    powers::powf,
    random::Stream,
};

pub struct Ground {
    shower: Shower,
    /// The weight that has yet to come down, and how fast it is coming, against a whole step's.
    coming: f32,
    pressing: f32,
}

impl Ground {
    pub fn new(scene: &Scene) -> Self {
        Self { shower: Shower::new(scene.random(Stream::Ground)), coming: 0.0, pressing: 0.0 }
    }

    /// The share of a landing that gets through to the body.
    pub fn firmness(scene: &Scene) -> f32 {
        const MOST_CUSHIONING: f32 = 0.85;
        1.0 - MOST_CUSHIONING * looseness(scene).powi(2)
    }

    /// A heel or a toe of that `strength` begins to bear on it.
    pub fn press(&mut self, strength: f32) {
        self.coming += strength;
    }

    /// Plays a block under a walker of this `heaviness`, and says whether it still gives way.
    pub fn play(&mut self, scene: &Scene, model: &mut Model, heaviness: f32) -> bool {
        /// How long the weight takes to come down on a bare floor, and how much longer in deep ground.
        const BARE_SECONDS: f32 = 0.012;
        const MORE_IF_DEEP: f32 = 0.04;
        const STILL: f32 = 2e-3;
        let share = (scene.span() / (BARE_SECONDS + MORE_IF_DEEP * looseness(scene))).min(1.0);
        self.pressing += share * (2.0 * self.coming - self.pressing);
        self.coming -= share * self.coming;
        let gives = self.coming + self.pressing > STILL;
        if gives && looseness(scene) > 0.0 {
            self.crunch(scene, model, heaviness);
        }
        gives
    }

    fn crunch(&mut self, scene: &Scene, model: &mut Model, heaviness: f32) {
        /// Grains a second under a full landing, at no Load and how many times that at full Load.
        const RATE: f32 = 250.0;
        const MOST_TO_FEWEST: f32 = 24.0;
        const ENERGY_EXPONENT: f32 = 1.5;
        const ENERGIES: [f32; 2] = [0.004, 1.0];
        /// Their lowest partials, on a ground of the usual size. Large ones ring lower.
        const HZ: [f32; 2] = [350.0, 2600.0];
        const HZ_EXPONENT: f32 = -0.35;
        const OCTAVES: f32 = 2.8;
        const PARTIALS: usize = 6;
        /// Against the heel's blow.
        const SHARE: f32 = 2.0;
        let speed = scene[Control::Speed];
        let fullest = RATE * powf(MOST_TO_FEWEST, scene[Control::Load]);
        let level = SHARE
            * model.level.auto.usual()
            * looseness(scene).powi(2)
            * heaviness.min(2.0).sqrt()
            * speed;
        let coarseness = scene.relative_size().sqrt();
        self.shower.run(scene, fullest * self.pressing.max(ENERGIES[0]), |delay, random| {
            let size = random.power_law(ENERGY_EXPONENT, ENERGIES).sqrt();
            let hz = random.log_within(HZ) * powf(size, HZ_EXPONENT) / coarseness;
            let amplitude = level * size * self.pressing.sqrt()
                / (fullest * model.crowd.ring_time(hz)).sqrt().max(0.5);
            model
                .crowd
                .tap(scene, Tap { delay, hz, octaves: OCTAVES, partials: PARTIALS, amplitude });
        });
    }
}

/// From 0 on a polished floor to 1 in deep gravel.
fn looseness(scene: &Scene) -> f32 {
    scene[Control::Roughness]
}
