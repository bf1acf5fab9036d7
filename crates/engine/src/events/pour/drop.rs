//! What one drop does when it lands: a tick, a bubble, a crown of spray and a jet of droplets.

use super::flow::Flow;
use crate::{
    excite::{Bubble, Bubbles, MINNAERT_HZ_METRES},
    interactor::Pulses,
    model::{MIDDLE, Model, Noise, Scene, USUAL_MASS, level},
    params::Control,
    powers::powf,
    random::{Random, Stream},
    resonator::{Block, Impulses},
};
use libm::exp2f;

/// The radius in metres of a drop of the usual Mass.
const USUAL_RADIUS: f32 = 0.0022;

/// A drop's radius grows with this power of Mass.
const MASS_EXPONENT: f32 = 1.0 / 6.0;

/// ξ, how fast a bubble's pitch rises as it nears the surface (van den Doel 2005).
const RISE: f32 = 0.1;

/// The times of a splash grow with this power of the drop's speed.
const TIME_SPEED_EXPONENT: f32 = 0.3;

/// How far spray and droplets are panned from their drop.
const SPLASH_PAN: f32 = 0.3;

/// The radius in metres of the usual drop of this sound, and of the bubble that it leaves.
pub fn radius(scene: &Scene) -> f32 {
    USUAL_RADIUS * powf(scene.relative_mass(), MASS_EXPONENT) * scene.growth().sqrt()
}

/// The Mass whose usual drop leaves a bubble of this pitch.
pub fn mass_for(hz: f32) -> f32 {
    USUAL_MASS * powf(MINNAERT_HZ_METRES / hz / USUAL_RADIUS, 1.0 / MASS_EXPONENT)
}

/// From 0 in deep water to 1 on a dry surface. A shallow puddle still makes bubbles.
pub fn dryness(scene: &Scene) -> f32 {
    const STEEPNESS: i32 = 3;
    /// On dry ground the drops leave a film, as deep as this share of what Hardness says.
    const FILM: f32 = 0.2;
    let depth = scene.surface.map_or(1.0, |surface| surface[Control::Wet].max(FILM));
    1.0 - depth * (1.0 - scene[Control::Hardness].powi(STEEPNESS))
}

/// The seconds that the usual drop's tick lasts. It grows with the drop, and water cushions it.
pub fn tick_time(scene: &Scene) -> f32 {
    /// For each metre of radius, on a dry surface at 1 m/s.
    const SECONDS_A_METRE: f32 = 0.04;
    const DEEP_TO_DRY: f32 = 5.0;
    const SLOWEST_SPEED: f32 = 0.05;
    const SPEED_EXPONENT: f32 = 0.3;
    const FELT_TO_STEEL: f32 = 8.0;
    let cushion = powf(DEEP_TO_DRY, 1.0 - scene[Control::Hardness])
        * scene.surface.map_or(1.0, |surface| powf(FELT_TO_STEEL, surface.softness().powi(2)));
    SECONDS_A_METRE * radius(scene) * cushion
        / powf(scene[Control::Speed].max(SLOWEST_SPEED), SPEED_EXPONENT)
}

/// One drop as it lands.
struct Landing {
    /// Seconds into the block.
    delay: f32,
    flow: Flow,
    /// How much it may differ from the usual drop, from 0 to 1.
    unevenness: f32,
    /// Its radius against the usual drop's, and in metres.
    size: f32,
    radius: f32,
    /// How loud it is against the usual drop, and how much of that the water makes.
    level: f32,
    wet_level: f32,
    pan: f32,
}

impl Landing {
    /// One that is `listed` with a strength differs little from it.
    fn draw(
        scene: &Scene,
        flow: Flow,
        delay: f32,
        listed: Option<f32>,
        random: &mut Random,
    ) -> Self {
        const STREAM_UNEVENNESS: f32 = 0.6;
        const WIDEST_PAN: f32 = 0.5;
        let unevenness = scene[Control::Asymmetry].max(STREAM_UNEVENNESS * flow.stream);
        let size = draw_size(flow, unevenness, random);
        let force = draw_force(flow, listed.map_or(unevenness, |_| 0.0), random);
        let level = loudness(scene, flow, size, force * listed.unwrap_or(1.0));
        Self {
            delay,
            flow,
            unevenness,
            size,
            radius: radius(scene) * size,
            level,
            wet_level: level * (1.0 - dryness(scene)),
            pan: WIDEST_PAN * unevenness * random.signed(),
        }
    }

