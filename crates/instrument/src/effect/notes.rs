//! The notes that the input plays: one for each hit, or one for each swell.

use super::ear::Powers;
use crate::{
    expression::Controllers,
    instrument::Engine,
    playing::{Note, Playing},
    world::World,
};
use engine::params::{Control, Mode, Values};
use libm::powf;

/// Neither MIDI nor the editor reaches it.
const CHANNEL: u8 = 17;

/// The note that the input played last.
#[derive(Default)]
pub struct Notes {
    /// Its place among the engine's notes, while the input still shapes it.
    order: Option<u64>,
    /// Of a hit, the velocity that it began with and the one that it has grown to.
    velocities: [f32; 2],
    /// The seconds for which the input has been under the threshold.
    resting: f32,
}

/// What a hit of this `power` multiplies Speed by.
pub fn velocity(power: f32) -> f32 {
    /// The amplitude that plays the sound as it is set.
    const FULL: f32 = 0.35;
    const EXPONENT: f32 = 0.7;
    const MOST: f32 = 2.5;
    powf(power.sqrt() / FULL, EXPONENT).min(MOST)
}

/// What a swell of this `power` multiplies Speed by.
pub fn speed(power: f32, threshold: f32) -> f32 {
    /// The amplitude above the threshold that plays the sound as it is set.
    const FULL: f32 = 0.2;
    const EXPONENT: f32 = 0.8;
    const MOST: f32 = 3.0;
    powf((power.sqrt() - threshold.sqrt()).max(0.0) / FULL, EXPONENT).min(MOST)
}

/// The share of its knob's travel by which a sound moves the Follower.
pub fn lean(powers: Powers, values: &Values) -> f32 {
    const MOST: f32 = 0.3;
    MOST * values[Control::Brightness] * powers.brightness()
}

/// The mode in which a sound is moved. Blows cannot follow a swell, and are scraped instead.
pub fn moved_mode(values: &Values) -> Mode {
    if values.event().kind().lasts { values.mode() } else { Mode::Scrape }
}

fn follow(playing: &mut Playing, world: &World, values: &Values, lean: f32) {
    let follower = values.follower();
    let offset = lean + world.modulation.get(follower).unwrap_or(0.0);
    playing.modulation.set(follower, Some(offset).filter(|_| lean != 0.0));
}

impl Notes {
    fn start(&mut self, engine: &mut Engine) {
        self.let_go(engine);
        let kit = &engine.world.program.kit;
        let key = kit.first().map_or(60, |first| first.keying.root());
        engine.start(Note { channel: CHANNEL, key, id: None }, 1.0);
        (self.order, self.resting) = (Some(engine.notes), 0.0);
    }

    pub fn let_go(&mut self, engine: &mut Engine) {
        self.order = None;
        engine.release(|note| note.channel == CHANNEL);
    }

    /// Changes how its note is played.
    fn shape(&self, engine: &mut Engine, change: impl Fn(&mut Playing, &World)) {
        let active = engine.strips.iter_mut().filter(|strip| strip.is_active());
        let own =
            active.map(|strip| &mut strip.playing).filter(|own| Some(own.order) == self.order);
        own.for_each(|playing| change(playing, &engine.world));
        engine.world.revision += 1;
    }

    /// Plays an onset that has reached this `peak`.
    pub fn hit(&mut self, engine: &mut Engine, peak: Powers, values: &Values) {
        self.start(engine);
        self.velocities = [velocity(peak.whole); 2];
        self.shape(engine, |playing, world| {
            let own = playing.wanted(world, None);
            playing.velocity =
                self.velocities[0].min(Control::Speed.spec().max / own[Control::Speed]);
            follow(playing, world, values, lean(peak, values));
            // One hit is one step, and not a walk.
            (playing.key_down, playing.held) =
                (own.mode().is_sustained(), own.mode().is_sustained());
        });
    }

    /// Goes on with a hit for so many `seconds`. One that was played before it reached its `peak` is
    /// turned up to that, and one that lasts is held for as long as the input `is_heard`.
    pub fn sustain(&mut self, engine: &mut Engine, peak: Powers, is_heard: bool, seconds: f32) {
        const HELD_ON_SECONDS: f32 = 0.06;
        /// A smaller growth is not worth following.
        const GROWN: f32 = 1.1;
        let reached = velocity(peak.whole);
        if self.order.is_some() && reached > GROWN * self.velocities[1] {
            self.velocities[1] = reached;
            let volume = Controllers::decibels(reached / self.velocities[0]);
            self.shape(engine, |playing, _| playing.controllers.volume = volume);
        }
        self.rest(engine, is_heard, seconds, HELD_ON_SECONDS);
    }

    /// Moves at this `speed` and with this `lean`, for so many `seconds`.
    pub fn swell(
        &mut self,
        engine: &mut Engine,
        [speed, lean]: [f32; 2],
        values: &Values,
        seconds: f32,
    ) {
        /// After a shorter rest, the same stroke goes on.
        const PAUSE_SECONDS: f32 = 0.1;
        let is_sounding = |engine: &Engine| {
            engine
                .strips
                .iter()
                .any(|strip| strip.is_active() && Some(strip.playing.order) == self.order)
        };
        // A note that has ended by itself, or was faded for another sound, gives way to a new one.
        if speed > 0.0 && (self.order.is_none() || !is_sounding(engine)) {
            self.start(engine);
            self.shape(engine, |playing, world| {
                playing.expression.mode = Some(moved_mode(&playing.wanted(world, None)));
                // Nothing but the input may slow it down.
                playing.modulation.set(Control::Duration, Some(-1.0));
                playing.modulation.set(Control::Course, Some(-1.0));
            });
        }
        if self.order.is_some() {
            self.shape(engine, |playing, world| {
                playing.expression.speed = None;
                let full = playing.wanted(world, None)[Control::Speed];
                playing.expression.speed = Some(Control::Speed.clamp(speed * full));
                follow(playing, world, values, lean);
            });
        }
        self.rest(engine, speed > 0.0, seconds, PAUSE_SECONDS);
    }

    fn rest(&mut self, engine: &mut Engine, is_heard: bool, seconds: f32, longest: f32) {
        self.resting = if is_heard { 0.0 } else { self.resting + seconds };
        if self.resting > longest && self.order.is_some() {
            self.let_go(engine);
        }
    }
}
