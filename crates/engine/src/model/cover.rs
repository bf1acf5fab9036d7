//! What lies loose on the ground: sand, leaves, snow, gravel or water. Grains give way while the force on them
//! grows, so each landing is a crunch that swells and thins out (Cook 2002).

use super::scene::Scene;
use crate::{
    body::{Loss, Surface},
    excite::{Bubble, Bubbles, Shower},
    params::Control,
    powers::powf,
    random::{Random, Stream},
    resonator::{Block, Ping, Pings},
};
use libm::{exp2f, expf};

/// Below this share of a full landing nothing gives way.
const STILL: f32 = 2e-3;

/// What a cover is made of.
#[derive(Clone, Copy, Default)]
pub struct Loose {
    /// From 0 on a bare floor to 1.
    pub depth: f32,
    /// How many grains give way in a second of a full landing.
    pub rate: f32,
    /// The middle of their lowest partials, and how those die.
    pub hz: f32,
    pub loss: Loss,
    /// The share of them that are bubbles.
    pub wet: f32,
    /// The share of a landing that throws them up, to come down later.
    pub thrown: f32,
    /// Against the sound's usual pressure.
    pub level: f32,
}

impl Loose {
    /// What lies on a `surface`.
    pub fn on(scene: &Scene, surface: &Surface) -> Self {
        const FINEST_RATE: f32 = 4000.0;
        const COARSEST_TO_FINEST_RATE: f32 = 0.35;
        const FINEST_HZ: f32 = 2400.0;
        const COARSEST_TO_FINEST_HZ: f32 = 0.08;
        /// The loss factor of a grain that is only crushed, and of a stone against that.
        const CRUSHED: f32 = 0.6;
        const STONE_TO_CRUSHED: f32 = 0.04;
        const LYING: f32 = 150.0;
        const LEVEL: f32 = 0.45;
        const THROWN: f32 = 0.1;
        let [depth, coarseness, clink, wet] =
            [Control::Cover, Control::Coarseness, Control::Clink, Control::Wet]
                .map(|own| surface[own]);
        Self {
            depth,
            rate: FINEST_RATE * powf(COARSEST_TO_FINEST_RATE, coarseness) * depth.sqrt(),
            hz: FINEST_HZ * powf(COARSEST_TO_FINEST_HZ, coarseness) / scene.growth().sqrt(),
            loss: Loss { factor: CRUSHED * powf(STONE_TO_CRUSHED, clink), mounting: LYING },
            wet,
            thrown: THROWN * (clink + wet),
            level: LEVEL * depth,
        }
    }
}

pub struct Cover {
    pub loose: Loose,
    shower: Shower,
    pings: Pings,
    bubbles: Bubbles,
    /// Against a full landing: the weight that has yet to come down, how fast it is coming, what is in the air,
    /// and what is ploughed through in this block.
    coming: f32,
    pressing: f32,
    flying: f32,
    ploughing: f32,
    /// The seconds that the weight takes to come down, against a step's.
    slowness: f32,
}

impl Cover {
    pub(super) fn new(random: Random) -> Self {
        Self {
            loose: Loose::default(),
            shower: Shower::new(random),
            pings: Pings::default(),
            bubbles: Bubbles::default(),
            coming: 0.0,
            pressing: 0.0,
            flying: 0.0,
            ploughing: 0.0,
            slowness: 1.0,
        }
    }

    pub(super) fn clear(&mut self, scene: &Scene) {
        *self = Self::new(scene.random(Stream::Ground));
    }

    pub(super) fn retune(&mut self, scene: &Scene) {
        self.loose = scene.surface.map_or(Loose::default(), |surface| Loose::on(scene, surface));
    }

    /// Something of `mass` kg begins to bear on it, with this `strength` against a full landing. A light thing
    /// is stopped sooner.
    pub fn press(&mut self, strength: f32, mass: f32) {
        const WALKER_KG: f32 = 70.0;
        const MASS_EXPONENT: f32 = 0.2;
        if self.loose.depth > 0.0 {
            self.coming += strength;
            self.slowness = powf(mass / WALKER_KG, MASS_EXPONENT);
        }
    }

    /// Something moves through it in this block, with this `strength` against a full landing.
    pub fn plough(&mut self, strength: f32) {
        self.ploughing = strength;
    }