    /// The impulse of its tick. A stream patters, most of all on a dry surface.
    fn tick(&self, scene: &Scene) -> f32 {
        const GAIN: f32 = 0.3;
        const MORE_IN_A_STREAM: f32 = 0.5;
        const MORE_IF_DRY: f32 = 4.0;
        /// What is left of it on a full cloud's froth.
        const ON_FROTH: f32 = 0.4;
        let froth = scene[Control::Cloud].sqrt() * self.flow.stream * (1.0 - dryness(scene));
        GAIN * self.level
            * powf(ON_FROTH, froth)
            * (1.0 + self.flow.stream * (MORE_IN_A_STREAM + MORE_IF_DRY * dryness(scene)))
    }

    /// How much it throws up, against a single drop at 1 m/s. A stream drowns the splash.
    fn splash(&self, scene: &Scene) -> f32 {
        const SPEED_EXPONENT: f32 = 0.6;
        const MOST: f32 = 3.0;
        powf(scene[Control::Speed], SPEED_EXPONENT).min(MOST) * (1.0 - self.flow.stream)
    }
}

/// A drop's radius against the usual. Small drops are commoner than large, the more so in a stream.
fn draw_size(flow: Flow, unevenness: f32, random: &mut Random) -> f32 {
    const SPREAD_OCTAVES: f32 = 1.3;
    const STREAM_TAIL_OCTAVES: f32 = 1.5;
    /// The median of an exponential draw, so that half of a stream's drops are smaller than usual.
    const MEDIAN: f32 = 0.7;
    exp2f(
        SPREAD_OCTAVES * unevenness * random.signed()
            - STREAM_TAIL_OCTAVES * flow.stream * (random.exponential() - MEDIAN),
    )
}

/// How hard a drop lands, against the usual. In a stream most are faint, and a few stand out.
fn draw_force(flow: Flow, unevenness: f32, random: &mut Random) -> f32 {
    const VARIATION: f32 = 0.2;
    const HARDEST_IN_A_STREAM: f32 = 3.0;
    const RARITY: i32 = 5;
    (1.0 + VARIATION * random.deviation())
        * (1.0 - unevenness * random.unit())
        * (1.0 - flow.stream + HARDEST_IN_A_STREAM * flow.stream * random.unit().powi(RARITY))
}

/// A larger drop is louder, though less so in a stream. Among many, each is quieter.
fn loudness(scene: &Scene, flow: Flow, size: f32, force: f32) -> f32 {
    const SIZE_EXPONENT: f32 = 0.6;
    const LESS_IN_A_STREAM: f32 = 0.5;
    let speed = scene[Control::Speed];
    force * powf(size, SIZE_EXPONENT - LESS_IN_A_STREAM * flow.stream) * speed / crowding(flow)
}

/// How many times as quiet each drop is for being one of many.
fn crowding(flow: Flow) -> f32 {
    /// Drops a second.
    const CROWDED_RATE: f32 = 25.0;
    const EXPONENT: f32 = 0.68;
    powf(1.0 + flow.rate / CROWDED_RATE, EXPONENT)
}

/// About the mean square of the loudest moment.
pub fn forecast(scene: &Scene) -> f32 {
    /// The energy of one drop's bubble, and of its tick on a dry wall for each second that the wall rings.
    const BUBBLE: f32 = 9e-4;
    const TICK: f32 = 0.085;
    /// How firmly the water damps the wall, and the share of a tick that reaches it through deep water.
    const WATER: f32 = 0.5;
    const DROWNED: f32 = 0.12;
    /// The gain is then set for the surface too, which leaves less to the wall.
    const ON_A_SURFACE: f32 = 0.45;
    let (flow, dry, speed) = (Flow::of(scene), dryness(scene), scene[Control::Speed]);
    let bubble = BUBBLE * (1.0 - dry).powi(2) * radius(scene) / USUAL_RADIUS * (1.0 + flow.stream);
    let tick = TICK
        * (DROWNED + 0.5 * dry * (1.0 + dry)).powi(2)
        * level::Pair::foreseen(scene, WATER).ring_time();
    let each = (speed * level::speed_easing(speed) / crowding(flow)).powi(2);
    flow.rate.max(1.0 / level::MOMENT_SECONDS)
        * each
        * (bubble + tick)
        * scene.surface.map_or(1.0, |_| ON_A_SURFACE)
}

