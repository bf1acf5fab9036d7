//! One note. It renders a frame ahead, on a grid that starts at its own first sample, so neither
//! the host's blocks nor where playback began can change it.

use super::{
    performer::{Moment, Performer},
    playing::Playing,
    space::{Space, ramp},
    spot::Spot,
    tails::Tails,
    world::{Bus, World},
};
use engine::{
    body::Body,
    events::{Action, Happening},
    excite::{Debris, Location},
    model::{Model, Scene},
    params::{Control, Values},
    random::NoteSeed,
    resonator::{FRAME, Frame, best_level},
};
use fearless_simd::Level;
use fearless_simd::dispatch;

#[derive(PartialEq)]
enum Stage {
    Free,
    /// Waiting for its first sample, at which it reads the controls.
    Due,
    Sounding,
    /// Ringing out on a body that has been replaced, and so deaf to the controls.
    Left,
}

pub struct Voice {
    pub playing: Playing,
    stage: Stage,
    /// Samples until it starts.
    wait: usize,
    /// For how many samples it has been held, if it starts late and so is to be let go late.
    held_for: Option<u64>,
    seed: NoteSeed,
    /// The controls, gliding after those wanted at some revision of the world.
    values: Values,
    wanted: (Values, u64),
    /// The `values` with its key and its velocity applied.
    keyed: Values,
    /// Whether its Speed has been moved since it began.
    steered: bool,
    /// It has one for as long as its sound has a gesture.
    performer: Option<Performer>,
    changed: bool,
    frames: u64,
    action: Action,
    model: Model,
    debris: Debris,
    ball: Location,
    space: Space,
    frame: Frame,
    /// What the room was sent at the start of `frame`.
    send: f32,
    /// How much of `frame` has been mixed.
    read: usize,
    /// Its recent peak.
    level: f32,
}

impl Voice {
    pub fn new(rate: f32, level: Level) -> Self {
        Self {
            playing: Playing::default(),
            stage: Stage::Free,
            wait: 0,
            held_for: None,
            seed: NoteSeed::default(),
            values: Values::default(),
            wanted: (Values::default(), 0),
            keyed: Values::default(),
            steered: false,
            performer: None,
            changed: false,
            frames: 0,
            action: Action::Over,
            model: Model::new(rate, level),
            debris: Debris::new(rate),
            ball: Location::default(),
            space: Space::new(rate),
            frame: Frame::SILENT,
            send: 0.0,
            read: FRAME,
            level: 0.0,
        }
    }

    pub fn claim_memory(&mut self) {
        self.model.claim_memory();
        self.debris.claim_memory();
    }

    /// It begins to sound after `wait` samples.
    pub fn start(&mut self, playing: Playing, seed: NoteSeed, wait: usize) {
        (self.playing, self.seed, self.stage) = (playing, seed, Stage::Due);
        (self.wait, self.held_for) = (wait, (wait > 0).then_some(0));
        (self.frames, self.read, self.level, self.performer) = (0, FRAME, 0.0, None);
    }

    pub fn stop(&mut self) {
        self.stage = Stage::Free;
    }

    pub fn is_active(&self) -> bool {
        self.stage != Stage::Free
    }

    pub fn computed(&self) -> usize {
        if matches!(self.stage, Stage::Free | Stage::Due) { 0 } else { self.model.computed() }
    }

    /// Where its ball is on a track or sheet.
    pub fn ball(&self) -> Option<[f32; 2]> {
        (self.ball.on_course && self.stage == Stage::Sounding).then_some(self.ball.place)
    }

    /// It reads the controls at the start of each frame. One that starts now does not count.
    pub fn until_next_reading(&self) -> usize {
        match self.wait + FRAME - self.read {
            0 => FRAME,
            samples => samples,
        }
    }

    /// Where it is in its gesture, while that plays.
    pub fn playhead(&self) -> Option<f32> {
        let performer = self.performer.as_ref().filter(|_| self.stage == Stage::Sounding)?;
        (performer.holds() || !self.values.mode().is_sustained()).then(|| performer.place())
    }

    /// The seconds for which its key has been down, and its controls as the player has them.
    pub fn performance(&self, world: &World) -> Option<(f32, &Values)> {
        (self.stage == Stage::Sounding && self.playing.held)
            .then(|| (self.time(world) as f32, &self.wanted.0))
    }

    /// Seconds from the note to the start of its next frame.
    fn time(&self, world: &World) -> f64 {
        (self.frames * FRAME as u64) as f64 / f64::from(world.rate)
    }

    /// Whether the note goes on: as its gesture says, or else as its key does.
    fn is_held(&self) -> bool {
        self.performer.as_ref().map_or(self.is_key_held(), Performer::holds)
    }

    fn is_key_held(&self) -> bool {
        self.playing.held || self.held_for.is_some_and(|held| self.frames * (FRAME as u64) < held)
    }

