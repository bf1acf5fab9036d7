//! Starting, changing and ending notes.

use super::{Controllers, Engine, Note, playing::Playing};
use engine::{
    params::Control,
    random::{NoteSeed, mix},
};

impl Engine {
    /// Starts the sound, or all those of a kit that lie on the note's key.
    pub fn start(&mut self, note: Note, velocity: f32) {
        self.notes += 1;
        if self.world.program.kit.is_empty() {
            self.take_voice(note, velocity, None, f32::from(note.key) - 60.0, 0.0);
        }
        for part in 0..self.world.program.kit.len() {
            let keying = self.world.program.kit[part].keying;
            if keying.has(note.key) {
                let interval = f32::from(note.key) - f32::from(keying.root());
                self.take_voice(note, velocity, Some(part), interval, keying.delay);
            }
        }
    }

    /// Starts one sound at once and as it is set: of a kit, this `part`.
    pub fn audition(&mut self, note: Note, part: usize) {
        self.notes += 1;
        let part = self.world.program.kit.len().checked_sub(1).map(|last| part.min(last));
        self.take_voice(note, 1.0, part, 0.0, 0.0);
    }

    fn take_voice(
        &mut self,
        note: Note,
        velocity: f32,
        part: Option<usize>,
        interval: f32,
        delay: f32,
    ) {
        if velocity.is_nan() || velocity <= 0.0 {
            return;
        }
        if self.is_idle() {
            self.output.wake();
        }
        let (world, velocity) = (&self.world, velocity.min(1.0));
        let playing = Playing {
            note,
            order: self.notes,
            part,
            velocity,
            interval,
            key_down: true,
            held: true,
            ..Playing::default()
        };
        let values = playing.wanted(world, None);
        // Hundredths of a second are coarse enough to agree between sample rates. The odd offset
        // keeps their edges away from the round times at which notes are placed.
        let moment = (self.clock as f64 / f64::from(world.rate) * 100.0 + 0.437).floor() as i64;
        let player = u64::from(note.key) | part.map_or(0, |part| (part as u64 + 1) << 8);
        let occasion = mix(mix(moment as u64, player), world.program.take.into());
        let seed =
            NoteSeed::new(values[Control::Seed] as u32, occasion, values[Control::Variation]);
        let claims = self.strips.iter_mut().enumerate().map(|own| (own.1.claim(&self.pool), own));
        if let Some((_, (index, strip))) =
            claims.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
        {
            strip.fade_into(&self.world, &mut self.pool, &mut self.tails);
            let handle = self.pool.start(world.program.sound(part), seed);
            strip.start(playing, handle, (delay * world.rate).round() as usize);
            self.reach = self.reach.max(index + 1);
        }
    }

    /// Tunes the note that was started last.
    pub fn tune_newest(&mut self, semitones: f32) {
        let all = self.strips.iter_mut().map(|strip| &mut strip.playing);
        all.filter(|playing| playing.order == self.notes).for_each(|own| own.tuning = semitones);
    }

    /// Lifts the keys of the chosen notes.
    pub fn release(&mut self, chosen: impl Fn(Note) -> bool) {
        self.lift(|playing| chosen(playing.note));
    }

    /// Lifts the key of the oldest of the chosen notes, since each note-on has a note-off of its own.
    /// A note that has died away does not count, so a lost note-off cannot leave later notes stuck.
    pub fn release_oldest(&mut self, chosen: impl Fn(Note) -> bool) {
        let active = self.strips.iter().filter(|strip| strip.is_active());
        let down = active.map(|strip| &strip.playing).filter(|playing| playing.key_down);
        let oldest = down.filter(|playing| chosen(playing.note)).map(|playing| playing.order).min();
        self.lift(|playing| Some(playing.order) == oldest);
    }

    /// Lifts the chosen keys, and lets go of all that neither a key nor a pedal holds.
    fn lift(&mut self, chosen: impl Fn(&Playing) -> bool) {
        let channels = &self.world.channels;
        for playing in
            self.strips.iter_mut().map(|strip| &mut strip.playing).filter(|playing| playing.held)
        {
            let mut over = channels.over(playing.note.channel).peekable();
            if playing.key_down && chosen(playing) {
                let member = over.peek().filter(|own| own.manager.is_some());
                (playing.key_down, playing.parted) =
                    (false, member.map(|own| (own.controllers, own.learned)));
            }
            playing.held = playing.key_down || over.any(|channel| channel.pedal);
        }
    }

    /// Changes how the chosen notes are played.
    pub fn express(&mut self, chosen: impl Fn(Note) -> bool, change: impl Fn(&mut Playing)) {
        let active = self.strips.iter_mut().filter(|strip| strip.is_active());
        active
            .map(|strip| &mut strip.playing)
            .filter(|playing| chosen(playing.note))
            .for_each(change);
        self.world.revision += 1;
    }

    pub fn control(&mut self, chosen: impl Fn(Note) -> bool, change: impl Fn(&mut Controllers)) {
        self.express(chosen, |playing| change(&mut playing.controllers));
    }

    /// Silences notes at once, with a fade too short to hear as one.
    pub fn choke(&mut self, chosen: impl Fn(Note) -> bool) {
        for strip in self.strips.iter_mut().filter(|strip| chosen(strip.playing.note)) {
            strip.fade_into(&self.world, &mut self.pool, &mut self.tails);
        }
    }

    pub fn is_playing(&self, note: Note) -> bool {
        self.strips.iter().any(|strip| strip.is_active() && strip.playing.note == note)
    }
}
