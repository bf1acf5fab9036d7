//! The pressure that a force gives in the body, in the striker and as a click.

use super::{
    estimate::{CRISP_SECONDS, Hit, MOMENT_SECONDS, Pair, Pulse, Response, click_response},
    gain::{Aim, AutoGain, usual_pressure},
};
use crate::{
    body::{AIR_SPEED, Properties},
    model::{forces::Force, scene::Scene, striker::ball_radius},
    params::Control,
    powers::powf,
    resonator::Click,
};
use libm::hypotf;
use std::f32::consts::PI;

/// kg/m³ and Pa·s/m, at 20 °C.
const AIR_DENSITY: f32 = 1.2;
const AIR_IMPEDANCE: f32 = 413.0;

/// A bench answers most about here.
pub const BENCH_HZ: f32 = 500.0;
/// The click is made of what lies about this far below its strongest frequency.
const CLICK_FELT_AT: f32 = 0.5;

/// How an event is heard.
#[derive(Clone, Copy, Default)]
pub struct Level {
    pub auto: AutoGain,
    /// What each radiates, in pascals.
    pub radiation: Force,
    /// Where the click is strongest.
    pub click_hz: f32,
    /// To each N·s of a contact, in pascals.
    pub response: Response,
}

/// The seconds over which each resonator spreads the energy of a pulse.
pub struct RingTimes {
    pub body: f32,
    pub striker: f32,
}

impl Level {
    /// For contacts like `hit`, with the balance that physics gives the body, the striker and the click.
    /// `pressure` is given the estimate for one hit, in pascals at a metre, and gives the event's usual pressure.
    pub fn for_hits(
        scene: &Scene,
        pair: &Pair,
        hit: Hit,
        aim: Aim,
        pressure: impl FnOnce(Response) -> f32,
    ) -> Self {
        /// What is left of the click when the points of a worn contact push every way at once.
        const WORN_CLICK: f32 = 0.15;
        let Pair { body, striker, on_floor } = *pair;
        let pulse = pair.pulse(scene, hit);
        let (mut from_body, mut from_striker) =
            (radiation(body.properties), radiation(striker.properties));
        let clicking = if on_floor {
            from_striker *= close_floor_gain(scene, body.properties);
            Sphere::like_body(body.properties)
        } else {
            Sphere::like_ball(scene, striker.properties)
        };
        let click_hz = click_hz(scene, clicking.radius);
        let mut from_click = clicking.pascals_a_newton() * powf(WORN_CLICK, scene[Control::Wear]);
        let click = pulse(CLICK_FELT_AT * click_hz);
        let mut of_body = body.response(pulse).scaled(from_body);
        let (of_striker, of_click) =
            (striker.response(pulse), click_response(click_hz, click.impulse, click.duration));
        let through = scene[Control::Through];
        if scene.surface.is_none() {
            from_striker *= powf(faint_beside(of_striker.scaled(from_striker), of_body), through);
        }
        from_click *= powf(faint_beside(of_click.scaled(from_click), of_body), through);
        let others = [of_striker.scaled(from_striker), of_click.scaled(from_click)];
        let beside = if scene.surface.is_some() { others[1] } else { others[0] + others[1] };
        let raised = powf(heard_beside(of_body, beside), scene[Control::Presence]);
        (from_body, of_body) = (raised * from_body, of_body.scaled(raised));
        let response = of_body + others[0] + others[1];
        let ringing = scene.surface.map_or(0.0, |_| ringing_on(others[0]));
        Self {
            auto: AutoGain::new(
                scene,
                pressure(Response { power: response.power + ringing, ..response }),
                aim,
            ),
            radiation: Force { body: from_body, striker: from_striker, click: from_click },
            click_hz,
            response: response.scaled(1.0 / pulse(BENCH_HZ).impulse.max(f32::MIN_POSITIVE)),
        }
    }

