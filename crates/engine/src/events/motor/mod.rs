//! Gaver's FM machine, sounding through a housing.
//!
//! Size sets the carrier, Speed the rate at which it throbs, and Load its bandwidth. Around that
//! hum are the things that make it a real mechanism: air and bearing noise that pulse with the
//! cycle, strokes, and loose parts that knock. The housing's partials stay put as the speed moves.

mod hum;
mod knocks;
mod mounts;
mod source;
mod works;

pub use hum::TEETH;

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    excite::{
        Debris,
        rotor::{self, Rotor},
    },
    model::{
        Drift, Force, MIDDLE, Model, Scene, Striker,
        level::{self, Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
};
use hum::Hum;
use knocks::Knocks;
use mounts::Mounts;
use works::Works;

pub const KIND: Kind = Kind {
    mode: Mode::Machine,
    help: "A motor or a mechanism, housed in the body.",
    lasts: true,
    own: controls![Rattle, Sustain, Drift, Whine, Gears, Fan, Bearings, Sag, Lagging, Clearance],
    hints: &[
        (Control::Material, "the housing"),
        (Control::Hardness, "mounts and clatter"),
        (Control::Mass, "spin-up, run-down"),
        (Control::Size, "housing and pitch"),
        (Control::Asymmetry, "imbalance, misfire"),
        (Control::Speed, "cycle rate"),
        (Control::Elasticity, "How loose parts rebound"),
        (Control::Roughness, "Air and bearing noise"),
        (Control::Density, "How many loose parts"),
        (Control::Load, "Work done"),
        (Control::Striker, "The material of the works"),
        (Control::StrikerSize, "The size of the works"),
        (Control::Duration, "The time to run down"),
        (Control::Sides, "Strokes in a cycle"),
    ],
    striker: |_| Striker::Mechanism,
    on_a_surface: OnASurface { body: "of the housing", is_met: false },
    forecast,
    lead_in: |values, least, _| Some(least.max(rotor::spin_up(values))),
};

pub struct Motor {
    rotor: Rotor,
    knocks: Knocks,
    hum: Hum,
    works: Works,
    mounts: Mounts,
    /// The work comes unevenly.
    labour: Drift,
    /// What turns the hum into an impulse on the housing.
    coupling: f32,
}

impl Happening for Motor {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        Self {
            rotor: Rotor::new(scene),
            knocks: Knocks::new(scene),
            hum: Hum::new(scene),
            works: Works::new(scene),
            mounts: Mounts::default(),
            labour: Drift::new(scene, 0),
            coupling: 0.0,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        let target = rotor::target_rate(scene, self.labour.advance(scene));
        let starting = self.rotor.is_at_rest() && target.is_some();
        self.rotor.spin(scene, target);
        if self.rotor.is_at_rest()
            && self.knocks.is_empty()
            && self.hum.is_silent()
            && self.works.is_silent()
        {
            model.resonators.undamp(scene);
            model.ring();
            return scene.held;
        }
        if scene.changed || !model.resonators.is_damped() {
            self.fit(scene, model);
        }
        if let Some(rate) = target.filter(|_| starting) {
            self.knocks.switch_on(scene, rate);
        }
        let turn = self.rotor.turn(scene);
        self.knocks.pass(scene, model, &turn);
        self.rotor.finish_turn(scene, &turn);
        self.excite(scene, model);
        model.ring();
        true
    }
}

impl Motor {
    /// Fits the damping and the level to the controls.
    fn fit(&mut self, scene: &Scene, model: &mut Model) {
        /// The works are bolted to the housing.
        const DAMPING: f32 = 1.8;
        const USUAL_KNOCK_SECONDS: f32 = 3e-4;
        /// A part clicks as a ball whose radius is this share of the machine's size.
        const CLICK_RADIUS: f32 = 0.03;
        const AIM: Aim = Aim { level: 0.1, easing: 1.0 };
        let resonators = &mut model.resonators;
        resonators.damp_by_contact(scene, DAMPING);
        resonators.touch(scene, scene[Control::Position], MIDDLE);
        let radius = CLICK_RADIUS * scene[Control::Size];
        let pulse = Pulse { impulse: impulse(scene), duration: USUAL_KNOCK_SECONDS };
        let ring_time = model.set_level_for_pulses(scene, pulse, radius, AIM).body;
        self.knocks.set_ring_time(ring_time);
        self.coupling = level::steady_coupling(scene, ring_time);
    }

    /// Adds a block's forces, and the part of the hum that gets out through the vents.
    fn excite(&mut self, scene: &Scene, model: &mut Model) {
        /// The housing takes the whole of each knock, and of the noise.
        const TONE_ON_HOUSING: f32 = 0.6;
        const KNOCK_ON_MECHANISM: f32 = 0.25;
        const CLICK: f32 = 0.2;
        /// How far it shakes what is loose, against a full landing.
        const STIRRING: f32 = 0.2;
        const VENTED_TONE: f32 = 0.45;
        const VENTED_NOISE: f32 = 0.3;
        let knocks = self.knocks.block();
        let hum = self.hum.block(scene, &self.rotor, self.knocks.puff());
        let works = self.works.block(scene, self.rotor.mean_rate());
        let share = Works::share_left(scene);
        let (impulse, amplitude) = (impulse(scene), model.level.auto.usual());
        // Its feet pass on what shakes the housing, as far as the surface is firm.
        let on_floor = scene.surface.map(|surface| (1.0 - surface.softness()).powi(2));
        model.cover.plough(STIRRING * rotor::speed_gain(self.rotor.mean_rate()));
        let mut mounts = self.mounts.filter(scene);
        model.forces.add(|sample| {
            let (knock, [tone, noise]) =
                (share.sqrt() * knocks[sample], hum[sample].map(|own| share * own));
            let [vented, steady] = mounts([
                VENTED_TONE * tone + VENTED_NOISE * noise + works.vented[sample],
                TONE_ON_HOUSING * tone + noise + works.on_housing[sample],
            ]);
            model.sound.add(sample, amplitude * vented, 0.0);
            let body = impulse * (knock + self.coupling * steady);
            let striker =
                on_floor.map_or(KNOCK_ON_MECHANISM * impulse * knock, |share| share * body);
            Force { body, striker, click: CLICK * impulse * knock }
        });
    }
}

/// The N·s of a full knock. All else in a machine is a share of that.
fn impulse(scene: &Scene) -> f32 {
    const USUAL: f32 = 0.005;
    USUAL * scene.relative_size().powi(2)
}

fn forecast(scene: &Scene) -> f32 {
    const USUAL: f32 = 3e-3;
    /// More of a large machine's hum lies below hearing.
    const SIZE_EXPONENT: f32 = -0.4;
    /// The gain is then set for the surface too, which leaves less to the housing.
    const ON_A_SURFACE: f32 = 0.55;
    let vigour = rotor::speed_gain(rotor::CYCLES_A_METRE * scene[Control::Speed]);
    USUAL
        * scene.surface.map_or(1.0, |_| ON_A_SURFACE)
        * vigour
        * vigour
        * powf(scene.relative_size(), SIZE_EXPONENT)
}
