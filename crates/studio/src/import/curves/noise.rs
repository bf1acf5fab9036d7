//! Telling a tracker's noise from movement.
//!
//! Smoothing would leave a little of the noise as speed, and would blur a stop. Instead the track is
//! cut into stretches of rest, of steady motion and of steady acceleration, as few as explain it to
//! within its noise (optimal partitioning, Jackson and others 2005). Where it turns too quickly for any
//! stretch, as a saw does, the movement is far above the noise, and is taken as it was seen.

use nalgebra::{Matrix3, Vector3};
use std::ops::Range;

type Place = [f64; 3];

#[derive(Debug, Clone, Copy)]
pub struct Level {
    /// The root mean square of the noise along one axis.
    pub metres: f64,
    /// How many axes move at all.
    axes: usize,
    /// The usual seconds between sightings.
    step: f64,
}

pub fn distance(from: Place, to: Place) -> f64 {
    to.iter().zip(from).map(|(to, from)| (to - from).powi(2)).sum::<f64>().sqrt()
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// The noise in a track, if it has enough to be heard.
pub fn level(times: &[f64], places: &[Place]) -> Option<Level> {
    /// Rows further apart than this many seconds were placed by hand, and a jolt in them is meant.
    const LONGEST_STEP: f64 = 0.11;
    /// High differences of smooth motion are far smaller than lower ones. Those of noise are not.
    const LEAST_ROUGHNESS: f64 = 0.55;
    /// Noise that moves the speed by less than this many m/s is lost in the slowest roll.
    const LEAST_SPEED: f64 = 1e-3;
    /// No tracker is worse than this many metres, or this share of its field.
    const MOST_METRES: f64 = 0.02;
    const MOST_SHARE: f64 = 0.02;
    let step = median(times.windows(2).map(|pair| pair[1] - pair[0]).collect())?;
    let extent = |axis: usize| {
        let values = || places.iter().map(|place| place[axis]);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    };
    let axes: Vec<_> = (0..3).filter(|&axis| extent(axis) > 0.0).collect();
    // The noisiest axis sets the level, so that none of them passes for movement.
    let noisy = axes.iter().filter_map(|&axis| {
        let [lower, higher] = [4, 6].map(|order| roughness(times, places, axis, order));
        higher
            .zip(lower)
            .filter(|(higher, lower)| *higher > LEAST_ROUGHNESS * lower)
            .map(|(higher, lower)| higher.max(lower) * randomness(places, axis))
    });
    let metres = noisy.reduce(f64::max)?;
    let most = MOST_METRES.max(MOST_SHARE * (0..3).map(extent).fold(0.0, f64::max));
    (step < LONGEST_STEP && metres / step > LEAST_SPEED && metres < most).then_some(Level {
        metres,
        axes: axes.len(),
        step,
    })
}

/// The deviation of white noise whose divided differences of this `order` are as large as the
/// track's usually are. Stretches that do not move at all say nothing.
fn roughness(times: &[f64], places: &[Place], axis: usize, order: usize) -> Option<f64> {
    /// The median size of a normal variable, against its deviation.
    const MEDIAN_SIZE: f64 = 0.6745;
    /// A corner reaches as many windows as the order, and a few corners must not pass for noise.
    const FEWEST_WINDOWS: usize = 14;
    let difference = |(times, places): (&[f64], &[Place])| {
        let (mut sum, mut squares) = (0.0, 0.0);
        for (index, place) in places.iter().enumerate() {
            let others = times.iter().enumerate().filter(|other| other.0 != index);
            let weight = others.map(|(_, time)| times[index] - time).product::<f64>().recip();
            sum += weight * (place[axis] - places[0][axis]);
            squares += weight * weight;
        }
        let moves = places.iter().any(|place| place[axis] != places[0][axis]);
        moves.then(|| sum.abs() / squares.sqrt())
    };
    let sizes: Vec<_> =
        times.windows(order + 1).zip(places.windows(order + 1)).filter_map(difference).collect();
    (sizes.len() >= FEWEST_WINDOWS).then(|| median(sizes))?.map(|size| size / MEDIAN_SIZE)
}

/// The share of an `axis`'s roughness that is noise. A quick shake is as rough, but each of its fourth
/// differences can be foretold from the two before.
fn randomness(places: &[Place], axis: usize) -> f64 {
    /// The share of their power that cannot be foretold in white noise, and less than any noise leaves.
    const WHITE: f64 = 0.2;
    const SHAKE: f64 = 0.04;
    let difference = |five: &[Place]| {
        five.iter()
            .zip([1.0, -4.0, 6.0, -4.0, 1.0])
            .map(|(place, weight)| weight * place[axis])
            .sum()
    };
    let differences: Vec<f64> = places.windows(5).map(difference).collect();
    let three = differences.windows(3).map(Vector3::from_column_slice);
    let sums: Matrix3<f64> = three.map(|three| three * three.transpose()).sum();
    let earlier = sums.fixed_view::<2, 2>(0, 0).determinant();
    match sums.determinant() / (earlier * sums[(2, 2)]) {
        left if left < SHAKE => (left.max(0.0) / WHITE).sqrt(),
        _ => 1.0,
    }
}

/// Some sightings in a row, and the motion that explains them.
#[derive(Clone, Copy, Default)]
struct Stretch {
    from: usize,
    /// At its last sighting.
    velocity: Place,
    acceleration: Place,
}

/// The sums from which a polynomial is fitted by least squares.
#[derive(Default)]
struct Sums {
    /// Of time to the powers 0 to 4.
    time: [f64; 5],
    /// For each axis, of place times time to the powers 0 to 2.
    place: [[f64; 3]; 3],
    squares: f64,
}

impl Sums {
    fn add(&mut self, time: f64, place: Place) {
        let powers = [1.0, time, time * time, time * time * time, time * time * time * time];
        self.time.iter_mut().zip(powers).for_each(|(sum, power)| *sum += power);
        for (sums, place) in self.place.iter_mut().zip(place) {
            sums.iter_mut().zip(powers).for_each(|(sum, power)| *sum += place * power);
            self.squares += place * place;
        }
    }

    /// The squared error, the velocity at time 0 and the acceleration, for rest, a line and a parabola.
    fn fits(&self) -> [(f64, Place, Place); 3] {
        // The powers of time are made orthogonal, so that each explains a share of its own.
        let [count, t1, t2, t3, t4] = self.time;
        let (mean, mean_square) = (t1 / count, t2 / count);
        let (spread, overlap) = (t2 - mean * t1, t3 - mean * t2);
        let bend = t4 - mean_square * t2 - overlap * overlap / spread;
        let mut fits = [(self.squares, [0.0; 3], [0.0; 3]); 3];
        for (axis, [p0, p1, p2]) in self.place.into_iter().enumerate() {
            let slope = (p1 - mean * p0) / spread;
            let curve = (p2 - mean_square * p0 - slope * overlap) / bend;
            let shares = [p0 * p0 / count, slope * slope * spread, curve * curve * bend];
            (0..3).for_each(|degree| fits[degree].0 -= shares[..=degree].iter().sum::<f64>());
            fits[1].1[axis] = slope;
            (fits[2].1[axis], fits[2].2[axis]) = (slope - curve * overlap / spread, 2.0 * curve);
        }
        fits
    }
}

/// The best last stretch for the track up to and including each sighting.
fn partition(times: &[f64], places: &[Place], level: Level) -> Vec<Stretch> {
    /// This many sightings average the noise well enough, and the work stays in step with the rows.
    const LONGEST: usize = 64;
    /// What each fitted number must explain, in variances of the noise.
    const PENALTY: f64 = 7.0;
    let (mut costs, mut best) = (vec![0.0], Vec::new());
    for end in 0..times.len() {
        let (mut sums, mut least) =
            (Sums::default(), (f64::INFINITY, Stretch { from: end, ..Stretch::default() }));
        for from in (end.saturating_sub(LONGEST - 1)..=end).rev() {
            sums.add(
                times[from] - times[end],
                [0, 1, 2].map(|axis| places[from][axis] - places[end][axis]),
            );
            // A parabola through three points would follow the noise exactly.
            let degrees = [1, 2, 2, 3][(end - from).min(3)];
            for (degree, (error, velocity, acceleration)) in
                sums.fits().into_iter().enumerate().take(degrees)
            {
                let numbers = 1 + level.axes * (degree + 1);
                let cost = costs[from] + error / level.metres.powi(2) + PENALTY * numbers as f64;
                if cost < least.0 {
                    least = (cost, Stretch { from, velocity, acceleration });
                }
            }
        }
        costs.push(least.0);
        best.push(least.1);
    }
    best
}

/// How far a thing gets from where it was first seen.
fn reach(places: &[Place]) -> f64 {
    places.iter().map(|&place| distance(places[0], place)).fold(0.0, f64::max)
}

/// Seconds and m/s, with the noise taken out.
pub fn speeds(times: &[f64], places: &[Place], level: Level) -> Vec<(f64, f64)> {
    /// A stretch of fewer sightings explains next to nothing.
    const FEWEST_EXPLAINED: usize = 5;
    /// So many sightings that nothing explains are a glitch, in which the tracker jumped to something else.
    const LONGEST_GLITCH: usize = 2;
    /// A real tracker's error wanders, which looks like a brief move of up to this many deviations.
    const BRIEF: usize = 40;
    const WANDER: f64 = 12.0;
    let (best, mut stretches, mut end) = (partition(times, places, level), Vec::new(), times.len());
    while let Some(last) = end.checked_sub(1) {
        stretches.push((best[last].from..end, best[last]));
        end = best[last].from;
    }
    stretches.reverse();
    let is_short = |own: &Range<usize>| own.len() < FEWEST_EXPLAINED;
    let leg =
        |from: usize, to: usize| distance(places[from], places[to]) / (times[to] - times[from]);
    // The last sighting that was believed, and the speed there.
    let (mut points, mut before) = (Vec::<(f64, f64)>::new(), None::<(usize, f64)>);
    for run in stretches.chunk_by(|a, b| is_short(&a.0) && is_short(&b.0)) {
        let (Range { start, end }, stretch) = (run[0].0.start..run[run.len() - 1].0.end, run[0].1);
        let rests = end - start < BRIEF && reach(&places[start..end]) < WANDER * level.metres;
        let fitted = |index: usize| {
            let since = times[index] - times[end - 1];
            let now =
                [0, 1, 2].map(|axis| stretch.velocity[axis] + stretch.acceleration[axis] * since);
            (times[index], if rests { 0.0 } else { distance([0.0; 3], now) })
        };
        let own: Vec<_> = match () {
            _ if end - start <= LONGEST_GLITCH => continue,
            _ if rests || !is_short(&run[0].0) => (start..end).map(fitted).collect(),
            _ => (start + 1..end)
                .map(|to| (0.5 * (times[to - 1] + times[to]), leg(to - 1, to)))
                .collect(),
        };
        if let Some((last, speed)) = before {
            points.extend(bridge(
                [times[last], times[start]],
                leg(last, start),
                [speed, own[0].1],
                level,
            ));
        }
        before = own.last().map(|point| (end - 1, point.1));
        points.extend(own);
    }
    let end = times.last().map(|&time| (time, points.last().map_or(0.0, |point| point.1)));
    points.extend(end);
    points
}

/// The points between two stretches, from the `times` and the `speeds` of their near ends and the speed that was
/// `seen` between them. There are none where a straight line would do.
fn bridge(times: [f64; 2], seen: f64, speeds: [f64; 2], level: Level) -> Vec<(f64, f64)> {
    /// A gap is this many steps.
    const GAP: f64 = 2.5;
    /// A move of this many deviations is real.
    const MOVE: f64 = 6.0;
    let (seconds, least) = (times[1] - times[0], MOVE * level.metres);
    let [slower, faster] = [speeds[0].min(speeds[1]), speeds[0].max(speeds[1])];
    if seconds > GAP * level.step && seen * seconds > least {
        times.map(|time| (time, seen)).into()
    } else if (seen - seen.clamp(slower, faster)).abs() * seconds > least {
        vec![(0.5 * (times[0] + times[1]), seen)]
    } else {
        Vec::new()
    }
}
