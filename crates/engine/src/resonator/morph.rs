//! Changing a bank's partials while they ring, as when a table is edited.
//!
//! Each new partial takes over the state of the old one that it came from. Whatever that leaves out
//! of the sound goes to a bank of echoes that die in a few milliseconds, so no sample steps.

use super::{
    Bank, Tuning,
    group::{Group, LANES},
};
use crate::body::{Loss, MOST_PARTIALS, Partial};
use arrayvec::ArrayVec;
use num_complex::Complex32;

/// A ringing partial.
#[derive(Clone, Copy)]
struct Ringing {
    /// As it sounds.
    hz: f32,
    ears: [f32; 2],
    /// As it is heard, and so turned by its phase.
    state: Complex32,
}

fn phase(group: &Group, lane: usize) -> Complex32 {
    Complex32::new(group.phase[0][lane], group.phase[1][lane])
}

/// All that a bank holds.
pub struct Sounding(ArrayVec<Ringing, MOST_PARTIALS>);

impl Bank {
    pub fn sounding(&self) -> Sounding {
        Sounding((0..self.len().min(MOST_PARTIALS)).map(|index| self.ringing(index)).collect())
    }

    fn ringing(&self, index: usize) -> Ringing {
        let (group, lane) = (&self.groups[index / LANES], index % LANES);
        Ringing {
            hz: group.hz[lane] * self.tuning().transpose,
            ears: [group.left[lane], group.right[lane]],
            state: Complex32::new(group.re[lane], group.im[lane]) * phase(group, lane),
        }
    }

    fn excite(&mut self, index: usize, state: Complex32) {
        let (group, lane) = (&mut self.groups[index / LANES], index % LANES);
        let state = state * phase(group, lane).conj();
        (group.re[lane], group.im[lane]) = (state.re, state.im);
        group.awake |= state != Complex32::ZERO;
        self.stirred |= group.awake;
    }

    /// Carries on from `old` in a bank that has been filled and tuned anew, with partials that are
    /// `scale` times as quiet for the same gain in the table.
    pub fn take_over(&mut self, old: &Sounding, scale: f32, echoes: &mut Echoes) {
        // Both lists rise. Partials that have not moved pair off, and those left pair in order.
        let (mut left, mut arrived) =
            (ArrayVec::<_, MOST_PARTIALS>::new(), ArrayVec::<_, MOST_PARTIALS>::new());
        let mut old = old.0.iter().peekable();
        for index in 0..self.len().min(MOST_PARTIALS) {
            let hz = self.ringing(index).hz;
            left.extend(std::iter::from_fn(|| old.next_if(|old| old.hz < hz * 0.999_99)));
            match old.next_if(|old| old.hz < hz * 1.000_01) {
                Some(old) => self.inherit(index, old, scale, echoes),
                None => arrived.push(index),
            }
        }
        left.extend(old);
        let moved = if left.len() == arrived.len() { left.len() } else { 0 };
        for (old, index) in left[..moved].iter().zip(arrived) {
            self.inherit(index, old, scale, echoes);
        }
        left[moved..].iter().for_each(|&&gone| echoes.add(gone));
        echoes.tune();
    }

    fn inherit(&mut self, index: usize, old: &Ringing, scale: f32, echoes: &mut Echoes) {
        let ears = self.ringing(index).ears;
        let scale = scale.copysign((ears[0] + ears[1]) * (old.ears[0] + old.ears[1]));
        self.excite(index, old.state * scale);
        echoes.add(Ringing { ears: [0, 1].map(|ear| old.ears[ear] - scale * ears[ear]), ..*old });
    }
}

/// What an edit has taken out of the sound, dying away.
pub struct Echoes {
    pub bank: Bank,
    /// The place to use next. By the time that it comes round again, its echo has died.
    next: usize,
}

impl Echoes {
    pub const CAPACITY: usize = 256;

    pub fn new(bank: Bank) -> Self {
        Self { bank, next: 0 }
    }

    fn add(&mut self, echo: Ringing) {
        /// A step this small, −80 dBFS, is not heard beside the sound that it is in.
        const UNHEARD: f32 = 1e-4;
        let loudness = |echo: Ringing| {
            echo.state.norm_sqr().sqrt() * (echo.ears[0].abs() + echo.ears[1].abs())
        };
        if loudness(echo) < UNHEARD {
            return;
        }
        self.bank.extend(std::iter::repeat(Partial::default()));
        let index = self.next % Self::CAPACITY;
        self.next = index + 1;
        if loudness(echo) > loudness(self.bank.ringing(index)) {
            let [left, right] = echo.ears;
            let partial = Partial {
                hz: echo.hz,
                mid: 0.5 * (left + right),
                side: 0.5 * (left - right),
                ..Partial::default()
            };
            self.bank.set(index, partial);
            self.bank.excite(index, echo.state);
        }
    }

    fn tune(&mut self) {
        let damping = Loss { factor: 0.0, mounting: 300.0 };
        self.bank.extend(std::iter::empty());
        self.bank.tune(Tuning { transpose: 1.0, loss: Loss::default(), damping });
    }
}
