//! Countless tiny asperities: caught by a tip and let go, or crushed under a ball.
//!
//! They lie along the surface, so at a crawl they are heard one by one, and at speed as a hiss
//! with the rare large ones standing out as catches. Ridges are the same, but large and evenly laid.

use super::shower::Countdown;
use super::{
    asperities::{Asperities, MOST_A_SECOND, SLOWEST},
    crackle::Crackle,
    flaws::Flaws,
    hops::Hops,
    particles::Particles,
    points::Points,
    shower::Shower,
};
use crate::{
    interactor::Pulses,
    model::{
        Drift, Model, Scene,
        level::{Level, Pair, Pulse},
    },
    params::Control,
    powers::powf,
    random::{Random, Stream},
};
use libm::{exp2f, hypotf};

/// Faster, each point is met harder as well as sooner (Agarwal and others 2021).
const POINTS_SPEED_EXPONENT: f32 = 0.3;

/// How the grit sounds at 1 m/s.
#[derive(Default)]
pub struct Crunch {
    /// Over a metre the squares of the impulses sum to about this squared.
    pub strength: f32,
    /// The strength at which they would be as loud as the whole sound.
    pub full_strength: f32,
    /// The usual seconds that one asperity lasts.
    pub duration: f32,
}

impl Crunch {
    /// At speed each asperity is sooner passed.
    fn duration_at(&self, scene: &Scene, speed: f32) -> f32 {
        const CRAWL_SPEED: f32 = 0.02;
        const SPEED_EXPONENT: f32 = 0.45;
        self.duration / powf(speed + CRAWL_SPEED, SPEED_EXPONENT) * scene.lingering(speed)
    }

    /// About the mean square that is heard of it at Speed, and of the particles that it sheds.
    pub fn forecast(&self, scene: &Scene, pair: &Pair, level: &Level) -> f32 {
        /// Flaws and hops about double it.
        const ACCIDENTS: f32 = 2.0;
        let (speed, sharp) = (scene[Control::Speed], (1.0 - scene[Control::Wear]).powi(2));
        let (duration, cutoff) = (self.duration_at(scene, speed), cutoff_hz(scene, speed));
        let [asperities, points] = [duration, duration * scene.breadth(speed)].map(|duration| {
            level.loudness(pair, |hz| Pulse {
                impulse: self.strength / hypotf(1.0, cutoff / hz),
                duration,
            })
        });
        let points = points * powf(speed, 2.0 * POINTS_SPEED_EXPONENT);
        let loose = looseness(scene) * level.auto.usual() / scene.lingering(speed);
        speed * (ACCIDENTS * (sharp * asperities + (1.0 - sharp) * points) + loose * loose)
    }
}

/// How the surface is being passed over.
#[derive(Clone, Copy)]
pub struct Rubbing {
    /// m/s.
    pub speed: f32,
    /// Over a metre the squares of the impulses sum to about this squared.
    pub strength: f32,
    /// The seconds that a usual contact lasts.
    pub duration: f32,
}

pub struct Grit {
    crunch: Crunch,
    pulses: Pulses,
    asperities: Asperities,
    ridges: Random,
    to_ridge: Countdown,
    points: Points,
    flaws: Flaws,
    hops: Hops,
    /// How coarse the present stretch is.
    coarseness: Drift,
    crackle: Crackle,
    /// Where recorded grains sound.
    catches: Shower,
    /// What has broken loose.
    particles: Particles,
}

impl Grit {
    pub fn new(scene: &Scene) -> Self {
        /// It starts midway between two ridges.
        const FIRST_RIDGE: Countdown = Countdown(0.5);
        Self {
            crunch: Crunch::default(),
            pulses: Pulses::new(scene.period),
            asperities: Asperities::new(scene),
            ridges: scene.random(Stream::Ridges),
            to_ridge: FIRST_RIDGE,
            points: Points::new(scene),
            flaws: Flaws::new(scene),
            hops: Hops::new(scene),
            coarseness: Drift::new(scene, 0),
            crackle: Crackle::SILENT,
            catches: Shower::new(scene.random(Stream::Catches)),
            particles: Particles::new(scene, 1.0),
        }
    }

    pub fn set(&mut self, crunch: Crunch) {
        self.crunch = crunch;
    }

    /// How firmly the ball or the tip is on the surface, from 0 to 1.
    pub fn footing(&self) -> f32 {
        self.hops.firmness().min(1.0)
    }

    /// A block's forces at `speed` m/s, `firmness` times as hard as usual. They have yet to be filtered and
    /// added. `ridges` is their spacing in metres.
    pub fn crackle(
        &mut self,
        scene: &Scene,
        model: &mut Model,
        speed: f32,
        firmness: f32,
        ridges: Option<f32>,
    ) -> &mut Crackle {
        const COARSENESS_OCTAVES: f32 = 2.5;
        // This takes long and is needed last, so it is begun first.
        self.crackle.tune(cutoff_hz(scene, speed), scene.period);
        let (unhindered, firmness) =
            (firmness * self.crunch.full_strength, firmness * self.hops.firmness());
        scatter_grains(scene, model, &mut self.catches, speed, firmness);
        self.shed_particles(scene, model, speed, firmness);
        let duration = self.crunch.duration_at(scene, speed)
            * exp2f(COARSENESS_OCTAVES * self.coarseness.advance(scene));
        let at = |strength: f32| Rubbing { speed, strength, duration };
        let mut strength = firmness * self.crunch.strength;
        if let Some(spacing) = ridges {
            self.pass_ridges(scene, at(strength), spacing);
            strength *= share_in_contact(spacing);
        }
        self.flaws.pass(scene, at(firmness * self.crunch.full_strength), &mut self.pulses);
        self.hops.pass(scene, at(unhindered), &mut self.pulses);
        // Wear shares the same power among ever more points.
        let sharp = 1.0 - scene[Control::Wear];
        self.asperities.pass(scene, at(strength * sharp), &mut self.pulses);
        self.crackle.impulses = self.pulses.block();
        if sharp < 1.0 {
            let worn = (speed * (1.0 - sharp * sharp)).sqrt() * powf(speed, POINTS_SPEED_EXPONENT);
            let blunt =
                Rubbing { duration: duration * scene.breadth(speed), ..at(strength * worn) };
            self.points.pass(scene, blunt, &mut self.crackle.impulses);
        }
        &mut self.crackle
    }