    /// For many small contacts, of which this `pulse` is a usual one. Each is heard from close by, so the striker
    /// and the click of a thing of `radius` metres are as loud as the body. A surface is as loud as physics has it.
    pub fn for_pulses(
        scene: &Scene,
        pair: &Pair,
        pulse: Pulse,
        radius: f32,
        aim: Aim,
    ) -> (Self, RingTimes) {
        /// A body that is all but out of hearing stays quiet, as if this much of its lowest band
        /// were heard.
        const LEAST_SHARE: f32 = 0.05;
        const LEAST_POWER: f32 = 1e-20;
        const SHORTEST_RING_SECONDS: f32 = 1e-3;
        /// The gain of the striker and the click at full Through.
        const THROUGH_THE_BODY: f32 = 0.12;
        let (click_hz, duration) = (click_hz(scene, radius), pulse.duration);
        let [crisp, own] =
            [CRISP_SECONDS, duration].map(|duration| click_response(click_hz, 1.0, duration).power);
        let of_click = usual_pressure(own, crisp);
        let [(of_body, body), (of_striker, striker)] = [pair.body, pair.striker].map(|tuned| {
            let [crisp, own] =
                [CRISP_SECONDS, duration].map(|duration| tuned.unit_response(duration));
            let least =
                LEAST_SHARE * tuned.body.bands[0].power / tuned.properties.mass + LEAST_POWER;
            let ring_time = (own.energy / own.power).max(SHORTEST_RING_SECONDS);
            (usual_pressure(own.power + least, crisp.power + least), ring_time)
        });
        let from_body = radiation(pair.body.properties);
        let from_surface = scene.surface.map(|_| {
            radiation(pair.striker.properties) * close_floor_gain(scene, pair.body.properties)
        });
        let surface = Response { power: 1.0, energy: striker }
            .scaled(from_surface.unwrap_or(0.0) * of_striker);
        let pascals = hypotf(from_body * of_body, (surface.power + ringing_on(surface)).sqrt());
        let others = pascals * powf(THROUGH_THE_BODY, scene[Control::Through]);
        let level = Self {
            auto: AutoGain::new(scene, pulse.impulse * pascals, aim),
            radiation: Force {
                body: from_body,
                striker: from_surface.unwrap_or(others / of_striker),
                click: others / of_click,
            },
            click_hz,
            response: Response { power: 1.0, energy: body }.scaled(pascals),
        };
        (level, RingTimes { body, striker })
    }

    /// The pascals that a `pulse` gives, which is given as it is felt at each frequency.
    pub fn answer(&self, pair: &Pair, pulse: impl Fn(f32) -> Pulse + Copy) -> Response {
        let Pulse { impulse, duration } = pulse(CLICK_FELT_AT * self.click_hz);
        pair.body.response(pulse).scaled(self.radiation.body)
            + pair.striker.response(pulse).scaled(self.radiation.striker)
            + click_response(self.click_hz, impulse, duration).scaled(self.radiation.click)
    }

    /// The energy that is heard of such a `pulse` within a moment, as ITU-R BS.1770 weighs it.
    pub fn loudness(&self, pair: &Pair, pulse: impl Fn(f32) -> Pulse + Copy) -> f32 {
        const BASS_HZ: f32 = 45.0;
        const SHELF_HZ: f32 = 1600.0;
        const SHELF: f32 = 0.58;
        let weighed = |hz: f32| {
            let weight =
                (1.0 + SHELF / (1.0 + (SHELF_HZ / hz).powi(2))) / (1.0 + (BASS_HZ / hz).powi(2));
            Pulse { impulse: weight * pulse(hz).impulse, ..pulse(hz) }
        };
        let pair = Pair { body: pair.body.within(MOMENT_SECONDS), ..*pair };
        self.answer(&pair, weighed).scaled(self.auto.gain).energy
    }
}

/// The share of a usual pulse that each sample of a steady sound stands for, such that a resonator that spreads
/// a pulse over `ring_time` seconds answers at about that sound's level.
pub fn steady_coupling(scene: &Scene, ring_time: f32) -> f32 {
    const BANDWIDTH_HZ: f32 = 6000.0;
    scene.period * (BANDWIDTH_HZ / ring_time).sqrt()
}

