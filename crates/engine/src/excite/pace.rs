//! A hand that does a thing once, or again and again for as long as the key is held.

use super::Countdown;
use crate::{
    model::{AT_REST, Beat, Scene, whole_rate},
    params::{Control, Values},
    powers::powf,
    random::Random,
};
use libm::logf;

/// The fewest and the most times a second, over the travel of Density.
#[derive(Clone, Copy)]
pub struct Rates(pub f32, pub f32);

impl Rates {
    pub fn at(self, values: &Values) -> f32 {
        self.0 * powf(self.1 / self.0, values[Control::Density])
    }

    /// The Density that comes nearest to a `rate`, without being 0.
    pub fn density_for(self, rate: f32) -> f32 {
        const LEAST: f32 = 0.01;
        (logf(rate / self.0) / logf(self.1 / self.0)).clamp(LEAST, 1.0)
    }

    /// The seconds after which a loop may begin, as an event's lead-in. The seam goes just before a stroke.
    pub fn lead_in(self, values: &Values, least: f32, seconds: f32) -> Option<f32> {
        const BEFORE_A_STROKE: f32 = 0.9;
        let rate = whole_rate(self.at(values), seconds);
        (values[Control::Density] > 0.0).then(|| ((least * rate).floor() + BEFORE_A_STROKE) / rate)
    }
}

pub struct Pace {
    rates: Rates,
    countdown: Countdown,
    beat: Beat,
    random: Random,
    has_begun: bool,
}

impl Pace {
    pub fn new(rates: Rates, random: Random) -> Self {
        Self { rates, countdown: Countdown(0.0), beat: Beat::default(), random, has_begun: false }
    }

    /// Whether more may come.
    pub fn goes_on(&self, scene: &Scene) -> bool {
        scene.held && (scene[Control::Density] > 0.0 || !self.has_begun)
    }

    /// Moves on by a block, and gives the strength of any stroke that begins in it. Asymmetry makes them uneven.
    pub fn stroke(&mut self, scene: &Scene) -> Option<f32> {
        const UNSTEADINESS: f32 = 0.45;
        const MOST_LOST: f32 = 0.7;
        const MADE_UP: f32 = 0.5;
        if scene[Control::Speed] < AT_REST || (self.has_begun && !self.goes_on(scene)) {
            return None;
        }
        let (uneven, mut stroke) = (scene[Control::Asymmetry], None);
        let rate = scene.loop_rate(self.rates.at(scene.values));
        self.countdown = self.countdown.run(scene, rate, |_| {
            let lost = MOST_LOST * uneven * self.random.unit() * f32::from(self.has_begun);
            (stroke, self.has_begun) = (Some(1.0 - lost), true);
            self.beat.steer(scene, 1.0 + UNSTEADINESS * uneven * self.random.signed(), MADE_UP)
        });
        stroke
    }
}
