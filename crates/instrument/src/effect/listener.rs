//! From the input to the output. It is heard a sample at a time, and the controls are read on a grid of
//! blocks that lies on the timeline, so the size of the buffers cannot matter.

use super::{
    ear::Ear,
    notes::{self, Notes},
    onsets::Onsets,
    ring::{self, Ring},
    trace::{TRACE_STEP, Traced},
};
use crate::{instrument::Engine, world::Bus};
use arrayvec::ArrayVec;
use engine::{
    amplitude::from_decibels,
    params::{Control, Use, Values},
    resonator::{BLOCK, Impulses, best_level},
};
use libm::expf;
use preset::Program;
use std::sync::Arc;

/// Only making it allocates.
pub struct Effect {
    ear: Ear,
    onsets: Onsets,
    notes: Notes,
    ring: Ring,
    /// The controls as they were at the start of this block, and Threshold as a power.
    knobs: Values,
    threshold: f32,
    /// The sample of the timeline that it expects next.
    next: Option<i64>,
    gain: Slide,
    wet: Slide,
    /// The step of the trace that is under way, and its place on the timeline.
    step: (Traced, i64),
    /// The steps that are done. Nothing is added while it is full.
    pub trace: ArrayVec<Traced, 128>,
}

/// A factor that moves to its aim without a click, and arrives exactly.
#[derive(Default)]
struct Slide {
    now: f32,
    aim: f32,
    /// The share of the way that it goes in a sample.
    share: f32,
}

impl Slide {
    fn new(rate: f32) -> Self {
        const SECONDS: f32 = 0.004;
        Self { share: 1.0 - expf(-1.0 / (SECONDS * rate)), ..Self::default() }
    }

    fn next(&mut self) -> f32 {
        const NEAR: f32 = 1e-3;
        let way = self.aim - self.now;
        self.now = if way.abs() <= NEAR * self.aim.max(1.0) {
            self.aim
        } else {
            self.now + self.share * way
        };
        self.now
    }
}

fn finite(sample: f32) -> f32 {
    if sample.is_finite() { sample } else { 0.0 }
}

impl Effect {
    pub fn new(engine: &Engine) -> Self {
        let rate = engine.rate();
        Self {
            ear: Ear::new(rate),
            onsets: Onsets::new(rate),
            notes: Notes::default(),
            ring: Ring::new(rate, best_level()),
            knobs: Values::default(),
            threshold: 0.0,
            next: None,
            gain: Slide::new(rate),
            wet: Slide::new(rate),
            step: <_>::default(),
            trace: ArrayVec::new(),
        }
    }

    /// Forgets all that it has heard.
    pub fn reset(&mut self, engine: &Engine) {
        (self.ear, self.onsets) = (Ear::new(engine.rate()), Onsets::new(engine.rate()));
        (self.notes, self.next) = (Notes::default(), None);
        self.ring.stop();
    }

    /// Is told that the `engine` has just swapped its program for the `old` one.
    pub fn follow_program(&mut self, engine: &Engine, old: &Program, edited: bool) {
        let program = &engine.world.program;
        let (new, old) =
            (&program.sound(ring::part(program)).body, &old.sound(ring::part(old)).body);
        if !Arc::ptr_eq(new, old) {
            self.ring
                .change_body(edited.then(|| from_decibels(new.reference_db - old.reference_db)));
        }
    }

    /// Whether silence in is exact silence out.
    pub fn is_idle(&self, engine: &Engine) -> bool {
        self.ear.is_at_rest() && !self.ring.is_sounding() && engine.is_idle()
    }

    /// The samples until it next reads the controls.
    pub fn until_next_reading(&self, engine: &Engine) -> usize {
        BLOCK - engine.clock().rem_euclid(BLOCK as i64) as usize
    }

    /// How loud each partial of the body that it rings is.
    pub fn amplitudes(&self) -> impl Iterator<Item = f32> {
        self.ring.amplitudes()
    }

    /// Replaces the input in both channels, which are of one length, with the output.
    pub fn process(&mut self, engine: &mut Engine, left: &mut [f32], right: &mut [f32]) {
        let (mut done, length) = (0, left.len().min(right.len()));
        while done < length {
            let phase = BLOCK - self.until_next_reading(engine);
            if phase == 0 || self.next != Some(engine.clock()) {
                self.begin_block(engine);
            }
            let span = done..length.min(done + BLOCK - phase);
            done += self.play(engine, phase, [&mut left[span.clone()], &mut right[span]]);
            self.next = Some(engine.clock());
        }
    }

