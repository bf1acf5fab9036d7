//! An exhaust pipe, which is shut at the valves and open at its tail. So it has the odd harmonics of a quarter wave.

use crate::resonator::Impulses;
use libm::{expf, sincosf};
use std::f32::consts::{PI, TAU};

const PARTIALS: usize = 16;

#[derive(Default)]
pub struct Pipe {
    /// The real and imaginary parts of each partial's pole and state.
    poles: [[f32; PARTIALS]; 2],
    states: [[f32; PARTIALS]; 2],
    gains: [f32; PARTIALS],
}

impl Pipe {
    /// For a pipe of so many `metres`, whose silencer takes away what lies above `silenced_hz`.
    pub fn tune(&mut self, metres: f32, silenced_hz: f32, period: f32) {
        /// The speed of sound in gas at 350 °C, in m/s.
        const HOT_SPEED: f32 = 500.0;
        /// A wave keeps three quarters of itself on its way down and back, and less the shorter it is.
        const NEPERS_A_TRIP: f32 = 0.3;
        const LOSS_FACTOR: f32 = 0.05;
        const MOST_CYCLES_A_SAMPLE: f32 = 0.45;
        let lowest = HOT_SPEED / (4.0 * metres);
        for index in 0..PARTIALS {
            let hz = lowest * (2 * index + 1) as f32;
            let decay = 2.0 * lowest * NEPERS_A_TRIP + PI * LOSS_FACTOR * hz;
            let ((sin, cos), size) = (sincosf(TAU * hz * period), expf(-decay * period));
            (self.poles[0][index], self.poles[1][index]) = (size * cos, size * sin);
            // The tail is a node of pressure, so its neighbours move it in turn one way and the other.
            let sign = if index % 2 == 0 { 1.0 } else { -1.0 };
            let passed = f32::from(hz * period < MOST_CYCLES_A_SAMPLE) / (1.0 + hz / silenced_hz);
            self.gains[index] = sign * passed * 4.0 * lowest * period;
        }
    }

    /// Turns a block of the flow through the valves into the sound at the tail.
    pub fn ring(&mut self, flow: Impulses) -> Impulses {
        const NEGLIGIBLE: f32 = 1e-9;
        let ([cos, sin], [mut re, mut im]) = (self.poles, self.states);
        let sound = flow.map(|flow| {
            for index in 0..PARTIALS {
                let kicked = re[index] + self.gains[index] * flow;
                (re[index], im[index]) = (
                    cos[index] * kicked - sin[index] * im[index],
                    sin[index] * kicked + cos[index] * im[index],
                );
            }
            re.iter().sum()
        });
        self.states =
            [re, im].map(|parts| parts.map(|own| if own.abs() < NEGLIGIBLE { 0.0 } else { own }));
        sound
    }

    pub fn is_sounding(&self) -> bool {
        self.states != [[0.0; PARTIALS]; 2]
    }
}
