//! Rain: drops that fall all round the listener. Each is a dry tap, and leaves no bubble unless it meets water. The
//! nearest are heard one by one, and the far ones, which are most, as a hiss.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{Bubble, Bubbles, Debris, Shower},
    interactor::Pulses,
    model::{
        AT_REST, Drift, Force, Hiss, Model, Scene, Striker, Tap,
        level::{self, Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
    random::{Random, Stream},
    resonator::{BLOCK, Block},
};
use libm::exp2f;

pub const KIND: Kind = Kind {
    mode: Mode::Drip,
    help: "Rain falls on the body, and on the ground far round it.",
    lasts: true,
    own: controls![Rattle, Sustain],
    hints: &[
        (Control::Material, "what it falls on"),
        (Control::Hardness, "leaves to paving"),
        (Control::Mass, "drop size"),
        (Control::Size, "of what it falls on"),
        (Control::Asymmetry, "gusts"),
        (Control::Speed, "of the fall"),
        (Control::Density, "From a few drops to a downpour"),
        (Control::Load, "Standing water"),
        (Control::Roughness, "How much rain is heard from afar"),
    ],
    striker: |_| Striker::Floor,
    on_a_surface: OnASurface { body: "of what is splashed", is_met: false },
    forecast: |_| USUAL_POWER,
    lead_in: |_, least, _| Some(least),
};

const USUAL_POWER: f32 = 1e-3;

/// The share of the near drops that land on the body or the surface, and their N·s.
const ON_THE_BODY: f32 = 0.35;
const IMPULSE: f32 = 1e-4;

pub struct Rain {
    shower: Shower,
    gusts: Drift,
    /// From the left and the right, as the taps and as their spray.
    far: [[Hiss; 2]; 2],
    taps: Pulses,
    bubbles: Bubbles,
    /// How far it has set in, from 0 to 1.
    falling: f32,
    /// The seconds over which the body spreads a tap.
    ring_time: f32,
}

impl Happening for Rain {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        let hiss = |side: usize| {
            [0, 1].map(|band| Hiss::new(scene.random(Stream::Own(1 + 2 * side + band))))
        };
        Self {
            shower: Shower::new(scene.random(Stream::Own(0))),
            gusts: Drift::new(scene, 0),
            far: [0, 1].map(hiss),
            taps: Pulses::new(scene.period),
            bubbles: Bubbles::default(),
            falling: 1.0,
            ring_time: 1.0,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        /// A film of water lies on the body.
        const DAMPING: f32 = 1.0;
        const CLICK_RADIUS_METRES: f32 = 0.004;
        const LEVEL: f32 = 0.03;
        /// The near drops in a second, at the least and how many times that at the most.
        const FEWEST: f32 = 25.0;
        const MOST_TO_FEWEST: f32 = 60.0;
        const GUST_OCTAVES: f32 = 2.5;
        const STOPPING_SECONDS: f32 = 0.4;
        const SPRAY_ON_BODY: f32 = 0.15;
        let speed = scene[Control::Speed];
        if scene.changed {
            model.resonators.damp_by_contact(scene, DAMPING);
            let pulse = Pulse { impulse: IMPULSE, duration: tap_time(scene) };
            let aim = Aim { level: LEVEL, easing: level::speed_easing(speed) };
            let times = model.set_level_for_pulses(scene, pulse, CLICK_RADIUS_METRES, aim);
            self.ring_time = if scene.surface.is_some() { times.striker } else { times.body };
        }
        if !scene.held {
            self.falling = (self.falling - scene.span() / STOPPING_SECONDS).max(0.0);
        }
        let usual = FEWEST * powf(MOST_TO_FEWEST, scene[Control::Density]);
        let gust = exp2f(GUST_OCTAVES * scene[Control::Asymmetry] * self.gusts.wander(scene));
        let rate = if speed < AT_REST { 0.0 } else { usual * gust * self.falling.powi(2) };
        if rate > 0.0 {
            self.fall(scene, model, rate, usual);
        }
        self.hiss(scene, model, speed * (rate / usual).sqrt());
        let mut bubbles = Block::SILENT;
        self.bubbles.play(scene.period, &mut bubbles);
        model.sound.mix(&bubbles, model.level.auto.usual());
        let taps = self.taps.block();
        let [body, striker] = scene.surface.map_or([1.0, 0.0], |_| [SPRAY_ON_BODY, 1.0]);
        model.forces.add(|sample| Force {
            body: body * taps[sample],
            striker: striker * taps[sample],
            click: 0.0,
        });
        model.ring();
        self.falling > 0.0 || !self.bubbles.is_empty() || self.far[0][0].is_sounding()
    }
}

impl Rain {
    /// Lands a block of the near drops, at `rate` a second where so many are `usual`.
    fn fall(&mut self, scene: &Scene, model: &mut Model, rate: f32, usual: f32) {
        /// Past so many a second each is quieter for being one of more.
        const CROWDED_RATE: f32 = 100.0;
        const GAIN: f32 = 7.0;
        const OCTAVES: f32 = 2.2;
        const PARTIALS: usize = 2;
        /// A leaf, a pebble or a patch of paving hardly rings.
        const WET: Loss = Loss { factor: 0.12, mounting: 400.0 };
        const SPREAD: [f32; 2] = [0.4, 2.0];
        const SCATTER: f32 = 0.4;
        const BODY_GAIN: f32 = 0.05;
        const MASS_EXPONENT: f32 = 0.15;
        let each = scene[Control::Speed] / (1.0 + usual / CROWDED_RATE).sqrt();
        let on_body = BODY_GAIN * IMPULSE * powf(scene.relative_mass(), MASS_EXPONENT)
            / self.ring_time.sqrt();
        self.shower.run(scene, rate, |delay, random| {
            let (size, nearness) = draw_drop(random);
            let strength = each * size * nearness;
            let hz = tap_hz(scene) * random.log_within(SPREAD) / size.sqrt();
            let amplitude = GAIN * strength * model.level.auto.usual();
            model.ping(
                scene,
                Tap { delay, hz, octaves: OCTAVES, partials: PARTIALS, amplitude },
                WET,
                random,
            );
            let (lands, place, water) = (random.unit(), random.unit(), random.unit());
            if lands < ON_THE_BODY {
                model.resonators.touch(
                    scene,
                    scene[Control::Position] + SCATTER * place,
                    2.0 * place,
                );
                self.taps.add(delay, GAIN * on_body * each * size, tap_time(scene) * size.sqrt());
                model.sound_grains(scene, delay, strength);
            } else if water < wetness(scene) {
                self.bubbles.add(bubble(scene, delay, strength, random));
            }
        });
    }

    /// The ground within each further ring has more drops, and each is fainter by as much. So all rings are as loud.
    fn hiss(&mut self, scene: &Scene, model: &mut Model, level: f32) {
        /// Where the taps and the spray are strongest, against a near tap's lowest partial, and how loud they are.
        const BANDS: [(f32, f32); 2] = [(0.6, 0.9), (3.5, 1.4)];
        const PAN: f32 = 0.7;
        let level = level
            * model.level.auto.usual()
            * scene[Control::Roughness]
            * scene[Control::Density].sqrt();
        for (side, pan) in self.far.iter_mut().zip([-PAN, PAN]) {
            for (hiss, (ratio, gain)) in side.iter_mut().zip(BANDS) {
                let sound = hiss.block(scene, ratio * tap_hz(scene), gain * level);
                (0..BLOCK).for_each(|sample| model.sound.add(sample, sound[sample], pan));
            }
        }
    }
}

/// Its size against the usual, and how near it lands against the nearest. Sizes are exponential (Marshall and
/// Palmer 1948), and drops fall evenly over the ground.
fn draw_drop(random: &mut Random) -> (f32, f32) {
    const SMALLEST: f32 = 0.4;
    const LARGEST: f32 = 3.0;
    /// The furthest of the near drops is this many times as far as the nearest.
    const FURTHEST: f32 = 7.0;
    let size = (SMALLEST + (1.0 - SMALLEST) * random.exponential()).min(LARGEST);
    (size, 1.0 / random.between(1.0, FURTHEST * FURTHEST).sqrt())
}

/// The lowest partial of a usual drop's tap.
fn tap_hz(scene: &Scene) -> f32 {
    const USUAL_HZ: f32 = 1900.0;
    const MASS_EXPONENT: f32 = -0.17;
    USUAL_HZ * powf(scene.relative_mass(), MASS_EXPONENT) / scene.softness().sqrt()
}

fn tap_time(scene: &Scene) -> f32 {
    const CYCLES: f32 = 0.3;
    // What is soft gives way under the drop too.
    CYCLES * scene.softness() / tap_hz(scene)
}

/// The share of the drops that trap a bubble.
fn wetness(scene: &Scene) -> f32 {
    const IN_OPEN_WATER: f32 = 0.3;
    IN_OPEN_WATER
        * scene[Control::Load].max(scene.surface.map_or(0.0, |own| own[Control::Wet])).powi(2)
}

fn bubble(scene: &Scene, delay: f32, strength: f32, random: &mut Random) -> Bubble {
    const RADIUS_METRES: [f32; 2] = [2.2e-4, 1.6e-3];
    const RISE: f32 = 0.08;
    const GAIN: f32 = 3.0;
    const WIDEST_PAN: f32 = 0.6;
    let radius = random.log_within(RADIUS_METRES) * scene.growth().sqrt();
    Bubble {
        delay,
        radius,
        rise: RISE,
        damping: 2.0,
        amplitude: GAIN * strength,
        pan: WIDEST_PAN * random.signed(),
    }
}
