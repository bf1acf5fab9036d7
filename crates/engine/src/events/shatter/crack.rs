//! The blow, and the jumps of the crack that follows it.

use crate::{
    body::Loss,
    excite::Shower,
    interactor::{HuntCrossley, Pulses},
    model::{Force, Model, Scene},
    params::Control,
    powers::powf,
    random::Stream,
};

/// The seconds that a crack takes to cross a body with this `loss`. Glass snaps at once. A material
/// that loses more, like wood, tears fibre by fibre.
pub fn tearing_time(loss: Loss) -> f32 {
    const GLASS_SECONDS: f32 = 0.009;
    const GLASS_LOSS_FACTOR: f32 = 0.001;
    const LOSS_EXPONENT: f32 = 0.9;
    const SHORTEST_SECONDS: f32 = 0.008;
    const LONGEST_SECONDS: f32 = 0.14;
    (GLASS_SECONDS * powf(loss.factor / GLASS_LOSS_FACTOR, LOSS_EXPONENT))
        .clamp(SHORTEST_SECONDS, LONGEST_SECONDS)
}

pub struct Crack {
    shower: Shower,
    /// The seconds for which it runs.
    length: f32,
    blow: Pulses,
    jumps: Pulses,
}

impl Crack {
    /// A crack that runs for `length` seconds.
    pub fn new(scene: &Scene, length: f32) -> Self {
        Self {
            shower: Shower::new(scene.random(Stream::Crack)),
            length,
            blow: Pulses::new(scene.period),
            jumps: Pulses::new(scene.period),
        }
    }

    /// Adds a block's forces, of which the largest jump has this `impulse` in N·s, and says whether there is more to come.
    pub fn excite(&mut self, scene: &Scene, model: &mut Model, impulse: f32) -> bool {
        /// The floor takes most of the blow, and the body all of each jump.
        const BLOW_ON_BODY: f32 = 0.6;
        const BLOW_ON_FLOOR: f32 = 0.8;
        const JUMP_ON_FLOOR: f32 = 0.4;
        const CLICK: f32 = 0.4;
        /// A body that bursts into splinters spends little of the blow on the floor.
        const FLOOR_UNDER_SPLINTERS: f32 = 0.25;
        /// A surface takes the weight of the whole body.
        const ON_A_SURFACE: f32 = 1.5;
        if scene.time == 0.0 {
            self.strike(scene, model);
        }
        let runs = self.jump(scene);
        let (blow, jump) = (self.blow.block(), self.jumps.block());
        let plain = powf(FLOOR_UNDER_SPLINTERS, scene[Control::Splinters]);
        let floor = impulse * scene.surface.map_or(plain, |_| ON_A_SURFACE);
        model.forces.add(|sample| Force {
            body: impulse * (BLOW_ON_BODY * blow[sample] + jump[sample]),
            striker: floor * (BLOW_ON_FLOOR * blow[sample] + JUMP_ON_FLOOR * jump[sample]),
            click: impulse * CLICK * (blow[sample] + jump[sample]),
        });
        runs || !self.blow.is_empty() || !self.jumps.is_empty()
    }

    fn strike(&mut self, scene: &Scene, model: &mut Model) {
        /// In N/m^1.5. A body that is giving way cushions the blow, however hard the floor.
        const MOST_STIFFNESS: f32 = 5e7;
        const LONGEST_SECONDS: f32 = 0.012;
        /// A body that gives way slowly takes only this share of the blow at once.
        const BLOW_BEFORE_WAVES: f32 = 0.5;
        const GRAIN_STRENGTH: f32 = 1.5;
        const GRAIN_SPEED_EXPONENT: f32 = 0.5;
        let stiffness = scene.stiffness().min(MOST_STIFFNESS);
        let duration =
            HuntCrossley::duration(stiffness, scene[Control::Mass], 1.0).min(LONGEST_SECONDS);
        let strength = GRAIN_STRENGTH * powf(scene[Control::Speed], GRAIN_SPEED_EXPONENT);
        model.mark_contact(scene, 0.0, strength, 1.0);
        model.cover.press(scene[Control::Speed], scene[Control::Mass]);
        let share = powf(BLOW_BEFORE_WAVES, scene[Control::Waves]);
        self.blow.add(0.0, share * blow_impulse(scene, duration), duration);
    }

    /// The crack runs on in jumps. Most are small, and they weaken towards its end. Says whether it still runs.
    fn jump(&mut self, scene: &Scene) -> bool {
        const MEAN_JUMPS: f32 = 30.0;
        const SKEW: i32 = 3;
        const WEAKENING: f32 = 0.7;
        const SECONDS: [f32; 2] = [6e-5, 2e-4];
        let runs = (scene.time as f32) < self.length;
        if runs {
            self.shower.run(scene, MEAN_JUMPS / self.length, |delay, random| {
                let way = (scene.time as f32 + delay) / self.length;
                let strength = random.unit().powi(SKEW) * (1.0 - WEAKENING * way.min(1.0));
                self.jumps.add(
                    delay,
                    strength.copysign(random.signed()),
                    random.log_within(SECONDS),
                );
            });
        }
        runs
    }
}

/// The impulse of a blow of `duration` seconds, against the largest jump's. A long pulse stirs fewer
/// partials, and needs more impulse to be heard as heavy.
fn blow_impulse(scene: &Scene, duration: f32) -> f32 {
    const MASS_EXPONENT: f32 = 0.25;
    const HEAVIEST: f32 = 3.0;
    const SHORT_SECONDS: f32 = 4e-4;
    const LENGTH_EXPONENT: f32 = 0.9;
    let weight = powf(scene.relative_mass(), MASS_EXPONENT).min(HEAVIEST);
    weight * powf(1.0 + duration / SHORT_SECONDS, LENGTH_EXPONENT)
}