    fn begin_block(&mut self, engine: &mut Engine) {
        /// A hit that lasts is held until the input is this share of the threshold's power.
        const STILL_HEARD: f32 = 0.25;
        let knobs = engine.world.modulation.moved(engine.world.values);
        if knobs.input_use() != std::mem::replace(&mut self.knobs, knobs).input_use() {
            self.notes.let_go(engine);
        }
        self.threshold = from_decibels(knobs[Control::Threshold]).powi(2);
        self.gain.aim = from_decibels(knobs[Control::InputGain]);
        self.wet.aim = knobs[Control::Mix] * (1.0 - knobs[Control::Bypass]);
        if self.is_idle(engine) {
            (self.gain.now, self.wet.now) = (self.gain.aim, self.wet.aim);
        }
        if self.next != Some(engine.clock()) {
            self.onsets.locate(engine.clock());
        }
        self.turn_step(engine);
        let is_fed = knobs.input_use() == Use::Ring && !self.ear.is_at_rest();
        self.ring.begin_block(&engine.world, &knobs, is_fed);
        let (swell, seconds) = (self.ear.swell(), BLOCK as f32 / engine.rate());
        match knobs.input_use() {
            Use::Ring => {}
            Use::Hit => {
                let is_heard = swell.whole > STILL_HEARD * self.threshold;
                self.notes.sustain(engine, self.onsets.peak(), is_heard, seconds);
            }
            Use::Move => {
                let (speed, step) = (notes::speed(swell.whole, self.threshold), &mut self.step.0);
                // The brightness of a rest is only the room's.
                let lean = if speed > 0.0 { notes::lean(swell, &knobs) } else { step.lean };
                (step.level, step.speed, step.lean) =
                    (step.level.max(swell.whole.sqrt()), speed, lean);
                self.notes.swell(engine, [speed, lean], &knobs, seconds);
            }
        }
    }

    fn turn_step(&mut self, engine: &Engine) {
        let place = (engine.clock() as f64 / f64::from(TRACE_STEP * engine.rate())).floor() as i64;
        if place != self.step.1 {
            let lean = self.step.0.lean;
            let (done, _) =
                std::mem::replace(&mut self.step, (Traced { lean, ..<_>::default() }, place));
            let _ = self.trace.try_push(done);
        }
    }

    /// Plays these `channels` from a `phase` of the block, as far as the next thing that starts, and says
    /// how many samples that was.
    fn play(&mut self, engine: &mut Engine, phase: usize, mut channels: [&mut [f32]; 2]) -> usize {
        let (input_use, mut count) = (self.knobs.input_use(), channels[0].len());
        if input_use == Use::Ring && !self.ring.is_sounding() {
            let sounds = |index: &usize| channels.iter().any(|own| finite(own[*index]) != 0.0);
            match (0..count).find(sounds) {
                Some(0) => {
                    if engine.is_idle() {
                        engine.output.wake();
                    }
                    self.ring.start(&engine.world, &self.knobs);
                }
                first => count = first.unwrap_or(count),
            }
        }
        let mut signals = [[0.0; BLOCK]; 2];
        let hit = self.listen(
            channels.each_ref().map(|own| &own[..count]),
            phase,
            engine.rate(),
            &mut signals,
        );
        count = hit.unwrap_or(count);

        let mut wet = [[0.0; BLOCK]; 2];
        let [left, right] = wet.each_mut().map(|own| &mut own[..count]);
        let ring = self.ring.is_sounding().then_some(&mut self.ring);
        engine.process_with(
            left,
            right,
            ring.map(|ring| move |bus: &mut Bus| ring.mix(phase..phase + count, &signals, bus)),
        );
        for index in 0..count {
            let share = self.wet.next();
            for (channel, wet) in channels.iter_mut().zip(&wet) {
                let dry = finite(channel[index]);
                channel[index] = match share {
                    0.0 => dry,
                    1.0 => wet[index],
                    _ => (1.0 - share) * dry + share * wet[index],
                };
            }
        }
        if hit.is_some() {
            self.notes.hit(engine, self.onsets.peak(), &self.knobs);
            self.step.0.hit = notes::velocity(self.onsets.peak().whole);
        }
        count
    }

    /// Hears the `input`, and in a Ring leaves it in the `signals` from a `phase` on. It stops at a hit,
    /// and says after how many samples.
    fn listen(
        &mut self,
        input: [&[f32]; 2],
        phase: usize,
        rate: f32,
        signals: &mut [Impulses; 2],
    ) -> Option<usize> {
        let (input_use, gap) = (self.knobs.input_use(), (self.knobs[Control::Gap] * rate) as usize);
        let (mut loudest, mut hit) = (0f32, None);
        for (index, (&left, &right)) in input[0].iter().zip(input[1]).enumerate() {
            let heard = self.ear.hear([left, right].map(finite), self.gain.next());
            loudest = loudest.max(heard.edge.whole);
            if input_use == Use::Ring {
                [signals[0][phase + index], signals[1][phase + index]] = heard.signal;
            } else if input_use == Use::Hit && self.onsets.hear(heard.edge, self.threshold, gap) {
                hit = Some(index + 1);
                break;
            }
        }
        if input_use != Use::Move {
            self.step.0.level = self.step.0.level.max(loudest.sqrt());
        }
        hit
    }
}