    pub(super) fn is_sounding(&self) -> bool {
        self.coming + self.pressing + self.flying > STILL
            || self.pings.is_sounding()
            || !self.bubbles.is_empty()
    }

    /// Adds a block to `out`, in a sound whose `usual` pressure has this amplitude.
    pub(super) fn play(&mut self, scene: &Scene, usual: f32, out: &mut Block) {
        /// How long a step takes to come down on a bare floor, and how much longer in deep ground.
        const BARE_SECONDS: f32 = 0.012;
        const MORE_IF_DEEP: f32 = 0.04;
        const FLIGHT_SECONDS: f32 = 0.09;
        let ploughing = std::mem::take(&mut self.ploughing) * self.loose.depth.ceil();
        if ploughing == 0.0 && !self.is_sounding() {
            return;
        }
        let seconds = self.slowness * (BARE_SECONDS + MORE_IF_DEEP * self.loose.depth);
        let share = (scene.span() / seconds).min(1.0);
        self.pressing += share * (2.0 * self.coming - self.pressing);
        self.flying = self.flying * expf(-scene.span() / FLIGHT_SECONDS)
            + self.loose.thrown * share * self.coming;
        self.coming -= share * self.coming;
        let force = self.pressing + self.flying + ploughing;
        if self.coming + force > STILL && self.loose.depth > 0.0 {
            self.crunch(scene, force, usual);
        }
        self.pings.ring(out);
        if !self.bubbles.is_empty() {
            let mut sound = Block::SILENT;
            self.bubbles.play(scene.period, &mut sound);
            out.mix(&sound, usual);
        }
    }

    /// A greater `force` moves more grains, and each of them harder.
    fn crunch(&mut self, scene: &Scene, force: f32, usual: f32) {
        const ENERGY_EXPONENT: f32 = 1.5;
        const ENERGIES: [f32; 2] = [0.004, 1.0];
        /// How far their lowest partials lie from the middle. Large ones ring lower.
        const SPREAD_OCTAVES: f32 = 1.45;
        const HZ_EXPONENT: f32 = -0.35;
        const OCTAVES: f32 = 2.8;
        const PARTIALS: usize = 2;
        const WIDEST_PAN: f32 = 0.45;
        /// Past a full landing no more of them move.
        const MOST_MOVED: f32 = 1.0;
        let Loose { rate, hz, loss, wet, level, .. } = self.loose;
        let moved = force.clamp(ENERGIES[0], MOST_MOVED);
        let level = level * force / moved.sqrt();
        self.shower.run(scene, rate * moved, |delay, random| {
            let size = random.power_law(ENERGY_EXPONENT, ENERGIES).sqrt();
            let lowest = hz * exp2f(SPREAD_OCTAVES * random.signed()) * powf(size, HZ_EXPONENT);
            let pan = WIDEST_PAN * random.signed();
            if wet > 0.0 && random.unit() < BUBBLING * wet {
                return self.bubbles.add(bubble(delay, level * size, lowest, pan, random));
            }
            for _ in 0..PARTIALS {
                let hz = lowest * exp2f(OCTAVES * random.unit());
                let decay = loss.decay(hz);
                let each = level * size * (2.0 * decay / (rate * PARTIALS as f32)).sqrt();
                let (from, amplitude) =
                    (scene.sample_at(delay), usual * each.copysign(random.signed()));
                self.pings.add(Ping { from, hz, decay, amplitude, pan }, scene.period);
            }
        });
    }
}

/// The share of the grains that are bubbles in open water. The rest is spray.
const BUBBLING: f32 = 0.12;

fn bubble(delay: f32, amplitude: f32, hz: f32, pan: f32, random: &mut Random) -> Bubble {
    const GAIN: f32 = 1.5;
    const MOST_RISE: f32 = 0.25;
    /// Shallow water, and their neighbours, cut them short.
    const DAMPING: [f32; 2] = [1.0, 4.0];
    Bubble {
        delay,
        radius: crate::excite::MINNAERT_HZ_METRES / hz,
        rise: MOST_RISE * random.unit(),
        damping: random.log_within(DAMPING),
        amplitude: GAIN * amplitude,
        pan,
    }
}
