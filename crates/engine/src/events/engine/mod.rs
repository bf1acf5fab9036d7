//! A combustion engine. Each firing knocks on the block, and then leaves as a pulse of gas down the exhaust pipe
//! (Baldan and others 2015). Valves tick in between.

mod pipe;

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{
        Debris,
        rotor::{self, Rotor, Turn},
    },
    interactor::Pulses,
    model::{
        Drift, Force, Hiss, Model, Scene, Striker, Tap,
        level::{self, Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
    random::{Random, Stream},
};
use libm::expf;
use pipe::Pipe;

pub const KIND: Kind = Kind {
    mode: Mode::Machine,
    help: "Cylinders fire in the body, and blow down an exhaust pipe.",
    lasts: true,
    own: controls![Sustain, Drift, Sag],
    hints: &[
        (Control::Material, "the block"),
        (Control::Hardness, "petrol to diesel"),
        (Control::Mass, "of the flywheel"),
        (Control::Size, "block and pipe"),
        (Control::Asymmetry, "lumpy, misfire"),
        (Control::Speed, "2,400 rpm at 1 m/s"),
        (Control::Roughness, "From a good silencer to an open pipe"),
        (Control::Density, "How loud the valves are"),
        (Control::Load, "Throttle"),
        (Control::Duration, "The time to run down"),
        (Control::Sides, "Cylinders. At 0 there are four"),
    ],
    striker: |_| Striker::Mechanism,
    on_a_surface: OnASurface { body: "of the block", is_met: false },
    forecast: |_| USUAL_POWER,
    lead_in: |values, least, _| Some(least.max(rotor::spin_up(values))),
};

const USUAL_POWER: f32 = 3e-3;

/// The N·s of a firing on the block.
const IMPULSE: f32 = 0.02;

pub struct Engine {
    rotor: Rotor,
    labour: Drift,
    pipe: Pipe,
    /// The gas that leaves the valves, and the blows on the block.
    gas: Pulses,
    knocks: Pulses,
    /// The gas is torn into eddies as it leaves, and air is drawn in all the while.
    eddies: Hiss,
    intake: Hiss,
    /// What is left of the last firing's rush.
    rush: f32,
    random: Random,
    ring_time: f32,
}

impl Happening for Engine {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        Self {
            rotor: Rotor::new(scene),
            labour: Drift::new(scene, 0),
            pipe: Pipe::default(),
            gas: Pulses::new(scene.period),
            knocks: Pulses::new(scene.period),
            eddies: Hiss::new(scene.random(Stream::Own(0))),
            intake: Hiss::new(scene.random(Stream::Own(1))),
            rush: 0.0,
            random: scene.random(Stream::Strokes),
            ring_time: 1.0,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        /// A rush dies away by this many nepers before the next firing.
        const RUSH_DECAY: f32 = 3.0;
        const USUAL_CYLINDERS: f32 = 4.0;
        if scene.changed {
            self.fit(scene, model);
        }
        let target = rotor::target_rate(scene, self.labour.advance(scene));
        self.rotor.spin(scene, target);
        let turn = self.rotor.turn(scene);
        let cylinders =
            if scene[Control::Sides] > 0.0 { scene[Control::Sides] } else { USUAL_CYLINDERS };
        self.rush *= expf(-RUSH_DECAY * cylinders * turn.rate * scene.span());
        let mut firing = (turn.from * cylinders).ceil();
        while firing < turn.to * cylinders {
            self.fire(scene, model, &turn, [firing, cylinders], target.is_some());
            firing += 1.0;
        }
        self.rotor.finish_turn(scene, &turn);
        self.excite(scene, model);
        model.ring();
        scene.held
            || !self.rotor.is_at_rest()
            || self.pipe.is_sounding()
            || self.intake.is_sounding()
    }
}

impl Engine {
    fn fit(&mut self, scene: &Scene, model: &mut Model) {
        /// A block is full of oil and water, and has much bolted to it.
        const BOLTED: Loss = Loss { factor: 0.02, mounting: 50.0 };
        const CLICK_RADIUS: f32 = 0.03;
        const AIM: Aim = Aim { level: 0.1, easing: 1.0 };
        const PIPE_TO_BLOCK: f32 = 2.5;
        const SILENCED_HZ: f32 = 120.0;
        const OPEN_TO_SILENCED: f32 = 20.0;
        model.resonators.damp_in_use(scene, BOLTED);
        let pulse = Pulse { impulse: IMPULSE, duration: knock_time(scene) };
        self.ring_time =
            model.set_level_for_pulses(scene, pulse, CLICK_RADIUS * scene[Control::Size], AIM).body;
        let silenced_hz = SILENCED_HZ * powf(OPEN_TO_SILENCED, scene[Control::Roughness]);
        self.pipe.tune(PIPE_TO_BLOCK * scene[Control::Size], silenced_hz, scene.period);
    }

    /// Fires the cylinder of that number among so many. With no fuel it only pumps air.
    fn fire(
        &mut self,
        scene: &Scene,
        model: &mut Model,
        turn: &Turn,
        [firing, cylinders]: [f32; 2],
        has_fuel: bool,
    ) {
        /// The exhaust valve's blow-down takes this share of a cycle of four strokes, which is 50° of the crank.
        const BLOW_DOWN: f32 = 0.07;
        const LONGEST_SECONDS: f32 = 0.012;
        /// How far the cylinders differ, and one firing from the next, at full Asymmetry.
        const UNLIKE: f32 = 0.8;
        const UNSTEADY: f32 = 0.5;
        const MISFIRES: f32 = 0.15;
        const UNFIRED: f32 = 0.3;
        const CLOSED_THROTTLE: f32 = 0.6;
        /// Each firing has an inlet and an exhaust valve that shut, and a piston that slaps.
        const VALVES: usize = 3;
        const VALVE_HZ: [f32; 2] = [700.0, 2000.0];
        const VALVE: Tap = Tap { delay: 0.0, hz: 0.0, octaves: 2.0, partials: 6, amplitude: 0.8 };
        const IN_OIL: Loss = Loss { factor: 0.015, mounting: 150.0 };
        const KNOCK: f32 = 2.0;
        const LEAST_OVERLAP: f32 = 0.05;
        let (uneven, cylinder) = (scene[Control::Asymmetry], (firing % cylinders) as u64);
        let mut own = Random::keyed(crate::random::mix(scene[Control::Seed] as u64, cylinder));
        let misfires = self.random.unit() < MISFIRES * uneven * uneven;
        let strength = (1.0 - UNLIKE * uneven * own.unit())
            * (1.0 + UNSTEADY * uneven * self.random.signed())
            * (CLOSED_THROTTLE + scene[Control::Load])
            * rotor::speed_gain(turn.rate).sqrt()
            * if misfires || !has_fuel { UNFIRED } else { 1.0 };
        let (delay, rate) = ((firing / cylinders - turn.from) / turn.rate, cylinders * turn.rate);
        let seconds = (BLOW_DOWN / turn.rate).min(LONGEST_SECONDS);
        self.gas.add(delay, strength * seconds / (rate * seconds).sqrt().max(0.5), seconds);
        let knock = KNOCK * scene[Control::Hardness] * strength
            / (self.ring_time * rate).sqrt().max(LEAST_OVERLAP);
        self.knocks.add(delay, knock, knock_time(scene));
        model.resonators.touch(scene, scene[Control::Position] + own.unit() / 4.0, 0.0);
        model.mark_contact(scene, delay, strength, 1.0);
        model.cover.press(strength / rate.max(1.0), scene[Control::Mass]);
        for _ in 0..VALVES {
            let hz = own.log_within(VALVE_HZ) / scene[Control::Size].sqrt();
            let amplitude = VALVE.amplitude
                * scene[Control::Density]
                * self.random.unit()
                * model.level.auto.usual();
            let delay = delay + (own.unit() / rate).min(2.0 * LONGEST_SECONDS);
            model.ping(scene, Tap { delay, hz, amplitude, ..VALVE }, IN_OIL, &mut own);
        }
        self.rush = strength;
    }

    fn excite(&mut self, scene: &Scene, model: &mut Model) {
        const EDDIES_HZ: f32 = 300.0;
        const EDDIES: f32 = 0.35;
        const INTAKE_HZ: f32 = 300.0;
        const INTAKE: f32 = 0.14;
        /// The whole engine rocks on its feet at each firing.
        const ON_A_SURFACE: f32 = 1.5;
        const EXHAUST: f32 = 0.6;
        /// The share of the knock that goes on as the roar of the burning.
        const ROAR: f32 = 0.5;
        let (vigour, usual) =
            (rotor::speed_gain(self.rotor.mean_rate()).sqrt(), model.level.auto.usual());
        let rush = if self.rotor.is_at_rest() { 0.0 } else { self.rush };
        let eddies = self.eddies.block(scene, EDDIES_HZ * (1.0 + vigour), EDDIES * rush);
        let intake = self.intake.block(
            scene,
            INTAKE_HZ / scene[Control::Size].sqrt(),
            INTAKE * (vigour + rush),
        );
        let (gas, knocks) = (self.gas.block(), self.knocks.block());
        let exhaust = self
            .pipe
            .ring(std::array::from_fn(|sample| gas[sample] / scene.period + eddies[sample]));
        let coupling = ROAR * level::steady_coupling(scene, self.ring_time);
        model.forces.add(|sample| {
            model.sound.add(sample, usual * (EXHAUST * exhaust[sample] + intake[sample]), 0.0);
            let body = IMPULSE * (knocks[sample] + coupling * eddies[sample]);
            Force { body, striker: scene.surface.map_or(0.0, |_| ON_A_SURFACE * body), click: 0.0 }
        });
    }
}

/// The seconds in which the pressure rises. A diesel's rises at once.
fn knock_time(scene: &Scene) -> f32 {
    const USUAL_SECONDS: f32 = 4e-4;
    USUAL_SECONDS * scene.softness()
}
