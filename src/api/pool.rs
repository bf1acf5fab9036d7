//! Voices with handles.

use crate::{Control, Error, Handle, Preset};
use engine::{error::fail, random::NoteSeed};
use std::sync::Arc;

/// One sound, ready for any number of voices to play. A clone shares it.
#[derive(Debug, Clone)]
pub struct Sound(Arc<engine::sound::Sound>);

impl Sound {
    /// The sound of a `preset`, which must not be a kit.
    pub fn new(preset: &Preset) -> Result<Self, Error> {
        if !preset.0.kit.is_empty() {
            fail!("a kit holds several sounds, and a voice plays one; give one of them");
        }
        Ok(Self(preset.0.sound().into()))
    }
}

/// Voices that play any sounds, dry and in mono, for a program that places them itself.
///
/// Only [`new`](Self::new) allocates. Keep each [`Sound`] for as long as it plays, or the pool has to free it.
/// A handle whose voice has ended is ignored.
///
/// ```
/// use knockabout::{Control, Pool, Preset, Sound};
///
/// let marble = Sound::new(&Preset::named("Marble on oak table")?)?;
/// let mut pool = Pool::new(48_000.0, 16)?;
/// let roll = pool.start(&marble, 1).expect("a voice is free");
///
/// let mut samples = [0.0; 512];
/// pool.set(roll, Control::Speed, 1.5);
/// pool.process_voice(roll, &mut samples);
/// pool.release(roll);
/// assert!(samples.iter().any(|&sample| sample != 0.0));
/// # Ok::<(), knockabout::Error>(())
/// ```
pub struct Pool(engine::pool::Pool);

impl Pool {
    /// A pool of so many `voices`, up to 1,024, at `rate` samples a second.
    pub fn new(rate: f32, voices: usize) -> Result<Self, Error> {
        const MOST_VOICES: usize = 1024;
        if voices > MOST_VOICES {
            fail!(Limit: "{voices} voices are past the limit of 1,024 a pool; ask for fewer");
        }
        let mut pool = engine::pool::Pool::new(rate, voices)?;
        pool.claim_memory(voices);
        Ok(Self(pool))
    }

    /// Starts a `sound` and holds it, unless every voice is busy. One `seed` always gives the same take, and takes
    /// differ as far as Variation lets them.
    pub fn start(&mut self, sound: &Sound, seed: u64) -> Option<Handle> {
        let values = &sound.0.values;
        self.0.start(
            &sound.0,
            NoteSeed::new(values[Control::Seed] as u32, seed, values[Control::Variation]),
        )
    }

    /// Moves one voice's control, as [`Engine::set`](crate::Engine::set) does. Seed and Variation are read as it
    /// starts, and Mode with its first sample. Those of the space do nothing.
    pub fn set(&mut self, handle: Handle, control: Control, value: f32) {
        self.0.set(handle, control, value);
    }

    /// Lets go of a voice, which then rings out.
    pub fn release(&mut self, handle: Handle) {
        self.0.release(handle);
    }

    /// Silences a voice within 10 ms.
    pub fn stop(&mut self, handle: Handle) {
        self.0.stop(handle);
    }

    /// Whether a voice has yet to die away. It moves on only as it is processed.
    pub fn is_playing(&self, handle: Handle) -> bool {
        self.0.is_playing(handle)
    }

    /// Overwrites `out` with one voice's next samples. No limiter follows, so they can exceed ±1.
    pub fn process_voice(&mut self, handle: Handle, out: &mut [f32]) {
        out.fill(0.0);
        self.0.add(handle, out);
    }

    /// As [`process_voice`](Self::process_voice), for the sum of them all.
    pub fn process(&mut self, out: &mut [f32]) {
        out.fill(0.0);
        self.0.add_all(out);
    }
}
