//! Impact: a striker with mass and hardness hits the body.

use super::{AT_REST, Parties, Scene, level};
use crate::{
    chance::{Dice, Purpose},
    controls::Control,
    interactor::{Blow, Strike, Surface, Track},
    resonator::{FRAME, Frame},
};

pub struct Impact {
    hits: Hits,
    dice: Dice,
    /// The next hit's time and strength.
    next: Option<(f64, f32)>,
}

impl Impact {
    pub fn new(scene: &Scene) -> Self {
        Self {
            hits: Hits::new(scene),
            dice: scene.chance.dice(Purpose::Rhythm, 0),
            next: Some((0.0, 1.0)),
        }
    }

    pub fn play(&mut self, scene: &Scene, parties: &mut Parties, out: &mut Frame) -> bool {
        while let Some((time, strength)) = self.next
            && let Some(delay) = scene.delay_to(time)
        {
            self.hits.hit(scene, parties, delay, strength, 0.05 * scene[Control::Asymmetry], out);
            // A glancing blow lands on one edge first, and another follows.
            let graze = scene[Control::Asymmetry].powi(2) * self.dice.between(0.4, 0.8);
            self.next = (time == 0.0 && graze > 0.0)
                .then(|| (self.dice.between(0.004, 0.016).into(), graze));
        }
        self.hits.finish_frame(parties, out) || self.next.is_some()
    }
}

/// A series of blows between the body and the striker, each solved with the force fed back.
pub struct Hits {
    strike: Option<Strike>,
    track: Track,
    dice: Dice,
    /// The first sample of this frame that has yet to be played.
    played: usize,
}

impl Hits {
    pub fn new(scene: &Scene) -> Self {
        let track = Track::new(Surface::new(scene.chance.dice(Purpose::Surface, 1)));
        Self { strike: None, track, dice: scene.chance.dice(Purpose::Blow, 0), played: 0 }
    }

    /// Lands a hit `delay` seconds into the frame, at `strength` times Speed, and up to `scatter`
    /// away from Position. It is lost if the last one is still pressing.
    pub fn hit(
        &mut self,
        scene: &Scene,
        parties: &mut Parties,
        delay: f32,
        strength: f32,
        scatter: f32,
        out: &mut Frame,
    ) {
        /// What the default hit measures in pascals squared, and how loud it is to be.
        const USUAL_POWER: f32 = 3.0;
        const LEVEL: f32 = 0.1;
        self.play_to(scene.sample_at(delay), parties, out);
        let place =
            scene[Control::Position] + scatter * self.dice.signed() + 0.04 * self.dice.stray();
        let on_striker = self.dice.unit();
        let speed = scene[Control::Speed] * strength * (1.0 + 0.12 * self.dice.stray());
        let stiffness = scene.stiffness() * (0.8 * self.dice.stray()).exp2();
        if speed < AT_REST || self.strike.as_ref().is_some_and(Strike::is_pressing) {
            return;
        }
        parties.contact(scene, delay, speed / scene[Control::Speed].max(1.0).powf(0.55), 1.0);
        let mass = parties.moving_mass(scene);
        parties.touch(scene, place, on_striker);
        let level = LEVEL * heft(scene) / scene[Control::Speed].max(1.0).powf(0.55);
        parties.level_contact(scene, mass, 1.0, f32::INFINITY, |heard| {
            level * level::make_up(heard.power, USUAL_POWER)
        });
        let restitution = 0.2 + 0.8 * scene[Control::Elasticity];
        let roughness = scene.roughness() * scene[Control::Roughness].sqrt();
        self.strike = Some(Strike::new(
            Blow { mass, speed, stiffness, restitution, roughness },
            scene.period,
        ));
    }

    /// Plays the rest of the frame, and says whether a blow is still under way.
    pub fn finish_frame(&mut self, parties: &mut Parties, out: &mut Frame) -> bool {
        self.play_to(FRAME, parties, out);
        self.played = 0;
        self.strike.is_some()
    }

    /// Whether a blow is under way, or this frame has been begun.
    pub fn is_under_way(&self) -> bool {
        self.strike.is_some() || self.played > 0
    }

    fn play_to(&mut self, sample: usize, parties: &mut Parties, out: &mut Frame) {
        let span = self.played..sample.max(self.played);
        self.played = span.end;
        match &mut self.strike {
            Some(strike) => {
                let steps = strike.steps;
                parties.join(&mut strike.on(&mut self.track), steps, span, out);
            }
            None => parties.ring(span, out),
        }
        self.strike.take_if(|strike| strike.is_over());
    }
}

/// A heavier thing sounds a little louder, even once the body can take no more from it.
pub fn heft(scene: &Scene) -> f32 {
    (scene[Control::Mass] / 0.02).powf(0.04)
}
