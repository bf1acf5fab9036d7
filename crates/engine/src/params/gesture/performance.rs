//! From the controls as a player moved them to a gesture of a few points.

use super::Gesture;
use crate::params::{Control, Mode, Values};
use crate::params::{Curve, Point};

/// The seconds that a hand takes to set a thing moving, or to stop it.
const TOUCH_SECONDS: f32 = 0.02;

#[derive(Default)]
pub struct Performance {
    /// Seconds and controls, in order of time.
    moments: Vec<(f32, Values)>,
}

impl Performance {
    /// Says whether it goes on. It ends when another note begins, and after ten minutes.
    pub fn add(&mut self, time: f32, values: Values) -> bool {
        const LONGEST_SECONDS: f32 = 600.0;
        let last = self.moments.last().map_or(f32::MIN, |last| last.0);
        if time > last {
            self.moments.push((time, values));
        }
        (last..LONGEST_SECONDS).contains(&time)
    }

    /// One control's values, relative to the `knobs`.
    pub fn samples(&self, control: Control, knobs: &Values) -> Vec<Point> {
        let relative = |values: &Values| control.relative(knobs[control], values[control]);
        self.moments.iter().map(|(time, values)| Point::new(*time, relative(values))).collect()
    }

    /// Gives the `gesture` a curve for each control that moved, and leaves its others. A drag starts
    /// `from_rest`. Gives the mode that was played, unless nothing moved.
    pub fn keep(&self, knobs: &Values, from_rest: bool, gesture: &mut Gesture) -> Option<Mode> {
        /// A share of a curve's range: about what the ear can tell in a stroke's level.
        const TOLERANCE: f32 = 0.08;
        let played = self.moments.first()?.1;
        let samples = |control: Control| smoothed(&self.samples(control, knobs));
        let moved = |control: &Control| {
            let mut values = self.moments.iter().map(|moment| moment.1[*control]);
            control.check_gestured().is_ok() && values.any(|value| value != played[*control])
        };
        let controls: Vec<_> = Control::ALL.iter().copied().filter(moved).collect();
        controls.first()?;
        for &control in controls.iter().filter(|&&control| control != Control::Speed) {
            gesture.set_lane(Curve::thinned(control, &samples(control), TOLERANCE));
        }
        // The note's end is part of the performance, unless a curve of Speed is there already.
        let has_speed = controls.contains(&Control::Speed);
        let needs_an_end = !played.is_launched() && gesture.lane(Control::Speed).is_none();
        if has_speed || needs_an_end {
            let mut speeds = if has_speed {
                samples(Control::Speed)
            } else {
                self.samples(Control::Speed, &played)
            };
            if !played.is_launched() {
                bring_to_rest(&mut speeds, from_rest);
            }
            gesture.set_lane(Curve::thinned(Control::Speed, &speeds, TOLERANCE));
            gesture.repeat = None;
        }
        Some(played.mode())
    }
}

/// A mouse reports in fits and a controller in steps, and neither is how the hand moved.
fn smoothed(samples: &[Point]) -> Vec<Point> {
    const REACH_SECONDS: f32 = 0.08;
    let mean = |middle: &Point| {
        let edge = |offset: f32| samples.partition_point(|point| point.time < middle.time + offset);
        let (mut weights, mut sum) = (f32::MIN_POSITIVE, 0.0);
        for index in edge(-REACH_SECONDS).max(1)..edge(REACH_SECONDS) {
            // Frames come unevenly, and each value stands for the time since the last.
            let (point, seconds) = (samples[index], samples[index].time - samples[index - 1].time);
            let weight =
                seconds * (1.0 - (point.time - middle.time).abs() / REACH_SECONDS).max(0.0);
            (weights, sum) = (weights + weight, sum + weight * (point.value - middle.value));
        }
        Point::new(middle.time, middle.value + sum / weights)
    };
    samples.iter().map(mean).collect()
}

/// Makes a pause silent, and ends at rest as soon as the movement does.
fn bring_to_rest(speeds: &mut Vec<Point>, from_rest: bool) {
    /// Below this share of its fastest, a hand is still.
    const STILL: f32 = 0.03;
    let fastest = speeds.iter().map(|point| point.value).fold(0.0, f32::max);
    speeds
        .iter_mut()
        .filter(|point| point.value < STILL * fastest)
        .for_each(|point| point.value = 0.0);
    speeds.truncate(speeds.iter().rposition(|point| point.value > 0.0).unwrap_or(0) + 1);
    speeds.push(Point::new(speeds[speeds.len() - 1].time + TOUCH_SECONDS, 0.0));
    if from_rest {
        speeds[0].value = 0.0;
    }
}
