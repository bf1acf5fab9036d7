//! One thing that bounces, and may then roll or spin to rest.

use super::{landings::Landings, settling};
use crate::{
    body::Loss,
    excite::{Bouncing, Hits, Roller, Timing},
    model::{Model, Scene, Striker},
    params::Control,
};

pub struct Single {
    landings: Landings,
    hits: Hits,
    /// The seconds for which it rolls or spins after its last bounce.
    settling_time: f32,
    roller: Roller,
}

impl Single {
    pub fn new(scene: &Scene) -> Self {
        Self {
            landings: Landings::new(scene),
            hits: Hits::new(scene),
            settling_time: settling_time(scene),
            roller: Roller::new(scene),
        }
    }

    /// When it will come to rest, in seconds.
    pub fn end(&self, scene: &Scene, bouncing: &Bouncing) -> f32 {
        self.landings.end(scene, bouncing) + self.settling_time
    }

    pub fn play(&mut self, scene: &Scene, model: &mut Model, timing: &Timing) -> bool {
        self.land(scene, model, timing);
        if !self.landings.is_at_rest() || self.hits.is_under_way() {
            self.hits.finish_block(model);
            return true;
        }
        let on_floor = model.resonators.kind == Striker::Floor;
        let progress =
            (scene.time as f32 / timing.stretch - self.landings.due()) / self.settling_time;
        if self.settling_time > 0.0 && (progress < 1.0 || self.roller.is_touching()) {
            let left = 1.0 - progress.clamp(0.0, 1.0);
            let motion = if on_floor && !scene.body.is_round() {
                settling::spinning
            } else {
                settling::rolling
            };
            self.roller.play(scene, model, motion(scene, left));
            return true;
        }
        self.hits.finish_block(model);
        // A body that lies on the floor stays choked for as long as it rings.
        on_floor && model.resonators.body.is_ringing()
    }

    /// Lands every hit that falls within this block.
    fn land(&mut self, scene: &Scene, model: &mut Model, timing: &Timing) {
        /// How far from Position it may land at full Asymmetry.
        const SCATTER: f32 = 0.25;
        while !self.landings.is_at_rest()
            && let Some(delay) = scene.delay_to((self.landings.due() * timing.stretch).into())
        {
            if scene.gesture.is_some() && scene[Control::Duration] == 0.0 {
                self.settling_time = settling_time(scene);
            }
            let scatter = SCATTER * self.landings.tumbling(scene);
            self.hits.hit(scene, model, delay, self.landings.strength(), scatter);
            model
                .cover
                .press(self.landings.strength() * scene[Control::Speed], scene[Control::Mass]);
            let landed = self.landings.due();
            self.landings.advance(scene, &timing.bouncing);
            if model.resonators.kind == Striker::Floor {
                let flight = (self.landings.due() - landed) * timing.stretch;
                model.resonators.damp(scene, choking(flight));
            }
        }
    }
}

fn settling_time(scene: &Scene) -> f32 {
    const LONGEST_SECONDS: f32 = 4.0;
    LONGEST_SECONDS * scene[Control::Settle]
}

/// The loss of a body that lands every `flight` seconds. Each landing takes from its ring, so it is
/// choked as the hits close up.
fn choking(flight: f32) -> Loss {
    const ONE_LANDING_A_SECOND: Loss = Loss { factor: 0.00004, mounting: 0.25 };
    const SHORTEST_FLIGHT_SECONDS: f32 = 0.01;
    ONE_LANDING_A_SECOND.times(1.0 / flight.max(SHORTEST_FLIGHT_SECONDS))
}
