//! One note's way from its voice to the bus.

use super::{
    playing::Playing,
    space::{Space, ramp},
    spot::Spot,
    tails::Tails,
    world::{Bus, World},
};
use engine::{
    excite::Location,
    params::Control,
    pool::{Handle, Pool},
    resonator::{BLOCK, Block, best_level},
    voice::{Manner, Stage, Voice},
};
use fearless_simd::dispatch;
use preset::Keying;

pub struct Strip {
    pub playing: Playing,
    /// Its voice in the pool, unless it is free.
    pub handle: Option<Handle>,
    /// The layer that must end before its `wait` begins.
    pub awaits: Option<usize>,
    /// Samples until it starts.
    wait: usize,
    /// Once all in it has stopped moving, how many samples before the end of that buffer it did.
    pub ended: Option<usize>,
    /// For how many samples it is held, whatever its key does.
    hold: Option<u64>,
    /// For how many samples it has been held, if it starts late and so is to be let go late.
    held_for: Option<u64>,
    /// Of the world, when its voice was last given the controls.
    revision: u64,
    ball: Location,
    space: Space,
    block: Block,
    /// What the room was sent at the start of `block`.
    send: f32,
    /// How much of `block` has been mixed.
    read: usize,
    /// Its recent peak.
    level: f32,
}

impl Strip {
    pub fn new(rate: f32) -> Self {
        Self {
            playing: Playing::default(),
            handle: None,
            awaits: None,
            wait: 0,
            ended: None,
            hold: None,
            held_for: None,
            revision: 0,
            ball: Location::default(),
            space: Space::new(rate),
            block: Block::SILENT,
            send: 0.0,
            read: BLOCK,
            level: 0.0,
        }
    }

    pub fn start(&mut self, playing: Playing, handle: Option<Handle>, keying: Keying, rate: f32) {
        (self.playing, self.handle, self.read, self.level) = (playing, handle, BLOCK, 0.0);
        (self.awaits, self.wait, self.ended) =
            (keying.after, (keying.delay * rate).round() as usize, None);
        self.hold = (keying.hold > 0.0).then(|| (keying.hold * rate).round() as u64);
        self.held_for = (self.wait > 0 || self.awaits.is_some()).then_some(0);
    }

    /// Its own delay begins in so many `samples`.
    pub fn stop_waiting(&mut self, samples: usize) {
        (self.awaits, self.wait) = (None, self.wait + samples);
    }

    pub fn stop(&mut self, pool: &mut Pool) {
        self.handle.take().into_iter().for_each(|handle| pool[handle].cut());
    }

    pub fn is_active(&self) -> bool {
        self.handle.is_some()
    }

