//! Air that blows past the body. Its speed wanders in gusts, and all follows that: the roar of its own eddies, the
//! song of wires, the howl of gaps, and leaves that beat on each other.

use super::kind::{Happening, Kind, OnASurface};
use crate::{
    body::Loss,
    excite::{BANDS, Band, Bands, Debris, Shower, vortices},
    model::{
        AT_REST, Force, Hiss, Model, Noise, Scene, Striker, Tap,
        level::{self, Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
    random::{Random, Stream},
    resonator::BLOCK,
};
use libm::{exp2f, expf};
use std::f32::consts::TAU;

pub const KIND: Kind = Kind {
    mode: Mode::Scrape,
    help: "Wind blows in the open, past wires as thick as the body, through gaps and in leaves.",
    lasts: true,
    own: &[],
    hints: &[
        (Control::Material, "what it blows on"),
        (Control::Hardness, "of the edges"),
        (Control::Mass, "slows the gusts"),
        (Control::Size, "of wires and gaps"),
        (Control::Asymmetry, "gusts"),
        (Control::Speed, "10 m/s of wind"),
        (Control::Elasticity, "How wires sing"),
        (Control::Roughness, "The roar in the open"),
        (Control::Density, "How many leaves"),
        (Control::Load, "How gaps howl"),
        (Control::Duration, "The time to a calm"),
    ],
    striker: |_| Striker::Ball,
    on_a_surface: OnASurface { body: "of wires and gaps", is_met: false },
    forecast: |_| USUAL_POWER,
    lead_in: |_, least, _| Some(least),
};

const USUAL_POWER: f32 = 2e-3;
const IMPULSE: f32 = 1e-3;

/// The wind's m/s for each of Speed.
const WIND_SPEED: f32 = 10.0;

/// How many times a second each scale of gust takes a new turn at the usual Mass, and its share. Large eddies are
/// the strong ones, by about the cube root of their size (Kolmogorov 1941).
const GUSTS: [(f32, f32); 3] = [(0.9, 0.6), (2.6, 0.3), (9.0, 0.15)];

pub struct Wind {
    gusts: [Noise; GUSTS.len()],
    /// The air's speed against 1 m/s of Speed, and how far it has set in.
    speed: f32,
    blowing: f32,
    /// On the left and the right.
    roar: [Hiss; 2],
    /// It comes from far off, and has lost its treble on the way.
    dulled: [f32; 2],
    rustle: [Hiss; 2],
    buffeting: Hiss,
    vortices: Bands,
    leaves: Shower,
    coupling: f32,
}

impl Happening for Wind {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        let [slow, middling, quick, left, right, near, far, buffeting, vortices, leaves] =
            std::array::from_fn(|index| scene.random(Stream::Own(index)));
        Self {
            gusts: [slow, middling, quick].map(Noise::new),
            speed: 1.0,
            blowing: 0.0,
            roar: [left, right].map(Hiss::new),
            dulled: [0.0; 2],
            rustle: [near, far].map(Hiss::new),
            buffeting: Hiss::new(buffeting),
            vortices: Bands::new(vortices),
            leaves: Shower::new(leaves),
            coupling: 0.0,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        const MOUNTED: f32 = 1.0;
        const LEVEL: f32 = 0.022;
        const PULSE: Pulse = Pulse { impulse: IMPULSE, duration: 1e-3 };
        const CLICK_RADIUS_METRES: f32 = 0.01;
        const RISING_SECONDS: f32 = 0.05;
        const DROPPING_SECONDS: f32 = 0.8;
        /// A gust is heard by this power of its speed, since it does not reach all places at once.
        const GUST_EXPONENT: f32 = 1.7;
        if scene.changed {
            model.resonators.damp_by_contact(scene, MOUNTED);
            let aim = Aim { level: LEVEL, easing: vortices::easing(scene) };
            let times = model.set_level_for_pulses(scene, PULSE, CLICK_RADIUS_METRES, aim);
            self.coupling = IMPULSE * level::steady_coupling(scene, times.body);
        }
        let step = scene.span() / if scene.held { RISING_SECONDS } else { -DROPPING_SECONDS };
        self.blowing = (self.blowing + step).clamp(0.0, 1.0);
        let (mean, gust) = (scene[Control::Speed] * scene.speed_left(), self.gust(scene));
        let mean = if mean < AT_REST { 0.0 } else { mean };
        let level = vortices::strength(mean) * powf(gust, GUST_EXPONENT) * self.blowing.powi(2);
        let speed = (mean * gust).max(AT_REST);
        self.roar(scene, model, speed, level);
        self.whistle(scene, model, speed, level);
        self.rustle(scene, model, speed, level);
        model.cover.plough(level.min(1.0) * scene[Control::Roughness]);
        model.ring();
        scene.held
            || self.blowing > 0.0
            || self.vortices.is_sounding()
            || self.buffeting.is_sounding()
    }
}

impl Wind {
    /// Moves on by a block, and gives the air's speed against its mean. A loop must join, so it has less.
    fn gust(&mut self, scene: &Scene) -> f32 {
        const OCTAVES: f32 = 2.4;
        const STRONGEST_OCTAVES: f32 = 0.6;
        const IN_A_LOOP: f32 = 0.4;
        const MASS_EXPONENT: f32 = -0.2;
        /// Air has inertia, which rounds off each turn, over this many seconds at the usual Mass.
        const INERTIA_SECONDS: f32 = 0.12;
        let seconds = scene.span() * powf(scene.relative_mass(), MASS_EXPONENT);
        let step = |(noise, (rate, share)): (&mut Noise, _)| share * noise.advance(rate * seconds);
        let gust: f32 = self.gusts.iter_mut().zip(GUSTS).map(step).sum();
        let depth = OCTAVES * scene[Control::Asymmetry] * scene.looped.map_or(1.0, |_| IN_A_LOOP);
        self.speed += (exp2f((depth * gust).min(STRONGEST_OCTAVES)) - self.speed)
            * (1.0 - expf(-seconds / INERTIA_SECONDS));
        self.speed
    }

    /// Eddies of every size, off the ground and off the body, which they also shake.
    fn roar(&mut self, scene: &Scene, model: &mut Model, speed: f32, level: f32) {
        /// At Speed 1 and the usual Size, for the softest edges and how many times that for the hardest.
        const SOFTEST_HZ: f32 = 170.0;
        const HARDEST_TO_SOFTEST: f32 = 5.0;
        const SPEED_EXPONENT: f32 = 0.8;
        const DULLED_TO_ROAR: f32 = 2.5;
        const BUFFETING_TO_ROAR: f32 = 0.2;
        const ROAR: f32 = 1.2;
        const BUFFETING: f32 = 1.0;
        const ON_THE_BODY: f32 = 0.15;
        const ON_A_SURFACE: f32 = 1.3;
        const PAN: f32 = 0.6;
        let hz = SOFTEST_HZ
            * powf(HARDEST_TO_SOFTEST, scene[Control::Hardness])
            * powf(speed, SPEED_EXPONENT)
            / scene.relative_size().sqrt();
        let (level, usual) = (level * scene[Control::Roughness], model.level.auto.usual());
        let [left, right] = self.roar.each_mut().map(|side| side.block(scene, hz, ROAR * level));
        let low = self.buffeting.block(scene, BUFFETING_TO_ROAR * hz, BUFFETING * level);
        let beneath = scene.surface.map_or(0.0, |_| ON_A_SURFACE * self.coupling);
        let follow = 1.0 - expf(-TAU * DULLED_TO_ROAR * hz * scene.period);
        self.dulled = self.dulled.map(|own| own * f32::from(level > 0.0));
        model.forces.add(|sample| {
            for ((dulled, side), pan) in
                self.dulled.iter_mut().zip([&left, &right]).zip([-PAN, PAN])
            {
                *dulled += follow * (side[sample] - *dulled);
                model.sound.add(sample, usual * *dulled, pan);
            }
            model.sound.add(sample, usual * low[sample], 0.0);
            Force {
                body: ON_THE_BODY * self.coupling * left[sample],
                striker: beneath * right[sample],
                click: 0.0,
            }
        });
    }

    /// A wire's pitch follows the air's speed. A gap's is held by the air behind it, and is only pulled a little.
    fn whistle(&mut self, scene: &Scene, model: &mut Model, speed: f32, level: f32) {
        /// Whether each is a gap, its pitch against the first of its kind, and its share.
        const VOICES: [(bool, f32, f32); BANDS] = [
            (false, 1.0, 1.3),
            (false, 0.87, 0.8),
            (false, 1.17, 0.6),
            (false, 0.55, 0.4),
            (true, 1.0, 1.5),
            (true, 1.42, 0.7),
            (true, 1.93, 0.45),
            (true, 2.9, 0.15),
        ];
        const GAP_HZ: f32 = 520.0;
        const PULL_EXPONENT: f32 = 0.45;
        const SHARPEST: [f32; 2] = [140.0, 60.0];
        const BLUNTEST: f32 = 3.0;
        let across = scene.body.across() * scene[Control::Size];
        let hz = [
            vortices::shedding_hz(WIND_SPEED * speed, across),
            GAP_HZ * powf(speed, PULL_EXPONENT) / scene.relative_size(),
        ];
        let amounts = [scene[Control::Elasticity].powi(2), scene[Control::Load]];
        let steadiness = vortices::steadiness(model) * scene[Control::Hardness];
        let tones = VOICES.map(|(is_a_gap, ratio, share)| {
            let kind = usize::from(is_a_gap);
            let sharpness = BLUNTEST + SHARPEST[kind] * steadiness;
            Band { hz: ratio * hz[kind], sharpness, level: level * amounts[kind] * share }
        });
        let (sound, usual) = (self.vortices.block(scene, tones), model.level.auto.usual());
        (0..BLOCK).for_each(|sample| model.sound.add(sample, usual * sound[sample], 0.0));
    }

    /// The nearest leaves are heard one by one, and the rest as a hiss.
    fn rustle(&mut self, scene: &Scene, model: &mut Model, speed: f32, level: f32) {
        const LEAF: Tap = Tap { delay: 0.0, hz: 1200.0, octaves: 3.0, partials: 2, amplitude: 2.0 };
        const LIMP: Loss = Loss { factor: 0.2, mounting: 300.0 };
        const MOST_A_SECOND: f32 = 400.0;
        const HISS_HZ: f32 = 3200.0;
        const HISS: f32 = 0.5;
        const PAN: f32 = 0.8;
        let level = level * scene[Control::Density].powi(2) * model.level.auto.usual();
        let pitch = 1.0 / (scene.softness() * scene.relative_size()).sqrt();
        for (side, pan) in self.rustle.iter_mut().zip([-PAN, PAN]) {
            let sound = side.block(scene, HISS_HZ * pitch, HISS * level);
            (0..BLOCK).for_each(|sample| model.sound.add(sample, sound[sample], pan));
        }
        if level > 0.0 {
            self.leaves.run(scene, MOST_A_SECOND * speed.min(1.0), |delay, random: &mut Random| {
                let amplitude = LEAF.amplitude * level * random.unit().powi(3);
                model.ping(
                    scene,
                    Tap { delay, hz: LEAF.hz * pitch, amplitude, ..LEAF },
                    LIMP,
                    random,
                );
            });
        }
    }
}
