//! How loud a hit will be, worked out before it happens.

use crate::{
    body::{Body, Loss, Properties},
    interactor::{HuntCrossley, Pulses},
    model::{damper, resonators::Resonators, scene::Scene, striker::Striker},
};
use libm::hypotf;
use std::ops::Add;

/// The length of a hard, light contact, against which others are measured.
pub const CRISP_SECONDS: f32 = 2e-4;

/// Loudness is taken over this long.
pub const MOMENT_SECONDS: f32 = 0.4;

/// A pulse of force.
#[derive(Clone, Copy)]
pub struct Pulse {
    /// N·s.
    pub impulse: f32,
    /// Seconds.
    pub duration: f32,
}

/// A meeting of body and striker.
#[derive(Clone, Copy)]
pub struct Hit {
    /// kg.
    pub mass: f32,
    /// m/s.
    pub speed: f32,
    /// A contact that would last longer than this many seconds is cut short.
    pub longest: f32,
}

/// The sound of one hit.
#[derive(Debug, Clone, Copy, Default)]
pub struct Response {
    /// Mean square at its start.
    pub power: f32,
    /// Mean square summed over its whole ring, times seconds.
    pub energy: f32,
}

impl Response {
    pub fn scaled(self, gain: f32) -> Self {
        Self { power: self.power * gain * gain, energy: self.energy * gain * gain }
    }
}

impl Add for Response {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { power: self.power + other.power, energy: self.energy + other.energy }
    }
}

/// A body as a voice has it tuned.
#[derive(Clone, Copy)]
pub struct Tuned<'a> {
    pub body: &'a Body,
    pub properties: Properties,
    damping: Loss,
}

/// The body and the striker.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub body: Tuned<'a>,
    pub striker: Tuned<'a>,
    pub on_floor: bool,
}

impl<'a> Pair<'a> {
    pub fn of(scene: &Scene<'a>, resonators: &Resonators) -> Self {
        let properties = [resonators.body_properties, resonators.striker_properties];
        Self::new(scene, resonators.kind, properties, resonators.body_tuning(scene).damping)
    }

    /// Before a note has begun, with a contact that damps the body with this `firmness`.
    pub fn foreseen(scene: &Scene<'a>, firmness: f32) -> Self {
        let (kind, body) = (scene.striker(), scene.body_properties());
        let contact = damper::of_contact(body.loss).times(firmness * damper::share_in_use(scene));
        let striker = kind.properties(scene, 0.0);
        let striker = Properties { loss: striker.loss.plus(damper::on_striker(scene)), ..striker };
        Self::new(scene, kind, [body, striker], damper::on_body(scene).plus(contact))
    }

    /// The seconds over which a moment's loudness spreads a crisp pulse on the body.
    pub fn ring_time(&self) -> f32 {
        let response = self.body.within(MOMENT_SECONDS).unit_response(CRISP_SECONDS);
        response.energy / response.power.max(f32::MIN_POSITIVE)
    }

    fn new(
        scene: &Scene<'a>,
        kind: Striker,
        [body, striker]: [Properties; 2],
        damping: Loss,
    ) -> Self {
        Self {
            body: Tuned { body: scene.body, properties: body, damping },
            striker: Tuned {
                body: kind.body(scene),
                properties: striker,
                damping: Loss::default(),
            },
            on_floor: kind == Striker::Floor,
        }
    }

    /// The pulse of a `hit`, as it is felt at each frequency.
    pub fn pulse(self, scene: &Scene, hit: Hit) -> impl Fn(f32) -> Pulse + Copy + use<'a> {
        /// The impulse against the momentum, for a restitution of 0.7.
        const REBOUND: f32 = 1.7;
        let stiffness = scene.stiffness();
        move |hz| {
            let mass = 1.0 / (1.0 / hit.mass + self.body.mobility(hz) + self.striker.mobility(hz));
            let duration = HuntCrossley::duration(stiffness, mass, hit.speed);
            let share = (hit.longest / duration).min(1.0);
            Pulse {
                impulse: REBOUND * mass * hit.speed * share * share,
                duration: duration * share,
            }
        }
    }
}

impl Tuned<'_> {
    /// As if only about the first so many `seconds` of its ring were heard.
    pub fn within(self, seconds: f32) -> Self {
        Self { damping: self.damping.plus(Loss { factor: 0.0, mounting: 0.5 / seconds }), ..self }
    }

    /// The response to 1 N·s that lasts `duration` seconds.
    pub fn unit_response(&self, duration: f32) -> Response {
        self.response(|_| Pulse { impulse: 1.0, duration })
    }

    /// The response to a pulse, which `pulse` gives as it is felt at each frequency.
    pub fn response(&self, pulse: impl Fn(f32) -> Pulse) -> Response {
        const HIGHEST_COUNTED_HZ: f32 = 60_000.0;
        let mut sum = Response::default();
        for (index, band) in self.body.bands.iter().enumerate() {
            let hz = band.hz * self.properties.transpose;
            if hz > HIGHEST_COUNTED_HZ && index > 0 {
                break;
            }
            let Pulse { impulse, duration } = pulse(hz);
            let power = 0.5 * band.power / self.properties.mass
                * audibility(hz)
                * (impulse * Pulses::reach(hz, duration)).powi(2);
            let decay = band.loss * self.properties.loss.decay(hz) + self.damping.decay(hz);
            sum = sum + Response { power, energy: power / (2.0 * decay) };
        }
        sum
    }

    /// The inverse of the mass that a contact meets at `hz`: partials below it give way freely.
    pub fn mobility(&self, hz: f32) -> f32 {
        const HIGHEST_FELT_HZ: f32 = 20_000.0;
        self.body.count_below(hz.min(HIGHEST_FELT_HZ) / self.properties.transpose)
            / self.properties.mass
    }
}

/// The weight of power at `hz`. What lies outside hearing counts for little, but for enough that it
/// is not turned up without limit.
fn audibility(hz: f32) -> f32 {
    const HIGH_HZ: f32 = 16_000.0;
    const HIGH_STEEPNESS: i32 = 6;
    const LOW_HZ: f32 = 30.0;
    const LEAST: f32 = 0.03;
    (1.0 / (1.0 + (hz / HIGH_HZ).powi(HIGH_STEEPNESS)) / (1.0 + (LOW_HZ / hz).powi(2))).max(LEAST)
}

/// The click of a pulse of `impulse` N·s and `duration` seconds, in a filter of unit gain at `hz`.
pub fn click_response(hz: f32, impulse: f32, duration: f32) -> Response {
    /// The length of the filter's own answer, in cycles.
    const CYCLES: f32 = 0.6;
    /// A pulse's peak against its mean.
    const CREST: f32 = 1.5;
    /// A click is all peak. It counts as a ring of that peak, which is three times a ring's root
    /// mean square.
    const POWER_TO_PEAK: f32 = 0.12;
    const ENERGY_TO_PEAK: f32 = 0.4;
    let length = hypotf(duration, CYCLES / hz);
    let peak = CREST * impulse / length * (CYCLES / hz) / length;
    Response { power: POWER_TO_PEAK * peak * peak, energy: ENERGY_TO_PEAK * peak * peak * length }
}
