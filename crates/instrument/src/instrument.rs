//! The engine: its voices, its controls, and the loop that fills a buffer.

use super::{
    Note, Sparse,
    channels::Channels,
    output::Output,
    strip::Strip,
    tails::Tails,
    world::{Bus, World},
};
use arrayvec::ArrayVec;
use engine::{
    error::Error,
    params::{Control, Values},
    pool::Pool,
    resonator::BLOCK,
    voice::Voice,
};
use preset::{Preset, Program};
use std::sync::Arc;

pub const VOICES: usize = 64;

/// The instrument. `knockabout::Engine` says what its promised methods do.
pub struct Engine {
    pub(super) world: World,
    pub(super) pool: Pool,
    /// One for each voice of the pool.
    pub(super) strips: Vec<Strip>,
    /// All strips from this one on are free, so an idle project is spared looking at them.
    pub(super) reach: usize,
    pub(super) tails: Tails,
    pub(super) output: Output,
    /// Samples from the start of the timeline.
    pub(super) clock: i64,
    /// How many notes have been started.
    pub(super) notes: u64,
    /// Where contacts lie on the timeline. Nothing is added while it is full.
    pub contacts: ArrayVec<i64, { 2 * VOICES }>,
    /// The controls as they were set.
    pub(super) knobs: Values,
    /// How many MIDI controller messages have come, and the last one's number.
    pub last_controller: (u16, u8),
}

impl Engine {
    pub fn new(preset: &Preset, rate: f32) -> Result<Self, Error> {
        /// Notes take the first free voice, so most projects use no more than these.
        const USUAL_VOICES: usize = 8;
        let mut engine = Self::with_voices(preset, rate, VOICES)?;
        engine.pool.claim_memory(USUAL_VOICES);
        Ok(engine)
    }

    /// Making 64 voices takes longer than playing one short note.
    pub fn with_voices(preset: &Preset, rate: f32, voices: usize) -> Result<Self, Error> {
        Ok(Self {
            pool: Pool::new(rate, voices)?,
            world: World {
                program: preset.program(),
                values: preset.values,
                modulation: Sparse::default(),
                channels: Channels::default(),
                revision: 0,
                rate,
                looped: None,
                recording: false,
            },
            strips: (0..voices).map(|_| Strip::new(rate)).collect(),
            reach: 0,
            tails: Tails::new(rate),
            output: Output::new(rate),
            clock: 0,
            notes: 0,
            contacts: ArrayVec::new(),
            knobs: preset.values,
            last_controller: (0, 0),
        })
    }

    pub fn load(&mut self, preset: &Preset) {
        preset.lay_over(&mut self.knobs);
        self.world.values = self.knobs;
        self.swap_program(&mut preset.program_after(&self.world.program), false);
    }

    /// Takes `program` and leaves the old one in its place, to be freed on another thread. If a body is
    /// the old one with its table `edited`, what rings goes on ringing in the new.
    pub fn swap_program(&mut self, program: &mut Arc<Program>, edited: bool) {
        std::mem::swap(program, &mut self.world.program);
        for &control in Control::UNHOSTED {
            self.knobs[control] = self.world.program.sound(None).values[control];
            self.world.values[control] = self.knobs[control];
        }
        // A control that no longer follows its controller goes back to its knob.
        for &(control, _) in &program.learned {
            if !self.world.program.learned.iter().any(|learned| learned.0 == control) {
                self.set(control, self.knobs[control]);
            }
        }
        self.world.revision += 1;
        let has_successor = program.kit.len() == self.world.program.kit.len();
        for strip in &mut self.strips {
            strip.follow(&self.world, &mut self.pool, &mut self.tails, edited, has_successor);
        }
    }

    pub fn set(&mut self, control: Control, value: f32) {
        self.knobs.set(control, value);
        self.world.values[control] = self.knobs[control];
        self.world.channels.0.iter_mut().for_each(|channel| channel.learned.set(control, None));
        self.world.revision += 1;
    }

