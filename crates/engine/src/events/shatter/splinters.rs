//! Pieces too small and too many to follow. They ring, as dust does not, and blur into a wash.

use crate::{
    excite::Shower,
    model::{Model, Noise, Scene, Tap},
    params::Control,
    powers::powf,
    random::{Random, Stream},
};
use libm::{exp2f, expf};

/// Their lowest partials, in a body of the usual size.
const SLAB_HZ: [f32; 2] = [180.0, 1600.0];
const SPLINTER_HZ: [f32; 2] = [1600.0, 11_000.0];

pub struct Splinters {
    shower: Shower,
    /// How large they are, against the usual.
    grade: f32,
    /// Each part of the body leaves its own size.
    sorting: Noise,
}

impl Splinters {
    pub fn new(scene: &Scene) -> Self {
        const GRADE: [f32; 2] = [0.7, 1.4];
        /// They are about as broad as the wall is thick, and ring lower in a slower material. These give 1.
        const USUAL_WALL_METRES: f32 = 0.0025;
        const USUAL_SPEED: f32 = 5000.0;
        const WALL_EXPONENT: f32 = 0.5;
        const COARSEST: f32 = 4.0;
        let (mut random, scaling) = (scene.random(Stream::Splinters), &scene.body.scaling);
        let wall = scaling.thickness * scene[Control::Size] / USUAL_WALL_METRES;
        let slowness = USUAL_SPEED / scaling.material(scene[Control::Material]).speed();
        let usual = (powf(wall, WALL_EXPONENT) * slowness).min(COARSEST);
        let sorting = Noise::new(scene.random(Stream::Sorting));
        Self { grade: usual * random.log_within(GRADE), sorting, shower: Shower::new(random) }
    }

    /// Plays a block of a break of that `gain`, when the share `left` of them is still in the air.
    pub fn play(&mut self, scene: &Scene, model: &mut Model, left: f32, gain: f32) {
        /// How many land in a second at first, and the fewest that are worth counting.
        const RATE: f32 = 3000.0;
        const SLOWEST_RATE: f32 = 20.0;
        const RATE_EXPONENT: f32 = 0.5;
        const GAIN: f32 = 1.6;
        const FADE_EXPONENT: f32 = 0.7;
        /// They are snapped off far harder than they later land.
        const MORE_IN_THE_BURST: f32 = 4.0;
        const BURST_SECONDS: f32 = 0.07;
        const SOFTNESS_EXPONENT: f32 = 0.8;
        const SIZE_EXPONENT: f32 = 0.35;
        const SORTING_OCTAVES: f32 = 0.5;
        const SORTINGS_A_SECOND: f32 = 8.0;
        const OCTAVES: f32 = 1.3;
        const PARTIALS: usize = 8;
        let rate = RATE * powf(left, RATE_EXPONENT);
        if scene[Control::Splinters] == 0.0 || rate < SLOWEST_RATE {
            return;
        }
        let coarseness = powf(scene.relative_size(), SIZE_EXPONENT)
            * powf(scene.softness(), SOFTNESS_EXPONENT)
            * exp2f(SORTING_OCTAVES * self.sorting.advance(SORTINGS_A_SECOND * scene.span()));
        let burst = 1.0 + MORE_IN_THE_BURST * expf(-scene.time as f32 / BURST_SECONDS);
        let level = GAIN * burst * gain * scene[Control::Splinters] * powf(left, FADE_EXPONENT);
        self.shower.run(scene, rate, |delay, random| {
            let hz = if random.unit() < share_of_slabs(scene) {
                random.log_within(SLAB_HZ) / coarseness.sqrt()
            } else {
                splinter_hz(left, random) / (self.grade * coarseness)
            };
            let amplitude =
                level * random.exponential().sqrt() / (RATE * model.crowd.ring_time(hz)).sqrt();
            model
                .crowd
                .tap(scene, Tap { delay, hz, octaves: OCTAVES, partials: PARTIALS, amplitude });
        });
    }
}

/// A few are slabs, most of which break again at once.
fn share_of_slabs(scene: &Scene) -> f32 {
    const AT_FIRST: f32 = 0.06;
    const LASTING: f32 = 0.01;
    const SECONDS: f32 = 0.1;
    LASTING + AT_FIRST * expf(-scene.time as f32 / SECONDS)
}

/// Small ones are the commonest, the more so as fewer are `left`, since the large ones are down first.
fn splinter_hz(left: f32, random: &mut Random) -> f32 {
    const SKEW: f32 = 0.45;
    const LEFT_EXPONENT: f32 = 0.06;
    let [lowest, highest] = SPLINTER_HZ;
    lowest * powf(highest / lowest, powf(random.unit(), SKEW * powf(left.min(1.0), LEFT_EXPONENT)))
}

/// How much of a piece's blow is heard when the share `left` of the splinters is still in the air.
/// Those that are down make a bed for it.
pub fn cushioning(scene: &Scene, left: f32) -> f32 {
    const ON_THE_BED: f32 = 0.2;
    const EXPONENT: f32 = 0.4;
    powf(ON_THE_BED + (1.0 - ON_THE_BED) * powf(left.min(1.0), EXPONENT), scene[Control::Splinters])
}

/// How much bass the pieces have when the share `left` of the splinters is still in the air. The large
/// ones are down first.
pub fn heaviness(left: f32) -> f32 {
    const AT_LAST: f32 = 0.15;
    const EXPONENT: f32 = 0.8;
    AT_LAST + (1.0 - AT_LAST) * powf(left.min(1.0), EXPONENT)
}
