//! A blade goes to and fro through the body. Each tooth tears many fibres, so the sound is a broad noise that
//! flutters at the rate of the teeth, and stops at each turn.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{Debris, Rates, Shower},
    model::{
        AT_REST, Drift, Force, Hiss, Model, Noise, Scene, Striker, Tap,
        level::{self, Aim, Pulse},
        whole_rate,
    },
    params::{Control, Mode, Values},
    powers::powf,
    random::{Random, Stream},
};
use libm::{exp2f, sinf};
use std::f32::consts::PI;

pub const KIND: Kind = Kind {
    mode: Mode::Scrape,
    help: "A saw, a file or sandpaper goes to and fro on the body.",
    lasts: true,
    own: controls![Rattle, Sustain],
    hints: &[
        (Control::Material, "what is cut"),
        (Control::Hardness, "of the teeth"),
        (Control::Mass, "of the blade"),
        (Control::Size, "of what is cut"),
        (Control::Asymmetry, "push against pull"),
        (Control::Speed, "of the blade"),
        (Control::Roughness, "Fibres that tear"),
        (Control::Density, "The pace of the strokes. At 0 it runs one way"),
        (Control::Load, "How deeply it bites"),
        (Control::Seams, "The distance between teeth"),
    ],
    striker: |_| Striker::Ball,
    on_a_surface: OnASurface { body: "of the blade", is_met: true },
    forecast: |_| USUAL_POWER,
    lead_in,
};

const USUAL_POWER: f32 = 1e-3;
const IMPULSE: f32 = 1e-3;

/// One way of the blade.
struct Stroke {
    /// How far through it is, from 0 to 1, and how fast it goes against the usual.
    part: f32,
    pace: f32,
    /// How hard it bites, and what the tearing's pitch is multiplied by.
    bite: f32,
    pitch: f32,
    is_back: bool,
}

pub struct Saw {
    stroke: Stroke,
    random: Random,
    /// The tearing within the cut, and the rasp of the blade's sides.
    tearing: Hiss,
    rasp: Hiss,
    /// How far it is from one tooth to the next, and how this one bites.
    tooth: f32,
    tooth_bite: f32,
    teeth: Random,
    /// Knots and the grain.
    grain: Noise,
    binding: Drift,
    fibres: Shower,
    coupling: f32,
}

impl Happening for Saw {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        /// The first stroke is under way as the note begins.
        const BEGUN: f32 = 0.08;
        let [random, tearing, rasp, teeth, grain, fibres] =
            std::array::from_fn(|index| scene.random(Stream::Own(index)));
        Self {
            stroke: Stroke { part: BEGUN, pace: 1.0, bite: 1.0, pitch: 1.0, is_back: false },
            random,
            tearing: Hiss::new(tearing),
            rasp: Hiss::new(rasp),
            tooth: 0.0,
            tooth_bite: 1.0,
            teeth,
            grain: Noise::new(grain),
            binding: Drift::new(scene, 0),
            fibres: Shower::new(fibres),
            coupling: 0.0,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        /// A vice or a knee holds it, and the blade is wedged in it.
        const HELD: Loss = Loss { factor: 0.06, mounting: 90.0 };
        const CLICK_RADIUS_METRES: f32 = 0.01;
        const LEVEL: f32 = 0.04;
        /// The blade's hold moves the body's partials by up to this share.
        const BINDING: f32 = 0.1;
        const SCATTER: f32 = 0.15;
        const GRAIN_A_METRE: f32 = 45.0;
        const GRAIN_OCTAVES: f32 = 0.8;
        const LIGHTEST: f32 = 0.5;
        if scene.changed {
            model.resonators.damp_in_use(scene, HELD);
            let pulse = Pulse { impulse: IMPULSE, duration: 0.5 / tearing_hz(scene) };
            let aim = Aim { level: LEVEL, easing: level::speed_easing(scene[Control::Speed]) };
            let times = model.set_level_for_pulses(scene, pulse, CLICK_RADIUS_METRES, aim);
            self.coupling = IMPULSE * level::steady_coupling(scene, times.body);
        }
        let is_moving = scene.held && scene[Control::Speed] >= AT_REST;
        let speed = if is_moving { scene[Control::Speed] * self.swing(scene) } else { 0.0 };
        let binding = self.binding.wander(scene);
        model.resonators.bend(scene, 1.0 + BINDING * binding);
        model.resonators.touch(
            scene,
            scene[Control::Position] + SCATTER * binding,
            self.stroke.part,
        );
        let grain = exp2f(GRAIN_OCTAVES * self.grain.advance(GRAIN_A_METRE * speed * scene.span()));
        let force = speed * self.stroke.bite * grain * (LIGHTEST + scene[Control::Load]);
        self.tear_fibres(scene, model, speed, force);
        model.cover.plough(force);
        self.cut(scene, model, speed, force);
        model.ring();
        scene.held || self.tearing.is_sounding() || model.resonators.body.is_ringing()
    }
}

