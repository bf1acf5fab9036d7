//! Stone, brick or plaster that comes down. Its lumps are too stout to ring: the large ones thud, the small ones
//! knock, and each that lands throws up grit. The large ones are down first.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{Debris, Shower},
    interactor::Pulses,
    model::{
        Force, Hiss, Loose, Model, Noise, Scene, Striker, Tap,
        level::{self, Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
    random::{Random, Stream},
    resonator::BLOCK,
};
use libm::{exp2f, expf};

pub const KIND: Kind = Kind {
    mode: Mode::Break,
    help: "The body comes down as lumps and grit, as stone does.",
    lasts: false,
    own: controls![Touch],
    hints: &[
        (Control::Material, "what crumbles"),
        (Control::Hardness, "plaster to flint"),
        (Control::Mass, "of the largest lumps"),
        (Control::Size, "of what crumbles"),
        (Control::Asymmetry, "slides and pauses"),
        (Control::Speed, "of the fall"),
        (Control::Roughness, "How much grit"),
        (Control::Density, "How many lumps"),
        (Control::Duration, "The time to the last lump"),
    ],
    striker: |_| Striker::Floor,
    on_a_surface: OnASurface { body: "of what crumbles", is_met: false },
    forecast: |_| USUAL_POWER,
    lead_in: |_, _, _| None,
};

const USUAL_POWER: f32 = 2e-3;
const IMPULSE: f32 = 0.02;

/// The fall is over once it has thinned by this many nepers.
const NEPERS: f32 = 5.0;

pub struct Crumble {
    /// The seconds that it takes.
    length: f32,
    lumps: Shower,
    slides: Noise,
    thuds: Pulses,
    /// The heap shakes as it is landed on, and each lump is ground against it.
    rumble: Hiss,
    grinding: Hiss,
    shaking: f32,
}

impl Happening for Crumble {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        /// A heap slides for as long as a thing takes to fall its height. This is for 1 m.
        const SECONDS: f32 = 2.2;
        let [lumps, slides, rumble, grinding] =
            std::array::from_fn(|index| scene.random(Stream::Own(index)));
        let duration = scene[Control::Duration];
        Self {
            length: if duration > 0.0 { duration } else { SECONDS * scene[Control::Size].sqrt() },
            lumps: Shower::new(lumps),
            slides: Noise::new(slides),
            thuds: Pulses::new(scene.period),
            rumble: Hiss::new(rumble),
            grinding: Hiss::new(grinding),
            shaking: 0.0,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        const HEAPED: Loss = Loss { factor: 0.15, mounting: 120.0 };
        const CLICK_RADIUS: f32 = 0.15;
        const LEVEL: f32 = 0.08;
        const CLICK: f32 = 0.3;
        const ON_A_SURFACE: f32 = 6.0;
        const ON_THE_BODY: f32 = 0.7;
        const SHAKING_SECONDS: f32 = 0.04;
        const STILL: f32 = 1e-3;
        const RUMBLE: f32 = 0.8;
        const GRINDING: f32 = 0.5;
        const GRINDING_TO_LUMPS: f32 = 3.0;
        const RUMBLE_TO_LUMPS: f32 = 0.5;
        if scene.changed {
            model.resonators.damp_in_use(scene, HEAPED);
            let pulse = Pulse { impulse: IMPULSE, duration: 0.5 / lowest_hz(scene) };
            let aim = Aim {
                level: LEVEL,
                easing: level::give_easing(scene).sqrt()
                    * level::speed_easing(scene[Control::Speed]),
            };
            model.set_level_for_pulses(scene, pulse, CLICK_RADIUS * scene[Control::Size], aim);
            model.cover.lay(grit(scene));
        }
        let falls = (scene.time as f32) < self.length;
        if falls {
            self.fall(scene, model);
        }
        self.shaking *= f32::from(self.shaking > STILL) * expf(-scene.span() / SHAKING_SECONDS);
        let level = RUMBLE * self.shaking * model.level.auto.usual();
        let rumble = self.rumble.block(scene, RUMBLE_TO_LUMPS * lowest_hz(scene), level);
        let grinding =
            self.grinding.block(scene, GRINDING_TO_LUMPS * lowest_hz(scene), GRINDING * level);
        (0..BLOCK)
            .for_each(|sample| model.sound.add(sample, rumble[sample] + grinding[sample], 0.0));
        let (thuds, floor) = (self.thuds.block(), scene.surface.map_or(0.0, |_| ON_A_SURFACE));
        model.forces.add(|sample| {
            let thud = thuds[sample];
            Force { body: ON_THE_BODY * thud, striker: floor * thud, click: CLICK * thud }
        });
        model.ring();
        falls || self.rumble.is_sounding() || model.resonators.body.is_ringing()
    }
}

impl Crumble {
    fn fall(&mut self, scene: &Scene, model: &mut Model) {
        /// Lumps a second at first, at the least and how many times that at the most.
        const FEWEST: f32 = 30.0;
        const MOST_TO_FEWEST: f32 = 25.0;
        const SLIDES_A_SECOND: f32 = 7.0;
        const SLIDE_OCTAVES: f32 = 4.0;
        /// Their lengths follow a power law, as those of all crushed rock do (Turcotte 1986).
        const EXPONENT: f32 = 2.2;
        const SMALLEST: f32 = 0.07;
        const SORTING_EXPONENT: f32 = 0.3;
        const LUMP: Tap = Tap { delay: 0.0, hz: 0.0, octaves: 2.5, partials: 6, amplitude: 2.0 };
        /// A lump of stone has this loss, and one of another material more or less.
        const STOUT: Loss = Loss { factor: 0.05, mounting: 80.0 };
        const STONES_LOSS_FACTOR: f32 = 0.008;
        const LOSS_EXPONENT: f32 = 0.6;
        const STRENGTH_EXPONENT: f32 = 0.8;
        const GRIT: f32 = 0.12;
        let own = model.resonators.body_properties.loss.factor;
        let loss = STOUT.times(powf(own / STONES_LOSS_FACTOR, LOSS_EXPONENT));
        let left = expf(-NEPERS * scene.time as f32 / self.length);
        let slide = SLIDE_OCTAVES
            * scene[Control::Asymmetry]
            * self.slides.advance(SLIDES_A_SECOND * scene.span());
        let rate = FEWEST
            * powf(MOST_TO_FEWEST, scene[Control::Density])
            * left.sqrt()
            * exp2f(slide.min(1.0));
        let (largest, mut is_first) = (powf(left, SORTING_EXPONENT), scene.time == 0.0);
        self.lumps.run(scene, rate, |delay, random: &mut Random| {
            let drawn = random.power_law(EXPONENT, [SMALLEST, largest]);
            let length = if std::mem::take(&mut is_first) { 1.0 } else { drawn };
            let strength = powf(length, STRENGTH_EXPONENT) * largest * scene[Control::Speed];
            let (hz, amplitude) =
                (lowest_hz(scene) / length, LUMP.amplitude * strength * model.level.auto.usual());
            model.ping(scene, Tap { delay, hz, amplitude, ..LUMP }, loss, random);
            self.thuds.add(delay, IMPULSE * strength * length, 0.5 / hz);
            self.shaking = libm::hypotf(self.shaking, strength * length);
            model.resonators.touch(scene, random.unit(), random.unit());
            model.cover.press(GRIT * strength, scene[Control::Mass]);
            model.mark_contact(scene, delay, strength, 1.0 / length.sqrt());
        });
    }
}

/// The pitch of the largest lumps' thud.
fn lowest_hz(scene: &Scene) -> f32 {
    const USUAL_HZ: f32 = 520.0;
    const MASS_EXPONENT: f32 = -0.24;
    const STONE: f32 = 3.0;
    USUAL_HZ * powf(scene.relative_mass(), MASS_EXPONENT) * scene.fragment_pitch(STONE)
        / scene.softness().sqrt()
}

/// Its own, unless the surface's cover is deeper.
fn grit(scene: &Scene) -> Loose {
    const GRIT: Loose = Loose {
        seconds: 0.05,
        rate: 1500.0,
        hz: 700.0,
        loss: Loss { factor: 0.1, mounting: 150.0 },
        wet: 0.0,
        thrown: 0.4,
        level: 1.0,
        fines: 0.2,
    };
    let own =
        Loose { hz: GRIT.hz / scene.softness().sqrt(), level: scene[Control::Roughness], ..GRIT };
    scene
        .surface
        .map(|surface| Loose::on(scene, surface))
        .filter(|lying| lying.level > own.level)
        .unwrap_or(own)
}
