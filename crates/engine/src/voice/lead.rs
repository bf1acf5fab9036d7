//! Following a curve of Speed that arrives in steps.
//!
//! A host sends a curve's value once a buffer, so what arrives is late by half a buffer. Summed into a distance,
//! that would put a roll elsewhere on its path at each buffer size. While steps follow each other, Speed is
//! therefore led by half of the last, which makes the sum a trapezoid's.

/// A step that comes later than this after the last, or after the note, is a move of its own, and no part of a curve.
const LONGEST_BUFFER_SECONDS: f64 = 0.05;

#[derive(Default)]
pub struct Lead {
    /// Seconds from the note to the last step, and to the end of its lead.
    last: Option<f64>,
    until: f64,
    /// m/s.
    speed: f32,
}

impl Lead {
    /// Notes a step of so many m/s at this `time`.
    pub fn step(&mut self, time: f64, step: f32) {
        let buffer = time - self.last.replace(time).unwrap_or(0.0);
        self.until = if buffer <= LONGEST_BUFFER_SECONDS { time + buffer } else { time };
        self.speed = 0.5 * step;
    }

    /// What a `speed` is taken for in a block whose middle is at this `time`. A stop stays a stop.
    pub fn of(&self, speed: f32, time: f64) -> f32 {
        if time < self.until && speed > 0.0 { (speed + self.speed).max(0.0) } else { speed }
    }

    /// Whether Speed has been moved. That counts from a buffer after the note, by when any host has moved it.
    pub fn is_steered(&self, time: f64) -> bool {
        self.last.is_some() && time >= LONGEST_BUFFER_SECONDS
    }
}
