//! Crumpling: a sheet or a shell buckles crease by crease, for as long as it is squeezed. Each crease
//! clicks, and leaves the rest in another tuning (Fontana and Bresin 2003).

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    excite::{Debris, Shower},
    interactor::Pulses,
    model::{
        Drift, Force, Model, Scene, Striker, Tap,
        level::{self, Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
    random::{Random, Stream},
    resonator::BLOCK,
};
use arrayvec::ArrayVec;
use libm::{exp2f, expf};

pub const KIND: Kind = Kind {
    mode: Mode::Break,
    help: "The body buckles crease by crease, for as long as the key is held.",
    lasts: true,
    own: controls![Rattle, Touch, Bench],
    hints: &[
        (Control::Material, "what is crumpled"),
        (Control::Hardness, "of each crease"),
        (Control::Mass, "weight of the hand"),
        (Control::Size, "what is crumpled"),
        (Control::Asymmetry, "bursts"),
        (Control::Speed, "of the squeeze"),
        (Control::Elasticity, "How far one crease sets off others"),
        (Control::Density, "How many creases"),
        (Control::Duration, "The time that the squeeze takes"),
    ],
    striker: |_| Striker::Floor,
    on_a_surface: OnASurface { body: "of what is crumpled", is_met: false },
    forecast,
    lead_in: |_, least, _| Some(least),
};

/// The hand moves by blocks of this many samples a second, whatever the true rate. Each crease hastens the
/// next, so on any other clock it would soon make other creases.
const HAND_RATE: f64 = 48_000.0;

/// More creases than this in one block add nothing that can be heard.
const MOST_PENDING: usize = 64;

/// The energies of the clicks, against the largest.
const ENERGIES: [f32; 2] = [3e-4, 1.0];

/// The energy of a click. They follow a power law, whose exponent runs from 1.6 for an even sheet to
/// 1.3 for an uneven one (Houle and Sethna 1996; Kramer and Lobkovsky 1996).
fn draw_energy(unevenness: f32, random: &mut Random) -> f32 {
    const EVEN: f32 = 1.6;
    const UNEVEN: f32 = 1.3;
    random.power_law(EVEN + (UNEVEN - EVEN) * unevenness, ENERGIES)
}

/// One that is about to give way.
struct Crease {
    /// Seconds from the note.
    time: f64,
    /// Its amplitude against the largest's, and its duration against the usual for that.
    size: f32,
    lasting: f32,
    /// From −1 to 1: which way it snaps, where it is, and any retuning that it leaves.
    way: f32,
    place: f32,
    retuning: Option<f32>,
}

impl Crease {
    fn draw(scene: &Scene, delay: f32, least_energy: f32, random: &mut Random) -> Self {
        const TIME_SPREAD: [f32; 2] = [0.8, 4.0];
        let size = draw_energy(scene[Control::Asymmetry], random).max(least_energy).sqrt();
        Self {
            time: scene.time + f64::from(delay),
            size,
            lasting: random.log_within(TIME_SPREAD),
            way: random.signed(),
            place: random.signed(),
            retuning: (random.unit() < size).then(|| random.signed()),
        }
    }
}

pub struct Crumple {
    shower: Shower,
    /// The hand tightens and slackens.
    grip: Drift,
    /// How many of its own blocks the hand has moved through.
    moves: u64,
    /// The mean clicks a second in the last of the true blocks.
    last_rate: f32,
    /// The clicks a second that earlier ones have set off, and that are still to come.
    avalanche: f32,
    /// In order of time.
    pending: ArrayVec<Crease, MOST_PENDING>,
    pulses: Pulses,
    begun: bool,
}

impl Happening for Crumple {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        Self {
            shower: Shower::new(scene.random(Stream::Buckling)),
            grip: Drift::new(scene, 0),
            moves: 0,
            last_rate: mean_rate(scene),
            avalanche: 0.0,
            pending: ArrayVec::new(),
            pulses: Pulses::new(scene.period),
            begun: false,
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        /// The hand that crumples it also holds it.
        const DAMPING: f32 = 1.5;
        /// A facet clicks as a ball whose radius is this share of the body's size.
        const CLICK_RADIUS: f32 = 0.05;
        const CLICK: f32 = 0.35;
        /// The hand that presses it lurches at each crease, and is far heavier.
        const ON_A_SURFACE: f32 = 6.0;
        /// Seconds that are only rounding.
        const SLACK: f64 = 1e-8;
        if scene.changed {
            let radius = CLICK_RADIUS * scene[Control::Size];
            model.resonators.damp_by_contact(scene, DAMPING);
            let pulse = Pulse { impulse: impulse(scene), duration: click_time(scene) };
            model.set_level_for_pulses(scene, pulse, radius, aim(scene));
        }
        let rate = mean_rate(scene);
        let slope = (rate - std::mem::replace(&mut self.last_rate, rate)) / scene.span();
        while let Some(delay) = scene.delay_to(self.hand_time() + SLACK) {
            let hand = Scene { time: self.hand_time(), period: HAND_RATE.recip() as f32, ..*scene };
            // The controls hold for the middle of a block, which is not the middle of the hand's.
            self.move_hand(&hand, rate + slope * (delay + 0.5 * (hand.span() - scene.span())));
        }
        while let Some(delay) = self.pending.first().and_then(|next| scene.delay_to(next.time)) {
            self.buckle(scene, model, delay);
        }
        let clicks = self.pulses.block();
        let on_floor =
            scene.surface.map_or(0.0, |surface| ON_A_SURFACE * (1.0 - surface.softness()));
        model.forces.add(|sample| Force {
            body: clicks[sample],
            striker: on_floor * clicks[sample],
            click: CLICK * clicks[sample],
        });
        model.ring();
        squeeze(scene) > 0.0
            || !self.pending.is_empty()
            || !self.pulses.is_empty()
            || model.resonators.body.is_ringing()
    }
}

impl Crumple {
    /// Seconds from the note to the hand's next move.
    fn hand_time(&self) -> f64 {
        (self.moves * BLOCK as u64) as f64 / HAND_RATE
    }

    /// Strains the creases of one block of the hand's own.
    fn move_hand(&mut self, scene: &Scene, mean_rate: f32) {
        const AVALANCHE_SECONDS: f32 = 0.015;
        /// The clicks a second that the largest sets off, at full Elasticity.
        const AVALANCHE_RATE: f32 = 260.0;
        /// The note's own click is always heard.
        const LEAST_FIRST_ENERGY: f32 = 0.03;
        self.avalanche *= expf(-scene.span() / AVALANCHE_SECONDS);
        let rate = squeeze(scene) * mean_rate * self.burst(scene) + self.avalanche;
        self.shower.run(scene, rate, |delay, random| {
            let least =
                if std::mem::replace(&mut self.begun, true) { 0.0 } else { LEAST_FIRST_ENERGY };
            let crease = Crease::draw(scene, delay, least, random);
            self.avalanche += AVALANCHE_RATE * scene[Control::Elasticity] * crease.size;
            let _ = self.pending.try_push(crease);
        });
        self.moves += 1;
    }

    /// How many times as many clicks as usual the hand causes now.
    fn burst(&mut self, scene: &Scene) -> f32 {
        const BURST_OCTAVES: f32 = 6.0;
        exp2f(BURST_OCTAVES * scene[Control::Asymmetry] * self.grip.wander(scene))
    }

    /// Sounds the first of those that are pending.
    fn buckle(&mut self, scene: &Scene, model: &mut Model, delay: f32) {
        /// A large crease moves a large facet, which is slower and rings lower.
        const TIME_EXPONENT: f32 = 0.25;
        const SCATTER: f32 = 0.4;
        const RETUNING_OCTAVES: f32 = 0.3;
        /// How far it presses what is loose under the body, against a full landing.
        const STIRRING: f32 = 0.3;
        const FACET_CYCLES: f32 = 0.3;
        const FACET_OCTAVES: f32 = 2.0;
        const FACET_PARTIALS: usize = 8;
        const FACET_GAIN: f32 = 0.8;
        const LEFT_AT_FULL_THROUGH: f32 = 0.19;
        let Crease { size, lasting, way, place, retuning, .. } = self.pending.remove(0);
        let duration = scene.slowness() * click_time(scene) * powf(size, TIME_EXPONENT) * lasting;
        let strength = vigour(scene) * size;
        self.pulses.add(delay, (strength * impulse(scene)).copysign(way), duration);
        model.resonators.touch(scene, scene[Control::Position] + SCATTER * place, 0.0);
        if let Some(retuning) = retuning {
            model.resonators.bend(scene, exp2f(RETUNING_OCTAVES * retuning));
        }
        let facet = FACET_GAIN * powf(LEFT_AT_FULL_THROUGH, scene[Control::Through]);
        let (hz, amplitude) =
            (FACET_CYCLES / duration, facet * strength * model.level.auto.usual());
        model.crowd.tap(
            scene,
            Tap { delay, hz, octaves: FACET_OCTAVES, partials: FACET_PARTIALS, amplitude },
        );
        model.cover.press(STIRRING * strength, scene[Control::Mass]);
        model.mark_contact(scene, delay, size, 1.0);
    }
}

/// How hard it is squeezed, from 0 to 1: for a Duration, or else for as long as the key is held.
fn squeeze(scene: &Scene) -> f32 {
    /// Even the shortest note is one squeeze.
    const SHORTEST_SECONDS: f64 = 0.25;
    /// Over this last share of a Duration there is ever less left to crease.
    const SLACKENING: f32 = 0.3;
    if scene[Control::Duration] > 0.0 && scene.looped.is_none() {
        (scene.speed_left() / SLACKENING).min(1.0)
    } else {
        f32::from(scene.held || scene.time < SHORTEST_SECONDS)
    }
}

/// Clicks a second. Density sets it at 1 m/s.
fn mean_rate(scene: &Scene) -> f32 {
    const FEWEST: f32 = 8.0;
    const MOST_TO_FEWEST: f32 = 400.0;
    const MOST: f32 = 4000.0;
    (FEWEST * powf(MOST_TO_FEWEST, scene[Control::Density]) * scene[Control::Speed]).min(MOST)
}

/// The seconds that a crease takes to snap through.
fn click_time(scene: &Scene) -> f32 {
    const USUAL_SECONDS: f32 = 1.0e-4;
    const MASS_EXPONENT: f32 = 0.1;
    USUAL_SECONDS * scene.softness() * powf(scene.relative_mass(), MASS_EXPONENT)
}

/// The N·s with which the largest crease snaps through at 1 m/s.
fn impulse(scene: &Scene) -> f32 {
    const USUAL: f32 = 5e-4;
    USUAL * scene.relative_size()
}

/// A crease snaps by its own stiffness, so a faster hand adds little.
fn vigour(scene: &Scene) -> f32 {
    scene[Control::Speed].min(2.0).sqrt()
}

/// How loud the largest click is to be. Among many, each is quieter.
fn aim(scene: &Scene) -> Aim {
    const LEVEL: f32 = 0.3;
    /// Clicks a second.
    const CROWDED_RATE: f32 = 150.0;
    const CROWD_EXPONENT: f32 = 0.3;
    let crowd = powf(1.0 + mean_rate(scene) / CROWDED_RATE, CROWD_EXPONENT);
    Aim { level: LEVEL / crowd, easing: level::mass_easing(scene) }
}

fn forecast(scene: &Scene) -> f32 {
    const USUAL: f32 = 1.4e-3;
    USUAL * vigour(scene).powi(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_energies_of_clicks_follow_the_published_power_law() {
        for (unevenness, exponent) in [(0.0, 1.6), (1.0, 1.3)] {
            let mut random = Random::keyed(1);
            let energies: Vec<_> =
                (0..100_000).map(|_| draw_energy(unevenness, &mut random)).collect();
            let decade =
                |low: f32| energies.iter().filter(|&e| (low..10.0 * low).contains(e)).count();
            let measured = 1.0 + 0.5 * (decade(1e-3) as f32 / decade(1e-1) as f32).log10();
            assert!((measured - exponent).abs() < 0.02, "{measured}");
        }
    }
}
