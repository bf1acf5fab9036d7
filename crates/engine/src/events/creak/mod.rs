//! A joint that sticks and slips. It gives way each time that it has been strained by one slip's length, so its rate
//! follows Speed, from single ticks to a squeal. That length changes with every spot that comes to bear.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{Countdown, Debris},
    interactor::Pulses,
    model::{
        AT_REST, Force, Model, Noise, Scene, Striker,
        level::{Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
    random::{Random, Stream},
};
use libm::exp2f;

pub const KIND: Kind = Kind {
    mode: Mode::Scrape,
    help: "A hinge or a joint in the body sticks and slips.",
    lasts: true,
    own: controls![Rattle, Sustain, RunUp],
    hints: &[
        (Control::Material, "what creaks"),
        (Control::Hardness, "of the joint"),
        (Control::Mass, "what bears on it"),
        (Control::Size, "of what creaks"),
        (Control::Asymmetry, "wander and jumps"),
        (Control::Speed, "ticks to a squeal"),
        (Control::Roughness, "From a clean note to a rasp"),
        (Control::Load, "Pressure, which makes each slip longer"),
        (Control::Duration, "The time to rest"),
    ],
    striker: |_| Striker::Ball,
    on_a_surface: OnASurface { body: "of what is dragged", is_met: true },
    forecast: |_| USUAL_POWER,
    lead_in: |_, least, _| Some(least),
};

const USUAL_POWER: f32 = 1e-3;
const IMPULSE: f32 = 1e-3;

pub struct Creak {
    to_slip: Countdown,
    slips: Random,
    pulses: Pulses,
    /// How the grip wanders, slowly and quickly, and the octaves to which it has last jumped.
    grip: [Noise; 2],
    jumped: f32,
    to_jump: Countdown,
    jumps: Random,
    /// Where on the joint it bears.
    bearing: Noise,
    ring_time: f32,
}

impl Happening for Creak {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        let [slips, slow, quick, jumps, bearing] =
            std::array::from_fn(|index| scene.random(Stream::Own(index)));
        Self {
            to_slip: Countdown(0.0),
            slips,
            pulses: Pulses::new(scene.period),
            grip: [slow, quick].map(Noise::new),
            jumped: 0.0,
            to_jump: Countdown(1.0),
            jumps,
            bearing: Noise::new(bearing),
            ring_time: 1.0,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        const JOINED: Loss = Loss { factor: 0.025, mounting: 70.0 };
        const CLICK_RADIUS_METRES: f32 = 0.02;
        const AIM: Aim = Aim { level: 0.06, easing: 1.0 };
        const CLICK: f32 = 0.3;
        const BEARINGS_A_SECOND: f32 = 3.0;
        const SCATTER: f32 = 0.06;
        const SWELL_OCTAVES: f32 = 1.3;
        /// How far one wait and one slip differ from the next, when smooth and how much more when rough.
        const JITTER: [f32; 2] = [0.01, 0.3];
        const SHIMMER: [f32; 2] = [0.15, 0.8];
        const SPEED_EXPONENT: f32 = 0.4;
        /// A faster slip is a little sharper.
        const HASTE_EXPONENT: f32 = -0.25;
        const CRAWL_SPEED: f32 = 0.3;
        const MOST_A_SECOND: f32 = 3000.0;
        const LEAST_OVERLAP: f32 = 0.15;
        if scene.changed {
            model.resonators.damp_in_use(scene, JOINED);
            let pulse = Pulse { impulse: IMPULSE, duration: slip_time(scene) };
            self.ring_time =
                model.set_level_for_pulses(scene, pulse, CLICK_RADIUS_METRES, AIM).body;
        }
        let speed = scene[Control::Speed] * scene.speed_left() * scene.run_up();
        if scene.held && speed >= AT_REST {
            let rate = (speed / slip_length(scene) * exp2f(self.wander(scene))).min(MOST_A_SECOND);
            let bearing = self.bearing.advance(BEARINGS_A_SECOND * scene.span());
            model.resonators.touch(scene, scene[Control::Position] + SCATTER * bearing, bearing);
            let usual = exp2f(SWELL_OCTAVES * bearing) * powf(speed, SPEED_EXPONENT)
                / (LEAST_OVERLAP + rate * self.ring_time).sqrt();
            let duration = slip_time(scene) * powf(speed.max(CRAWL_SPEED), HASTE_EXPONENT);
            let rough = scene[Control::Roughness].powi(2);
            let [jitter, shimmer] = [JITTER, SHIMMER].map(|[least, more]| least + more * rough);
            self.to_slip = self.to_slip.run(scene, rate, |delay| {
                let strength = usual * (1.0 + shimmer * self.slips.signed());
                self.pulses.add(delay, IMPULSE * strength, duration);
                model.sound_grains(scene, delay, strength);
                1.0 + jitter * self.slips.signed()
            });
            model.cover.plough(speed.sqrt());
        }
        let slips = self.pulses.block();
        let on_surface = scene.surface.map_or(0.0, |_| 1.0);
        model.forces.add(|sample| {
            let slip = slips[sample];
            Force { body: slip, striker: on_surface * slip, click: CLICK * slip }
        });
        model.ring();
        scene.held || model.resonators.body.is_ringing()
    }
}

impl Creak {
    /// Moves on by a block, and gives the octaves by which the rate is off its mean.
    fn wander(&mut self, scene: &Scene) -> f32 {
        /// How often each takes a new turn in a second, and its octaves at full Asymmetry.
        const GRIP: [(f32, f32); 2] = [(1.7, 1.8), (13.0, 0.25)];
        /// Now and then it goes over to slipping at every other chance, or at two places in turn.
        const JUMPS_A_SECOND: f32 = 3.5;
        const JUMP_OCTAVES: [f32; 5] = [-1.58, -1.0, 0.0, 0.0, 0.58];
        let uneven = scene[Control::Asymmetry];
        if uneven > 0.0 {
            self.to_jump = self.to_jump.run(scene, JUMPS_A_SECOND * uneven, |_| {
                let drawn = (self.jumps.unit() * JUMP_OCTAVES.len() as f32) as usize;
                self.jumped = JUMP_OCTAVES[drawn % JUMP_OCTAVES.len()];
                self.jumps.exponential().max(1.0 / JUMPS_A_SECOND)
            });
        }
        let step = |(noise, (rate, octaves)): (&mut Noise, _)| {
            octaves * noise.advance(rate * scene.span())
        };
        self.jumped + uneven * self.grip.iter_mut().zip(GRIP).map(step).sum::<f32>()
    }
}

/// The metres by which it is strained before it gives way. That is in proportion to the load that holds it.
fn slip_length(scene: &Scene) -> f32 {
    const UNLOADED_METRES: f32 = 5e-4;
    const MORE_AT_FULL_LOAD: f32 = 5e-3;
    const MASS_EXPONENT: f32 = 0.2;
    (UNLOADED_METRES + MORE_AT_FULL_LOAD * scene[Control::Load])
        * powf(scene.relative_mass(), MASS_EXPONENT)
        * scene.growth()
}

fn slip_time(scene: &Scene) -> f32 {
    const USUAL_SECONDS: f32 = 2.5e-4;
    USUAL_SECONDS * scene.softness()
}
