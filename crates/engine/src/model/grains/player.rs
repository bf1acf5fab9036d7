//! Chooses grains from a body's pool, shapes each to its contact, and plays them.

use crate::{
    body::{GrainPool, Loss, Material},
    model::scene::Scene,
    params::Control,
    powers::powf,
    random::Random,
    resonator::{BLOCK, Block, Impulses, read_between},
};
use arrayvec::ArrayVec;
use libm::{exp2f, expf};
use std::f32::consts::TAU;

/// Past this many at once, a new grain takes the place of the faintest, if it is the louder.
const MOST_SOUNDING: usize = 24;

struct Grain {
    /// Which of the pool's it is.
    index: usize,
    /// How far it has been read, in its own samples. Below 0 it has yet to begin.
    place: f64,
    /// Against the pool's pitch.
    pitch: f32,
    gain: f32,
    pan: f32,
    /// A soft contact takes off its top with two one-pole filters, of this coefficient and state.
    smoothing: f32,
    low_pass: [f32; 2],
    /// Whether it is fading to make way for another.
    stolen: bool,
}

impl Grain {
    /// About how loud it is now. A hit dies away about evenly in decibels.
    fn level(&self, pool: &GrainPool) -> f32 {
        const NEPERS_TO_END: f32 = 5.0;
        let length = pool.grains.get(self.index).map_or(1, Vec::len) as f32;
        self.gain * expf(-NEPERS_TO_END * self.place.max(0.0) as f32 / length)
    }
}

pub struct GrainPlayer {
    sounding: ArrayVec<Grain, { 2 * MOST_SOUNDING }>,
    random: Random,
    /// The index of the grain that was chosen last.
    last: usize,
}

impl GrainPlayer {
    pub fn new(random: Random) -> Self {
        Self { sounding: ArrayVec::new(), random, last: usize::MAX }
    }

    pub fn is_sounding(&self) -> bool {
        !self.sounding.is_empty()
    }

    /// Starts Overlap grains for a contact `delay` seconds into the block.
    pub fn trigger(&mut self, scene: &Scene, delay: f32, strength: f32, pitch: f32) {
        /// Seconds between the first grain and the last, at Synchrony 0.
        const MOST_LAG: f32 = 0.04;
        let Some(pool) = scene.body.pool.as_deref().filter(|_| scene[Control::Grains] > 0.0) else {
            return;
        };
        for stream in 0..scene[Control::Overlap] as usize {
            self.choose_another(pool.grains.len());
            let lag = match stream {
                0 => 0.0,
                _ => MOST_LAG * (1.0 - scene[Control::Synchrony]) * self.random.unit(),
            };
            let grain = self.shape(scene, strength, pitch);
            let place = -f64::from((delay + lag) / scene.period * step(scene, pool, grain.pitch));
            self.admit(pool, Grain { place, ..grain });
        }
    }

    /// Adds a block of the grains to `out` at a `gain`, and gives their sum.
    pub fn play(&mut self, scene: &Scene, gain: f32, out: &mut Block) -> Impulses {
        /// Damping acts on a whole grain as it does on a partial at this frequency.
        const DAMPED_AS_HZ: f32 = 1000.0;
        /// Nepers a second.
        const STOLEN_DECAY: f32 = 1500.0;
        const SILENT_GAIN: f32 = 1e-5;
        /// An offset that keeps the filters' states from becoming denormal, which is slow.
        const ANTI_DENORMAL: f32 = 1e-18;
        let mut sum = [0.0; BLOCK];
        let Some(pool) = scene.body.pool.as_deref() else {
            self.sounding.clear();
            return sum;
        };
        let damping = Loss::of_hand(scene[Control::Damping]).decay(DAMPED_AS_HZ);
        self.sounding.retain(|grain| {
            let Some(samples) = pool.grains.get(grain.index) else { return false };
            let step = step(scene, pool, grain.pitch);
            let decay = if grain.stolen { STOLEN_DECAY } else { damping };
            let kept = expf(-decay * scene.period);
            for (sample, sum) in sum.iter_mut().enumerate() {
                if grain.place >= 0.0 || grain.stolen {
                    grain.gain *= kept;
                }
                let [first, second] = &mut grain.low_pass;
                let input = read_between(samples, grain.place, step) + ANTI_DENORMAL;
                *first += grain.smoothing * (input - *first);
                *second += grain.smoothing * (*first - *second);
                grain.place += f64::from(step);
                *sum += grain.gain * *second;
                out.add(sample, gain * grain.gain * *second, grain.pan);
            }
            grain.place < samples.len() as f64 && grain.gain > SILENT_GAIN
        });
        sum
    }

