//! Cloth that moves over itself. Its threads rub, as a noise whose level and colour follow the sliding speed, and it
//! buckles softly where it folds (An, James and Marschner 2012). Pulled taut it flaps, and pulled harder it tears.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{BANDS, Band, Bands, Countdown, Debris, Shower},
    interactor::Pulses,
    model::{
        AT_REST, Force, Hiss, Model, Noise, Scene, Striker, Swell, Tap,
        level::{self, Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
    random::{Random, Stream},
};
use libm::exp2f;

pub const KIND: Kind = Kind {
    mode: Mode::Scrape,
    help: "Cloth or leather rubs, folds, flaps and tears as it is moved.",
    lasts: true,
    own: controls![],
    hints: &[
        (Control::Material, "leather to silk"),
        (Control::Hardness, "limp to crisp"),
        (Control::Mass, "of the cloth"),
        (Control::Size, "of the cloth"),
        (Control::Asymmetry, "fidgeting"),
        (Control::Speed, "of the movement"),
        (Control::Elasticity, "How it snaps taut and flaps"),
        (Control::Roughness, "How loudly its threads rub"),
        (Control::Density, "How many folds"),
        (Control::Load, "How hard it is pulled. Past half it tears"),
        (Control::Seams, "The distance between ribs, as in corduroy or nylon"),
        (Control::Duration, "The time to rest"),
    ],
    striker: |_| Striker::Floor,
    on_a_surface: OnASurface { body: "of the cloth", is_met: false },
    forecast: |_| USUAL_POWER,
    lead_in: |_, least, _| Some(least),
};

const USUAL_POWER: f32 = 1e-3;
const IMPULSE: f32 = 1e-3;

pub struct Cloth {
    /// How the limbs in it come and go, and how each patch of it bears on the layer below.
    fidgeting: Noise,
    bearings: [Noise; BANDS],
    /// How far the movement has set in, from 0 to 1.
    moving: f32,
    threads: Hiss,
    patches: Bands,
    /// The air that folds and flaps squeeze out.
    air: Hiss,
    puffs: Swell,
    cracks: Swell,
    folds: Shower,
    to_flap: Countdown,
    to_slip: Countdown,
    random: Random,
    /// How far it is from one rib to the next.
    rib: f32,
    blows: Pulses,
    /// What turns its rubbing into a force on any surface that it is drawn over.
    coupling: f32,
}

impl Happening for Cloth {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        const FIRST_FLAP: Countdown = Countdown(0.3);
        let [fidgeting, threads, patches, air, folds, random] =
            std::array::from_fn(|index| scene.random(Stream::Own(BANDS + index)));
        Self {
            fidgeting: Noise::new(fidgeting),
            bearings: std::array::from_fn(|index| Noise::new(scene.random(Stream::Own(index)))),
            moving: 0.0,
            threads: Hiss::new(threads),
            patches: Bands::new(patches),
            air: Hiss::new(air),
            puffs: Swell::default(),
            cracks: Swell::default(),
            folds: Shower::under_way(folds),
            to_flap: FIRST_FLAP,
            to_slip: Countdown(0.5),
            random,
            rib: 0.0,
            coupling: 0.0,
            blows: Pulses::new(scene.period),
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        const LIMP: Loss = Loss { factor: 0.2, mounting: 200.0 };
        const LEVEL: f32 = 0.035;
        const PULSE: Pulse = Pulse { impulse: IMPULSE, duration: 4e-4 };
        const CLICK_RADIUS_METRES: f32 = 0.02;
        const ON_A_SURFACE: f32 = 4.0;
        const SETTING_IN_SECONDS: f32 = 0.04;
        const FIDGETS_A_SECOND: f32 = 6.0;
        const FIDGET_OCTAVES: f32 = 3.0;
        if scene.changed {
            model.resonators.damp_in_use(scene, LIMP);
            let aim = Aim { level: LEVEL, easing: level::speed_easing(scene[Control::Speed]) };
            let times = model.set_level_for_pulses(scene, PULSE, CLICK_RADIUS_METRES, aim);
            let coupling =
                IMPULSE * level::steady_coupling(scene, times.striker) / model.level.auto.usual();
            self.coupling = scene.surface.map_or(0.0, |_| ON_A_SURFACE * coupling);
        }
        let step = scene.span() / SETTING_IN_SECONDS;
        self.moving = (self.moving + if scene.held { step } else { -step }).clamp(0.0, 1.0);
        // It pauses more than it hurries.
        let fidget = self.fidgeting.advance(FIDGETS_A_SECOND * scene.span()).min(0.5);
        let speed = scene[Control::Speed]
            * scene.speed_left()
            * self.moving
            * exp2f(FIDGET_OCTAVES * scene[Control::Asymmetry] * fidget);
        let speed = if speed < AT_REST { 0.0 } else { speed };
        if speed > 0.0 {
            self.fold(scene, model, speed);
            self.flap(scene, speed);
            self.slip(scene, model, speed);
        }
        model.cover.plough(0.5 * speed.sqrt());
        self.rub(scene, model, speed);
        model.ring();
        scene.held || self.moving > 0.0 || self.air.is_sounding() || self.patches.is_sounding()
    }
}

impl Cloth {
    fn fold(&mut self, scene: &Scene, model: &mut Model, speed: f32) {
        const MOST_A_METRE: f32 = 130.0;
        const EXPONENT: f32 = 1.4;
        const ENERGIES: [f32; 2] = [0.01, 1.0];
        const CREASE: Tap =
            Tap { delay: 0.0, hz: 700.0, octaves: 3.5, partials: 3, amplitude: 2.5 };
        const SOFT: Loss = Loss { factor: 0.35, mounting: 200.0 };
        const PUFF: f32 = 1.1;
        let rate = MOST_A_METRE * scene[Control::Density] * speed.sqrt();
        let usual = CREASE.amplitude * scene[Control::Hardness].powi(2) * model.level.auto.usual();
        self.folds.run(scene, rate, |delay, random| {
            let size = random.power_law(EXPONENT, ENERGIES).sqrt();
            let (strength, hz) =
                (size * speed.powi(3).sqrt().sqrt(), CREASE.hz * pitch(scene) / size.sqrt());
            model.ping(
                scene,
                Tap { delay, hz, amplitude: usual * strength, ..CREASE },
                SOFT,
                random,
            );
            model.sound_grains(scene, delay, strength);
            self.puffs.push(PUFF * strength);
        });
    }

    /// A wave runs down it, and cracks at its free edge.
    fn flap(&mut self, scene: &Scene, speed: f32) {
        /// Flaps a second, times its size over the speed.
        const STROUHAL: f32 = 2.5;
        const MOST_A_SECOND: f32 = 30.0;
        const SPREAD: [f32; 2] = [0.5, 1.7];
        /// Only the top of Elasticity's range is taut enough.
        const STEEPNESS: i32 = 8;
        const PUFF: f32 = 12.0;
        const CRACK: f32 = 6.0;
        let rate = (STROUHAL * speed / scene[Control::Size]).min(MOST_A_SECOND);
        self.to_flap = self.to_flap.run(scene, rate, |_| {
            let strength = scene[Control::Elasticity].powi(STEEPNESS) * speed * self.random.unit();
            self.puffs.push(PUFF * strength);
            self.cracks.push(CRACK * strength);
            self.random.log_within(SPREAD)
        });
    }

    /// Leather grips and lets go, and threads that are pulled too hard snap one after another.
    fn slip(&mut self, scene: &Scene, model: &mut Model, speed: f32) {
        const SLIPS_A_METRE: f32 = 110.0;
        const THREADS_A_METRE: f32 = 450.0;
        const MOST_A_SECOND: f32 = 1500.0;
        const SPREAD: [f32; 2] = [0.7, 1.4];
        const THREAD: Tap =
            Tap { delay: 0.0, hz: 600.0, octaves: 3.5, partials: 3, amplitude: 9.0 };
        const FRAYED: Loss = Loss { factor: 0.15, mounting: 400.0 };
        const CREAK: f32 = 0.5;
        const BLOW: f32 = 3.0;
        let tearing = (2.0 * scene[Control::Load] - 1.0).max(0.0);
        let grip = CREAK * (1.0 - scene[Control::Material]).max(0.0) * scene[Control::Load].sqrt();
        if tearing + grip == 0.0 {
            return;
        }
        let rate = speed * (SLIPS_A_METRE + THREADS_A_METRE * tearing.sqrt());
        self.to_slip = self.to_slip.run(scene, rate.min(MOST_A_SECOND), |delay| {
            let strength = (tearing * self.random.unit().powi(2) + grip) * speed.sqrt();
            let amplitude = THREAD.amplitude * strength * model.level.auto.usual();
            let tap = Tap { delay, hz: THREAD.hz * pitch(scene), amplitude, ..THREAD };
            model.ping(scene, tap, FRAYED, &mut self.random);
            self.blows.add(delay, BLOW * IMPULSE * strength, 0.5 / tap.hz);
            self.random.log_within(SPREAD)
        });
    }

    fn rub(&mut self, scene: &Scene, model: &mut Model, speed: f32) {
        /// At 1 m/s. Each patch is a pocket of air with a pitch of its own, and the smaller ones are quieter.
        const THREADS_HZ: f32 = 5000.0;
        const LARGEST_HZ: f32 = 350.0;
        const OCTAVES_APART: f32 = 0.62;
        const EACH_TO_THE_LAST: f32 = 0.85;
        const SHARPNESS: f32 = 3.5;
        const AIR_HZ: f32 = 220.0;
        const SPEED_EXPONENT: f32 = 0.25;
        const THREADS: f32 = 0.5;
        const PATCH: f32 = 0.22;
        const PUFF_SECONDS: f32 = 0.008;
        const CRACK_SECONDS: f32 = 0.003;
        /// How often a patch bears anew, and how far that moves its level and its pitch.
        const TURNS_A_SECOND: f32 = 22.0;
        const LEVEL_OCTAVES: f32 = 1.6;
        const PITCH_OCTAVES: f32 = 0.25;
        const RIBBING: f32 = 0.6;
        const MOST_RIBS_A_SECOND: f32 = 3000.0;
        let (span, usual, pitch) = (scene.span(), model.level.auto.usual(), pitch(scene));
        let (puff, crack) =
            (self.puffs.advance(span / PUFF_SECONDS), self.cracks.advance(span / CRACK_SECONDS));
        let colour = pitch * crispness(model).sqrt() * powf(speed.max(AT_REST), SPEED_EXPONENT);
        let rubbing =
            THREADS * scene[Control::Roughness] * speed + crack * scene[Control::Hardness];
        let threads = self.threads.block(scene, THREADS_HZ * colour, usual * rubbing);
        let level = usual * PATCH * (speed * (0.5 + scene[Control::Roughness]) + puff + crack);
        let crispness = crispness(model);
        let patches = std::array::from_fn(|index| {
            let bearing = self.bearings[index].advance(TURNS_A_SECOND * span);
            Band {
                hz: LARGEST_HZ
                    * colour
                    * exp2f(OCTAVES_APART * index as f32 + PITCH_OCTAVES * bearing),
                sharpness: SHARPNESS * crispness,
                level: level
                    * powf(EACH_TO_THE_LAST, index as f32)
                    * exp2f(LEVEL_OCTAVES * bearing),
            }
        });
        let layers = self.patches.block(scene, patches);
        let air = self.air.block(
            scene,
            AIR_HZ * pitch.sqrt() / scene.relative_size().sqrt(),
            usual * puff,
        );
        let ribs = scene.seams().map_or(0.0, |apart| (speed / apart).min(MOST_RIBS_A_SECOND));
        let (depth, blows) = (scene.seams().map_or(0.0, |_| RIBBING), self.blows.block());
        model.forces.add(|sample| {
            self.rib = (self.rib + ribs * scene.period).fract();
            // Its mean is 1.
            let ribbing = 1.0 - depth + 3.0 * depth * (1.0 - self.rib).powi(2);
            model.sound.add(
                sample,
                ribbing * (threads[sample] + layers[sample]) + air[sample],
                0.0,
            );
            Force {
                body: blows[sample],
                striker: self.coupling * (layers[sample] + air[sample]),
                click: 0.0,
            }
        });
    }
}

/// Against a cotton shirt's. Fine, stiff threads are higher, and a heavy or a large cloth lower.
fn pitch(scene: &Scene) -> f32 {
    const COTTON: f32 = 2.0;
    const MASS_EXPONENT: f32 = -0.15;
    const SIZE_EXPONENT: f32 = -0.4;
    scene.fragment_pitch(COTTON)
        * powf(scene.relative_mass(), MASS_EXPONENT)
        * powf(scene.relative_size(), SIZE_EXPONENT)
        / scene.softness().sqrt()
}

/// Fibres that lose little as they bend hold a sharper fold. It is 1 for cotton.
fn crispness(model: &Model) -> f32 {
    const COTTONS_LOSS_FACTOR: f32 = 0.011;
    const EXPONENT: f32 = 0.25;
    powf(COTTONS_LOSS_FACTOR / model.resonators.body_properties.loss.factor, EXPONENT).max(1.0)
}
