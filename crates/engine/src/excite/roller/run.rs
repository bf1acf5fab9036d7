//! A ball's run through one block. Whatever does not depend on the body is worked out ahead, so that its
//! flights can be foreseen.

use super::ball::Ball;
use crate::{
    interactor::Rider,
    model::{SubSteps, USUAL_STEP},
    resonator::{BLOCK, Interactor},
};
use std::ops::Range;

/// Steps are worked out in batches, as many to a batch as a block has samples. So many batches are a block
/// at the usual sample rates.
const BATCHES: usize = 3;

/// For each step, the metres by which the surface rises, and the engagement.
pub struct Steps {
    rises: [[f64; BLOCK]; BATCHES],
    engagements: [[f64; BLOCK]; BATCHES],
}

impl Steps {
    pub const EMPTY: Self =
        Self { rises: [[0.0; BLOCK]; BATCHES], engagements: [[0.0; BLOCK]; BATCHES] };
}

pub struct Run<'a> {
    ball: &'a mut Ball,
    /// Newtons, and the seconds of a step.
    pressed: f64,
    step: f64,
    /// See [`SubSteps::shortfall`].
    shortfall: f64,
    steps: &'a mut Steps,
    /// Which of those are still to be taken, and how many of the block's batches come after them.
    ahead: Range<usize>,
    left: usize,
}

impl<'a> Run<'a> {
    #[inline(always)]
    pub fn new(ball: &'a mut Ball, steps: &'a mut Steps, sub_steps: SubSteps) -> Self {
        Self {
            pressed: ball.pressed(),
            ball,
            step: sub_steps.seconds,
            shortfall: sub_steps.shortfall(),
            steps,
            ahead: 0..0,
            left: sub_steps.felt * sub_steps.finer,
        }
    }

    /// Works out the first steps. Something else can be done `meanwhile` for each sample of a block, at
    /// next to no cost.
    #[inline(always)]
    pub fn set_off(&mut self, meanwhile: impl FnMut(usize)) {
        self.ball.roll(
            self.step,
            &mut self.steps.rises[0],
            &mut self.steps.engagements[0],
            meanwhile,
        );
        self.look_ahead(1);
    }

    /// Works out the next batches, of which so many are `done`.
    #[inline(never)]
    fn look_ahead(&mut self, done: usize) {
        let count = self.left.clamp(1, BATCHES);
        (self.ahead, self.left) = (0..count * BLOCK, self.left.saturating_sub(count));
        for batch in done..count {
            self.ball.roll(
                self.step,
                &mut self.steps.rises[batch],
                &mut self.steps.engagements[batch],
                |_| {},
            );
        }
    }

    #[inline(always)]
    fn be_ready(&mut self) {
        if self.ahead.is_empty() {
            self.look_ahead(0);
        }
    }

    #[inline(always)]
    fn rises(&self) -> &[f64] {
        &self.steps.rises.as_flattened()[self.ahead.clone()]
    }

    #[inline(always)]
    fn engagements(&self) -> &[f64] {
        &self.steps.engagements.as_flattened()[self.ahead.clone()]
    }

    /// A hard ball on a light wall loses energy in each of the wall's steps, as if through a dashpot, and the
    /// more the longer the step. This is the `mobility` that loses as much as at the usual sample rate.
    #[inline(always)]
    fn lossy(&self, mobility: f64, engagement: f64) -> f64 {
        /// Fitted to the levels of cans and sheets at 48, 96 and 192 kHz.
        const RIGIDITY: f64 = 0.6;
        let Rider { depth, contact, .. } = &self.ball.rider;
        if self.shortfall == 0.0 || *depth <= 0.0 {
            return mobility;
        }
        // It goes with the square of the radians that the wall rings on the contact in a step.
        let rigidity = RIGIDITY
            * contact.stiffness
            * depth.sqrt()
            * mobility
            * (engagement * USUAL_STEP).powi(2);
        mobility * (1.0 + self.shortfall / self.step * rigidity / (1.0 + rigidity))
    }

    /// How many of the steps that are ready it would stay well clear for, if the body kept still.
    #[inline(always)]
    fn steps_clear(&self, step: f64) -> usize {
        /// It looks after so many steps at a time, and then at those that are left.
        const STRIDE: usize = 4;
        let Rider { depth, velocity, mass, .. } = self.ball.rider;
        let (rises, gravity) = (self.rises(), self.pressed / mass);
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
        let (steady, samples) = (self.pressed * step, self.engagements().chunks_exact(parts));
        for (impulse, engagements) in impulses.iter_mut().zip(samples) {
            let given =
                engagements.iter().fold(0.0, |given, engagement| given - engagement * steady);
            *impulse = given as f32;
        }
    }

    /// As [`Interactor::fly`], with `room` to work in.
    #[inline(always)]
    fn fly_in(
        &mut self,
        parts: usize,
        yielding: &[f32],
        mobility: f64,
        step: f64,
        room: &mut [f64],
    ) -> usize {
        /// What is remembered of the body's largest move, from one flight to the next.
        const MEMORY: f64 = 0.9;
        /// A sum in so many strands stays in one vector.
        const STRANDS: usize = 4;
        let felt = &mut room[..parts * yielding.len()];
        self.felt_in_the_air(parts, yielding, mobility, step, felt);
        let mut strands = [0.0; STRANDS];
        for chunk in felt.as_chunks::<STRANDS>().0 {
            strands.iter_mut().zip(chunk).for_each(|(sum, speed)| *sum += speed);
        }
        let moved = strands.iter().sum::<f64>().abs() * step;
        self.ball.clearance = (MEMORY * self.ball.clearance).max(moved);
        let mut rider = self.ball.rider;
        let mut flown = rider.fly(self.pressed, self.rises(), felt, step);
        if !flown.is_multiple_of(parts) {
            rider = self.ball.rider;
            flown = rider.fly(self.pressed, self.rises(), &felt[..flown - flown % parts], step);
        }
        self.ball.rider = rider;
        self.ahead.start += flown;
        flown / parts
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
        let (steady, samples) = (self.pressed * step, self.engagements().chunks_exact(parts));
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
        self.be_ready();
        let index = self.ahead.next().unwrap_or(0);
        let (engagement, steady) =
            (self.steps.engagements.as_flattened()[index], self.pressed * step);
        let (yielding, mobility) =
            feel(yielding, self.lossy(mobility, engagement), engagement, steady);
        let impulse = self.ball.rider.step(
            self.pressed,
            self.steps.rises.as_flattened()[index],
            yielding,
            mobility,
            step,
        );
        engagement * (impulse - steady)
    }

    #[inline(always)]
    fn foresee(&mut self, parts: usize, step: f64, impulses: &mut [f32]) -> usize {
        if self.ball.rider.depth > 0.0 {
            return 0;
        }
        self.be_ready();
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
        match parts {
            1 => self.fly_in(1, yielding, mobility, step, &mut [0.0; BLOCK]),
            _ => self.fly_in(parts, yielding, mobility, step, &mut [0.0; BATCHES * BLOCK]),
        }
    }
}