    /// Its voice, while that plays the sound that is loaded.
    pub fn sounding<'a>(&self, pool: &'a Pool) -> Option<&'a Voice> {
        Some(&pool[self.handle?]).filter(|voice| voice.stage() == Stage::Sounding)
    }

    /// Where its ball is on a track or sheet.
    pub fn ball(&self) -> Option<[f32; 2]> {
        self.ball.on_course.then_some(self.ball.place)
    }

    pub fn gain(&self) -> f32 {
        0.5 * self.space.spot().gains.iter().sum::<f32>()
    }

    /// It reads the controls at the start of each block. One that starts now does not count.
    pub fn until_next_reading(&self) -> usize {
        match self.wait + BLOCK - self.read {
            0 => BLOCK,
            samples => samples,
        }
    }

    fn is_key_held(&self, voice: &Voice) -> bool {
        let is_within = |samples: u64| voice.samples() < samples;
        self.hold.map_or(self.playing.held || self.held_for.is_some_and(is_within), is_within)
    }

    /// Its claim not to be stolen: a rank, and its level within that rank.
    pub fn claim(&self, pool: &Pool) -> (u8, f32) {
        let Some(voice) = self.handle.map(|handle| &pool[handle]) else { return (0, 0.0) };
        match (voice.stage(), voice.is_held(self.is_key_held(voice))) {
            (Stage::Due, held) => (if held { 3 } else { 1 }, f32::MAX),
            (_, false) => (1, self.level),
            (_, true) => (if voice.lasts() { 3 } else { 2 }, self.level),
        }
    }

    /// Adds its next samples to the bus, and tells `contact` how many samples into it each one lies.
    pub fn mix(
        &mut self,
        world: &World,
        pool: &mut Pool,
        bus: &mut Bus,
        mut contact: impl FnMut(usize),
    ) {
        let length = bus[0].len();
        if let Some(held) = self.held_for.as_mut().filter(|_| self.playing.held) {
            *held += length as u64;
        }
        if self.awaits.is_some() {
            return;
        }
        let mut done = self.wait.min(length);
        self.wait -= done;
        while let Some(handle) = self.handle.filter(|_| done < length) {
            if self.read == BLOCK {
                let voice = &mut pool[handle];
                let begun = voice.samples() as f64;
                self.render(world, voice);
                self.ended = self.ended.or(voice.has_ended().then_some(length - done));
                let is_heard = !self.playing.is_muted(world);
                for time in voice.take_contacts().into_iter().flatten().filter(|_| is_heard) {
                    contact(done + (time * f64::from(world.rate) - begun + 0.01) as usize);
                }
                continue;
            }
            let count = (BLOCK - self.read).min(length - done);
            dispatch!(best_level(), _simd => self.add_to(bus, done, count));
            done += count;
            self.read += count;
        }
    }

    /// Adds the next `count` samples of its block to the bus, from the sample `first` on.
    #[inline(always)]
    fn add_to(&self, bus: &mut Bus, first: usize, count: usize) {
        let sends = [self.send, self.space.spot().send];
        for (ear, samples) in [&self.block.left, &self.block.right].into_iter().enumerate() {
            let samples = &samples[self.read..][..count];
            bus[ear][first..].iter_mut().zip(samples).for_each(|(out, sample)| *out += sample);
            if sends != [0.0; 2] {
                for ((out, sample), index) in
                    bus[2 + ear][first..].iter_mut().zip(samples).zip(self.read..)
                {
                    *out += sample * ramp(sends[0], sends[1], index);
                }
            }
        }
    }

    /// Ends the note, leaving a quick fade of it in `tails`.
    pub fn fade_into(&mut self, world: &World, pool: &mut Pool, tails: &mut Tails) {
        self.leave_tail(world, pool, tails);
        self.stop(pool);
    }

    /// Takes up the world's new sound. What only rings is left to die away, unless its table was merely `edited`.
    /// What still moves carries on with the new body, if there is a `successor` in the same event, and else fades.
    pub fn follow(
        &mut self,
        world: &World,
        pool: &mut Pool,
        tails: &mut Tails,
        edited: bool,
        successor: bool,
    ) {
        let Some(handle) = self.handle else { return };
        let (sound, voice) = (world.program.sound(self.playing.part), &mut pool[handle]);
        let is_kept =
            voice.sound().is_some_and(|old| std::sync::Arc::ptr_eq(&old.body, &sound.body));
        let was_sounding = voice.stage() == Stage::Sounding;
        let stays = voice.sound().is_some_and(|old| old.has_surface_of(sound));
        let rings_on = stays && (is_kept || (successor && edited));
        if rings_on || (successor && !was_sounding) || voice.leave() {
            return voice.edit(sound);
        }
        self.leave_tail(world, pool, tails);
        // The level of a sound in another mode or event is not meant for this note.
        let (voice, mode) = (
            &mut pool[handle],
            self.playing.expression.mode.or(world.program.mode(self.playing.part)),
        );
        let wanted = self.playing.wanted(world, voice.mode());
        let is_alike = mode.is_none_or(|mode| Some(mode) == voice.mode())
            && wanted.event() == voice.wanted().event();
        if self.is_active() && successor && is_alike {
            voice.change(sound, wanted);
            self.read = BLOCK;
            self.space.fade_in();
        } else {
            self.stop(pool);
        }
    }

    fn leave_tail(&mut self, world: &World, pool: &mut Pool, tails: &mut Tails) {
        let Some(handle) = self.handle.filter(|&own| pool[own].stage() != Stage::Due) else {
            return;
        };
        tails.add(|| {
            if self.read == BLOCK && self.is_active() {
                self.render(world, &mut pool[handle]);
            }
            if !self.is_active() {
                return [0.0; 4];
            }
            let (left, right) = (self.block.left[self.read], self.block.right[self.read]);
            let send = ramp(self.send, self.space.spot().send, self.read);
            self.read += 1;
            [left, right, send * left, send * right]
        });
    }

    fn render(&mut self, world: &World, voice: &mut Voice) {
        /// The level is held for this long, so that the gap between two bounces does not pass for silence.
        const MEMORY_SECONDS: f32 = 0.05;
        let (Playing { interval, velocity, expression, .. }, is_due) =
            (&self.playing, voice.stage() == Stage::Due);
        *voice.manner_mut() = Manner {
            interval: *interval,
            velocity: *velocity,
            held: self.is_key_held(voice),
            by_hand: expression.speed.is_some(),
            recording: world.recording,
            looped: world.looped,
        };
        let is_revised = std::mem::replace(&mut self.revision, world.revision) != world.revision;
        if is_revised || is_due {
            voice.aim(self.playing.wanted(world, voice.mode()));
        }
        if !voice.prepare() {
            return self.handle = None;
        }
        let ((values, changed), is_muted) = (voice.values(), self.playing.is_muted(world));
        let spot_of = |ball| {
            let spot = Spot::new(values, ball, world.rate);
            if is_muted { Spot { gains: [0.0; 2], ..spot } } else { spot }
        };
        if is_due {
            self.ball = voice.location().unwrap_or_default();
            self.space.start(spot_of(self.ball));
        }
        // What a ball has set ringing stays where the ball was.
        let ball = voice.location().unwrap_or(Location { velocity: 0.0, ..self.ball });
        let mut spot = *self.space.spot();
        if changed
            || is_revised
            || ball != self.ball
            || values[Control::Headphones] > 0.0
            || spot.delays != [0.0; 2]
        {
            spot = spot_of(ball);
        }
        (self.ball, self.send, self.read) = (ball, self.space.spot().send, 0);
        self.space.hear(spot, &mut self.block, |block| voice.play(block));
        let (power, span) = (self.block.sum_of_squares(), BLOCK as f32 / world.rate);
        self.level = power.max(self.level * (1.0 - span / MEMORY_SECONDS).max(0.0));
        if !power.is_finite() {
            voice.cut();
            self.handle = None;
        }
    }

    #[cfg(test)]
    pub fn poison(&mut self) {
        self.playing.velocity = f32::NAN;
        self.space.start(Spot { gains: [f32::NAN; 2], ..*self.space.spot() });
    }
}
