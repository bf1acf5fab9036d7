//! Nicks, dents and specks. Each throws the ball or the tip up, and it comes down in a short chatter.

use super::grit::Rubbing;
use crate::{excite::Shower, interactor::Pulses, model::Scene, params::Control, random::Stream};

pub struct Flaws {
    shower: Shower,
}

impl Flaws {
    pub fn new(scene: &Scene) -> Self {
        Self { shower: Shower::under_way(scene.random(Stream::Flaws)) }
    }

    /// Adds those that are met in a block. They have its strength at full Flaws.
    pub fn pass(&mut self, scene: &Scene, rubbing: Rubbing, pulses: &mut Pulses) {
        /// How many a second at 1 m/s.
        const RATE: f32 = 38.0;
        const SPEED_EXPONENT: f32 = 0.6;
        const GAIN: f32 = 0.62;
        /// Their energies follow a power law.
        const EXPONENT: f32 = 1.6;
        const ENERGIES: [f32; 2] = [0.25, 6.0];
        const LANDINGS: usize = 3;
        const FIRST_FLIGHT_SECONDS: [f32; 2] = [0.001, 0.007];
        const RESTITUTION: f32 = 0.6;
        const DURATION_SPREAD: [f32; 2] = [0.5, 3.0];
        let Rubbing { speed, strength, duration } = rubbing;
        if scene[Control::Flaws] == 0.0 || speed == 0.0 {
            return;
        }
        let rate = speed * scene.a_metre(RATE, SPEED_EXPONENT);
        let usual = GAIN * scene[Control::Flaws] * strength * (speed / rate).sqrt();
        self.shower.run(scene, rate, |mut delay, random| {
            let mut impulse = usual * random.power_law(EXPONENT, ENERGIES).sqrt();
            let mut flight = random.log_within(FIRST_FLIGHT_SECONDS);
            let duration = duration * random.log_within(DURATION_SPREAD);
            for _ in 0..LANDINGS {
                pulses.add(delay, impulse, duration);
                (delay, flight, impulse) =
                    (delay + flight, RESTITUTION * flight, RESTITUTION * impulse);
            }
        });
    }
}
