//! A series of blows between the body and the striker, each solved with the force fed back.

use crate::{
    interactor::{Blow, Strike, Texture, Track},
    model::{
        AT_REST, Model, Scene,
        level::{self, Aim, Hit, Level, Pair, Response},
    },
    params::Control,
    powers::powf,
    random::{Random, Stream},
    resonator::BLOCK,
};
use libm::exp2f;

pub struct Hits {
    strike: Option<Strike>,
    /// The unevenness that each blow grinds across.
    track: Track,
    random: Random,
    /// The first sample of this block that has yet to be played.
    played: usize,
}

impl Hits {
    pub fn new(scene: &Scene) -> Self {
        let track = Track::new(Texture::new(scene.random(Stream::StruckSurface)));
        Self { strike: None, track, random: scene.random(Stream::Hits), played: 0 }
    }

    /// The mean square that one at Speed will have in its loudest moment.
    pub fn forecast(scene: &Scene) -> f32 {
        /// A body of the usual size gives this share of its estimate, and a large one more.
        const SHARE: f32 = 0.9;
        const SIZE_EXPONENT: f32 = 0.3;
        /// A striker that outweighs the wall that it meets stays on it, and stills its ring.
        const MET_AT_HZ: f32 = 1000.0;
        const LINGERING: f32 = 1.5;
        const LINGERING_EXPONENT: f32 = -0.3;
        const LEAST_LEFT: f32 = 0.06;
        let pair = Pair::foreseen(scene, 0.0);
        let hit = blow(scene, &pair, scene[Control::Speed]);
        let left =
            powf(1.0 + LINGERING * hit.mass * pair.body.mobility(MET_AT_HZ), LINGERING_EXPONENT);
        SHARE * level(scene, &pair).loudness(&pair, pair.pulse(scene, hit)) / level::MOMENT_SECONDS
            * powf(scene.relative_size(), SIZE_EXPONENT)
            * left.max(LEAST_LEFT)
    }

    /// Lands a hit `delay` seconds into the block, at `strength` times Speed, and up to `scatter`
    /// away from Position. It is lost if the last one is still pressing.
    pub fn hit(
        &mut self,
        scene: &Scene,
        model: &mut Model,
        delay: f32,
        strength: f32,
        scatter: f32,
    ) {
        /// How far a hit may differ at full Variation: in Position, as a share of its speed, and in
        /// octaves of stiffness.
        const POSITION_VARIATION: f32 = 0.04;
        const SPEED_VARIATION: f32 = 0.12;
        const STIFFNESS_VARIATION: f32 = 0.8;
        self.play_to(scene.sample_at(delay), model);
        let random = &mut self.random;
        let on_body = scene[Control::Position]
            + scatter * random.signed()
            + POSITION_VARIATION * random.deviation();
        let on_striker = random.unit();
        let speed = scene[Control::Speed] * strength * (1.0 + SPEED_VARIATION * random.deviation());
        let stiffness = scene.stiffness() * exp2f(STIFFNESS_VARIATION * random.deviation());
        if speed < AT_REST || self.strike.as_ref().is_some_and(Strike::is_pressing) {
            return;
        }
        model.mark_contact(scene, delay, speed * speed_easing(scene), 1.0);
        let mass = scene.reduced_mass(model.resonators.body_properties);
        model.resonators.touch(scene, on_body, on_striker);
        model.set_level(scene, level(scene, &model.pair(scene)));
        let roughness = scene.roughness() * scene[Control::Roughness].sqrt();
        let restitution = restitution(scene);
        let blow = gentled(scene, Blow { mass, speed, stiffness, restitution, roughness });
        self.strike = Some(Strike::new(blow, scene.period));
    }

    /// Plays the rest of the block, and says whether a blow is still under way.
    pub fn finish_block(&mut self, model: &mut Model) -> bool {
        self.play_to(BLOCK, model);
        self.played = 0;
        self.strike.is_some()
    }

    /// Whether a blow is under way, or this block has been begun.
    pub fn is_under_way(&self) -> bool {
        self.strike.is_some() || self.played > 0
    }

    fn play_to(&mut self, sample: usize, model: &mut Model) {
        let Model { resonators, forces, sound, .. } = model;
        let mut span = self.played..sample.max(self.played);
        self.played = span.end;
        while let Some(strike) = self.strike.as_mut().filter(|strike| !strike.is_over())
            && !span.is_empty()
        {
            let steps = strike.steps();
            if !strike.is_clear() {
                let grinding = &mut strike.on(&mut self.track);
                span.start = resonators.couple(grinding, steps, span.clone(), forces, sound);
            } else if forces.push_within(span.clone()) {
                strike.forgo_leaps();
            } else {
                let before = resonators.swing(steps);
                let samples = strike.flight(before.top_speed).min(span.len());
                if samples > 0 {
                    resonators.ring(span.start..span.start + samples, forces, sound);
                    let given = resonators.swing(steps).displacement - before.displacement;
                    strike.leap(&mut self.track, samples, given);
                    span.start += samples;
                }
            }
        }
        resonators.ring(span, forces, sound);
        self.strike.take_if(|strike| strike.is_over());
    }
}

/// A gentle `blow` stays in the skin of things, and crushes none of their unevenness.
fn gentled(scene: &Scene, blow: Blow) -> Blow {
    /// Hertz: a contact lasts as this power of its stiffness.
    const EXPONENT: f32 = -0.4;
    const CRUSHED_AT_FULL_TOUCH: f32 = 0.003;
    let attack = blow.attack();
    Blow {
        stiffness: blow.stiffness * powf(scene.cushioned(attack) / attack, EXPONENT.recip()),
        roughness: blow.roughness * powf(CRUSHED_AT_FULL_TOUCH, scene[Control::Touch]),
        ..blow
    }
}

/// Even a dead contact gives a little back.
fn restitution(scene: &Scene) -> f32 {
    const LEAST: f32 = 0.2;
    const RANGE: f32 = 0.8;
    LEAST + RANGE * scene[Control::Elasticity]
}

/// As [`level::speed_easing`], but a little gentler.
fn speed_easing(scene: &Scene) -> f32 {
    const EXPONENT: f32 = -0.55;
    powf(scene[Control::Speed].max(1.0), EXPONENT)
}

/// The level is set for a hit at 1 m/s, so that slower ones are quieter as they really are.
fn level(scene: &Scene, pair: &Pair) -> Level {
    /// What the default hit measures in pascals squared, and how loud it is to be.
    const USUAL_POWER: f32 = 3.0;
    const LEVEL: f32 = 0.1;
    let aim = Aim {
        level: LEVEL,
        easing: level::give_easing(scene) * level::mass_easing(scene) * speed_easing(scene),
    };
    let pressure = |response: Response| level::usual_pressure(response.power, USUAL_POWER);
    Level::for_hits(scene, pair, blow(scene, pair, 1.0), aim, pressure)
}

fn blow(scene: &Scene, pair: &Pair, speed: f32) -> Hit {
    Hit { mass: scene.reduced_mass(pair.body.properties), speed, longest: f32::INFINITY }
}
