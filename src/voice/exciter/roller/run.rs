//! A ball's run through one frame. Whatever does not depend on the body is worked out ahead, so that its
//! flights can be foreseen.

use super::ball::Ball;
use crate::{interactor::Rider, resonator::Interactor};
use std::ops::Range;

/// The most steps that are worked out at once: a frame of them at the usual sample rates.
const AHEAD: usize = 192;

pub struct Run<'a> {
    ball: &'a mut Ball,
    /// Newtons.
    pressed: f64,
    /// For each step, the metres by which the surface rises, and the engagement.
    rises: [f64; AHEAD],
    engagements: [f64; AHEAD],
    /// Which of those are still to be taken, and how many of the frame's steps come after them.
    ahead: Range<usize>,
    left: usize,
}

impl<'a> Run<'a> {
    /// It is to take just so many `steps`.
    #[inline(always)]
    pub fn new(ball: &'a mut Ball, steps: usize) -> Self {
        let pressed = ball.pressed();
        Self {
            ball,
            pressed,
            rises: [0.0; AHEAD],
            engagements: [0.0; AHEAD],
            ahead: 0..0,
            left: steps,
        }
    }

    #[inline(always)]
    fn look_ahead(&mut self, step: f64) {
        if self.ahead.is_empty() {
            let count = self.left.min(AHEAD);
            (self.ahead, self.left) = (0..count, self.left - count);
            self.ball.roll(step, &mut self.rises[..count], &mut self.engagements[..count]);
        }
    }

    /// How many of the steps that are ready it would stay well clear for, if the body kept still.
    #[inline(always)]
    fn steps_clear(&self, step: f64) -> usize {
        /// It looks after so many steps at a time, and then at those that are left.
        const STRIDE: usize = 4;
        let Rider { depth, velocity, mass, .. } = self.ball.rider;
        let (rises, gravity) = (&self.rises[self.ahead.clone()], self.pressed / mass);
        let (mut clear, mut room) = (0, -depth - self.ball.clearance);
        let fall = |steps: usize| {
            let seconds = steps as i32 as f64 * step;
            (velocity + 0.5 * gravity * seconds) * seconds
        };
        for [a, b, c, d] in rises.as_chunks::<STRIDE>().0 {
            let left = room - ((a + b) + (c + d));
            if left <= fall(clear + STRIDE) {
                break;
            }
            (clear, room) = (clear + STRIDE, left);
        }
        for rise in &rises[clear..] {
            room -= rise;
            if room <= fall(clear + 1) {
                break;
            }
            clear += 1;
        }
        clear
    }

    /// Writes the next `impulses`, each of so many `parts`, if the body has none of the ball's weight.
    #[inline(always)]
    fn impulses_in_the_air(&self, parts: usize, step: f64, impulses: &mut [f32]) {
        let (steady, samples) =
            (self.pressed * step, self.engagements[self.ahead.start..].chunks_exact(parts));
        for (impulse, engagements) in impulses.iter_mut().zip(samples) {
            let given =
                engagements.iter().fold(0.0, |given, engagement| given - engagement * steady);
            *impulse = given as f32;
        }
    }

    /// Writes how the body's `yielding` is `felt` meanwhile, in each of those parts.
    #[inline(always)]
    fn felt_in_the_air(
        &self,
        parts: usize,
        yielding: &[f32],
        mobility: f64,
        step: f64,
        felt: &mut [f64],
    ) {
        let (steady, samples) =
            (self.pressed * step, self.engagements[self.ahead.start..].chunks_exact(parts));
        for ((felt, engagements), &yielding) in
            felt.chunks_exact_mut(parts).zip(samples).zip(yielding)
        {
            let (yielding, mut given) = (f64::from(yielding), 0.0);
            for (felt, &engagement) in felt.iter_mut().zip(engagements) {
                (*felt, _) = feel(yielding + mobility * given, mobility, engagement, steady);
                given -= engagement * steady;
            }
        }
    }
}

/// The body's `yielding` and `mobility` as the ball feels them. The body has long since sagged under the
/// `steady` impulse of the weight, and feels only what changes.
#[inline(always)]
fn feel(yielding: f64, mobility: f64, engagement: f64, steady: f64) -> (f64, f64) {
    let mobility = engagement * engagement * mobility;
    (engagement * yielding - 0.5 * mobility * steady, mobility)
}

impl Interactor for Run<'_> {
    #[inline(always)]
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64 {
        self.look_ahead(step);
        let index = self.ahead.next().unwrap_or(0);
        let (engagement, steady) = (self.engagements[index], self.pressed * step);
        let (yielding, mobility) = feel(yielding, mobility, engagement, steady);
        let impulse =
            self.ball.rider.step(self.pressed, self.rises[index], yielding, mobility, step);
        engagement * (impulse - steady)
    }

    #[inline(always)]
    fn foresee(&mut self, parts: usize, step: f64, impulses: &mut [f32]) -> usize {
        if self.ball.rider.depth > 0.0 || parts == 0 {
            return 0;
        }
        self.look_ahead(step);
        let count = (self.steps_clear(step) / parts).min(impulses.len());
        // The compiler can use vectors for the first.
        match parts {
            1 => self.impulses_in_the_air(1, step, &mut impulses[..count]),
            _ => self.impulses_in_the_air(parts, step, &mut impulses[..count]),
        }
        count
    }

    #[inline(always)]
    fn fly(&mut self, parts: usize, yielding: &[f32], mobility: f64, step: f64) -> usize {
        /// What is remembered of the body's largest move, from one flight to the next.
        const MEMORY: f64 = 0.9;
        let felt = &mut [0.0; AHEAD][..parts * yielding.len()];
        match parts {
            1 => self.felt_in_the_air(1, yielding, mobility, step, felt),
            _ => self.felt_in_the_air(parts, yielding, mobility, step, felt),
        }
        let (rises, mut rider) = (&self.rises[self.ahead.clone()], self.ball.rider);
        let mut flown = rider.fly(self.pressed, rises, felt, step);
        if flown % parts > 0 {
            rider = self.ball.rider;
            flown = rider.fly(self.pressed, rises, &felt[..flown - flown % parts], step);
        }
        let moved: f64 = felt.as_chunks().0.iter().map(|[a, b, c, d]| (a + b) + (c + d)).sum();
        self.ball.clearance = (MEMORY * self.ball.clearance).max(moved.abs() * step);
        self.ball.rider = rider;
        self.ahead.start += flown;
        flown / parts
    }
}
