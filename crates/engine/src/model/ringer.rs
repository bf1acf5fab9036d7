//! A body that is rung by a signal. It is played a few samples at a time as they come, and so adds no
//! latency.

use super::{
    forces::Forces,
    level::{Pair, Pulse},
    resonators::{MIDDLE, Resonators},
    scene::Scene,
    striker::Striker,
};
use crate::{
    params::Control,
    resonator::{BLOCK, Bank, Block, Impulses},
};
use fearless_simd::Level;
use libm::{exp2f, expf, hypotf};
use std::{f32::consts::TAU, ops::Range};

pub struct Ringer {
    resonators: Resonators,
    /// The Asymmetry that its partials were moved by.
    asymmetry: f32,
    /// The contact is a low-pass filter: the share of the way that it follows in a sample, and its states.
    following: f32,
    pressed: [f32; 2],
    /// The N·s for a sample of 1: as the body needs it, and as it is given at each end of this block.
    coupling: f32,
    given: [f32; 2],
    /// The mean square of the signal: in this block so far, and the most of late.
    power: f32,
    most_power: f32,
    /// The share of that which is remembered from one block to the next.
    memory: f32,
}

impl Ringer {
    pub fn new(rate: f32, level: Level) -> Self {
        Self {
            resonators: Resonators::new(rate, level),
            asymmetry: 0.0,
            following: 1.0,
            pressed: [0.0; 2],
            coupling: 0.0,
            given: [0.0; 2],
            power: 0.0,
            most_power: 0.0,
            memory: 0.0,
        }
    }

    /// Takes up the scene's body, silent.
    pub fn start(&mut self, scene: &Scene) {
        self.resonators.clear(scene, Striker::Ball);
        self.resonators.load(scene);
        self.fit(scene);
        (self.asymmetry, self.given) = (scene[Control::Asymmetry], [self.coupling; 2]);
        (self.pressed, self.power, self.most_power) = ([0.0; 2], 0.0, 0.0);
    }

    /// Takes up the scene's body, which goes on ringing as the last did, `scale` times as strongly.
    pub fn morph(&mut self, scene: &Scene, scale: f32) {
        self.resonators.morph(scene, scale);
        self.asymmetry = scene[Control::Asymmetry];
        self.fit(scene);
    }

    /// Follows a change of the controls.
    pub fn retune(&mut self, scene: &Scene) {
        /// A smaller change of Asymmetry is not worth loading the body again.
        const LEAST_CHANGE: f32 = 0.01;
        if (scene[Control::Asymmetry] - self.asymmetry).abs() > LEAST_CHANGE {
            return self.morph(scene, 1.0);
        }
        self.resonators.retune(scene);
        self.resonators.touch(scene, scene[Control::Position], MIDDLE);
        self.fit(scene);
    }

    /// Sets the contact, and the coupling at which an everyday sound comes out as loud as it went in.
    fn fit(&mut self, scene: &Scene) {
        /// Where the contact stops following: at Hardness 0, and how many octaves higher at 1.
        const SOFTEST_HZ: f32 = 200.0;
        const OCTAVES: f32 = 8.5;
        /// Everyday sounds are level up to here, and pink above.
        const PINK_HZ: f32 = 1000.0;
        /// The width of a level band with the same power, counting both sides of the spectrum.
        const BANDWIDTH_HZ: f32 = 5700.0;
        /// A ring adds to the loudness for about this long.
        const HEARD_SECONDS: f32 = 0.2;
        const SHORTEST_MEMORY_SECONDS: f32 = 0.05;
        const LEAST_ENERGY: f32 = 1e-20;
        let cutoff = SOFTEST_HZ * exp2f(OCTAVES * scene[Control::Hardness]);
        // A soft contact is made up for only in part, as it is under a mallet.
        let spectrum = |hz: f32| 1.0 / (1.0 + hz / PINK_HZ) / hypotf(hz / cutoff, 1.0);
        self.resonators.set_gains([1.0; 2]);
        let body = Pair::of(scene, &self.resonators).body;
        let [heard, whole] = [HEARD_SECONDS, f32::INFINITY].map(|seconds| {
            body.within(seconds)
                .response(|hz| Pulse { impulse: spectrum(hz).sqrt(), duration: 0.0 })
        });
        self.following = 1.0 - expf(-TAU * cutoff * scene.period);
        self.coupling = scene.period * (BANDWIDTH_HZ / heard.energy.max(LEAST_ENERGY)).sqrt();
        self.memory =
            expf(-scene.span() / (whole.energy / whole.power).max(SHORTEST_MEMORY_SECONDS));
    }

    /// Ends the last block, and puts what an edit of the table left of it into the next.
    pub fn turn_block(&mut self, out: &mut Block) {
        self.resonators.end_block(&Forces::NONE, out);
        self.most_power = (self.memory * self.most_power).max(std::mem::take(&mut self.power));
        self.given = [self.given[1], self.coupling * self.yielding()];
    }

    /// The share of the force that the body takes. One that already rings far louder than the signal
    /// takes no more, so a tone on a partial cannot run away. What rings is left alone, and keeps its time.
    fn yielding(&self) -> f32 {
        /// The body's mean square at which it takes half: against the signal's, and at most.
        const HEADROOM: f32 = 2.0;
        const LOUDEST: f32 = 0.04;
        const FAINTEST: f32 = 1e-12;
        let allowed = (HEADROOM * self.most_power).clamp(FAINTEST, LOUDEST);
        1.0 / (1.0 + (self.resonators.body.power() / allowed).powi(3))
    }

    /// Adds the `span` of a block that these left and right `signals` ring.
    pub fn play(&mut self, span: Range<usize>, signals: &[Impulses; 2], out: &mut Block) {
        const NEGLIGIBLE: f32 = 1e-12;
        let ([from, to], mut impulses) = (self.given, [[0.0; BLOCK]; 2]);
        for index in span.clone() {
            let [left, right] = [signals[0][index], signals[1][index]];
            self.power += 0.5 * (left * left + right * right) / BLOCK as f32;
            let coupling = from + (to - from) * index as f32 / BLOCK as f32;
            // What differs between the channels pushes a quarter turn later, and so never cancels.
            for (part, signal) in
                [0.5 * (left + right), 0.5 * (left - right)].into_iter().enumerate()
            {
                let pressed = self.pressed[part] + self.following * (signal - self.pressed[part]);
                self.pressed[part] = if pressed.abs() < NEGLIGIBLE { 0.0 } else { pressed };
                impulses[part][index] = coupling * self.pressed[part];
            }
        }
        self.resonators.body.shake(span, &impulses, out);
    }

    pub fn is_sounding(&self) -> bool {
        self.resonators.is_sounding() || self.pressed != [0.0; 2]
    }

    pub fn body(&self) -> &Bank {
        &self.resonators.body
    }
}
