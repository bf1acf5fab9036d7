//! Now and then a ball or a tip is thrown clear. Nothing is heard of it in the air. It lands with a
//! knock, bounces a few times, and rides roughly until it has settled.

use super::grit::Rubbing;
use crate::{excite::Shower, interactor::Pulses, model::Scene, params::Control, random::Stream};
use libm::expf;

pub struct Hops {
    shower: Shower,
    /// The seconds that this flight lasts, and that are left of it. Both are 0 on the surface.
    flight: f32,
    left: f32,
    /// How much more roughly than usual it rides.
    unsettled: f32,
}

impl Hops {
    pub fn new(scene: &Scene) -> Self {
        let shower = Shower::under_way(scene.random(Stream::Hops));
        Self { shower, flight: 0.0, left: 0.0, unsettled: 0.0 }
    }

    /// How firmly it meets the surface, against the usual.
    pub fn firmness(&self) -> f32 {
        /// Its edge still grazes the surface.
        const GRAZING: f32 = 0.1;
        if self.flight > 0.0 { GRAZING } else { 1.0 + self.unsettled }
    }

    /// Moves on by a block, and adds any landing.
    pub fn pass(&mut self, scene: &Scene, rubbing: Rubbing, pulses: &mut Pulses) {
        const SETTLING_SECONDS: f32 = 0.05;
        let Rubbing { speed, strength, duration } = rubbing;
        if self.unsettled > 0.0 {
            self.unsettled *= expf(-scene.span() / SETTLING_SECONDS);
        }
        let is_flying = self.flight > 0.0;
        if is_flying {
            self.fly(scene, strength * speed.sqrt(), duration, pulses);
        }
        if scene[Control::Hops] > 0.0 {
            self.ride(scene, speed, is_flying);
        }
    }

    /// What would throw it lies at places on the way. While it `is_flying`, it passes over them.
    fn ride(&mut self, scene: &Scene, speed: f32, is_flying: bool) {
        /// How many a second at 1 m/s.
        const RATE: f32 = 16.0;
        const SPEED_EXPONENT: f32 = 0.5;
        const FLIGHT_SECONDS: [f32; 2] = [0.008, 0.06];
        let rate = speed * scene.a_metre(RATE, SPEED_EXPONENT) * scene[Control::Hops].powi(2);
        if rate > 0.0 {
            self.shower.run(scene, rate, |delay, random| {
                let flight = random.log_within(FLIGHT_SECONDS);
                if !is_flying {
                    (self.flight, self.left) = (flight, flight + delay);
                }
            });
        }
    }

    /// It lands as fast as it set off, so both its impulse and its next flight go with this one's length.
    fn fly(&mut self, scene: &Scene, strength: f32, duration: f32, pulses: &mut Pulses) {
        /// A second's flight would land with this many times a second's strength on the surface.
        const GAIN: f32 = 8.0;
        const ROUGHER_A_SECOND: f32 = 15.0;
        const RESTITUTION: f32 = 0.45;
        const SHORTEST_FLIGHT_SECONDS: f32 = 0.004;
        if self.left < scene.span() {
            pulses.add(self.left, GAIN * strength * self.flight, duration);
            self.unsettled = self.unsettled.max(ROUGHER_A_SECOND * self.flight);
            self.flight *= RESTITUTION;
            self.left += self.flight;
        }
        self.left -= scene.span();
        if self.flight < SHORTEST_FLIGHT_SECONDS {
            (self.flight, self.left) = (0.0, 0.0);
        }
    }
}