    pub fn get(&self, control: Control) -> f32 {
        self.world.values[control]
    }

    pub fn note_on(&mut self, key: u8, velocity: f32) {
        self.start(Note { channel: 0, key, id: None }, velocity);
    }

    pub fn note_off(&mut self, key: u8) {
        self.release(|note| note.key == key);
    }

    pub fn reset(&mut self) {
        self.strips.iter_mut().for_each(|strip| strip.stop(&mut self.pool));
        self.reach = 0;
        self.tails.clear();
        self.output.clear();
        self.clock = 0;
    }

    /// Takes over the MIDI channels and the modulation of an engine that it replaces.
    pub fn succeed(&mut self, old: &Self) {
        (self.world.channels, self.world.modulation) = (old.world.channels, old.world.modulation);
        self.last_controller = old.last_controller;
    }

    /// Moves a control by a share of its knob's travel, and leaves the knob where it is.
    pub fn modulate(&mut self, control: Control, offset: f32) {
        self.world.modulation.set(control, Some(offset).filter(|&offset| offset != 0.0));
        self.world.revision += 1;
    }

    /// The samples after the next one at which a voice next reads the controls, at most a block.
    pub fn until_next_reading(&self) -> usize {
        let active = self.strips[..self.reach].iter().filter(|strip| strip.is_active());
        active.map(Strip::until_next_reading).fold(BLOCK, usize::min)
    }

    pub fn rate(&self) -> f32 {
        self.world.rate
    }

    /// Says where on the timeline the next sample lies. A note's random numbers come from its place there.
    pub fn locate(&mut self, sample: i64) {
        self.clock = sample;
    }

    pub fn clock(&self) -> i64 {
        self.clock
    }

    /// Makes notes run steadily, in whole turns or cycles to a loop of `seconds`.
    pub fn fit_to_loop(&mut self, seconds: f32) {
        self.world.looped = Some(seconds);
    }

    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.process_with(left, right, None::<fn(&mut Bus)>);
    }

    /// As [`process`](Self::process), with some `other` sound that is added to the voices.
    pub(super) fn process_with(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        mut other: Option<impl FnMut(&mut Bus)>,
    ) {
        /// Short enough for the mix to stay in the processor's nearest cache.
        const CHUNK: usize = 256;
        left.fill(0.0);
        right.fill(0.0);
        let length = left.len().min(right.len());
        let mut now = self.clock;
        self.clock = self.clock.wrapping_add(length as i64);
        for (left, right) in left[..length].chunks_mut(CHUNK).zip(right[..length].chunks_mut(CHUNK))
        {
            if other.is_none() && self.is_idle() {
                return;
            }
            let mut sent = [[0.0; CHUNK]; 2];
            let [sent_left, sent_right] = sent.each_mut().map(|sent| &mut sent[..left.len()]);
            let mut bus = [left, right, sent_left, sent_right];
            self.tails.take(&mut bus);
            other.iter_mut().for_each(|add| add(&mut bus));
            for strip in self.strips[..self.reach].iter_mut().filter(|strip| strip.is_active()) {
                strip.mix(&self.world, &mut self.pool, &mut bus, |sample| {
                    let _ = self.contacts.try_push(now.wrapping_add(sample as i64));
                });
            }
            self.start_followers(CHUNK);
            let last = self.strips[..self.reach].iter().rposition(Strip::is_active);
            self.reach = last.map_or(0, |last| last + 1);
            now = now.wrapping_add(CHUNK as i64);
            self.output.process(&self.world.modulation.moved(self.world.values), bus);
        }
    }

    pub fn is_idle(&self) -> bool {
        self.output.is_silent()
            && self.tails.is_empty()
            && !self.strips[..self.reach].iter().any(Strip::is_active)
    }

    pub fn voices(&self) -> usize {
        self.strips[..self.reach].iter().filter(|strip| strip.is_active()).count()
    }

    pub fn partials(&self) -> usize {
        self.pool.voices().map(Voice::computed).sum()
    }
}