    /// Chooses any of `count` grains but the last one, since a repeat is easily heard.
    fn choose_another(&mut self, count: usize) {
        let skipped = (self.random.unit() * (count - 1) as f32) as usize % (count - 1).max(1);
        self.last = (self.last.min(count - 1) + 1 + skipped) % count;
    }

    /// The chosen grain, as this contact would have sounded it.
    fn shape(&mut self, scene: &Scene, strength: f32, pitch: f32) -> Grain {
        const LEVEL: f32 = 0.2;
        /// How far grains differ at full Asymmetry: in octaves, in gain and in pan.
        const PITCH_SPREAD: f32 = 0.12;
        const GAIN_SPREAD: f32 = 0.3;
        const PAN_SPREAD: f32 = 0.3;
        /// How far many overlapping grains are panned apart.
        const OVERLAP_PAN_SPREAD: f32 = 0.4;
        /// A recording cannot be made brighter, so a shorter contact raises its pitch a little.
        const SHORTER_PITCH_EXPONENT: f32 = -0.08;
        /// A longer contact is turned up, to make up for some of what the filter takes.
        const LONGER_GAIN_EXPONENT: f32 = 0.3;
        const LONGEST_MADE_UP: f32 = 30.0;
        let (asymmetry, overlap) = (scene[Control::Asymmetry], scene[Control::Overlap]);
        let length = relative_contact_time(scene);
        Grain {
            index: self.last,
            place: 0.0,
            pitch: pitch
                * exp2f(PITCH_SPREAD * asymmetry * self.random.signed())
                * powf(length.min(1.0), SHORTER_PITCH_EXPONENT),
            gain: LEVEL
                * strength
                * (1.0 + GAIN_SPREAD * asymmetry * self.random.signed())
                * powf(length.clamp(1.0, LONGEST_MADE_UP), LONGER_GAIN_EXPONENT)
                / overlap.sqrt(),
            pan: (PAN_SPREAD * asymmetry + OVERLAP_PAN_SPREAD * (1.0 - 1.0 / overlap))
                * self.random.signed(),
            smoothing: smoothing(length, strength, scene.period),
            low_pass: [0.0; 2],
            stolen: false,
        }
    }

    fn admit(&mut self, pool: &GrainPool, grain: Grain) {
        if self.sounding.iter().filter(|grain| !grain.stolen).count() >= MOST_SOUNDING {
            let staying = self.sounding.iter_mut().filter(|grain| !grain.stolen);
            match staying.min_by(|a, b| a.level(pool).total_cmp(&b.level(pool))) {
                Some(faintest) if faintest.level(pool) < grain.gain => faintest.stolen = true,
                _ => return,
            }
        }
        let _ = self.sounding.try_push(grain);
    }
}

/// How long a contact lasts against a usual one, which is what a grain is taken to be cut from.
fn relative_contact_time(scene: &Scene) -> f32 {
    /// Hertz's time grows with mass to the power 0.4, but the body's give takes some of that away.
    const MASS_EXPONENT: f32 = 0.25;
    /// Hertz's power of 0.4, over the 5.5 decades of stiffness that Hardness spans.
    const SOFTNESS_EXPONENT: f32 = 2.2;
    powf(scene.relative_mass(), MASS_EXPONENT) * powf(scene.softness(), SOFTNESS_EXPONENT)
}

/// The coefficient of the filters that dull a grain as a contact of this relative `length` would.
fn smoothing(length: f32, strength: f32, period: f32) -> f32 {
    const USUAL_CUTOFF_HZ: f32 = 12_000.0;
    /// Hertz: a contact shortens with the fifth root of its speed.
    const STRENGTH_EXPONENT: f32 = 0.2;
    const STRONGEST: f32 = 4.0;
    /// Up to this length a grain is left as it is.
    const UNFILTERED: f32 = 1.001;
    let cutoff = USUAL_CUTOFF_HZ * powf(strength.min(STRONGEST), STRENGTH_EXPONENT) / length;
    if length > UNFILTERED {
        1.0 - expf(-TAU * cutoff / (1.0 - 1.0 / length) * period)
    } else {
        1.0
    }
}

/// Samples of a grain to one of the output. Material and Size retune it as they do a body.
fn step(scene: &Scene, pool: &GrainPool, pitch: f32) -> f32 {
    const SLOWEST: f32 = 0.1;
    const FASTEST: f32 = 5.0;
    let speed =
        Material::at(scene[Control::Material]).speed() / Material::at(pool.material).speed();
    let transpose = (pitch * speed * pool.size / scene[Control::Size]).clamp(SLOWEST, FASTEST);
    transpose * pool.rate * scene.period
}
