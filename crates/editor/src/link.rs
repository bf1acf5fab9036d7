//! All that the editor knows of the plugin and its host.

use atomic_float::AtomicF32;
use engine::{
    body::MOST_ROWS,
    error::Error,
    params::{Control, Values},
};
use instrument::{Expression, Traced};
use preset::{Preset, Program};
use std::sync::{
    Arc,
    atomic::{
        AtomicBool, AtomicU32, AtomicUsize,
        Ordering::{Acquire, Relaxed},
    },
};

/// The controls that change with a sound.
#[derive(Default)]
pub struct Moved {
    pub controls: Vec<Control>,
    /// Whether they came with another sound. If so nobody turned them, and no lane may record them.
    pub loaded: bool,
}

pub trait Link: Send + Sync {
    /// The controls as the host has them.
    fn values(&self) -> Values;

    /// How many times the host has restored a project.
    fn restores(&self) -> u64;

    fn sound(&self) -> Preset;

    /// A move is one `begin`, any number of `set`, and one `end`.
    fn begin(&self, control: Control);
    fn set(&self, control: Control, value: f32);
    fn end(&self, control: Control);

    /// Takes on a sound in one step, so that no body is heard with another's controls. Only the
    /// `moved` controls change. With new `bodies` comes whether only their tables were edited.
    fn adopt(&self, sound: &Preset, bodies: Option<(Arc<Program>, bool)>, moved: Moved);

    /// Why the project's sound could not be opened. Until it is given up, the project keeps it.
    fn refusal(&self) -> Option<Error>;
    fn give_up_refused(&self);

    /// Whether MIDI is taken as MPE without a zone message.
    fn is_mpe(&self) -> bool;
    fn set_mpe(&self, on: bool);

    /// Deliver's settings as the project holds them, once they have been changed.
    fn export_settings(&self) -> Option<String>;
    fn set_export_settings(&self, text: String);

    fn zoom(&self) -> f32;
    fn set_zoom(&self, zoom: f32);

    fn perform(&self, touch: Touch);

    /// Plays a recording of `rate` samples a second, in place of any that is playing.
    fn play(&self, samples: Arc<[f32]>, rate: f32);

    fn is_effect(&self) -> bool;

    /// What the effect has heard since this was last asked.
    fn take_trace(&self) -> Vec<Traced>;

    fn meters(&self) -> &Meters;
}

/// The editor's own note.
#[derive(Debug, Clone, Copy)]
pub enum Touch {
    /// The sound as it is set, or the chosen one of a kit.
    Start(Expression),
    /// All that a key plays.
    Key(u8),
    Move(Expression),
    Stop,
}

/// What the audio thread leaves for the editor to draw.
pub struct Meters {
    /// The highest sample in each channel since the editor last took it.
    pub peaks: [AtomicF32; 2],
    pub voices: AtomicUsize,
    /// Each partial's amplitude. They are measured once each time that `wanted` is set.
    pub partials: [AtomicF32; MOST_ROWS],
    pub wanted: AtomicBool,
    /// The sound of a kit that the editor plays, and whose partials are measured.
    pub part: AtomicUsize,
    /// Where the ball is on its course, or NaN.
    pub ball: [AtomicF32; 2],
    /// The last MIDI controller's number, below a count of its messages.
    pub controller: AtomicU32,
    /// The controls as learned controllers have moved them.
    pub controls: [AtomicF32; Control::ALL.len()],
    /// Where the newest note is in its gesture, or NaN.
    pub playhead: AtomicF32,
    /// Set by the editor while a gesture is performed. Notes then play without the one that they have.
    pub recording: AtomicBool,
    /// The seconds for which the newest key has been down, or NaN, and its note's controls.
    pub held_for: AtomicF32,
    pub performed: [AtomicF32; Control::ALL.len()],
}

impl Meters {
    /// How long a key has been down, and its note's controls.
    pub fn performance(&self) -> Option<(f32, Values)> {
        let (seconds, mut values) = (self.held_for.load(Acquire), Values::default());
        for (&control, value) in Control::ALL.iter().zip(&self.performed) {
            values[control] = value.load(Relaxed);
        }
        seconds.is_finite().then_some((seconds, values))
    }
}

impl Default for Meters {
    fn default() -> Self {
        Self {
            peaks: Default::default(),
            voices: AtomicUsize::new(0),
            partials: std::array::from_fn(|_| AtomicF32::new(0.0)),
            wanted: AtomicBool::new(false),
            part: AtomicUsize::new(0),
            ball: [f32::NAN; 2].map(AtomicF32::new),
            controller: AtomicU32::new(0),
            controls: [f32::NAN; _].map(AtomicF32::new),
            playhead: f32::NAN.into(),
            recording: false.into(),
            held_for: f32::NAN.into(),
            performed: [0.0; _].map(AtomicF32::new),
        }
    }
}
