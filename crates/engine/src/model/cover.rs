//! What lies loose on the ground: sand, leaves, snow, gravel or water. Grains give way while the force on them
//! grows, so each landing is a crunch that swells and thins out (Cook 2002).

use super::{hiss::Hiss, noise::Noise, scene::Scene};
use crate::{
    body::{Loss, Surface},
    excite::{Bubble, Bubbles, Shower},
    params::Control,
    powers::powf,
    random::{Random, Stream},
    resonator::{BLOCK, Block, Ping, Pings},
};
use libm::{exp2f, expf};

/// Below this share of a full landing nothing gives way.
const STILL: f32 = 2e-3;

/// What a cover is made of.
#[derive(Clone, Copy, Default)]
pub struct Loose {
    /// The time constant with which a step sinks into it.
    pub seconds: f32,
    /// How many grains give way in a second of a full landing.
    pub rate: f32,
    /// The middle of their lowest partials, and how those die.
    pub hz: f32,
    pub loss: Loss,
    /// The share of them that are bubbles.
    pub wet: f32,
    /// The share of a landing that throws them up, to come down later.
    pub thrown: f32,
    /// Against the sound's usual pressure, and that of the grains that are too small to count against it.
    pub level: f32,
    pub fines: f32,
}

impl Loose {
    /// What lies on a `surface`.
    pub fn on(scene: &Scene, surface: &Surface) -> Self {
        const FINEST_RATE: f32 = 4000.0;
        const COARSEST_TO_FINEST_RATE: f32 = 0.35;
        const FINEST_HZ: f32 = 2000.0;
        const COARSEST_TO_FINEST_HZ: f32 = 0.065;
        /// The loss factor of a grain that is only crushed, and of a stone against that.
        const CRUSHED: f32 = 0.6;
        const STONE_TO_CRUSHED: f32 = 0.04;
        const LYING: f32 = 150.0;
        const LEVEL: f32 = 1.1;
        const DEPTH_EXPONENT: f32 = 0.7;
        const FINES: f32 = 0.17;
        const THROWN: f32 = 0.1;
        let [depth, coarseness, clink, wet] =
            [Control::Cover, Control::Coarseness, Control::Clink, Control::Wet]
                .map(|own| surface[own]);
        Self {
            seconds: Self::sinking_time(depth.sqrt().sqrt()),
            rate: FINEST_RATE * powf(COARSEST_TO_FINEST_RATE, coarseness) * depth.sqrt(),
            hz: FINEST_HZ * powf(COARSEST_TO_FINEST_HZ, coarseness) / scene.growth().sqrt(),
            loss: Loss { factor: CRUSHED * powf(STONE_TO_CRUSHED, clink), mounting: LYING },
            wet,
            thrown: THROWN * (clink + wet),
            level: LEVEL * powf(depth, DEPTH_EXPONENT),
            fines: FINES * (1.0 - 0.5 * clink),
        }
    }

    /// The time constant of a step into a cover of this `depth`, from 0 to 1.
    pub fn sinking_time(depth: f32) -> f32 {
        const BARE_SECONDS: f32 = 0.012;
        const MORE_IF_DEEP: f32 = 0.04;
        BARE_SECONDS + MORE_IF_DEEP * depth
    }
}

pub struct Cover {
    loose: Loose,
    shower: Shower,
    bubbles: Bubbles,
    /// The grains that are too small to count, and how they come and go.
    fines: Hiss,
    slips: Noise,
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
    pub(super) fn new(random: impl Fn(Stream) -> Random) -> Self {
        Self {
            loose: Loose::default(),
            shower: Shower::new(random(Stream::Ground)),
            bubbles: Bubbles::default(),
            fines: Hiss::new(random(Stream::Fines)),
            slips: Noise::new(random(Stream::Slips)),
            coming: 0.0,
            pressing: 0.0,
            flying: 0.0,
            ploughing: 0.0,
            slowness: 1.0,
        }
    }

    pub(super) fn clear(&mut self, scene: &Scene) {
        *self = Self::new(|stream| scene.random(stream));
    }

    pub(super) fn retune(&mut self, scene: &Scene) {
        self.lay(scene.surface.map_or(Loose::default(), |surface| Loose::on(scene, surface)));
    }

    /// Puts this in the place of what lies on the surface, until the controls next change.
    pub fn lay(&mut self, loose: Loose) {
        self.loose = loose;
    }

    /// Something of `mass` kg begins to bear on it, with this `strength` against a full landing. A light thing
    /// is stopped sooner.
    pub fn press(&mut self, strength: f32, mass: f32) {
        const WALKER_KG: f32 = 70.0;
        const MASS_EXPONENT: f32 = 0.2;
        if self.loose.level > 0.0 {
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
            || self.fines.is_sounding()
            || !self.bubbles.is_empty()
    }

    /// Adds a block to `out`, in a sound whose `usual` pressure has this amplitude.
    pub(super) fn play(&mut self, scene: &Scene, usual: f32, pings: &mut Pings, out: &mut Block) {
        const FLIGHT_SECONDS: f32 = 0.09;
        let ploughing = std::mem::take(&mut self.ploughing) * f32::from(self.loose.level > 0.0);
        if ploughing == 0.0 && !self.is_sounding() {
            return;
        }
        let seconds = self.slowness * self.loose.seconds;
        let share = (scene.span() / seconds).min(1.0);
        self.pressing += share * (2.0 * self.coming - self.pressing);
        self.flying = self.flying * expf(-scene.span() / FLIGHT_SECONDS)
            + self.loose.thrown * share * self.coming;
        self.coming -= share * self.coming;
        let force = self.pressing + self.flying + ploughing;
        let gives = self.coming + force > STILL && self.loose.level > 0.0;
        if gives {
            self.crunch(scene, force, usual, pings);
        }
        self.hiss(scene, if gives { force * usual } else { 0.0 }, out);
        if !self.bubbles.is_empty() {
            let mut sound = Block::SILENT;
            self.bubbles.play(scene.period, &mut sound);
            out.mix(&sound, usual);
        }
    }

    /// The smallest grains are so many that their clicks sum to a hiss, of this `amplitude` at full depth.
    fn hiss(&mut self, scene: &Scene, amplitude: f32, out: &mut Block) {
        /// Where they click, against the lowest partials of the rest.
        const FINES_TO_GRAINS: f32 = 2.5;
        /// They slip in patches, so many a second, which move the level by so many octaves.
        const SLIPS_A_SECOND: f32 = 140.0;
        const SLIP_OCTAVES: f32 = 1.2;
        let gain = amplitude * self.loose.level * self.loose.fines;
        if gain > 0.0 || self.fines.is_sounding() {
            let gain =
                gain * exp2f(SLIP_OCTAVES * self.slips.advance(SLIPS_A_SECOND * scene.span()));
            let sound =
                self.fines.block(scene, FINES_TO_GRAINS * self.loose.hz / scene.slowness(), gain);
            (0..BLOCK).for_each(|sample| out.add(sample, sound[sample], 0.0));
        }
    }

    /// A greater `force` moves more grains, and each of them harder.
    fn crunch(&mut self, scene: &Scene, force: f32, usual: f32, pings: &mut Pings) {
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
            let lowest = hz / scene.slowness()
                * exp2f(SPREAD_OCTAVES * random.signed())
                * powf(size, HZ_EXPONENT);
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
                pings.add(Ping { from, hz, decay, amplitude, pan }, scene.period);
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
