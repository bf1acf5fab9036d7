//! From a thing's positions to its speed.

use super::noise;
use engine::{error::Error, params::Control};

#[derive(Debug, Clone, Copy)]
pub struct Sighting {
    /// Seconds.
    pub time: f64,
    /// Metres.
    pub place: [f64; 3],
}

impl Sighting {
    fn speed_to(&self, next: &Self) -> f64 {
        noise::distance(self.place, next.place) / (next.time - self.time)
    }
}

#[derive(Default)]
pub struct Track {
    /// In order of time, and each later than the last.
    sightings: Vec<Sighting>,
    /// How many times the tracker could not see it.
    pub lost: usize,
}

/// A speed that no sound can have, and the time by which it was reached.
pub struct TooFast(pub f64, pub Error);

/// Seconds and m/s, once they are known to be in range and before that.
type Points = Vec<(f64, f32)>;
type Speeds = Vec<(f64, f64)>;

impl Track {
    /// Of two sightings at one time, the later stands.
    pub fn add(&mut self, sighting: Sighting) {
        self.sightings.pop_if(|last| last.time == sighting.time);
        self.sightings.push(sighting);
    }

    /// The time of its first sighting, if it has enough for a speed.
    pub fn first(&self) -> Option<f64> {
        self.sightings.first().filter(|_| self.sightings.len() > 1).map(|first| first.time)
    }

    /// The speeds of a tracker's sightings, and remarks on what was done to them.
    pub fn tracked(mut self) -> Result<(Points, Vec<String>), TooFast> {
        self.drop_leaps();
        self.even_out_clock();
        let mut remarks =
            Vec::from_iter((self.lost > 0).then(|| format!("lost rows bridged: {}", self.lost)));
        let (times, places): (Vec<_>, Vec<_>) =
            self.sightings.iter().map(|seen| (seen.time, seen.place)).unzip();
        let speeds = match noise::level(&times, &places) {
            Some(level) => {
                remarks.push(format!("{:.2} mm of noise taken out", 1000.0 * level.metres));
                noise::speeds(&times, &places, level)
            }
            None => self.between_sightings(),
        };
        Ok((checked(speeds)?, remarks))
    }

    /// The speeds of an animator's keyframes, between which it moves in straight lines.
    pub fn keyed(self) -> Result<Points, TooFast> {
        let leg =
            |pair: &[Sighting]| [0, 1].map(|end| (pair[end].time, pair[0].speed_to(&pair[1])));
        checked(self.sightings.windows(2).flat_map(leg).collect())
    }

    /// The speed from each sighting to the next, at the time between them. A rest is kept whole.
    fn between_sightings(&self) -> Speeds {
        /// Sightings further apart than this many seconds would blur a stop.
        const SPARSE: f64 = 0.15;
        let mut points = Speeds::new();
        let mut was_resting = false;
        for pair in self.sightings.windows(2) {
            let (from, to, speed) = (pair[0].time, pair[1].time, pair[0].speed_to(&pair[1]));
            let rests = speed == 0.0 && to - from > SPARSE;
            if let Some(&(_, before)) = points.last().filter(|_| rests != was_resting) {
                points.extend([(from, before), (from, speed)]);
            }
            points.push((0.5 * (from + to), speed));
            was_resting = rests;
        }
        let end =
            self.sightings.last().zip(points.last()).map(|(last, point)| (last.time, point.1));
        points.extend(end);
        points
    }

    /// A tracker that has lost its target may write 0 or −1 for every coordinate, or jump to something
    /// else for a frame. Either shows as a leap far faster than anything round it.
    fn drop_leaps(&mut self) {
        const LEAP: f64 = 10.0;
        const LONGEST_GLITCH_SECONDS: f64 = 0.15;
        const NEIGHBOURS: usize = 4;
        const FEWEST_SIGHTINGS: usize = 12;
        let all = std::mem::take(&mut self.sightings);
        let is_placeholder = |[x, y, z]: [f64; 3]| x <= 0.0 && x == y && (z == x || z == 0.0);
        let fastest = |near: &[Sighting]| {
            let pairs =
                near.windows(2).filter(|pair| !pair.iter().any(|seen| is_placeholder(seen.place)));
            pairs.map(|pair| pair[0].speed_to(&pair[1])).reduce(f64::max)
        };
        let mut start = 0_usize;
        for run in all.chunk_by(|a, b| a.place == b.place) {
            let end = start + run.len();
            let (before, after) = (
                &all[start.saturating_sub(NEIGHBOURS)..start],
                &all[end..(end + NEIGHBOURS).min(all.len())],
            );
            let leaps = [
                before.last().map(|last| last.speed_to(&run[0])),
                after.first().map(|next| run[run.len() - 1].speed_to(next)),
            ];
            let usual = fastest(before).into_iter().chain(fastest(after)).reduce(f64::max);
            let is_leap = |usual: f64| leaps.iter().flatten().all(|&leap| leap > LEAP * usual);
            let comes_straight_back = |(last, next): (&Sighting, &Sighting)| {
                let away = noise::distance(last.place, run[0].place);
                next.time - last.time < LONGEST_GLITCH_SECONDS
                    && noise::distance(last.place, next.place) < 0.5 * away
            };
            if all.len() >= FEWEST_SIGHTINGS
                && (is_placeholder(run[0].place)
                    || before.last().zip(after.first()).is_some_and(comes_straight_back))
                && usual.is_some_and(is_leap)
            {
                self.lost += run.len();
            } else {
                self.sightings.extend(run);
            }
            start = end;
        }
    }

    /// Frames come evenly, but their times may be written to a hundredth of a second. The steps then
    /// have two lengths, which would make the speed flutter.
    fn even_out_clock(&mut self) {
        const FEWEST_SIGHTINGS: usize = 8;
        /// The rounding against a step, from too fine to be heard to too coarse to be rounding.
        const ROUNDING: std::ops::Range<f64> = 0.02..0.9;
        let [first, .., last] = self.sightings[..] else { return };
        let steps = || self.sightings.windows(2).map(|pair| pair[1].time - pair[0].time);
        let (short, long) = (steps().fold(f64::MAX, f64::min), steps().fold(0.0, f64::max));
        let step = (last.time - first.time) / (self.sightings.len() - 1) as f64;
        let (tick, even) = (long - short, |index: usize| first.time + step * index as f64);
        // A step that is twice another is a frame that is missing.
        let is_rounded = self.sightings.len() >= FEWEST_SIGHTINGS
            && ROUNDING.contains(&(tick / short))
            && steps().all(|step| (step - short).min(long - step) < 0.01 * tick)
            && self
                .sightings
                .iter()
                .enumerate()
                .all(|(index, seen)| (seen.time - even(index)).abs() <= tick);
        if is_rounded {
            self.sightings.iter_mut().enumerate().for_each(|(index, seen)| seen.time = even(index));
        }
    }
}

fn checked(speeds: Speeds) -> Result<Points, TooFast> {
    let check = |(time, speed): (f64, f64)| {
        let why = || {
            format!(
                "it moves at {speed:.1} m/s, past the limit of 10; give the metres to a unit, like --scale 0.01"
            )
        };
        let in_range = Control::Speed.range().contains(&(speed as f32));
        if in_range { Ok((time, speed as f32)) } else { Err(TooFast(time, Error::new(why()))) }
    };
    speeds.into_iter().map(check).collect()
}
