//! An escapement in a case. Each beat is three small impacts: the wheel is unlocked, it pushes the pallet, and it
//! drops onto the other pallet. In between the tooth slides, and afterwards the gears chatter.
//!
//! The two pallets are never quite alike, which is the tick and the tock.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{Debris, Impact, Works},
    model::{
        AT_REST, Force, Hiss, Model, Scene, Striker,
        level::{self, Aim, Pulse},
        whole_rate,
    },
    params::{Control, Mode, Values},
    powers::powf,
    random::{Random, Stream},
};
use libm::expf;

pub const KIND: Kind = Kind {
    mode: Mode::Machine,
    help: "An escapement beats in the body, as in a clock's case.",
    lasts: true,
    own: controls![Rattle, Sustain],
    hints: &[
        (Control::Material, "the case"),
        (Control::Hardness, "of the pallets"),
        (Control::Mass, "of the works"),
        (Control::Size, "of the case"),
        (Control::Asymmetry, "tick against tock"),
        (Control::Speed, "4 beats a second"),
        (Control::Elasticity, "How the wheel rebounds"),
        (Control::Density, "Play in the gears"),
        (Control::Load, "How far the case is heard"),
    ],
    striker: |_| Striker::Mechanism,
    on_a_surface: OnASurface { body: "of the case", is_met: false },
    forecast: |_| USUAL_POWER,
    lead_in,
};

const USUAL_POWER: f32 = 3e-4;
pub const BEATS_A_METRE: f32 = 4.0;
const MAIN_IMPACTS: usize = 3;

pub struct Tick {
    beats: usize,
    /// The wait for the next, in beats.
    wait: f32,
    works: Works,
    random: Random,
    /// Seconds from the note to the last unlocking and to its drop, and how strong that beat is.
    lift: [f64; 2],
    strength: f32,
    friction: Hiss,
    /// What turns that into a force on the case.
    coupling: f32,
}

impl Happening for Tick {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        Self {
            beats: 0,
            wait: 0.0,
            works: Works::new(scene),
            random: scene.random(Stream::Strokes),
            lift: [0.0; 2],
            strength: 0.0,
            friction: Hiss::new(scene.random(Stream::Own(0))),
            coupling: 0.0,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        /// The works hang lightly in the case.
        const DAMPING: f32 = 0.3;
        const IMPULSE: f32 = 1e-4;
        const CLICK_RADIUS_METRES: f32 = 0.005;
        const AIM: Aim = Aim { level: 0.1, easing: 1.0 };
        const CLICK: f32 = 0.05;
        const FRICTION_TO_PARTS: f32 = 2.0;
        /// The case is shut, so little of that gets out except through it.
        const DIRECT: f32 = 0.15;
        /// The parts are steel and brass, but turn in oiled pivots.
        const PIVOTS: Loss = Loss { factor: 0.01, mounting: 130.0 };
        if scene.changed {
            model.resonators.damp_by_contact(scene, DAMPING);
            let pulse = Pulse { impulse: IMPULSE, duration: Works::contact_time(scene) };
            let times = model.set_level_for_pulses(scene, pulse, CLICK_RADIUS_METRES, AIM);
            self.coupling = level::steady_coupling(scene, times.body);
        }
        let rate = 2.0 * scene.loop_rate(0.5 * BEATS_A_METRE * scene[Control::Speed]);
        if scene.held && scene[Control::Speed] >= AT_REST {
            if self.wait < rate * scene.span() {
                self.beat(scene, rate);
            }
            self.wait -= rate * scene.span();
        }
        let (blows, case) = (self.works.play(scene, model, PIVOTS), 3.0 * scene[Control::Load]);
        let friction =
            self.friction.block(scene, FRICTION_TO_PARTS * Works::hz(scene), self.rubbing(scene));
        let direct = DIRECT * model.level.auto.usual();
        model.forces.add(|sample| {
            model.sound.add(sample, direct * friction[sample], 0.0);
            let blow = IMPULSE * (blows[sample] + self.coupling * friction[sample]);
            Force {
                body: case * blow,
                striker: scene.surface.map_or(0.0, |_| blow),
                click: CLICK * blow,
            }
        });
        model.ring();
        scene.held || self.works.is_moving() || model.resonators.body.is_ringing()
    }
}

