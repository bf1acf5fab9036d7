//! Starting, changing and ending notes.

use super::{Controllers, Engine, Note, playing::Playing, strip::Strip};
use engine::{
    params::Control,
    random::{NoteSeed, mix},
};
use preset::Keying;

impl Engine {
    /// Starts the sound, or all those of a kit that lie on the note's key.
    pub fn start(&mut self, note: Note, velocity: f32) {
        self.notes += 1;
        let Self { world, notes: order, .. } = self;
        let first =
            Playing { note, order: *order, velocity, key_down: true, held: true, ..<_>::default() };
        if world.program.kit.is_empty() {
            return self.take_voice(
                Playing { interval: f32::from(note.key) - 60.0, ..first },
                Keying::EVERYWHERE,
            );
        }
        let stretch = world
            .program
            .stretch(note.key, world.modulation.moved(world.values)[Control::Duration]);
        for part in 0..self.world.program.kit.len() {
            let program = &self.world.program;
            if program.starts(part, note.key) {
                let mut keying = stretch.keying(program.kit[part].keying);
                keying.after.take_if(|earlier| !program.kit[*earlier].keying.has(note.key));
                let interval = f32::from(note.key) - f32::from(keying.root());
                self.take_voice(
                    Playing { part: Some(part), interval, stretch, ..first.clone() },
                    keying,
                );
            }
        }
    }

    /// Starts one sound at once and as it is set: of a kit, this `part`.
    pub fn audition(&mut self, note: Note, part: usize) {
        self.notes += 1;
        let part = self.world.program.kit.len().checked_sub(1).map(|last| part.min(last));
        let playing = Playing { note, order: self.notes, part, velocity: 1.0, ..<_>::default() };
        self.take_voice(
            Playing { is_tried: true, key_down: true, held: true, ..playing },
            Keying::EVERYWHERE,
        );
    }

    fn take_voice(&mut self, mut playing: Playing, keying: Keying) {
        let Playing { note, part, velocity, .. } = playing;
        if velocity.is_nan() || velocity <= 0.0 {
            return;
        }
        if self.is_idle() {
            self.output.wake();
        }
        let world = &self.world;
        playing.velocity = velocity.min(1.0);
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
            strip.start(playing, handle, keying, world.rate);
            self.reach = self.reach.max(index + 1);
        }
    }

    /// Starts the layers that wait for another, once that has ended. They start a little after it, and never
    /// within the `chunk` of samples just played, so that the size of a buffer cannot matter.
    pub(super) fn start_followers(&mut self, chunk: usize) {
        const LAG_SECONDS: f32 = 0.012;
        let lag = ((LAG_SECONDS * self.world.rate) as usize).max(chunk);
        for index in 0..self.reach {
            let (strip, strips) = (&self.strips[index], &self.strips[..self.reach]);
            let Some(part) = strip.awaits.filter(|_| strip.is_active()) else { continue };
            let is_awaited = |own: &&Strip| {
                (own.playing.order, own.playing.part) == (strip.playing.order, Some(part))
            };
            let since = match strips.iter().find(is_awaited) {
                Some(earlier) if earlier.is_active() => earlier.ended,
                earlier => earlier.and_then(|earlier| earlier.ended).or(Some(0)),
            };
            since
                .into_iter()
                .for_each(|since| self.strips[index].stop_waiting(lag.saturating_sub(since)));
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