    fn shed_particles(&mut self, scene: &Scene, model: &mut Model, speed: f32, firmness: f32) {
        /// On gravel at 1 m/s: how many a second, and how loud against the whole sound.
        const RATE: f32 = 900.0;
        const SHARE: f32 = 0.5;
        let loose = looseness(scene);
        let level = SHARE * firmness * model.level.auto.usual() * loose * speed.sqrt();
        let (level, softness) =
            (level / scene.lingering(speed), scene.softness() * scene.lingering(speed));
        self.particles.play(scene, RATE * speed.sqrt() * loose, level, softness, &mut model.sound);
    }

    /// The tip is flicked off each crest, and lands beyond it.
    fn pass_ridges(&mut self, scene: &Scene, rubbing: Rubbing, spacing: f32) {
        /// A ridge against the asperities between two. Ridges further apart grow no larger.
        const GAIN: f32 = 2.6;
        const WIDEST_METRES: f32 = 0.05;
        /// How far they differ at full Asymmetry.
        const HEIGHT_SPREAD: f32 = 0.8;
        const SPACING_SPREAD: f32 = 0.3;
        /// The flick against the landing, and the landing's length against the flick's.
        const FLICK: f32 = -0.5;
        const LANDING_LENGTH: f32 = 1.5;
        /// The flight, as a share of the way to the next ridge.
        const FLIGHT: f32 = 0.3;
        const LONGEST_FLIGHT_SECONDS: f32 = 0.003;
        let Rubbing { speed, strength, duration } = rubbing;
        let asymmetry = scene[Control::Asymmetry];
        let usual = GAIN * strength * spacing.min(WIDEST_METRES).sqrt();
        let rate = (speed / spacing).clamp(SLOWEST, MOST_A_SECOND);
        let flight = (FLIGHT / rate).min(LONGEST_FLIGHT_SECONDS);
        self.to_ridge = self.to_ridge.run(scene, rate, |delay| {
            let impulse = usual * (1.0 + HEIGHT_SPREAD * asymmetry * self.ridges.signed());
            self.pulses.add(delay, FLICK * impulse, duration);
            self.pulses.add(delay + flight, impulse, LANDING_LENGTH * duration);
            1.0 + SPACING_SPREAD * asymmetry * self.ridges.signed()
        });
    }
}

/// Recorded grains, if the body has any, stand for the larger catches.
fn scatter_grains(
    scene: &Scene,
    model: &mut Model,
    catches: &mut Shower,
    speed: f32,
    firmness: f32,
) {
    /// How many a second, and how strong, at 1 m/s.
    const RATE: f32 = 120.0;
    const STRENGTH: f32 = 0.5;
    const SPEED_EXPONENT: f32 = 0.4;
    const FASTEST_SPEED: f32 = 4.0;
    const WEAKEST_ROOT: f32 = 0.2;
    if scene.body.pool.is_none() || speed * firmness <= 0.0 {
        return;
    }
    let strength = STRENGTH * firmness * powf(speed.min(FASTEST_SPEED), SPEED_EXPONENT);
    catches.run(scene, RATE * speed.sqrt(), |delay, random| {
        model.sound_grains(scene, delay, strength * random.between(WEAKEST_ROOT, 1.0).powi(2));
    });
}

/// Over the upper half of Roughness, more and more of the surface is loose.
fn looseness(scene: &Scene) -> f32 {
    (2.0 * scene[Control::Roughness] - 1.0).max(0.0)
}

/// Between close ridges the tip is mostly in the air.
fn share_in_contact(spacing: f32) -> f32 {
    const MOST_IN_AIR: f32 = 0.6;
    const HALF_AS_MUCH_METRES: f32 = 0.05;
    1.0 - MOST_IN_AIR / (1.0 + spacing / HALF_AS_MUCH_METRES)
}

/// The frequency below which the force falls away. Fine asperities passed quickly have least bass.
fn cutoff_hz(scene: &Scene, speed: f32) -> f32 {
    const POLISH_HZ: f32 = 4000.0;
    const GRAVEL_TO_POLISH: f32 = 0.1;
    const CRAWL_SPEED: f32 = 0.05;
    const SPEED_EXPONENT: f32 = 0.3;
    POLISH_HZ
        * powf(GRAVEL_TO_POLISH, scene[Control::Roughness])
        * powf(speed + CRAWL_SPEED, SPEED_EXPONENT)
        / (scene.growth()
            * scene.pile().powi(2)
            * scene.breadth(speed).powi(2)
            * scene.lingering(speed))
}
