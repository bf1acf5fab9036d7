//! A bunch of things like the body, which knock together for as long as there is energy in it. With less, they meet
//! both more gently and less often (Cook 1997).

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    body::Loss,
    excite::{Debris, Pace, Pattern, Rates, Shard, Shower},
    interactor::Pulses,
    model::{
        Force, Hiss, Model, Noise, Scene, Striker, Swell, Tap,
        level::{self, Aim, Pulse},
    },
    params::{Control, Mode},
    powers::powf,
    random::{Random, Stream},
    resonator::BLOCK,
};
use arrayvec::ArrayVec;
use libm::{exp2f, expf};
use std::ops::Range;

pub const KIND: Kind = Kind {
    mode: Mode::Bounce,
    help: "A bunch of things like the body is dropped, shaken or dragged.",
    lasts: true,
    own: controls![Touch, Bench],
    hints: &[
        (Control::Material, "of the things"),
        (Control::Hardness, "of the contacts"),
        (Control::Mass, "of each thing"),
        (Control::Size, "of each thing"),
        (Control::Asymmetry, "unlike, uneven"),
        (Control::Speed, "of the shake"),
        (Control::Elasticity, "How long the bunch keeps moving"),
        (Control::Roughness, "How they scrape on each other"),
        (Control::Density, "The pace of the shakes, up to a drag. At 0 it is dropped"),
        (Control::Count, "How many things. One knocks on its ring"),
        (Control::Duration, "The time for which it keeps moving"),
    ],
    striker: |_| Striker::Floor,
    on_a_surface: OnASurface { body: "of each thing", is_met: true },
    forecast: |_| USUAL_POWER,
    lead_in: |values, least, seconds| RATES.lead_in(values, least, seconds),
};

const USUAL_POWER: f32 = 1.5e-3;
const RATES: Rates = Rates(0.7, 14.0);
const IMPULSE: f32 = 2e-3;

/// More things than this share their partials, as they could not be told apart.
const MOST_UNLIKE: usize = 16;

/// The bunch is at rest once its speed has fallen by this many nepers.
const NEPERS: f32 = 4.0;

pub struct Jangle {
    pace: Pace,
    /// Where each thing's partials are among the shards.
    things: ArrayVec<Range<usize>, MOST_UNLIKE>,
    /// What the hand gives, and the speed of the things against each other, both against Speed.
    shake: Swell,
    speed: f32,
    /// They meet in clumps.
    clumps: Noise,
    meetings: Shower,
    scraping: Hiss,
    landings: Pulses,
}

impl Happening for Jangle {
    fn start(scene: &Scene, model: &mut Model, _: &mut Debris) -> Self {
        const PARTIALS: usize = 10;
        const DETUNE_OCTAVES: [f32; 2] = [0.04, 0.7];
        const SCATTER_OCTAVES: f32 = 0.04;
        let [pace, clumps, meetings, scraping] =
            std::array::from_fn(|index| scene.random(Stream::Own(index)));
        let thing = |index: usize| {
            // It is the same bunch in every note.
            let key = crate::random::mix(scene[Control::Seed] as u64, index as u64);
            let mut random = Random::keyed(key);
            let detune = DETUNE_OCTAVES[0] + DETUNE_OCTAVES[1] * scene[Control::Asymmetry];
            let shard = Shard {
                pattern: Pattern::Body { from: 0.0 },
                most: PARTIALS,
                transpose: exp2f(detune * random.signed()),
                scatter: SCATTER_OCTAVES,
            };
            shard.reserve(scene, model, &mut random).make(scene, model)
        };
        Self {
            pace: Pace::new(RATES, pace),
            things: (0..(scene[Control::Count] as usize).min(MOST_UNLIKE)).map(thing).collect(),
            shake: Swell::default(),
            speed: 0.0,
            clumps: Noise::new(clumps),
            meetings: Shower::new(meetings),
            scraping: Hiss::new(scraping),
            landings: Pulses::new(scene.period),
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        const LEVEL: f32 = 0.09;
        const CLICK_RADIUS: f32 = 0.1;
        const SCRAPING: f32 = 0.12;
        const SCRAPING_CYCLES: f32 = 0.6;
        const ON_A_SURFACE: f32 = 1.0;
        const CLICK: f32 = 0.03;
        if scene.changed {
            let pulse = Pulse { impulse: IMPULSE, duration: contact_time(scene) };
            let easing =
                level::give_easing(scene).sqrt() * level::speed_easing(scene[Control::Speed]);
            let aim = Aim { level: LEVEL, easing };
            model.set_level_for_pulses(scene, pulse, CLICK_RADIUS * scene[Control::Size], aim);
        }
        model.resonators.shards.ring_free(&mut model.sound);
        self.stir(scene, model);
        if self.speed > 0.0 {
            self.knock(scene, model);
        }
        let level = SCRAPING * scene[Control::Roughness] * self.speed * scene[Control::Speed];
        let scraping = self.scraping.block(
            scene,
            SCRAPING_CYCLES / contact_time(scene),
            level * model.level.auto.usual(),
        );
        let (landings, floor) =
            (self.landings.block(), scene.surface.map_or(0.0, |_| ON_A_SURFACE));
        model.forces.add(|sample| {
            model.sound.add(sample, scraping[sample], 0.0);
            Force { body: 0.0, striker: floor * landings[sample], click: CLICK * landings[sample] }
        });
        model.resonators.ring_without_shards(0..BLOCK, &model.forces, &mut model.sound);
        self.pace.goes_on(scene) || self.speed > 0.0 || self.scraping.is_sounding()
    }
}

impl Jangle {
    /// Gives the bunch what the hand does in this block, and takes away what its knocks lose.
    fn stir(&mut self, scene: &Scene, model: &mut Model) {
        const DEAD_SECONDS: f32 = 0.03;
        const LIVELY_TO_DEAD: f32 = 12.0;
        const SHAKE_SECONDS: f32 = 0.045;
        /// A shake begins with this share of its strength, as the bunch is jerked.
        const JERK: f32 = 0.2;
        const LANDING: f32 = 3.0;
        let is_dropped = scene[Control::Density] == 0.0;
        if let Some(strength) = self.pace.stroke(scene) {
            self.speed = self.speed.max(if is_dropped { strength } else { JERK * strength });
            let blow = strength * scene[Control::Speed];
            model.cover.press(blow, scene[Control::Mass]);
            model.mark_contact(scene, 0.0, blow, 1.0);
            if is_dropped {
                self.landings.add(0.0, LANDING * IMPULSE * blow, 4.0 * contact_time(scene));
            } else {
                self.shake.push(strength);
            }
        }
        let seconds = match scene[Control::Duration] {
            0.0 => DEAD_SECONDS * powf(LIVELY_TO_DEAD, scene[Control::Elasticity]),
            duration => duration / NEPERS,
        };
        let driven = self.shake.advance(scene.span() / SHAKE_SECONDS);
        self.speed = (self.speed * expf(-scene.span() / seconds)).max(driven);
        self.speed *= f32::from(self.speed > expf(-NEPERS) || self.shake.is_moving());
    }

