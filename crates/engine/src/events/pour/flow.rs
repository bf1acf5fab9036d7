//! When drops fall.

use crate::{
    model::{Beat, Drift, Noise, Scene, whole_rate},
    params::{Control, Values},
    powers::powf,
    random::{Random, Stream},
};
use libm::{exp2f, logf};

/// Drops a second at the least Density above 0.
const SLOWEST_RATE: f32 = 0.5;

const POUR_TO_SLOWEST: f32 = 4000.0;
/// More of the knob is given to rates at which drops can be counted.
const TAPER: f32 = 1.4;

/// How fast the water comes.
#[derive(Clone, Copy)]
pub struct Flow {
    /// Drops a second.
    pub rate: f32,
    /// From 0 for drops that are heard singly to 1 for an unbroken stream.
    pub stream: f32,
    /// What the rate is multiplied by just now.
    pub gulp: f32,
}

impl Flow {
    /// That of a drop which is heard by itself.
    pub const SINGLE: Self = Self { rate: 0.0, stream: 0.0, gulp: 1.0 };

    pub fn of(scene: &Scene) -> Self {
        /// At this many drops a second it is half a stream.
        const MERGING_RATE: f32 = 40.0;
        let rate = scene.loop_rate(drop_rate(scene[Control::Density]));
        Self { rate, stream: rate / (rate + MERGING_RATE), gulp: 1.0 }
    }
}

/// At Density 0 a note is one drop.
pub fn is_one_drop(scene: &Scene) -> bool {
    scene[Control::Density] == 0.0
}

/// Whether its gesture lists drops. The tap then adds only those that Density asks for.
pub fn is_listed(scene: &Scene) -> bool {
    scene.gesture.is_some_and(|gesture| gesture.rhythm().is_some())
}

/// Drops a second, from one every two seconds to a pour.
fn drop_rate(density: f32) -> f32 {
    if density > 0.0 { SLOWEST_RATE * powf(POUR_TO_SLOWEST, powf(density, TAPER)) } else { 0.0 }
}

/// The Density that gives this many drops a second.
pub fn density_for(rate: f32) -> f32 {
    powf((logf(rate / SLOWEST_RATE) / logf(POUR_TO_SLOWEST)).clamp(0.0, 1.0), 1.0 / TAPER)
}

/// When a loop of `seconds` may begin, about `least` seconds after the note. The seam goes between
/// two drops.
pub fn lead_in(values: &Values, least: f32, seconds: f32) -> Option<f32> {
    /// The share of an interval after which a drop has died away.
    const AFTER_A_DROP: f32 = 0.6;
    (values[Control::Density] > 0.0).then(|| {
        let rate = whole_rate(drop_rate(values[Control::Density]), seconds);
        ((least * rate).floor() + AFTER_A_DROP) / rate
    })
}

/// What lets the drops go.
pub struct Tap {
    rhythm: Random,
    beat: Beat,
    /// The unsteadiness of a stream.
    surge: Noise,
    drift: Drift,
    /// How many drops have fallen.
    drops: usize,
    /// The wait for the next, in mean intervals, so that Density acts on a wait already begun.
    wait: f32,
}

impl Tap {
    pub fn new(scene: &Scene) -> Self {
        Self {
            rhythm: scene.random(Stream::Rhythm),
            beat: Beat::default(),
            surge: Noise::new(scene.random(Stream::Speed)),
            drift: Drift::new(scene, 0),
            drops: usize::from(is_listed(scene)),
            wait: f32::from(is_listed(scene)),
        }
    }

    /// Even the shortest note has its first drop.
    pub fn is_running(&self, scene: &Scene) -> bool {
        self.drops == 0 || (scene.held && !is_one_drop(scene))
    }

    /// Runs through a block. `fall` is given the flow, each drop's number, and its seconds into the block.
    pub fn run(&mut self, scene: &Scene, flow: Flow, mut fall: impl FnMut(Flow, usize, f32)) {
        let (running, one_drop) = (self.is_running(scene), is_one_drop(scene));
        let flow = Flow { gulp: self.gulp(scene, flow), ..flow };
        let rate = if one_drop { SLOWEST_RATE } else { flow.rate } * flow.gulp;
        let mut delay = self.wait / rate;
        while running && delay < scene.span() && !(one_drop && self.drops > 0) {
            fall(flow, self.drops, delay);
            self.drops += 1;
            delay += self.interval(scene, flow) / rate;
        }
        self.wait = (delay - scene.span()).max(0.0) * rate;
    }

    /// What the rate is multiplied by in this block. A stream comes in gulps.
    fn gulp(&mut self, scene: &Scene, flow: Flow) -> f32 {
        const GULPS_A_SECOND: f32 = 16.0;
        const MOST_OCTAVES: f32 = 2.5;
        let surge = self.surge.advance(GULPS_A_SECOND * scene.span())
            * flow.stream
            * scene[Control::Asymmetry].sqrt();
        exp2f(MOST_OCTAVES * (surge + flow.stream * self.drift.advance(scene)))
    }

    /// The wait after a drop, in mean intervals: from a tap's even beat to rain, which has no memory.
    /// No stream is even.
    fn interval(&mut self, scene: &Scene, flow: Flow) -> f32 {
        /// In a loop, an even beat makes up this share of its lost time at each drop.
        const STEERING: f32 = 0.5;
        let unevenness = scene[Control::Asymmetry].max(flow.stream);
        let interval = 1.0 - unevenness + unevenness * self.rhythm.exponential();
        self.beat.steer(scene, interval, STEERING * (1.0 - unevenness))
    }
}
