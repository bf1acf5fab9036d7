//! The body enters water. It slaps the surface and drags a cavity down, which closes as one large bubble among a
//! cloud of small ones. The spray that it threw up falls back later (Franz 1959).

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{Bubble, Bubbles, Debris, Pace, Rates, Shower},
    interactor::{GRAVITY, Pulses},
    model::{
        Force, Hiss, Model, Noise, Scene, Striker, Swell, Tap,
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
    help: "The body enters water or sloshes in it, or water is spilled on a floor.",
    lasts: true,
    own: controls![Touch],
    hints: &[
        (Control::Material, "what goes in"),
        (Control::Hardness, "slip in to slap"),
        (Control::Mass, "water thrown up"),
        (Control::Size, "of what goes in"),
        (Control::Asymmetry, "tumbling"),
        (Control::Speed, "of the entry"),
        (Control::Roughness, "Froth"),
        (Control::Density, "The pace of sloshing. At 0 a note is one splash"),
        (Control::Load, "The depth. At 0 the water lands on a floor"),
    ],
    striker: |_| Striker::Floor,
    on_a_surface: OnASurface { body: "of what goes in", is_met: false },
    forecast: |_| USUAL_POWER,
    lead_in: |values, least, seconds| RATES.lead_in(values, least, seconds),
};

const USUAL_POWER: f32 = 2e-3;
const RATES: Rates = Rates(0.5, 5.0);
const IMPULSE: f32 = 0.01;

pub struct Splash {
    pace: Pace,
    random: Random,
    /// The slap, the water that closes over it, the bubbles that rise afterwards, and the spray as it goes up and
    /// as it comes down.
    slap: Swell,
    rush: Swell,
    rising: Swell,
    thrown: Swell,
    falling: Swell,
    /// The seconds from the note to a second part that goes in, and its strength.
    limb: Option<(f64, f32)>,
    surges: Noise,
    sheet: Hiss,
    froth: Hiss,
    cloud: Shower,
    drops: Shower,
    bubbles: Bubbles,
    blows: Pulses,
    /// The drops that land on any surface round the water.
    spatter: Pulses,
}

impl Happening for Splash {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        let [pace, random, surges, sheet, froth, cloud, drops] =
            std::array::from_fn(|index| scene.random(Stream::Own(index)));
        let still = Swell::default();
        Self {
            pace: Pace::new(RATES, pace),
            random,
            slap: still,
            rush: still,
            rising: still,
            thrown: still,
            falling: still,
            limb: None,
            surges: Noise::new(surges),
            sheet: Hiss::new(sheet),
            froth: Hiss::new(froth),
            cloud: Shower::under_way(cloud),
            drops: Shower::under_way(drops),
            bubbles: Bubbles::default(),
            blows: Pulses::new(scene.period),
            spatter: Pulses::new(scene.period),
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        const DROWNED: Loss = Loss { factor: 0.004, mounting: 25.0 };
        const LEVEL: f32 = 0.07;
        const CLICK_RADIUS: f32 = 0.3;
        const LIMB_CLOSINGS: [f32; 2] = [0.2, 0.9];
        const ON_A_SURFACE: f32 = 0.15;
        if scene.changed {
            model.resonators.damp_in_use(scene, DROWNED);
            let pulse = Pulse { impulse: IMPULSE, duration: slap_time(scene) };
            let aim = Aim { level: LEVEL, easing: level::speed_easing(scene[Control::Speed]) };
            model.set_level_for_pulses(scene, pulse, CLICK_RADIUS * scene[Control::Size], aim);
        }
        if let Some(strength) = self.pace.stroke(scene) {
            self.enter(scene, model, strength);
            let later = closing_time(scene) * self.random.within(LIMB_CLOSINGS);
            self.limb = Some((scene.time + f64::from(later), strength * scene[Control::Asymmetry]));
        } else if let Some((_, strength)) = self.limb.take_if(|limb| limb.0 <= scene.time) {
            self.enter(scene, model, strength);
        }
        self.churn(scene, model);
        let mut bubbles = Block::SILENT;
        self.bubbles.play(scene.period, &mut bubbles);
        model.sound.mix(&bubbles, scene[Control::Speed] * model.level.auto.usual());
        let (blows, floor) = (self.blows.block(), scene.surface.map_or(0.0, |_| ON_A_SURFACE));
        let (floor, spatter) = (floor * (1.0 - scene[Control::Load]), self.spatter.block());
        model.forces.add(|sample| Force {
            body: blows[sample],
            striker: floor * blows[sample] + spatter[sample],
            click: 0.0,
        });
        model.ring();
        self.pace.goes_on(scene)
            || self.limb.is_some()
            || [self.rush, self.rising, self.thrown, self.falling].iter().any(Swell::is_moving)
            || !self.bubbles.is_empty()
            || self.sheet.is_sounding()
            || model.resonators.body.is_ringing()
    }
}

