//! A twin's gesture, from the swell of the recording.

use super::target::{Heard, Target};
use crate::analysis::hearing::{BANDS, FRAME_RATE, mean, smoothed};
use engine::{
    amplitude::peak,
    params::{Control, Curve, Point},
};

/// Frames between the samples of a curve.
const STEP: usize = 10;

const STOPPING_SECONDS: f32 = 0.005;

/// How a mode's sound follows its speed.
#[derive(Clone, Copy)]
pub struct Response {
    /// The share of the swell, in decibels, that Speed is to follow.
    pub followed: f32,
    /// The decibels of level for each decibel of Speed.
    pub slope: f32,
}

impl Response {
    /// Speed stays as it is, and Gain follows the whole swell.
    pub const NONE: Self = Self { followed: 0.0, slope: 0.0 };
}

/// The level in each frame against the loudest, without what is quicker than `detail` seconds.
fn swell(heard: &Heard, detail: f32) -> Vec<f32> {
    let reach = (0.35 * detail * FRAME_RATE) as usize;
    let level = smoothed(&heard.level(reach), reach / 2);
    let top = level.iter().copied().fold(f32::MIN, f32::max);
    level.into_iter().map(|level| level - top).collect()
}

fn curve(control: Control, seconds: f32, tolerance: f32, value: impl Fn(usize) -> f32) -> Curve {
    let last = ((seconds * FRAME_RATE) as usize).max(1) - 1;
    let frames = (0..last).step_by(STEP).chain([last]);
    let samples: Vec<_> =
        frames.map(|frame| Point::new(frame as f32 / FRAME_RATE, value(frame))).collect();
    let [low, high] = samples.iter().fold([f32::MAX, f32::MIN], |[low, high], point| {
        [low.min(point.value), high.max(point.value)]
    });
    Curve::thinned(control, &samples, tolerance / (high - low).max(tolerance))
}

/// A Speed that follows the swell and ends at rest, and a Gain for what Speed leaves of it.
pub fn stroke(target: &Target, response: Response, detail: f32, corrections: &[f32]) -> [Curve; 2] {
    const SPEED_TOLERANCE: f32 = 0.035;
    const SLOWEST_DB: f32 = -16.0;
    let swell = swell(&target.heard, detail);
    let speed_db = |frame: usize| (response.followed * swell[frame]).max(SLOWEST_DB);
    let moving = seconds_moving(target);
    let speed =
        curve(Control::Speed, moving, SPEED_TOLERANCE, |frame| 10f32.powf(speed_db(frame) / 20.0));
    let rest = Point::new(speed.last().time + STOPPING_SECONDS, 0.0);
    let left = |frame: usize| {
        // What rings on afterwards dies away by itself.
        let driven = frame.min((moving * FRAME_RATE) as usize);
        swell[driven] - response.slope * speed_db(driven) + corrections.get(frame).unwrap_or(&0.0)
    };
    [
        Curve::tidied(Control::Speed, speed.points().iter().copied().chain([rest])),
        gain(target.seconds, left),
    ]
}

/// A Speed that stays as it is set for so many `seconds`, and ends at rest.
pub fn steady(seconds: f32) -> Curve {
    let points = [[0.0, 1.0], [seconds, 1.0], [seconds + STOPPING_SECONDS, 0.0]];
    Curve::tidied(Control::Speed, points.map(|[time, value]| Point::new(time, value)))
}

/// A long curve of Gain without its small, quick swings. In the recording those were chance, of which each
/// take brings its own. Copied too, they would make all its bands flutter as one.
pub fn calmed(lane: &Curve) -> Curve {
    const SHORTEST_SECONDS: f32 = 2.0;
    const REACH_FRAMES: usize = 700;
    const CHANCE_DB: f32 = 3.0;
    let seconds = lane.last().time;
    if seconds < SHORTEST_SECONDS {
        return lane.clone();
    }
    let frames = 0..=(seconds * FRAME_RATE) as usize + 1;
    let drawn: Vec<_> = frames.map(|frame| lane.at(frame as f32 / FRAME_RATE)).collect();
    // Three means in a row are nearly a Gaussian.
    let slow = (0..3).fold(drawn.clone(), |curve, _| smoothed(&curve, REACH_FRAMES));
    gain(seconds + 1.5 / FRAME_RATE, |frame| {
        slow[frame].clamp(drawn[frame] - CHANCE_DB, drawn[frame] + CHANCE_DB)
    })
}

/// When the movement stops. Its treble goes with it, though the body may ring on.
fn seconds_moving(target: &Target) -> f32 {
    /// The treble is the bands that hold the top of this share of the energy.
    const TREBLE_SHARE: f32 = 0.05;
    const GONE: f32 = 3e-3;
    const REACH: usize = 15;
    let (bands, mut above) = (&target.heard.bands, 0.0);
    let is_enough = |share: &f32| {
        above += share;
        above > TREBLE_SHARE
    };
    let treble = smoothed(
        &bands.envelope(bands.shares().iter().rposition(is_enough).unwrap_or(0)..BANDS),
        REACH,
    );
    let least = GONE * peak(&treble);
    (treble.iter().rposition(|&power| power > least).unwrap_or(0) as f32 / FRAME_RATE + 0.001)
        .min(target.seconds)
}

/// A curve of Gain for so many `seconds`, from its decibels in each frame.
pub fn gain(seconds: f32, decibels: impl Fn(usize) -> f32) -> Curve {
    const TOLERANCE_DB: f32 = 0.9;
    let tenths = |point: Point| Point { value: (10.0 * point.value).round() / 10.0, ..point };
    curve(Control::Gain, seconds, TOLERANCE_DB, decibels).mapped(tenths)
}

/// Adds the decibels by which some `takes` fall short of the target's swell to the `corrections`.
pub fn correct(corrections: &mut Vec<f32>, target: &Target, takes: &[Heard], detail: f32) {
    const MOST_DB: f32 = 15.0;
    let wanted = swell(&target.heard, detail);
    let made: Vec<_> = takes.iter().map(|take| swell(take, detail)).collect();
    let short = |frame: usize| {
        wanted[frame] - mean(&made.iter().map(|take| take[frame]).collect::<Vec<_>>())
    };
    corrections.resize(wanted.len(), 0.0);
    for (frame, correction) in corrections.iter_mut().enumerate() {
        *correction = (*correction + short(frame)).clamp(-MOST_DB, MOST_DB);
    }
}