    fn knock(&mut self, scene: &Scene, model: &mut Model) {
        /// Meetings a second of one thing with its ring, at full speed.
        const RATE: f32 = 420.0;
        const COUNT_EXPONENT: f32 = 0.35;
        const CLUMPS_A_SECOND: f32 = 30.0;
        const CLUMP_OCTAVES: f32 = 1.8;
        const STRENGTH_EXPONENT: f32 = 0.12;
        /// Most are the faint chatter that follows a knock.
        const ENERGY_EXPONENT: f32 = 1.4;
        const ENERGIES: [f32; 2] = [0.1, 3.0];
        const RING: f32 = 1.1;
        /// Where two meet, each is bent for a moment far faster than it rings.
        const EDGE: Tap = Tap { delay: 0.0, hz: 0.5, octaves: 1.5, partials: 2, amplitude: 0.2 };
        const PRESSED: Loss = Loss { factor: 0.03, mounting: 250.0 };
        const CORNER_TO_FACE: [f32; 2] = [0.6, 1.6];
        let (count, speed) = (scene[Control::Count], self.speed * scene[Control::Speed]);
        let clump = exp2f(CLUMP_OCTAVES * self.clumps.advance(CLUMPS_A_SECOND * scene.span()));
        let rate = RATE * powf(count, COUNT_EXPONENT) * self.speed.sqrt() * clump;
        let (each, usual) = (speed / powf(count, STRENGTH_EXPONENT), model.level.auto.usual());
        self.meetings.run(scene, rate, |delay, random| {
            let strength = each * random.power_law(ENERGY_EXPONENT, ENERGIES).sqrt();
            let duration = contact_time(scene) * random.log_within(CORNER_TO_FACE);
            for _ in 0..2 {
                let index = (random.unit() * self.things.len() as f32) as usize;
                let own = self.things[index.min(self.things.len() - 1)].clone();
                let level = RING * usual * strength / (2.0 + own.len() as f32).sqrt();
                let amplitude =
                    |hz: f32| level * Pulses::reach(hz, duration).sqrt() * random.signed();
                model.resonators.shards.tap(
                    own,
                    scene.sample_at(delay),
                    amplitude,
                    &mut model.sound,
                );
            }
            let (hz, amplitude) = (EDGE.hz / duration, EDGE.amplitude * usual * strength);
            model.ping(scene, Tap { delay, hz, amplitude, ..EDGE }, PRESSED, random);
            self.landings.add(delay, IMPULSE * strength * random.unit().powi(2), duration);
            model.sound_grains(scene, delay, strength);
        });
    }
}

fn contact_time(scene: &Scene) -> f32 {
    const USUAL_SECONDS: f32 = 1.6e-4;
    const MASS_EXPONENT: f32 = 0.25;
    USUAL_SECONDS * scene.softness() * powf(scene.relative_mass(), MASS_EXPONENT)
}