impl Splash {
    fn enter(&mut self, scene: &Scene, model: &mut Model, strength: f32) {
        const CAVITY: f32 = 2.0;
        const CAVITY_SPREAD: [f32; 2] = [0.85, 1.2];
        /// It closes near the surface, so its pitch climbs fast, and its ragged wall soon stills it.
        const RISE: f32 = 0.25;
        const DAMPING: f32 = 1.5;
        const BLOW: f32 = 12.0;
        let (depth, slap) = (scene[Control::Load], strength * scene[Control::Hardness].powi(2));
        self.slap.push(slap);
        [&mut self.rush, &mut self.thrown].into_iter().for_each(|own| own.push(strength));
        self.rising.push(strength * depth);
        self.blows.add(0.0, BLOW * IMPULSE * slap * scene[Control::Speed], slap_time(scene));
        model.mark_contact(scene, 0.0, strength * scene[Control::Speed], 1.0);
        model.cover.press(strength * scene[Control::Speed] * (1.0 - depth), scene[Control::Mass]);
        self.bubbles.add(Bubble {
            delay: closing_time(scene),
            radius: cavity_radius(scene) * strength.sqrt() * self.random.log_within(CAVITY_SPREAD),
            rise: RISE,
            damping: DAMPING,
            amplitude: CAVITY * strength * depth,
            pan: 0.0,
        });
    }

    /// Plays a block of the broken water.
    fn churn(&mut self, scene: &Scene, model: &mut Model) {
        const SLAP_SECONDS: f32 = 0.006;
        /// Against the time that the cavity takes to close.
        const RUSH_CLOSINGS: f32 = 0.3;
        const RISING_CLOSINGS: f32 = 1.0;
        /// The spray leaves at this share of the entry's speed, and is slowed by the air above so many m/s.
        const THROWN: f32 = 0.25;
        const FASTEST_SPRAY: f32 = 1.0;
        const SHORTEST_FLIGHT_SECONDS: f32 = 0.02;
        const SURGES_A_SECOND: f32 = 28.0;
        const SURGE_OCTAVES: f32 = 1.6;
        const SHEET_HZ: f32 = 1100.0;
        const SLAP: f32 = 2.6;
        const SHEET: f32 = 0.2;
        const FROTH_HZ: f32 = 4200.0;
        const FROTH: f32 = 0.6;
        const FALLING: f32 = 0.6;
        let (span, closing, speed) = (scene.span(), closing_time(scene), scene[Control::Speed]);
        let flight = (THROWN * speed).min(FASTEST_SPRAY) / GRAVITY * amount(scene).sqrt()
            + SHORTEST_FLIGHT_SECONDS;
        let surge = exp2f(SURGE_OCTAVES * self.surges.advance(SURGES_A_SECOND * span));
        let slap = self.slap.advance(span / (SLAP_SECONDS * scene.relative_size().sqrt()));
        let rush = surge * self.rush.advance(span / (RUSH_CLOSINGS * closing));
        let rising = surge * self.rising.advance(span / (RISING_CLOSINGS * closing));
        let in_the_air = self.thrown.advance(span / flight);
        self.falling.push(FALLING * in_the_air * span / flight);
        let falling = surge * self.falling.advance(span / flight);
        let (usual, pitch) = (speed * model.level.auto.usual(), pitch(scene));
        let sheet = self.sheet.block(scene, SHEET_HZ * pitch, usual * (SLAP * slap + SHEET * rush));
        let froth = usual * (SLAP * slap + FROTH * scene[Control::Roughness] * (rush + falling));
        let froth = self.froth.block(scene, FROTH_HZ * pitch.sqrt(), froth);
        (0..BLOCK).for_each(|sample| model.sound.add(sample, sheet[sample] + froth[sample], 0.0));
        self.trap_air(scene, rush + 0.5 * rising * rising);
        self.rain_down(scene, model, falling + 0.5 * rush);
    }

