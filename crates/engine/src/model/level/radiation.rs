//! The pressure that a force gives in the body, in the striker and as a click.

use super::{
    estimate::{CRISP_SECONDS, Hit, Pulse, Response, Tuned, click_response, hit_pulse},
    gain::{Aim, AutoGain, usual_pressure},
};
use crate::{
    body::{AIR_SPEED, Matter},
    model::{
        forces::Force,
        resonators::Resonators,
        scene::Scene,
        striker::{Striker, ball_radius},
    },
    params::Control,
    resonator::Click,
};
use libm::powf;
use std::f32::consts::PI;

/// kg/m³ and Pa·s/m, at 20 °C.
const AIR_DENSITY: f32 = 1.2;
const AIR_IMPEDANCE: f32 = 413.0;

/// A bench answers most about here.
pub const BENCH_HZ: f32 = 500.0;

#[derive(Default)]
pub struct Level {
    pub auto: AutoGain,
    /// What each radiates, in pascals.
    radiation: Force,
    /// Where the click is strongest.
    click_hz: f32,
    /// How each N·s of a contact is heard, since the level was set and until the bench takes that up.
    pub heard: Option<Response>,
}

/// The seconds over which each resonator spreads the energy of a pulse.
pub struct RingTimes {
    pub body: f32,
    pub striker: f32,
}

impl Level {
    /// Sets the level for contacts like `hit`, keeping the balance that physics gives the body, the
    /// striker and the click. `pressure` is given the estimate for one hit, and gives the event's
    /// usual pressure.
    pub fn set_for_hits(
        &mut self,
        scene: &Scene,
        resonators: &mut Resonators,
        hit: Hit,
        aim: Aim,
        pressure: impl Fn(Response) -> f32,
    ) {
        /// A microphone is set near the contact, and hears more of the floor there than of the rest.
        const CLOSE_FLOOR_GAIN: f32 = 1.6;
        /// What is left of the click when the points of a worn contact push every way at once.
        const WORN_CLICK: f32 = 0.15;
        /// The click is made of what lies about this far below its strongest frequency.
        const CLICK_FELT_AT: f32 = 0.5;
        let pair @ [body, striker] = Tuned::pair(scene, resonators);
        let pulse = hit_pulse(pair, scene.stiffness(), hit);
        let (mut from_body, mut from_striker) = (radiation(body.matter), radiation(striker.matter));
        let clicking = if resonators.striker() == Striker::Floor {
            from_striker *= CLOSE_FLOOR_GAIN;
            Sphere::like_body(body.matter)
        } else {
            Sphere::like_ball(scene, striker.matter)
        };
        let click_hz = click_hz(scene, clicking.radius);
        let mut from_click = clicking.pascals_a_newton() * powf(WORN_CLICK, scene[Control::Wear]);
        let click = pulse(CLICK_FELT_AT * click_hz);
        let mut of_body = body.response(pulse).scaled(from_body);
        let (of_striker, of_click) =
            (striker.response(pulse), click_response(click_hz, click.impulse, click.duration));
        let through = scene[Control::Through];
        from_striker *= powf(faint_beside(of_striker.scaled(from_striker), of_body), through);
        from_click *= powf(faint_beside(of_click.scaled(from_click), of_body), through);
        let others = [of_striker.scaled(from_striker), of_click.scaled(from_click)];
        let raised = powf(heard_beside(of_body, others[0] + others[1]), scene[Control::Presence]);
        (from_body, of_body) = (raised * from_body, of_body.scaled(raised));
        let whole = of_body + others[0] + others[1];
        self.radiation = Force { body: from_body, striker: from_striker, click: from_click };
        (self.auto, self.click_hz) = (AutoGain::new(scene, pressure(whole), aim), click_hz);
        let impulse = pulse(BENCH_HZ).impulse.max(f32::MIN_POSITIVE);
        self.apply(scene, resonators, whole.scaled(1.0 / impulse));
    }

    /// Gives the `resonators` their gains. The `response` is to 1 N·s of a contact, in pascals.
    fn apply(&mut self, scene: &Scene, resonators: &mut Resonators, response: Response) {
        let (Force { body, striker, click }, gain) = (self.radiation, self.auto.gain);
        resonators.set_gains([gain * body, gain * striker]);
        resonators.tune_click(scene, self.click_hz, gain * click);
        self.heard = Some(response.scaled(gain));
    }

    /// The pascals that 1 N·s gives, if it lasts `duration` seconds.
    pub fn unit_response(&self, scene: &Scene, resonators: &Resonators, duration: f32) -> Response {
        let [body, striker] = Tuned::pair(scene, resonators);
        body.unit_response(duration).scaled(self.radiation.body)
            + striker.unit_response(duration).scaled(self.radiation.striker)
            + click_response(self.click_hz, 1.0, duration).scaled(self.radiation.click)
    }

    /// Sets the level for an event of many small contacts, of which this `pulse` is a usual one. Each is heard
    /// from close by, so the striker and the click of a thing of `radius` metres are as loud as the body.
    pub fn set_for_pulses(
        &mut self,
        scene: &Scene,
        resonators: &mut Resonators,
        Pulse { impulse, duration }: Pulse,
        radius: f32,
        aim: Aim,
    ) -> RingTimes {
        /// A body that is all but out of hearing stays quiet, as if this much of its lowest band
        /// were heard.
        const LEAST_SHARE: f32 = 0.05;
        const LEAST_POWER: f32 = 1e-20;
        const SHORTEST_RING_SECONDS: f32 = 1e-3;
        /// The gain of the striker and the click at full Through.
        const THROUGH_THE_BODY: f32 = 0.12;
        self.click_hz = click_hz(scene, radius);
        let [crisp, own] = [CRISP_SECONDS, duration]
            .map(|duration| click_response(self.click_hz, 1.0, duration).power);
        let of_click = usual_pressure(own, crisp);
        let [(of_body, body), (of_striker, striker)] =
            Tuned::pair(scene, resonators).map(|tuned| {
                let [crisp, own] =
                    [CRISP_SECONDS, duration].map(|duration| tuned.unit_response(duration));
                let least =
                    LEAST_SHARE * tuned.body.bands[0].power / tuned.matter.mass + LEAST_POWER;
                let ring_time = (own.energy / own.power).max(SHORTEST_RING_SECONDS);
                (usual_pressure(own.power + least, crisp.power + least), ring_time)
            });
        let from_body = radiation(resonators.body_matter());
        let pascals = from_body * of_body;
        let others = pascals * powf(THROUGH_THE_BODY, scene[Control::Through]);
        self.radiation =
            Force { body: from_body, striker: others / of_striker, click: others / of_click };
        self.auto = AutoGain::new(scene, impulse * pascals, aim);
        self.apply(scene, resonators, Response { power: 1.0, energy: body }.scaled(pascals));
        RingTimes { body, striker }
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

/// From the root of a wall's energy to the pressure that it radiates.
fn radiation(matter: Matter) -> f32 {
    AIR_IMPEDANCE / (2.0 * PI * matter.wall).sqrt()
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
    fn like_body(Matter { mass, wall, .. }: Matter) -> Self {
        const RADIUS_TO_ROOT_AREA: f32 = 0.3;
        Self { radius: RADIUS_TO_ROOT_AREA * (mass / wall).sqrt(), mass }
    }

    /// The microphone is drawn back to take in a large body, and so hears the ball as if it were
    /// heavier and slower to move.
    fn like_ball(scene: &Scene, ball: Matter) -> Self {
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
