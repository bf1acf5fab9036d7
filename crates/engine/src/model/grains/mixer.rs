//! Mixes the model with the grains as they are, and with the grains heard through the body.

use super::player::GrainPlayer;
use crate::{
    model::{level, resonators::Resonators, scene::Scene},
    params::Control,
    random::{Random, Stream},
    resonator::{BLOCK, Bank, Block},
};
use fearless_simd::Level;

/// How many of a body's partials grains can drive.
const DRIVEN_PARTIALS: usize = 256;

pub struct GrainMixer {
    pub player: GrainPlayer,
    /// The body again, as the grains alone drive it. It is empty unless the body has a pool.
    driven: Bank,
    /// The impulse on it for a grain's sample of 1.
    coupling: f32,
    /// The tuning of the resonators that those two were set for.
    followed: u32,
    /// The model's gain at the end of the last block.
    model_gain: f32,
}

/// Gains whose powers sum to 1.
struct Mix {
    model: f32,
    direct: f32,
    driven: f32,
}

impl Mix {
    fn of(scene: &Scene) -> Self {
        let grains = if scene.body.pool.is_some() { scene[Control::Grains] } else { 0.0 };
        let drive = scene[Control::Drive];
        Self {
            model: (1.0 - grains).sqrt(),
            direct: (grains * (1.0 - drive)).sqrt(),
            driven: (grains * drive).sqrt(),
        }
    }
}

impl GrainMixer {
    pub fn new(rate: f32, level: Level) -> Self {
        Self {
            player: GrainPlayer::new(Random::keyed(0)),
            driven: Bank::new(DRIVEN_PARTIALS, rate, level),
            coupling: 0.0,
            followed: 0,
            model_gain: 1.0,
        }
    }

    /// Takes up the scene's body, with no grain sounding.
    pub fn load(&mut self, scene: &Scene, resonators: &Resonators) {
        self.player = GrainPlayer::new(scene.random(Stream::Grains));
        self.model_gain = Mix::of(scene).model;
        self.load_body(scene, resonators);
    }

    /// Takes up the scene's body, which goes on ringing as the last did, `scale` times as strongly.
    pub fn morph(&mut self, scene: &Scene, scale: f32, resonators: &mut Resonators) {
        let sounding = self.driven.sounding();
        self.load_body(scene, resonators);
        self.driven.take_over(&sounding, scale, &mut resonators.echoes);
    }

    /// Turns down the model, which `out` holds, and adds the grains at this `gain`.
    pub fn mix(&mut self, scene: &Scene, resonators: &Resonators, gain: f32, out: &mut Block) {
        if !self.has_pool() {
            return;
        }
        if self.followed != resonators.tunings {
            self.follow(scene, resonators);
        }
        let mix = Mix::of(scene);
        let from = std::mem::replace(&mut self.model_gain, mix.model);
        for channel in [&mut out.left, &mut out.right] {
            for (index, sample) in channel.iter_mut().enumerate() {
                *sample *= from + (mix.model - from) * (index + 1) as f32 / BLOCK as f32;
            }
        }
        let sound = self.player.play(scene, gain * mix.direct, out);
        self.driven.ring(
            0..BLOCK,
            &sound.map(|sample| sample * gain * mix.driven * self.coupling),
            out,
        );
        self.driven.settle();
    }

    pub fn is_sounding(&self) -> bool {
        self.player.is_sounding() || self.driven.is_ringing()
    }

    /// How many partials are being computed.
    pub fn computed(&self) -> usize {
        self.driven.computed()
    }

    fn has_pool(&self) -> bool {
        self.driven.room() < DRIVEN_PARTIALS
    }

    fn load_body(&mut self, scene: &Scene, resonators: &Resonators) {
        let partials = if scene.body.pool.is_some() { &scene.body.partials[..] } else { &[] };
        self.driven.load(scene.random(Stream::DrivenBody), partials, scene[Control::Asymmetry]);
        if scene.body.pool.is_some() {
            self.follow(scene, resonators);
        }
    }

    /// Tunes the driven body as the struck one is tuned.
    fn follow(&mut self, scene: &Scene, resonators: &Resonators) {
        /// About how many Hz a grain's energy is spread over.
        const BANDWIDTH: f32 = 4000.0;
        /// The ring is given more energy than the grain, since it is spread over so much longer.
        const RING_GAIN: f32 = 2.0;
        self.followed = resonators.tunings;
        self.driven.tune(resonators.body_tuning(scene));
        self.driven.touch(scene.body.stations.at(scene[Control::Position]));
        self.driven.weigh(resonators.body_properties.mass, 1.0);
        let energy =
            level::Pair::of(scene, resonators).body.unit_response(level::CRISP_SECONDS).energy;
        self.coupling = RING_GAIN * scene.period * (2.0 * BANDWIDTH / energy).sqrt();
    }
}