/// Where the click of a thing of `radius` metres is strongest. Only a growth beyond what the radius
/// already has is left to act, so the smallest things, whose clicks are capped, still darken.
fn click_hz(scene: &Scene, radius: f32) -> f32 {
    Click::hz(radius).min(Click::hz(0.0) / scene.growth())
}

/// The power that a `surface` counts for beyond its own, if it rings on. It is changed under a sound whose Gain has
/// been set, and a steel plate would otherwise be far louder than the rest.
fn ringing_on(surface: Response) -> f32 {
    const USUAL_SECONDS: f32 = 0.006;
    (surface.energy / USUAL_SECONDS - surface.power).max(0.0)
}

/// The gain that keeps some `other` sound faint beside a `body` at full Through.
fn faint_beside(other: Response, body: Response) -> f32 {
    const MOST_ENERGY: f32 = 3e-4;
    (MOST_ENERGY * body.energy / other.energy.max(f32::MIN_POSITIVE)).sqrt().min(1.0)
}

/// The gain at which a `body` is heard beside `others`. Props are drawn so stout that nothing would be heard
/// of a blow but its click.
fn heard_beside(body: Response, others: Response) -> f32 {
    const LEAST_POWER: f32 = 1.0;
    const MOST_GAIN: f32 = 100.0;
    (LEAST_POWER * others.power / body.power.max(f32::MIN_POSITIVE)).sqrt().clamp(1.0, MOST_GAIN)
}

/// A microphone is set near the contact, and hears more of the floor there than of the rest. Under a `body` with a
/// light wall, which would drown a surface, it is set nearer to that.
fn close_floor_gain(scene: &Scene, body: Properties) -> f32 {
    const GAIN: f32 = 1.6;
    /// In kg/m². A body with a heavier wall leaves room for the surface.
    const HEAVY_WALL: f32 = 30.0;
    const NEAREST: f32 = 6.0;
    GAIN * scene.surface.map_or(1.0, |_| (HEAVY_WALL / body.wall).sqrt().clamp(1.0, NEAREST))
}

/// From the root of a wall's energy to the pressure that it radiates.
fn radiation(properties: Properties) -> f32 {
    AIR_IMPEDANCE / (2.0 * PI * properties.wall).sqrt()
}

/// The thing whose sudden acceleration is heard as the click.
struct Sphere {
    /// Metres.
    radius: f32,
    /// kg.
    mass: f32,
}

impl Sphere {
    /// A body that lands moves as much air as a ball that is about as broad as it is.
    fn like_body(Properties { mass, wall, .. }: Properties) -> Self {
        const RADIUS_TO_ROOT_AREA: f32 = 0.3;
        Self { radius: RADIUS_TO_ROOT_AREA * (mass / wall).sqrt(), mass }
    }

    /// The microphone is drawn back to take in a large body, and so hears the ball as if it were
    /// heavier and slower to move.
    fn like_ball(scene: &Scene, ball: Properties) -> Self {
        const NEAREST: f32 = 0.6;
        const FURTHER_A_METRE: f32 = 2.0;
        let mass = ball.mass * (NEAREST + FURTHER_A_METRE * scene[Control::Size]);
        Self { radius: ball_radius(scene.values), mass }
    }

    /// An accelerating sphere is a dipole: it carries half its volume of air along with it.
    fn pascals_a_newton(&self) -> f32 {
        /// A microphone is set near the contact, and hears more of it than of the body's far parts.
        const CLOSE_GAIN: f32 = 3.0;
        /// What is lost off the dipole's axis, and where its response levels out.
        const SPREAD: f32 = 5.0;
        CLOSE_GAIN * AIR_DENSITY * 2.0 * PI * self.radius.powi(3) / self.mass
            * Click::hz(self.radius)
            / (SPREAD * AIR_SPEED)
    }
}
