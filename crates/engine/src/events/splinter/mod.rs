//! Wood that is bent until it breaks. Its fibres fail one by one, ever faster as the rest take their load, and then
//! all at once. What still holds is torn after that, and the pieces fall.

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{Bouncing, Debris, Fall, Shower},
    interactor::Pulses,
    model::{
        Force, Hiss, Model, Noise, Scene, Striker, Tap,
        level::{self, Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
    random::{Random, Stream},
};
use libm::{exp2f, expf, hypotf};

pub const KIND: Kind = Kind {
    mode: Mode::Break,
    help: "The body's fibres crackle, snap and tear, as wood's do.",
    lasts: false,
    own: controls![Rattle, Touch, Bench],
    hints: &[
        (Control::Material, "what breaks"),
        (Control::Hardness, "green to dry"),
        (Control::Mass, "of the fibres"),
        (Control::Size, "of what breaks"),
        (Control::Asymmetry, "fits and starts"),
        (Control::Speed, "a bend to a blow"),
        (Control::Elasticity, "How long it is torn after the snap"),
        (Control::Density, "How many fibres"),
        (Control::Count, "How many pieces fall, beside the one that is held"),
        (Control::Duration, "The time to the end of the tearing"),
    ],
    striker: |_| Striker::Floor,
    on_a_surface: OnASurface { body: "of what breaks", is_met: false },
    forecast: |_| USUAL_POWER,
    lead_in: |_, _, _| None,
};

const USUAL_POWER: f32 = 1e-3;
const IMPULSE: f32 = 5e-3;
const MOST_PIECES: usize = 8;

/// The tearing is over once it has fallen by this many nepers.
const NEPERS: f32 = 5.0;

pub struct Splinter {
    /// Seconds from the note to the snap, and the time constant of the tearing after it.
    snap: f32,
    tearing: f32,
    has_snapped: bool,
    fibres: Shower,
    fits: Noise,
    /// The cell walls that tear between the fibres, which are too many to count, and how much there is of that.
    cells: Hiss,
    rending: f32,
    pieces: arrayvec::ArrayVec<Fall, MOST_PIECES>,
    cracks: Pulses,
    landings: Pulses,
    random: Random,
}

impl Happening for Splinter {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        /// At 1 m/s.
        const STRAINING_SECONDS: [f32; 2] = [0.15, 0.35];
        const LONGEST_SECONDS: f32 = 3.0;
        const BRITTLE_SECONDS: f32 = 0.03;
        const MORE_IF_TOUGH: f32 = 0.3;
        const FALLING_SECONDS: [f32; 2] = [0.12, 0.45];
        const LANDING: [f32; 2] = [0.3, 1.0];
        let [mut random, fibres, fits, cells] =
            std::array::from_fn(|index| scene.random(Stream::Own(index)));
        let snap = (random.within(STRAINING_SECONDS) / scene[Control::Speed]).min(LONGEST_SECONDS);
        let tearing = BRITTLE_SECONDS + MORE_IF_TOUGH * scene[Control::Elasticity].powi(2);
        let duration = scene[Control::Duration];
        let stretch = if duration > 0.0 { duration / (snap + NEPERS * tearing) } else { 1.0 };
        let piece = |index: usize| {
            let due = stretch * snap + random.within(FALLING_SECONDS);
            Fall::new(due, random.within(LANDING), scene.random(Stream::PieceFall(index)))
        };
        let pieces = (1..scene[Control::Count] as usize).take(MOST_PIECES).map(piece).collect();
        Self {
            snap: stretch * snap,
            tearing: stretch * tearing,
            has_snapped: false,
            fibres: Shower::new(fibres),
            fits: Noise::new(fits),
            cells: Hiss::new(cells),
            rending: 0.0,
            pieces,
            cracks: Pulses::new(scene.period),
            landings: Pulses::new(scene.period),
            random,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        /// Hands or nails hold it, and its torn faces rub.
        const HELD: Loss = Loss { factor: 0.05, mounting: 70.0 };
        const CLICK_RADIUS: f32 = 0.05;
        const LEVEL: f32 = 0.1;
        const CLICK: f32 = 0.2;
        /// Each fibre that goes tears the cells along it for about this long.
        const RENDING_SECONDS: f32 = 0.02;
        const STILL: f32 = 1e-3;
        const CELLS: f32 = 0.2;
        const CELL_CYCLES: f32 = 0.8;
        const ON_THE_BODY: f32 = 1.8;
        const ON_THE_FLOOR: f32 = 2.0;
        if scene.changed {
            model.resonators.damp_in_use(scene, HELD);
            let pulse = Pulse { impulse: IMPULSE, duration: crack_time(scene) };
            let aim = Aim {
                level: LEVEL,
                easing: level::give_easing(scene).sqrt()
                    * level::speed_easing(scene[Control::Speed]),
            };
            model.set_level_for_pulses(scene, pulse, CLICK_RADIUS * scene[Control::Size], aim);
        }
        let tears = self.fail(scene, model);
        self.land(scene, model);
        let (cracks, landings) = (self.cracks.block(), self.landings.block());
        self.rending *= f32::from(self.rending > STILL) * expf(-scene.span() / RENDING_SECONDS);
        let level = CELLS * self.rending * scene[Control::Speed] * model.level.auto.usual();
        let cells = self.cells.block(scene, CELL_CYCLES / crack_time(scene), level);
        let held_down = scene.surface.map_or(0.0, |_| ON_THE_FLOOR);
        model.forces.add(|sample| {
            model.sound.add(sample, cells[sample], 0.0);
            let (crack, landing) = (cracks[sample], landings[sample]);
            Force {
                body: ON_THE_BODY * (crack + landing),
                striker: held_down * (crack + landing) + landing,
                click: CLICK * (crack + landing),
            }
        });
        model.ring();
        tears
            || !self.pieces.is_empty()
            || !self.landings.is_empty()
            || self.cells.is_sounding()
            || model.resonators.body.is_ringing()
    }
}

impl Splinter {
    /// Breaks a block's fibres, and says whether any are left.
    fn fail(&mut self, scene: &Scene, model: &mut Model) -> bool {
        /// Fibres a second at the snap, at the least and how many times that at the most.
        const FEWEST: f32 = 250.0;
        const MOST_TO_FEWEST: f32 = 8.0;
        /// The rate rises as the inverse of the time that is left, up to this share of it before the snap.
        const LAST_SHARE: f32 = 0.05;
        const FITS_A_SECOND: f32 = 28.0;
        const FIT_OCTAVES: f32 = 5.0;
        /// Their energies follow a power law (Garcimartín and others 1997).
        const EXPONENT: f32 = 1.5;
        const ENERGIES: [f32; 2] = [0.003, 1.0];
        const STRAIN_EXPONENT: f32 = 0.3;
        /// The snap is a few bundles that go within moments.
        const BUNDLES: usize = 4;
        const SNAP_SECONDS: f32 = 0.012;
        const SNAP: f32 = 1.3;
        let time = scene.time as f32;
        let strain = if time < self.snap {
            LAST_SHARE / (LAST_SHARE + 1.0 - time / self.snap)
        } else {
            expf(-(time - self.snap) / self.tearing)
        };
        if let Some(delay) = scene.delay_to(self.snap.into()).filter(|_| !self.has_snapped) {
            (self.has_snapped, self.rending) = (true, 2.0 * SNAP);
            for bundle in 0..BUNDLES {
                let delay = delay + SNAP_SECONDS * bundle as f32 * self.random.unit() / 2.0;
                crack(scene, model, &mut self.cracks, [delay, SNAP], &mut self.random);
            }
            model.mark_contact(scene, delay, scene[Control::Speed], 1.0);
            model.cover.press(scene[Control::Speed], scene[Control::Mass]);
        }
        let tears = time < self.snap + NEPERS * self.tearing;
        if tears {
            let fit = FIT_OCTAVES
                * scene[Control::Asymmetry]
                * self.fits.advance(FITS_A_SECOND * scene.span());
            let rate = FEWEST
                * powf(MOST_TO_FEWEST, scene[Control::Density])
                * strain
                * exp2f(fit.min(1.0));
            self.fibres.run(scene, rate, |delay, random| {
                let size =
                    random.power_law(EXPONENT, ENERGIES).sqrt() * powf(strain, STRAIN_EXPONENT);
                crack(scene, model, &mut self.cracks, [delay, size], random);
                self.rending = hypotf(self.rending, size);
            });
        }
        tears
    }

    fn land(&mut self, scene: &Scene, model: &mut Model) {
        const CLATTER: Bouncing = Bouncing {
            speed: 1.5,
            restitution: 0.35,
            unevenness: 0.9,
            contact_time: 0.001,
            shortest_flight: 0.015,
        };
        const IMPULSES: f32 = 0.8;
        /// A piece is shorter than the whole, and rings this much higher.
        const SHORTER: [f32; 2] = [1.1, 1.7];
        for piece in &mut self.pieces {
            while let Some(delay) =
                scene.delay_to(piece.due().into()).filter(|_| !piece.is_at_rest())
            {
                let strength = piece.strength() * scene[Control::Speed];
                let duration =
                    2.0 * crack_time(scene) * self.random.log_between(1.0, 4.0) * scene.pile();
                self.landings.add(delay, IMPULSES * IMPULSE * strength, duration);
                model.resonators.touch(scene, self.random.unit(), self.random.unit());
                model.resonators.bend(scene, self.random.log_within(SHORTER));
                model.mark_contact(scene, delay, strength, 1.0);
                model.cover.press(0.5 * strength, scene[Control::Mass]);
                piece.advance(&CLATTER);
            }
        }
        self.pieces.retain(|piece| !piece.is_at_rest());
    }
}

/// One fibre, or a bundle, of this `size` against the largest. It kicks the body, and its own ends ring for a moment.
fn crack(
    scene: &Scene,
    model: &mut Model,
    cracks: &mut Pulses,
    [delay, size]: [f32; 2],
    random: &mut Random,
) {
    const ENDS: Tap = Tap { delay: 0.0, hz: 0.4, octaves: 3.3, partials: 4, amplitude: 2.5 };
    const FRAYED: Loss = Loss { factor: 0.04, mounting: 250.0 };
    /// How far it shakes what is loose, against a full landing.
    const STIRRING: f32 = 0.15;
    const TIME_EXPONENT: f32 = 0.35;
    const SCATTER: f32 = 0.3;
    let (strength, duration) =
        (size * scene[Control::Speed], 2.0 * crack_time(scene) * powf(size, TIME_EXPONENT));
    cracks.add(delay, (IMPULSE * strength).copysign(random.signed()), duration);
    model.resonators.touch(scene, scene[Control::Position] + SCATTER * random.signed(), 0.5);
    let (hz, amplitude) =
        (ENDS.hz / duration, ENDS.amplitude * strength * model.level.auto.usual());
    model.ping(scene, Tap { delay, hz, amplitude, ..ENDS }, FRAYED, random);
    model.sound_grains(scene, delay, strength);
    model.cover.press(STIRRING * strength, scene[Control::Mass]);
}

/// The seconds in which a usual fibre lets go.
fn crack_time(scene: &Scene) -> f32 {
    const USUAL_SECONDS: f32 = 2e-4;
    const MASS_EXPONENT: f32 = 0.15;
    const WOOD: f32 = 2.0;
    USUAL_SECONDS * scene.softness() * powf(scene.relative_mass(), MASS_EXPONENT)
        / scene.fragment_pitch(WOOD)
}