    /// Its claim not to be stolen: a rank, and its level within that rank.
    pub fn claim(&self) -> (u8, f32) {
        match self.stage {
            Stage::Free => (0, 0.0),
            Stage::Due => (if self.is_held() { 3 } else { 1 }, f32::MAX),
            _ if !self.is_held() => (1, self.level),
            _ => (
                if !self.action.is_over() && self.values.event().kind().lasts { 3 } else { 2 },
                self.level,
            ),
        }
    }

    /// Adds its next samples to the bus, and tells `contact` how many samples into it each one lies.
    pub fn mix(&mut self, world: &World, bus: &mut Bus, mut contact: impl FnMut(usize)) {
        let length = bus[0].len();
        if let Some(held) = self.held_for.as_mut().filter(|_| self.playing.held) {
            *held += length as u64;
        }
        let mut done = self.wait.min(length);
        self.wait -= done;
        while done < length && self.is_active() {
            if self.read == FRAME {
                let begun = (self.frames * FRAME as u64) as f64;
                self.render(world, &world.program.sound(self.playing.part).body);
                for time in self.model.take_contacts().into_iter().flatten() {
                    contact(done + (time * f64::from(world.rate) - begun + 0.01) as usize);
                }
                continue;
            }
            let count = (FRAME - self.read).min(length - done);
            dispatch!(best_level(), _simd => self.add_to(bus, done, count));
            done += count;
            self.read += count;
        }
    }

    /// Adds the next `count` samples of its frame to the bus, from the sample `first` on.
    #[inline(always)]
    fn add_to(&self, bus: &mut Bus, first: usize, count: usize) {
        let sends = [self.send, self.space.spot().send];
        for (ear, samples) in [&self.frame.left, &self.frame.right].into_iter().enumerate() {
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
    pub fn fade_into(&mut self, world: &World, body: &Body, tails: &mut Tails) {
        if matches!(self.stage, Stage::Sounding | Stage::Left) {
            self.leave_tail(world, body, tails);
        }
        self.stop();
    }

    /// Goes on ringing with the world's body, which is `old` with its table edited.
    pub fn edit_body(&mut self, world: &World, old: &Body) {
        if self.stage == Stage::Sounding {
            self.changed = true;
            let body = &world.program.sound(self.playing.part).body;
            self.model.edit_body(&self.scene(world, body, &self.keyed), old);
        }
    }

    /// How loud each partial of its body is.
    pub fn amplitudes(&self) -> impl Iterator<Item = f32> {
        let gain = 0.5 * self.space.spot().gains.iter().sum::<f32>();
        let count = if self.stage == Stage::Sounding { usize::MAX } else { 0 };
        self.model.resonators.body().amplitudes().take(count).map(move |amplitude| gain * amplitude)
    }

    /// Goes on with the world's body in place of `old`.
    pub fn change_body(&mut self, world: &World, old: &Body, tails: &mut Tails) {
        if self.stage != Stage::Sounding {
            return;
        }
        // A note keeps its mode, and the level of a sound in another mode is not meant for it.
        let mode = self.playing.expression.mode.or(world.program.mode(self.playing.part));
        if mode.is_some_and(|mode| mode != self.values.mode()) {
            return self.leave(world, old, tails);
        }
        // The new sound's controls do not belong to the old body, even for the length of a fade.
        self.stage = Stage::Left;
        // Grains cannot outlive their pool, and without them the model that they hid would be heard.
        if self.action.is_over() && old.pool.is_none() {
            return;
        }
        self.leave_tail(world, old, tails);
        if self.is_active() {
            self.take_up_controls(world);
            self.read = FRAME;
            let body = &world.program.sound(self.playing.part).body;
            self.model.change_body(&self.scene(world, body, &self.keyed));
            self.space.hush();
        }
    }

    /// Goes on without the sound that it played, whose body was `old`: it rings out, or else fades.
    pub fn leave(&mut self, world: &World, old: &Body, tails: &mut Tails) {
        if self.stage == Stage::Sounding {
            self.stage = Stage::Left;
        }
        if self.stage == Stage::Due || !self.action.is_over() || old.pool.is_some() {
            self.fade_into(world, old, tails);
        }
    }

    fn leave_tail(&mut self, world: &World, body: &Body, tails: &mut Tails) {
        tails.add(|| {
            if self.read == FRAME && self.is_active() {
                self.render(world, body);
            }
            if !self.is_active() {
                return [0.0; 4];
            }
            let (left, right) = (self.frame.left[self.read], self.frame.right[self.read]);
            let send = ramp(self.send, self.space.spot().send, self.read);
            self.read += 1;
            [left, right, send * left, send * right]
        });
    }

    /// Sounds with the controls that are wanted, at once.
    fn take_up_controls(&mut self, world: &World) {
        self.want(world);
        (self.stage, self.values) = (Stage::Sounding, self.aim(world));
        (self.keyed, self.changed) = (self.playing.keyed(self.values), true);
    }

    fn want(&mut self, world: &World) {
        let mode = (self.stage != Stage::Due).then(|| self.values.mode());
        let mut wanted = self.playing.wanted(world, mode);
        if mode.is_some() {
            wanted[Control::Event] = self.values[Control::Event];
        }
        self.steered = mode.is_some()
            && (self.steered || wanted[Control::Speed] != self.wanted.0[Control::Speed]);
        // A speed that is moved, or played by hand, has its own run-up.
        if self.steered || self.playing.expression.speed.is_some() {
            wanted[Control::RunUp] = 0.0;
        }
        self.wanted = (wanted.acting(), world.revision);
    }

    /// A note whose speed is played by hand needs no other gesture.
    fn plays_gesture(&self, world: &World) -> bool {
        let gesture = &world.program.sound(self.playing.part).gesture;
        !(gesture.is_empty() || world.recording || self.playing.expression.speed.is_some())
    }

    /// Moves its controls towards their aim, for a `span` of so many seconds.
    fn glide(&mut self, world: &World, span: f32) {
        if self.performer.is_none() && !self.plays_gesture(world) && self.values == self.wanted.0 {
            return;
        }
        let aim = self.aim(world);
        if self.values != aim {
            self.values.glide(&aim, span);
            (self.keyed, self.changed) = (self.playing.keyed(self.values), true);
        }
    }

    /// The controls that are wanted, as its gesture now moves them.
    fn aim(&mut self, world: &World) -> Values {
        let (gesture, mut values) =
            (&world.program.sound(self.playing.part).gesture, self.wanted.0);
        if !self.plays_gesture(world) {
            self.performer = None;
        } else {
            let (time, held) = (self.time(world), self.is_key_held());
            let moment = Moment { time, held, seed: self.seed, looped: world.looped };
            self.performer.get_or_insert_with(|| Performer::new(moment)).play(
                gesture,
                moment,
                &mut values,
            );
        }
        values
    }

    fn scene<'a>(&self, world: &'a World, body: &'a Body, values: &'a Values) -> Scene<'a> {
        let gesture = &*world.program.sound(self.playing.part).gesture;
        Scene {
            body,
            strikers: world.strikers,
            values,
            changed: self.changed,
            seed: self.seed,
            held: self.is_held(),
            gesture: self.performer.as_ref().map(|_| gesture),
            passed: self.performer.as_ref().map_or(&[], |performer| performer.passed(gesture)),
            time: self.time(world),
            period: 1.0 / world.rate,
            looped: world.looped,
        }
    }

