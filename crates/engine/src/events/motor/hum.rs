//! A machine's steady sound: an FM tone, and the noise of air and bearings.

use crate::excite::rotor::{CYCLES_A_METRE, Rotor, Turn, speed_gain};
use crate::{
    model::{Noise, Scene, USUAL_SIZE},
    params::Control,
    random::Stream,
    resonator::BLOCK,
};
use libm::{cosf, expf, sinf};
use std::f32::consts::TAU;

/// The carrier makes this many waves a cycle in a machine of 1 m. Smaller ones have finer teeth.
pub const TEETH: f32 = 3.0;

/// The sound at one point of the cycle.
#[derive(Clone, Copy, Default)]
struct Timbre {
    carrier_hz: f32,
    /// The depth of modulation, which is about the number of sidebands.
    index: f32,
    /// The levels of the tone and of the noise.
    tone: f32,
    noise: f32,
}

impl Timbre {
    /// At the start of `turn`, while `puff` is left of the last stroke.
    fn at(scene: &Scene, turn: &Turn, puff: f32) -> Self {
        const TONE_SHARE: f32 = 0.4;
        const UNLOADED_TONE: f32 = 0.3;
        const NOISE_SHARE: f32 = 1.0;
        let (load, swing) = (scene[Control::Load], sinf(TAU * turn.from));
        let (throb, gate) = (throb(scene, turn, swing), gate(scene, puff));
        Self {
            carrier_hz: TEETH / scene[Control::Size] * turn.rate,
            index: modulation_index(load, swing),
            tone: TONE_SHARE * (UNLOADED_TONE + load.sqrt()) * throb * gate,
            noise: NOISE_SHARE * scene[Control::Roughness] * throb * gate,
        }
    }

    /// Sidebands past the top would fold back, so the bandwidth and then the tone give way. Below
    /// hearing the tone would only take up headroom.
    fn keep_in_band(&mut self, period: f32) {
        const HIGHEST_HZ: f32 = 18_000.0;
        const MOST_CYCLES_A_SAMPLE: f32 = 0.45;
        const LOWEST_HZ: f32 = 40.0;
        /// By Carson's rule, the sidebands reach to the index and this many harmonics more.
        const BEYOND_INDEX: f32 = 2.0;
        const INDEX_MARGIN: f32 = 0.7;
        /// The tone fades over the last half of a harmonic.
        const FADE_SLOPE: f32 = 2.0;
        let harmonics = HIGHEST_HZ.min(MOST_CYCLES_A_SAMPLE / period) / self.carrier_hz.max(1.0);
        self.index = self.index.min(INDEX_MARGIN * (harmonics - BEYOND_INDEX)).max(0.0);
        self.tone *= (FADE_SLOPE * (harmonics - 1.0)).clamp(0.0, 1.0);
        self.tone *= (self.carrier_hz / LOWEST_HZ).min(1.0).powi(2);
    }
}

/// Load widens the band, and it breathes with the `swing` of the cycle.
fn modulation_index(load: f32, swing: f32) -> f32 {
    const UNLOADED: f32 = 0.6;
    const MORE_AT_FULL_LOAD: f32 = 9.0;
    const MEAN_SHARE: f32 = 0.6;
    const SWINGING_SHARE: f32 = 0.4;
    (UNLOADED + MORE_AT_FULL_LOAD * load) * (MEAN_SHARE + SWINGING_SHARE * swing)
}

/// The level as it rises and falls with the `swing` of the cycle.
fn throb(scene: &Scene, turn: &Turn, swing: f32) -> f32 {
    const BALANCED_DEPTH: f32 = 0.2;
    const MORE_IF_UNEVEN: f32 = 0.6;
    // The effort of a cycle shows in its middle, so that the level has no step between cycles.
    let effort = 1.0 + (turn.effort - 1.0) * (1.0 - cosf(TAU * turn.from));
    let depth = BALANCED_DEPTH + MORE_IF_UNEVEN * scene[Control::Asymmetry];
    speed_gain(turn.rate) * effort * (1.0 + depth * swing)
}

/// With strokes, the sound comes in their puffs.
fn gate(scene: &Scene, puff: f32) -> f32 {
    const BETWEEN_PUFFS: f32 = 0.25;
    const MORE_IN_A_PUFF: f32 = 1.8;
    if scene[Control::Sides] > 0.0 { BETWEEN_PUFFS + MORE_IN_A_PUFF * puff } else { 1.0 }
}

/// Where the noise begins to fall off. It is brighter in a faster or smaller machine.
fn noise_cutoff_hz(scene: &Scene, rate: f32) -> f32 {
    const USUAL_HZ: f32 = 900.0;
    const CRAWL_SPEED: f32 = 0.2;
    USUAL_HZ
        * (rate / CYCLES_A_METRE + CRAWL_SPEED).sqrt()
        * (USUAL_SIZE / scene[Control::Size]).sqrt()
}

pub struct Hum {
    /// The sound at the end of the last block.
    last: Timbre,
    /// The carrier's, in turns. It is accumulated, because its frequency changes.
    phase: f32,
    /// No shaft turns quite evenly, which is what widens a real machine's lines.
    flutter: Noise,
    hiss: Noise,
    /// The hiss, low-pass filtered.
    rumble: f32,
}

impl Hum {
    pub fn new(scene: &Scene) -> Self {
        Self {
            last: Timbre::default(),
            phase: 0.0,
            flutter: Noise::new(scene.random(Stream::Own(0))),
            hiss: Noise::new(scene.random(Stream::Own(1))),
            rumble: 0.0,
        }
    }

    pub fn is_silent(&self) -> bool {
        self.last.tone == 0.0 && self.last.noise == 0.0
    }

    /// The tone and the noise in each sample of a block that ends where the `rotor` now stands.
    pub fn block(&mut self, scene: &Scene, rotor: &Rotor, puff: f32) -> [[f32; 2]; BLOCK] {
        /// How far the carrier flutters at full Asymmetry, and how many times a second it turns.
        const FLUTTER_DEPTH: f32 = 0.08;
        const FLUTTER_RATE: f32 = 130.0;
        const HISS_POINTS_A_SECOND: f32 = 21_000.0;
        const RUMBLE_GAIN: f32 = 1.6;
        const HISS_GAIN: f32 = 0.35;
        let turn = rotor.turn(scene);
        let mut next = Timbre::at(scene, &turn, puff);
        next.keep_in_band(scene.period);
        let flutter = self.flutter.advance(FLUTTER_RATE * scene.span());
        next.carrier_hz *= 1.0 + FLUTTER_DEPTH * scene[Control::Asymmetry] * flutter;

        let last = std::mem::replace(&mut self.last, next);
        let smoothing = 1.0 - expf(-TAU * noise_cutoff_hz(scene, turn.rate) * scene.period);
        std::array::from_fn(|sample| {
            let ramp = |from: f32, to: f32| from + (to - from) * (sample + 1) as f32 / BLOCK as f32;
            self.phase =
                (self.phase + ramp(last.carrier_hz, next.carrier_hz) * scene.period).fract();
            let tone =
                sinf(TAU * self.phase + ramp(last.index, next.index) * sinf(TAU * self.phase));
            let hiss = self.hiss.advance(HISS_POINTS_A_SECOND * scene.period);
            self.rumble += smoothing * (hiss - self.rumble);
            [
                ramp(last.tone, next.tone) * tone,
                ramp(last.noise, next.noise) * (RUMBLE_GAIN * self.rumble + HISS_GAIN * hiss),
            ]
        })
    }
}