/// A block of what the drops give to the vessel.
pub struct SplashSound {
    pub ticks: Impulses,
    pub bubbles: Impulses,
}

/// All that the drops so far have set going.
pub struct Splashes {
    ticks: Pulses,
    bubbles: Bubbles,
    /// The air that a stream drags down is now torn into flurries, and now stays together as clouds. This
    /// is how many times as many flurries there are as usual.
    tearing: f32,
    turbulence: Noise,
    /// How many listed drops have fallen.
    listed: usize,
}

impl Splashes {
    pub fn new(scene: &Scene) -> Self {
        Self {
            ticks: Pulses::new(scene.period),
            bubbles: Bubbles::default(),
            tearing: 1.0,
            turbulence: Noise::new(scene.random(Stream::Turbulence)),
            listed: 0,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.bubbles.is_empty() && self.ticks.is_empty()
    }

    /// Adds a block of the bubbles to `out`, where the usual drop has this `amplitude`.
    pub fn play(&mut self, scene: &Scene, amplitude: f32, out: &mut Block) -> SplashSound {
        /// The share of the bubbles that is still heard directly at full Vessel.
        const ENCLOSED: f32 = 0.2;
        const TURNS_A_SECOND: f32 = 10.0;
        const TEARING_OCTAVES: f32 = 1.5;
        self.tearing =
            exp2f(TEARING_OCTAVES * self.turbulence.advance(TURNS_A_SECOND * scene.span()));
        let (mut sound, direct) = (Block::SILENT, powf(ENCLOSED, scene[Control::Vessel]));
        let bubbles = self.bubbles.play(scene.period, &mut sound);
        out.mix(&sound, direct * amplitude);
        SplashSound { bubbles, ticks: self.ticks.block() }
    }

    /// Lands the note's drop of that `index`, `delay` seconds into the block.
    pub fn add(&mut self, scene: &Scene, model: &mut Model, flow: Flow, index: usize, delay: f32) {
        let random = &mut scene.random(Stream::Drop(index));
        let drop = Landing::draw(scene, flow, delay, None, random);
        self.land(scene, model, &drop, index == 0, random);
        self.add_cloud(scene, &drop, random);
        self.add_fragments(scene, &drop, random);
    }

    /// Lands the next drop that the gesture lists.
    pub fn add_listed(&mut self, scene: &Scene, model: &mut Model, strength: f32) {
        let random = &mut scene.random(Stream::ListedDrop(self.listed));
        let drop = Landing::draw(scene, Flow::SINGLE, 0.0, Some(strength), random);
        self.listed += 1;
        self.land(scene, model, &drop, true, random);
    }

    /// The crater does not always trap air when it collapses, unless it is `sure` to.
    fn land(
        &mut self,
        scene: &Scene,
        model: &mut Model,
        drop: &Landing,
        sure: bool,
        random: &mut Random,
    ) {
        self.add_tick(scene, model, drop, random);
        self.add_bubble(scene, drop, sure, random);
        self.add_spray(scene, drop, random);
        self.add_droplets(scene, drop, random);
    }

    /// A stream tears a large bubble into a flurry of small ones, whose sizes follow a power law (Deane
    /// and Stokes 2002).
    fn add_fragments(&mut self, scene: &Scene, drop: &Landing, random: &mut Random) {
        const FLURRIES_A_SECOND: f32 = 220.0;
        const COUNT: [f32; 2] = [1.0, 20.0];
        const EXPONENT: f32 = 1.5;
        /// The metres of the smallest in a flurry, and how many times as large the others may be.
        const SMALLEST_METRES: [f32; 2] = [2e-4, 6e-4];
        const SIZES: [f32; 2] = [1.0, 3.0];
        const MEAN_DELAY_SECONDS: f32 = 0.012;
        const GAIN: f32 = 5.0;
        let Flow { rate, stream, gulp } = drop.flow;
        let rate = rate * gulp / self.tearing;
        if random.unit() * rate >= FLURRIES_A_SECOND * scene[Control::Cloud].sqrt() * stream.powi(2)
        {
            return;
        }
        let smallest = random.log_within(SMALLEST_METRES) * scene.growth().sqrt();
        for _ in 0..random.log_within(COUNT) as usize {
            self.bubbles.add(Bubble {
                delay: drop.delay + MEAN_DELAY_SECONDS * random.exponential(),
                radius: smallest * random.power_law(EXPONENT, SIZES),
                rise: RISE * random.unit(),
                damping: 1.0,
                amplitude: GAIN * drop.wet_level * random.unit(),
                pan: drop.pan + SPLASH_PAN * random.signed(),
            });
        }
    }

    /// Now and then a stream drives a whole cloud of bubbles down, which breathes as one.
    fn add_cloud(&mut self, scene: &Scene, drop: &Landing, random: &mut Random) {
        const CLOUDS_A_SECOND: f32 = 200.0;
        const COUNT: [f32; 2] = [3.0, 1500.0];
        /// The distance between two of them, in radii.
        const APART: f32 = 5.0;
        const GAIN: f32 = 1.0;
        const CLOUD_RISE: f32 = 2.0 * RISE;
        /// A cloud soon falls out of step with itself.
        const DAMPING: [f32; 2] = [3.0, 12.0];
        let (cloud, Flow { rate, stream, gulp }) = (scene[Control::Cloud], drop.flow);
        let rate = rate * gulp * self.tearing;
        if random.unit() * rate < CLOUDS_A_SECOND * cloud * stream.powi(3) {
            let count = random.log_between(COUNT[0], COUNT[0] + cloud * COUNT[1]);
            self.bubbles.add(Bubble {
                delay: drop.delay,
                radius: radius(scene) * Bubble::coupled(count, APART),
                rise: CLOUD_RISE * random.unit(),
                damping: random.log_within(DAMPING),
                amplitude: GAIN * drop.wet_level,
                pan: drop.pan,
            });
        }
    }

    fn add_tick(&mut self, scene: &Scene, model: &mut Model, drop: &Landing, random: &mut Random) {
        /// How far from Position it lands when most uneven, and at full Variation.
        const SCATTER: f32 = 0.3;
        const POSITION_VARIATION: f32 = 0.04;
        /// How far it stirs what is loose, against a full landing, and how much it weighs in that.
        const STIRRING: f32 = 0.15;
        const DROP_KG: f32 = 5e-5;
        const GRAIN_STRENGTH: f32 = 1.08;
        const GRAIN_PITCH_EXPONENT: f32 = -0.5;
        let position = scene[Control::Position]
            + SCATTER * drop.unevenness * random.signed()
            + POSITION_VARIATION * random.deviation();
        let on_striker = if scene.surface.is_some() { position / SCATTER } else { MIDDLE };
        model.resonators.touch(scene, position, on_striker);
        model.cover.press(STIRRING * drop.level, DROP_KG);
        let pitch = powf(drop.size, GRAIN_PITCH_EXPONENT);
        model.mark_contact(
            scene,
            drop.delay,
            GRAIN_STRENGTH * drop.level * level::speed_easing(scene[Control::Speed]),
            pitch,
        );
        self.ticks.add(drop.delay, drop.tick(scene), tick_time(scene) * drop.size.sqrt());
    }

    fn add_bubble(&mut self, scene: &Scene, drop: &Landing, sure: bool, random: &mut Random) {
        const COLLAPSE_SECONDS: f32 = 0.014;
        const COLLAPSE_SPREAD: f32 = 0.5;
        /// The share of drops that leave no bubble at full Asymmetry.
        const MISSES: f32 = 0.6;
        const GAIN: f32 = 1.6;
        /// In a cloud a bubble loses its ring to its neighbours, and is struck harder by them.
        const CROWDED_DAMPING: f32 = 4.0;
        const CROWDED_EXPONENT: f32 = 0.4;
        /// How many times as fast its pitch rises when it is thrown right up to the surface.
        const SURFACING: f32 = 5.0;
        let Landing {
            delay, flow: Flow { stream, .. }, unevenness, radius, wet_level, pan, ..
        } = *drop;
        let collapse = COLLAPSE_SECONDS
            * powf(scene[Control::Speed], TIME_SPEED_EXPONENT)
            * (radius / USUAL_RADIUS).sqrt()
            * (1.0 + COLLAPSE_SPREAD * unevenness * random.signed());
        // A stream drives its bubbles deeper, where they rise less in pitch.
        let rise = RISE * (1.0 - stream * random.unit()) * exp2f(unevenness * random.signed());
        let rise = rise * powf(SURFACING, scene[Control::Surfacing]);
        if (random.unit() > MISSES * scene[Control::Asymmetry] || sure) && wet_level > 0.0 {
            let delay = delay + collapse * (1.0 - stream);
            let damping = 1.0 + CROWDED_DAMPING * scene[Control::Cloud].sqrt() * stream;
            let amplitude = GAIN * wet_level * powf(damping, CROWDED_EXPONENT);
            self.bubbles.add(Bubble { delay, radius, rise, damping, amplitude, pan });
        }
    }

    /// The crown's spray lands at once. All are drawn, so that Speed does not reshuffle the droplets.
    fn add_spray(&mut self, scene: &Scene, drop: &Landing, random: &mut Random) {
        const MOST: usize = 24;
        const USUAL_COUNT: f32 = 7.0;
        const MEAN_DELAY_SECONDS: f32 = 0.006;
        /// Their radii against the drop's.
        const SMALLEST: f32 = 0.08;
        const SIZE_RANGE: f32 = 0.12;
        const SPRAY_RISE: f32 = 0.03;
        const GAIN: f32 = 0.3;
        let count = USUAL_COUNT * drop.splash(scene);
        for index in 0..MOST {
            let (wait, size, force, side) =
                (random.exponential(), random.unit(), random.unit(), random.signed());
            if (index as f32) < count {
                self.bubbles.add(Bubble {
                    delay: drop.delay + MEAN_DELAY_SECONDS * wait,
                    radius: (SMALLEST + SIZE_RANGE * size) * drop.radius,
                    rise: SPRAY_RISE,
                    damping: 1.0,
                    amplitude: GAIN * drop.level * force * force,
                    pan: drop.pan + SPLASH_PAN * side,
                });
            }
        }
    }

    /// The jet's droplets fall back later, each with a tick and a bubble of its own.
    fn add_droplets(&mut self, scene: &Scene, drop: &Landing, random: &mut Random) {
        const MOST: usize = 6;
        const USUAL_COUNT: f32 = 2.2;
        const FLIGHT_SECONDS: [f32; 2] = [0.06, 0.26];
        /// Their radii against the drop's.
        const SIZE: [f32; 2] = [0.2, 0.55];
        const TICK_GAIN: f32 = 0.2;
        const BUBBLE_GAIN: f32 = 0.35;
        const COLLAPSE_SECONDS: f32 = 0.002;
        const DROPLET_RISE: f32 = 0.5 * RISE;
        let count = USUAL_COUNT * drop.splash(scene);
        for index in 0..MOST {
            let (flight, size) = (random.within(FLIGHT_SECONDS), random.log_within(SIZE));
            let (weakness, side) = (random.unit(), random.signed());
            if index as f32 + weakness < count {
                let delay = drop.delay + flight * powf(scene[Control::Speed], TIME_SPEED_EXPONENT);
                let tick = TICK_GAIN * drop.tick(scene) * (1.0 - weakness);
                self.ticks.add(delay, tick, tick_time(scene) * size);
                self.bubbles.add(Bubble {
                    delay: delay + COLLAPSE_SECONDS,
                    radius: size * drop.radius,
                    rise: DROPLET_RISE,
                    damping: 1.0,
                    amplitude: BUBBLE_GAIN * drop.wet_level * (1.0 - weakness),
                    pan: drop.pan + SPLASH_PAN * side,
                });
            }
        }
    }
}