    fn render(&mut self, world: &World, body: &Body) {
        let span = FRAME as f32 / world.rate;
        if self.stage == Stage::Due {
            self.take_up_controls(world);
            let scene = self.scene(world, body, &self.keyed);
            self.action = Action::begin(&scene, &mut self.model, &mut self.debris);
            self.ball = self.action.location().unwrap_or_default();
            self.space.start(Spot::new(&self.values, self.ball, world.rate));
        } else if self.action.is_over() && !self.model.is_sounding() {
            return self.stop();
        } else if self.stage == Stage::Sounding {
            if self.wanted.1 != world.revision {
                self.want(world);
            }
            self.glide(world, span);
        }

        // What a ball has set ringing stays where the ball was.
        let ball = self.action.location().unwrap_or(Location { velocity: 0.0, ..self.ball });
        let mut spot = *self.space.spot();
        if self.changed
            || ball != self.ball
            || self.values[Control::Headphones] > 0.0
            || spot.delays != [0.0; 2]
        {
            spot = Spot::new(&self.values, ball, world.rate);
        }
        (self.ball, self.send, self.read) = (ball, self.space.spot().send, 0);
        let mut scene = self.scene(world, body, &self.keyed);
        self.space.hear(spot, &mut self.frame, |frame| {
            *frame = Frame::SILENT;
            self.action.advance(&scene, &mut self.model, &mut self.debris, frame);
            (self.frames, self.changed) = (self.frames + 1, false);
            (scene.time, scene.changed, scene.passed) = (scene.time + f64::from(span), false, &[]);
        });

        let power = self.frame.sum_of_squares();
        // It is held for a while, so that the gap between two bounces does not pass for silence.
        self.level = power.max(self.level * (1.0 - span / 0.05).max(0.0));
        if !power.is_finite() {
            self.stop();
        }
    }

    #[cfg(test)]
    pub fn poison(&mut self) {
        self.keyed[Control::Speed] = f32::NAN;
        self.space.start(Spot { gains: [f32::NAN; 2], ..*self.space.spot() });
    }
}