impl Tick {
    /// How strongly the parts rub and chatter now. The push builds up through the lift, and dies away after the drop.
    fn rubbing(&self, scene: &Scene) -> f32 {
        const GAIN: f32 = 0.6;
        const CHATTER_LIFTS: [f32; 2] = [0.2, 0.6];
        const STILL: f32 = 1e-3;
        let [unlocked, dropped] = self.lift;
        let lifts =
            ((scene.time + f64::from(scene.span()) - unlocked) / (dropped - unlocked)) as f32;
        let chatter = CHATTER_LIFTS[0] + CHATTER_LIFTS[1] * scene[Control::Density];
        let share = if lifts < 1.0 { lifts } else { expf((1.0 - lifts) / chatter) };
        if share > STILL { GAIN * self.strength * share } else { 0.0 }
    }

    /// Sets off one beat's impacts, at `rate` beats a second.
    fn beat(&mut self, scene: &Scene, rate: f32) {
        /// The seconds from unlocking to the drop, at one beat a second and the usual Mass.
        const LIFT_SECONDS: f32 = 0.024;
        const MASS_EXPONENT: f32 = 0.12;
        /// When each of the three comes, as a share of that, and how hard it is.
        const IMPACTS: [(f32, f32); MAIN_IMPACTS] = [(0.0, 0.1), (0.5, 0.3), (1.0, 0.8)];
        const UNSTEADINESS: f32 = 0.12;
        /// At full Asymmetry: how far the beats are out of step, and how much weaker the tock is.
        const BEAT_ERROR: f32 = 0.1;
        const WEAKER_TOCK: f32 = 0.6;
        /// The wheel lands again, and the gears behind it take up their play.
        const REBOUND_LIFTS: [f32; 2] = [0.15, 0.35];
        const REBOUND: f32 = 0.4;
        const MOST_GEARS: f32 = 8.0;
        const GEAR_LIFTS: [f32; 2] = [1.1, 1.8];
        const GEAR_STRENGTH: f32 = 0.2;
        const PARTIALS: usize = 16;
        const GEAR_PARTIALS: usize = 4;
        let (pallet, uneven) = (self.beats % 2, scene[Control::Asymmetry]);
        let lift = LIFT_SECONDS * powf(scene.relative_mass(), MASS_EXPONENT)
            / (0.5 * rate).max(1.0).sqrt();
        let start = scene.time + f64::from(self.wait.max(0.0) / rate);
        let strength = 1.0 - WEAKER_TOCK * uneven * pallet as f32;
        (self.lift, self.strength) = ([start, start + f64::from(lift)], strength);
        let mut add = |lifts: f32, share: f32, parts: usize, random: &mut Random| {
            let strength = strength * share * (1.0 + UNSTEADINESS * random.signed());
            let time =
                start + f64::from(lifts * lift * (1.0 + 0.5 * UNSTEADINESS * random.signed()));
            let partials = if parts < MAIN_IMPACTS { PARTIALS } else { GEAR_PARTIALS };
            self.works.add(Impact {
                time,
                strength,
                parts: 2 * parts + pallet,
                partials,
                is_marked: parts == 0,
            });
        };
        let random = &mut self.random;
        for (parts, (lifts, strength)) in IMPACTS.into_iter().enumerate() {
            add(lifts, strength, parts, random);
        }
        add(1.0 + random.within(REBOUND_LIFTS), REBOUND * scene[Control::Elasticity], 2, random);
        for gear in 0..(MOST_GEARS * scene[Control::Density]) as usize {
            add(
                random.within(GEAR_LIFTS),
                GEAR_STRENGTH * random.unit(),
                IMPACTS.len() + gear,
                random,
            );
        }
        self.wait += 1.0 + BEAT_ERROR * uneven * if pallet == 0 { 1.0 } else { -1.0 };
        self.beats += 1;
    }
}

/// The seam of a loop goes just before a tick.
fn lead_in(values: &Values, least: f32, seconds: f32) -> Option<f32> {
    const BEFORE_A_TICK: f32 = 0.9;
    let rate = whole_rate(0.5 * BEATS_A_METRE * values[Control::Speed].max(AT_REST), seconds);
    Some(((least * rate).floor() + BEFORE_A_TICK) / rate)
}