impl Saw {
    /// Moves the arm on by a block, and gives its speed against Speed.
    fn swing(&mut self, scene: &Scene) -> f32 {
        const UNSTEADINESS: f32 = 0.12;
        const BITE: [f32; 2] = [0.75, 1.25];
        const PITCH: [f32; 2] = [0.88, 1.14];
        /// The teeth are raked, so on the way back they skate: more lightly, and higher.
        const BACK_BITE: f32 = 0.2;
        const BACK_PITCH: f32 = 1.5;
        /// The arm is quick to get going, and rests for this share of a stroke at the turn.
        const EXPONENT: f32 = 0.8;
        const REST: f32 = 0.08;
        if scene[Control::Density] == 0.0 {
            return 1.0;
        }
        self.stroke.part +=
            2.0 * scene.loop_rate(RATES.at(scene.values)) * self.stroke.pace * scene.span();
        if self.stroke.part >= 1.0 {
            let (is_back, random) = (!self.stroke.is_back, &mut self.random);
            let back = scene[Control::Asymmetry] * f32::from(is_back);
            let uneven = UNSTEADINESS * random.signed();
            self.stroke = Stroke {
                part: self.stroke.part.fract(),
                pace: if scene.looped.is_some() { 1.0 } else { 1.0 + uneven },
                bite: random.within(BITE) * powf(BACK_BITE, back),
                pitch: random.within(PITCH) * powf(BACK_PITCH, back),
                is_back,
            };
        }
        let moving = sinf(PI * (self.stroke.part / (1.0 - REST)).min(1.0)).max(0.0);
        self.stroke.pace * powf(moving, EXPONENT)
    }

    /// Some fibres are large enough to be heard as they go.
    fn tear_fibres(&mut self, scene: &Scene, model: &mut Model, speed: f32, force: f32) {
        const A_METRE: f32 = 500.0;
        const MOST_A_SECOND: f32 = 1000.0;
        const FIBRE: Tap = Tap { delay: 0.0, hz: 0.0, octaves: 3.0, partials: 2, amplitude: 3.0 };
        const TORN: Loss = Loss { factor: 0.2, mounting: 300.0 };
        let (hz, usual) = (tearing_hz(scene), model.level.auto.usual());
        if speed > 0.0 {
            self.fibres.run(scene, (A_METRE * speed).min(MOST_A_SECOND), |delay, random| {
                let strength = force * scene[Control::Roughness] * random.unit().powi(3);
                model.ping(
                    scene,
                    Tap { delay, hz, amplitude: FIBRE.amplitude * strength * usual, ..FIBRE },
                    TORN,
                    random,
                );
                model.sound_grains(scene, delay, strength);
            });
        }
    }

    /// Adds a block of the teeth's work, at `speed` m/s.
    fn cut(&mut self, scene: &Scene, model: &mut Model, speed: f32, force: f32) {
        /// How deeply the noise follows the teeth, and how far one bites unlike the next.
        const FLUTTER: f32 = 0.6;
        const TOOTH_BITE: [f32; 2] = [0.4, 1.6];
        const MOST_TEETH_A_SECOND: f32 = 4000.0;
        /// Where the rasp lies against the tearing, and how much of each is heard directly.
        const RASP_RATIO: f32 = 3.0;
        const RASP: f32 = 0.3;
        const DIRECT: f32 = 0.35;
        const SPEED_EXPONENT: f32 = 0.2;
        const CRAWL_SPEED: f32 = 0.05;
        let hz = tearing_hz(scene) * self.stroke.pitch * powf(speed + CRAWL_SPEED, SPEED_EXPONENT);
        let tearing = self.tearing.block(scene, hz, force);
        let rasp = self.rasp.block(scene, RASP_RATIO * hz, RASP * force);
        let teeth = scene.seams().map_or(0.0, |apart| (speed / apart).min(MOST_TEETH_A_SECOND));
        let (depth, usual) = (scene.seams().map_or(0.0, |_| FLUTTER), model.level.auto.usual());
        model.forces.add(|sample| {
            self.tooth += teeth * scene.period;
            if self.tooth >= 1.0 {
                (self.tooth, self.tooth_bite) = (self.tooth - 1.0, self.teeth.within(TOOTH_BITE));
            }
            // A tooth bites at once, and lets go slowly. Its mean is 1.
            let bite = 1.0 - depth + 3.0 * depth * self.tooth_bite * (1.0 - self.tooth).powi(2);
            model.sound.add(sample, usual * bite * (DIRECT * tearing[sample] + rasp[sample]), 0.0);
            let body = self.coupling * bite * tearing[sample];
            Force { body, striker: scene.surface.map_or(0.0, |_| body), click: 0.0 }
        });
    }
}

/// Where the tearing is strongest at 1 m/s.
fn tearing_hz(scene: &Scene) -> f32 {
    const USUAL_HZ: f32 = 1200.0;
    const MASS_EXPONENT: f32 = -0.15;
    // On a surface the body is the blade, and a longer one has coarser teeth.
    let coarseness = scene.surface.map_or(1.0, |_| scene.relative_size().sqrt());
    USUAL_HZ * powf(scene.relative_mass(), MASS_EXPONENT) / (scene.softness() * coarseness)
}

/// How often it goes there and back in a second.
pub const RATES: Rates = Rates(0.5, 4.0);

fn lead_in(values: &Values, least: f32, seconds: f32) -> Option<f32> {
    const AT_THE_TURN: f32 = 0.94;
    let rate = whole_rate(RATES.at(values), seconds);
    Some(((least * rate).floor() + AT_THE_TURN) / rate)
}
