//! The room: a feedback delay network behind a chain of diffusers (Jot and Chaigne).
//!
//! Each line loses what its own length calls for, so every echo dies at the rate that Liveness sets.

use engine::{
    body::{AIR_SPEED, T60_DECAY},
    params::{Control, Values},
};
use libm::{expf, powf};
use std::f32::consts::TAU;

const LINES: usize = 16;

/// The way from wall to wall against the room's length, in no simple ratios.
const WAYS: [f32; LINES] = [
    0.431, 0.499, 0.563, 0.641, 0.727, 0.811, 0.907, 1.013, 1.123, 1.249, 1.381, 1.523, 1.667,
    1.831, 1.999, 2.179,
];

/// Milliseconds.
const DIFFUSERS: [[f32; 4]; 2] = [[0.83, 1.91, 3.17, 5.53], [1.07, 1.61, 3.71, 6.11]];

/// What air and soft things add to the decay, in 1/s for each Hz².
const DULLING: f32 = 1.2e-7;

/// Seconds that the room takes to become another.
const CHANGE: f32 = 0.03;

struct Delay {
    samples: Vec<f32>,
    next: usize,
}

impl Delay {
    fn new(seconds: f32, rate: f32) -> Self {
        Self { samples: vec![0.0; (seconds * rate) as usize + 1], next: 0 }
    }

    /// What was written `ago` samples back, from 1 to its length.
    fn read(&self, ago: usize) -> f32 {
        self.samples
            [self.next.checked_sub(ago).unwrap_or_else(|| self.next + self.samples.len() - ago)]
    }

    fn write(&mut self, sample: f32) {
        // What is left of a tail must not become a slow, subnormal number.
        self.samples[self.next] = if sample.abs() < 1e-15 { 0.0 } else { sample };
        self.next = if self.next + 1 == self.samples.len() { 0 } else { self.next + 1 };
    }

    /// Schroeder's all-pass filter.
    fn diffuse(&mut self, sample: f32) -> f32 {
        let delayed = self.samples[self.next];
        let fed = sample + 0.6 * delayed;
        self.write(fed);
        delayed - 0.6 * fed
    }
}

/// The network at one Room size and Liveness.
#[derive(Clone, Copy)]
struct Walls {
    settings: [f32; 2],
    lengths: [usize; LINES],
    gains: [f32; LINES],
    poles: [f32; LINES],
    input: f32,
}

impl Walls {
    fn new(settings: [f32; 2], rate: f32) -> Self {
        let [size, t60] = settings;
        let lengths = WAYS.map(|way| ((way * size / AIR_SPEED * rate) as usize).max(1));
        let seconds = lengths.map(|length| length as f32 / rate);
        let gains = seconds.map(|time| expf(-T60_DECAY * time / t60));
        Self {
            settings,
            lengths,
            gains,
            poles: seconds
                .map(|time| super::spot::pole(2.0 * DULLING * time * (rate / TAU).powi(2))),
            // A livelier room is louder, but by less than it would really be.
            input: 0.85 * powf(1.0 - gains[LINES / 2].powi(2), 0.35),
        }
    }
}

pub struct Room {
    rate: f32,
    diffusers: [[Delay; 4]; 2],
    lines: [Delay; LINES],
    dulled: [f32; LINES],
    walls: Walls,
    /// The last walls, and how much of them is still heard.
    old: (Walls, f32),
    /// Samples until it counts as silent.
    alive: usize,
}

impl Room {
    pub fn new(rate: f32) -> Self {
        let (longest, walls) =
            (Control::RoomSize.spec().max, Walls::new(settings(&Values::default()), rate));
        Self {
            rate,
            diffusers: DIFFUSERS.map(|side| side.map(|time| Delay::new(1e-3 * time, rate))),
            lines: WAYS.map(|way| Delay::new(way * longest / AIR_SPEED, rate)),
            dulled: [0.0; LINES],
            walls,
            old: (walls, 0.0),
            alive: 0,
        }
    }

    pub fn is_silent(&self) -> bool {
        self.alive == 0
    }

    pub fn clear(&mut self) {
        if !self.is_silent() {
            for delay in self.lines.iter_mut().chain(self.diffusers.as_flattened_mut()) {
                delay.samples.fill(0.0);
            }
        }
        (self.dulled, self.alive, self.old.1) = ([0.0; LINES], 0, 0.0);
    }

    #[inline]
    pub fn process(&mut self, values: &Values, input: [f32; 2]) -> [f32; 2] {
        if self.is_silent() && input == [0.0; 2] {
            input
        } else {
            self.echo(settings(values), input)
        }
    }

    fn echo(&mut self, settings: [f32; 2], input: [f32; 2]) -> [f32; 2] {
        // Fading between two rooms, unlike moving the walls, does not bend the pitch.
        if settings != self.walls.settings && self.old.1 <= 0.0 {
            self.old = (self.walls, if self.is_silent() { 0.0 } else { 1.0 });
            self.walls = Walls::new(settings, self.rate);
        }
        let (walls, (old, left)) = (&self.walls, &self.old);
        let blend = |new: f32, old: f32| new + left * (old - new);
        let diffused = [0, 1].map(|side| {
            let input = input[side] * blend(walls.input, old.input);
            self.diffusers[side].iter_mut().fold(input, |x, delay| delay.diffuse(x))
        });
        for (line, (delay, dulled)) in self.lines.iter().zip(&mut self.dulled).enumerate() {
            let mut echo = delay.read(walls.lengths[line]);
            if *left > 0.0 {
                echo = blend(echo, delay.read(old.lengths[line]));
            }
            *dulled = echo + 1e-20 + walls.poles[line] * (*dulled - echo);
        }
        let output = [0, 1].map(|side| {
            0.25 * self.dulled.chunks(4).map(|four| four[side] - four[side + 2]).sum::<f32>()
        });
        let mut echoes: [f32; LINES] = std::array::from_fn(|line| {
            self.dulled[line] * blend(walls.gains[line], old.gains[line])
        });
        // A Hadamard matrix passes every line to every other and loses nothing.
        for width in [1, 2, 4, 8] {
            for block in echoes.chunks_exact_mut(2 * width) {
                let (low, high) = block.split_at_mut(width);
                low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
            }
        }
        for (line, delay) in self.lines.iter_mut().enumerate() {
            // Turning the lines on by one keeps any echo from coming straight back.
            delay.write(0.25 * echoes[(line + 5) % LINES] + diffused[line % 2]);
        }
        self.old.1 = (self.old.1 - 1.0 / (CHANGE * self.rate)).max(0.0);
        if input != [0.0; 2] || output[0].abs() + output[1].abs() > 1e-6 {
            self.alive = self.walls.lengths[LINES - 1] + (0.05 * self.rate) as usize;
        } else if self.alive == 1 {
            self.clear();
        } else {
            self.alive -= 1;
        }
        output
    }
}

fn settings(values: &Values) -> [f32; 2] {
    [values[Control::RoomSize], values[Control::Liveness]]
}
