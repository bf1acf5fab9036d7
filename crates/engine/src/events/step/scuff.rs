//! A sole slides a little as it lands, rolls forward, and is dragged as it leaves. All the while it grinds the
//! floor's dust.

use crate::{
    body::Loss,
    excite::Shower,
    model::{
        Force, Hiss, Model, Noise, Scene, Swell, Tap,
        level::{Level, steady_coupling},
    },
    params::Control,
    random::{Random, Stream},
};
use libm::exp2f;

pub struct Scuff {
    /// Against a full scuff, and how long that takes.
    sliding: Swell,
    seconds: f32,
    /// Where it is strongest, against the usual.
    pitch: f32,
    /// The tread on the floor, and the foot in the shoe.
    tread: Hiss,
    foot: Hiss,
    catches: Noise,
    dust: Shower,
}

impl Scuff {
    pub fn new(scene: &Scene) -> Self {
        let [tread, foot, catches, dust] =
            std::array::from_fn(|index| scene.random(Stream::Own(index)));
        let (tread, foot, catches, dust) =
            (Hiss::new(tread), Hiss::new(foot), Noise::new(catches), Shower::new(dust));
        Self { sliding: Swell::default(), seconds: 1.0, pitch: 1.0, tread, foot, catches, dust }
    }

    /// Begins one of about this `strength`, with about this time constant in `seconds`.
    pub fn begin(&mut self, strength: f32, seconds: f32, random: &mut Random) {
        const SPREAD: [f32; 2] = [0.6, 1.6];
        self.sliding.push(strength * random.log_within(SPREAD));
        (self.seconds, self.pitch) =
            (seconds * random.log_within(SPREAD), random.log_within(SPREAD));
    }

    /// Plays a block, and says whether it goes on.
    pub fn play(&mut self, scene: &Scene, model: &mut Model) -> bool {
        const CATCHES_A_SECOND: f32 = 180.0;
        const CATCH_OCTAVES: f32 = 1.5;
        const TREAD_HZ: f32 = 1700.0;
        const TREAD: f32 = 0.25;
        const FOOT_HZ: f32 = 260.0;
        const FOOT: f32 = 0.45;
        /// Both shake the surface too, the foot far more than the tread.
        const ON_THE_SURFACE: f32 = 1.0;
        const TREAD_ON_THE_SURFACE: f32 = 0.5;
        const FOOT_IN_THE_AIR: f32 = 0.75;
        const MUFFLED_IN_COVER: f32 = 0.6;
        const LEAST_ENERGY: f32 = 1e-12;
        const DUST_A_SECOND: f32 = 700.0;
        const DUST: Tap = Tap { delay: 0.0, hz: 700.0, octaves: 4.0, partials: 2, amplitude: 3.0 };
        const CRUSHED: Loss = Loss { factor: 0.25, mounting: 300.0 };
        let sliding = self.sliding.advance(scene.span() / self.seconds);
        let slides = self.sliding.is_moving() && scene[Control::Scuff] > 0.0;
        let catch = exp2f(CATCH_OCTAVES * self.catches.advance(CATCHES_A_SECOND * scene.span()));
        let usual = f32::from(slides)
            * scene[Control::Scuff]
            * scene[Control::Speed]
            * model.level.auto.usual();
        // Dust sinks into a pile, and a gentle foot hardly grinds it.
        let grinding = 1.0 / (scene.pile().powi(2) * scene.slowness().powi(3));
        let (level, rough) = (usual * sliding * catch, scene[Control::Roughness] * grinding);
        let pitch = self.pitch / scene.softness().sqrt();
        let tread = self.tread.block(scene, TREAD_HZ * pitch, 2.0 * TREAD * rough * level);
        let foot = self.foot.block(
            scene,
            FOOT_HZ * self.pitch / (scene.growth() * scene.slowness() * scene.pile()),
            FOOT * level / scene.pile().sqrt(),
        );
        let direct = FOOT_IN_THE_AIR
            * scene.surface.map_or(1.0, |own| 1.0 - MUFFLED_IN_COVER * own[Control::Cover]);
        let Level { auto, response, .. } = model.level;
        let coupling = steady_coupling(scene, response.energy.max(LEAST_ENERGY)) / auto.gain;
        let coupling = if response.energy > 0.0 && scene.surface.is_some() {
            ON_THE_SURFACE * coupling
        } else {
            0.0
        };
        model.forces.add(|sample| {
            model.sound.add(sample, tread[sample] + direct * foot[sample], 0.0);
            Force {
                striker: coupling * (foot[sample] + TREAD_ON_THE_SURFACE * tread[sample]),
                ..Force::default()
            }
        });
        if slides {
            self.dust.run(scene, DUST_A_SECOND * sliding, |delay, random| {
                let amplitude =
                    DUST.amplitude * usual * rough * sliding.sqrt() * random.unit().powi(3);
                model.ping(
                    scene,
                    Tap { delay, hz: DUST.hz * pitch, amplitude, ..DUST },
                    CRUSHED,
                    random,
                );
            });
        }
        slides || self.tread.is_sounding() || self.foot.is_sounding()
    }
}