    /// The cloud's sizes follow a power law (Deane and Stokes 2002).
    fn trap_air(&mut self, scene: &Scene, vigour: f32) {
        const A_SECOND: f32 = 450.0;
        const EXPONENT: f32 = 1.6;
        const SMALLEST_METRES: f32 = 5e-4;
        /// A larger one would be torn apart.
        const LARGEST_METRES: f32 = 0.008;
        const LOUDNESS_EXPONENT: f32 = 0.3;
        const USUAL_METRES: f32 = 2e-3;
        const GAIN: f32 = 1.6;
        const MOST_RISE: f32 = 0.3;
        const DAMPING: [f32; 2] = [1.0, 3.0];
        const WIDEST_PAN: f32 = 0.5;
        const SHALLOWEST: f32 = 0.35;
        let depth = SHALLOWEST + scene[Control::Load];
        let smallest = SMALLEST_METRES / pitch(scene);
        let largest = (0.5 * depth * cavity_radius(scene)).min(LARGEST_METRES).max(2.0 * smallest);
        let rate = A_SECOND * amount(scene) * vigour.min(1.0);
        self.cloud.run(scene, rate, |delay, random| {
            let radius = random.power_law(EXPONENT, [smallest, largest]);
            let loudness = powf(radius / USUAL_METRES, LOUDNESS_EXPONENT) * random.unit().powi(2);
            self.bubbles.add(Bubble {
                delay,
                radius,
                rise: MOST_RISE * random.unit(),
                damping: random.log_within(DAMPING),
                amplitude: GAIN * loudness * vigour.sqrt() / amount(scene).sqrt(),
                pan: WIDEST_PAN * random.signed(),
            });
        });
    }

    /// Each drop of the spray is a tap, and some that meet water leave a bubble.
    fn rain_down(&mut self, scene: &Scene, model: &mut Model, vigour: f32) {
        const A_SECOND: f32 = 450.0;
        const DROP: Tap = Tap { delay: 0.0, hz: 1400.0, octaves: 3.0, partials: 2, amplitude: 1.0 };
        const WET: Loss = Loss { factor: 0.12, mounting: 400.0 };
        const BUBBLING: [f32; 2] = [0.5, 0.3];
        const RADIUS_METRES: [f32; 2] = [4e-4, 3e-3];
        const RISE: f32 = 0.12;
        const WIDEST_PAN: f32 = 0.7;
        const SPATTER: f32 = 2.5;
        const SPATTER_SECONDS: f32 = 2e-4;
        let ashore =
            scene.surface.map_or(0.0, |_| (1.0 - scene[Control::Load]) * scene[Control::Speed]);
        let usual = DROP.amplitude * scene[Control::Speed] * model.level.auto.usual();
        let bubbling = BUBBLING[0] + BUBBLING[1] * scene[Control::Load];
        self.drops.run(scene, A_SECOND * amount(scene) * vigour.min(1.0), |delay, random| {
            let strength = random.unit().powi(3) * vigour.sqrt();
            if random.unit() < bubbling {
                let (radius, pan) =
                    (random.log_within(RADIUS_METRES), WIDEST_PAN * random.signed());
                let amplitude = strength;
                self.bubbles.add(Bubble {
                    delay,
                    radius,
                    rise: RISE,
                    damping: 1.0,
                    amplitude,
                    pan,
                });
            } else {
                let (hz, amplitude) = (DROP.hz / scene.pile(), usual * strength);
                model.ping(scene, Tap { delay, hz, amplitude, ..DROP }, WET, random);
                self.spatter.add(delay, SPATTER * IMPULSE * ashore * strength, SPATTER_SECONDS);
            }
        });
    }
}

/// The seconds until the cavity closes, which do not depend on the speed (Duclaux and others 2007).
fn closing_time(scene: &Scene) -> f32 {
    const TIMES_A_FALL: f32 = 2.06;
    TIMES_A_FALL * (0.5 * scene[Control::Size] / GRAVITY).sqrt()
}

/// In metres, of the air that is left below.
fn cavity_radius(scene: &Scene) -> f32 {
    const OF_THE_SIZE: f32 = 0.1;
    OF_THE_SIZE * scene[Control::Size]
}

/// How much water is broken, against the usual.
fn amount(scene: &Scene) -> f32 {
    const MASS_EXPONENT: f32 = 0.16;
    powf(scene.relative_mass(), MASS_EXPONENT).min(4.0)
}

/// What the pitch of the broken water is multiplied by.
fn pitch(scene: &Scene) -> f32 {
    const SIZE_EXPONENT: f32 = -0.2;
    const MASS_EXPONENT: f32 = -0.04;
    powf(scene.relative_size(), SIZE_EXPONENT) * powf(scene.relative_mass(), MASS_EXPONENT)
        / scene.slowness()
}

fn slap_time(scene: &Scene) -> f32 {
    const USUAL_SECONDS: f32 = 8e-4;
    USUAL_SECONDS * scene.softness().sqrt()
}
