//! The input made safe, and how loud and how bright it is.

use libm::{expf, log10f};
use std::f32::consts::TAU;

/// Mean squares, in which a full-scale sine is 1.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Powers {
    pub whole: f32,
    pub treble: f32,
}

impl Powers {
    pub fn max(self, other: Self) -> Self {
        Self { whole: self.whole.max(other.whole), treble: self.treble.max(other.treble) }
    }

    /// From −1 for a thud or a hum to 1 for a tick or a hiss.
    pub fn brightness(self) -> f32 {
        /// The treble's share of the power in a sound that is neither.
        const USUAL_DB: f32 = -15.0;
        let share = self.treble / self.whole.max(f32::MIN_POSITIVE);
        (1.0 - 10.0 * log10f(share) / USUAL_DB).clamp(-1.0, 1.0)
    }

    fn follow(&mut self, aim: Self, share: f32) {
        self.whole += share * (aim.whole - self.whole);
        self.treble += share * (aim.treble - self.treble);
    }
}

/// One pole, on left and right. An offset that stays is taken out exactly.
#[derive(Clone, Copy, Default, PartialEq)]
struct HighPass {
    pole: f32,
    last: [f32; 2],
    out: [f32; 2],
}

impl HighPass {
    fn pass(&mut self, input: [f32; 2]) -> [f32; 2] {
        const NEGLIGIBLE: f32 = 1e-9;
        let last = std::mem::replace(&mut self.last, input);
        self.out = [0, 1].map(|side| {
            let out =
                self.pole * self.out[side] + 0.5 * (1.0 + self.pole) * (input[side] - last[side]);
            if out.abs() < NEGLIGIBLE { 0.0 } else { out }
        });
        self.out
    }
}

pub struct Ear {
    offset: HighPass,
    rumble: [HighPass; 2],
    treble: [HighPass; 2],
    /// The share of the way that each follows in a sample.
    shares: [f32; 2],
    quick: Powers,
    /// Two in a row, so that the pitch of a voice does not come through.
    slow: [Powers; 2],
}

/// What is heard in one sample.
#[derive(Default)]
pub struct Heard {
    /// Left and right, without any offset.
    pub signal: [f32; 2],
    /// Its level as an onset is judged by it.
    pub edge: Powers,
}

impl Ear {
    pub fn new(rate: f32) -> Self {
        const OFFSET_HZ: f32 = 12.0;
        const RUMBLE_HZ: f32 = 45.0;
        const TREBLE_HZ: f32 = 3000.0;
        const QUICK_SECONDS: f32 = 0.0004;
        const SLOW_SECONDS: f32 = 0.007;
        let above = |hz: f32| HighPass { pole: expf(-TAU * hz / rate), ..HighPass::default() };
        Self {
            offset: above(OFFSET_HZ),
            rumble: [above(RUMBLE_HZ); 2],
            treble: [above(TREBLE_HZ); 2],
            shares: [QUICK_SECONDS, SLOW_SECONDS]
                .map(|seconds| 1.0 - expf(-1.0 / (seconds * rate))),
            quick: Powers::default(),
            slow: Default::default(),
        }
    }

    /// The `input` must be finite.
    pub fn hear(&mut self, input: [f32; 2], gain: f32) -> Heard {
        /// Whatever is louder than this is no sound, but a fault.
        const LOUDEST: f32 = 4.0;
        /// A click is too short for its mean square to tell, and counts by this share of its peak.
        const CLICK: f32 = 0.2;
        const NEGLIGIBLE: f32 = 1e-16;
        if input == [0.0; 2] && self.is_at_rest() {
            return Heard::default();
        }
        let safe = |sample: f32| sample.clamp(-LOUDEST, LOUDEST);
        let signal = self.offset.pass(input.map(safe)).map(|sample| safe(gain * sample));
        let through = |filters: &mut [HighPass], signal| {
            filters.iter_mut().fold(signal, |signal, filter| filter.pass(signal))
        };
        let whole = through(&mut self.rumble, signal);
        let treble = through(&mut self.treble, whole);
        let [whole, treble] = [whole, treble].map(|[left, right]| left * left + right * right);
        let now = Powers { whole, treble };
        self.quick.follow(now, self.shares[0]);
        self.slow[0].follow(now, self.shares[1]);
        let first = self.slow[0];
        self.slow[1].follow(first, self.shares[1]);
        for powers in self.slow.iter_mut().chain([&mut self.quick]) {
            for power in [&mut powers.whole, &mut powers.treble] {
                *power = if *power < NEGLIGIBLE { 0.0 } else { *power };
            }
        }
        let click = Powers { whole: CLICK * whole, treble: CLICK * treble };
        Heard { signal, edge: self.quick.max(click) }
    }

    /// Its level as a swell is judged by it.
    pub fn swell(&self) -> Powers {
        self.slow[1]
    }

    /// Whether more silence would change nothing.
    pub fn is_at_rest(&self) -> bool {
        [self.offset.last, self.offset.out] == [[0.0; 2]; 2] && self.swell().whole == 0.0
    }
}
