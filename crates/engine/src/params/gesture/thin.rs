//! From a dense line of samples to the few points that keep its shape.

use crate::params::{Control, Curve, Point};

impl Curve {
    /// A curve that stays within `tolerance` of the `samples`, as a share of their range. Where Speed
    /// is at rest it stays so.
    pub fn thinned(control: Control, samples: &[Point], tolerance: f32) -> Self {
        /// Splitting a stretch can cost the square of its length, so long ones are cut first.
        const LONGEST_STRETCH: usize = 512;
        let values = || samples.iter().map(|point| point.value);
        let range = values().fold(f32::MIN, f32::max) - values().fold(f32::MAX, f32::min);
        let is_still = |index: usize| samples.get(index).is_some_and(|point| point.value == 0.0);
        let is_needed = |&index: &usize| {
            let stops_or_starts =
                is_still(index) && !(is_still(index.wrapping_sub(1)) && is_still(index + 1));
            index.is_multiple_of(LONGEST_STRETCH)
                || index + 1 == samples.len()
                || (control == Control::Speed && stops_or_starts)
        };
        let needed: Vec<_> = (0..samples.len()).filter(is_needed).collect();
        let mut points = Vec::from_iter(samples.first().copied());
        for pair in needed.windows(2) {
            follow(&samples[pair[0]..=pair[1]], tolerance * range, &mut points);
        }
        // The cuts leave points in the middle of level stretches.
        let level = |index: usize| {
            let value = |index: usize| points.get(index).map(|point| point.value);
            value(index.wrapping_sub(1)) == value(index) && value(index + 1) == value(index)
        };
        Self::tidied(
            control,
            (0..points.len()).filter(|&index| !level(index)).map(|index| points[index]),
        )
    }
}

/// Adds the points after the first, as Ramer, Douglas and Peucker do, but with lines that may bend.
fn follow(samples: &[Point], tolerance: f32, points: &mut Vec<Point>) {
    let (first, last) = (samples[0], Point { bend: 0.0, ..samples[samples.len() - 1] });
    if samples.len() == 2 || first.time == last.time {
        return points.push(last);
    }
    let furthest_from = |end: Point| {
        let miss = |index: usize| {
            (end.reached_from(first, samples[index].time) - samples[index].value).abs()
        };
        let misses = (1..samples.len() - 1).map(|index| (index, miss(index)));
        misses.fold((1, 0.0), |worst, next| if next.1 > worst.1 { next } else { worst })
    };
    let (corner, miss) = furthest_from(last);
    if miss <= tolerance {
        return points.push(last);
    }
    let halfway = samples.partition_point(|point| point.time < 0.5 * (first.time + last.time));
    let share = (samples[halfway].value - first.value) / (last.value - first.value);
    let bent = Point { bend: Point::bend_through(share), ..last };
    if share.is_finite() && furthest_from(bent).1 <= tolerance {
        return points.push(bent);
    }
    follow(&samples[..=corner], tolerance, points);
    follow(&samples[corner..], tolerance, points);
}
