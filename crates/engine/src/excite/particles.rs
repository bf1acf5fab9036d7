//! Loose particles, too small to ring within hearing: the dust of a break, or gravel under a wheel.
//! Each is heard only as its click.

use crate::{
    excite::Shower,
    interactor::Pulses,
    model::{Scene, level},
    powers::powf,
    random::{Random, Stream},
    resonator::{BLOCK, Block, Click},
};

/// Particles come in two grades, which lie to opposite sides.
const COARSE_HZ: f32 = 2400.0;
const FINE_HZ: f32 = 5500.0;
const FINE_PAN: f32 = 0.3;
const COARSE_SHARE: f32 = 0.4;

/// The particles of one size.
struct Grade {
    /// Where their click is strongest at the usual coarseness.
    usual_hz: f32,
    pan: f32,
    pulses: Pulses,
    click: Click,
}

impl Grade {
    fn new(usual_hz: f32, pan: f32, coarseness: f32, period: f32) -> Self {
        const HIGHEST_HZ: f32 = 7000.0;
        /// The usual contact, in cycles of the click. Its energy is brought to 1.
        const CONTACT_CYCLES: f32 = 0.6;
        let hz = (usual_hz / coarseness).min(HIGHEST_HZ);
        let energy = level::click_response(hz, 1.0, CONTACT_CYCLES / hz).energy;
        let mut click = Click::default();
        click.tune(hz, powf(energy, -0.5), period);
        Self { usual_hz, pan, pulses: Pulses::new(period), click }
    }

    fn play(&mut self, out: &mut Block) {
        if !self.pulses.is_empty() || self.click.is_sounding() {
            let sound = self.click.sound(&self.pulses.block());
            (0..BLOCK).for_each(|sample| out.add(sample, sound[sample], self.pan));
        }
    }
}

pub struct Particles {
    coarse: Grade,
    fine: Grade,
    /// Their size against the usual.
    coarseness: f32,
    shower: Shower,
}

impl Particles {
    pub fn new(scene: &Scene, coarseness: f32) -> Self {
        let coarseness = coarseness * scene.growth().sqrt();
        Self {
            coarse: Grade::new(COARSE_HZ, -FINE_PAN, coarseness, scene.period),
            fine: Grade::new(FINE_HZ, FINE_PAN, coarseness, scene.period),
            coarseness,
            shower: Shower::new(scene.random(Stream::Particles)),
        }
    }

    /// Lets `rate` of them a second fall, with a root mean square of about `level` between them.
    /// A softer ground makes each contact `softness` times as long.
    pub fn play(&mut self, scene: &Scene, rate: f32, level: f32, softness: f32, out: &mut Block) {
        /// Below this many a second they are heard singly, and each is no louder for being rare.
        const SINGLY_RATE: f32 = 50.0;
        /// How long a contact lasts, in cycles of its click.
        const CONTACT_CYCLES: [f32; 2] = [0.3, 1.2];
        self.shower.run(scene, rate, |delay, random| {
            let size = draw_size(random);
            let grade =
                if random.unit() > COARSE_SHARE { &mut self.fine } else { &mut self.coarse };
            let duration =
                softness * self.coarseness * random.log_within(CONTACT_CYCLES) / grade.usual_hz;
            let impulse = (level * size / rate.max(SINGLY_RATE).sqrt()).copysign(random.signed());
            if level > 0.0 {
                grade.pulses.add(delay, impulse, duration);
            }
        });
        self.coarse.play(out);
        self.fine.play(out);
    }
}

/// Sizes follow a power law, with a root mean square of about 1.
fn draw_size(random: &mut Random) -> f32 {
    const SMALLEST: f32 = 0.5;
    const TAIL_EXPONENT: f32 = -0.45;
    const RAREST: f32 = 0.01;
    SMALLEST * powf(random.unit().max(RAREST), TAIL_EXPONENT)
}
