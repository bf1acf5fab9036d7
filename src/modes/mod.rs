//! When and how bodies meet. Each mode is a small state machine that drives the two cores.

mod bounce;
mod bubbles;
mod course;
mod crumbs;
mod debris;
mod drip;
mod fall;
mod grains;
mod grit;
mod hum;
mod impact;
mod level;
mod looping;
mod machine;
mod noise;
mod parties;
mod relief;
mod roll;
mod roller;
mod rupture;
mod scrape;
mod striker;

pub use looping::run_up;
pub use parties::Parties;
pub use roll::Whereabouts;
pub use striker::Props;

use crate::{
    body::Body,
    chance::Chance,
    controls::{Control, Mode, Values},
    resonator::{FRAME, Frame},
};
use std::ops::Index;
use striker::Role;

/// Below this speed in m/s nothing moves.
const AT_REST: f32 = 1e-4;

/// All that a mode knows of the world during one frame.
pub struct Scene<'a> {
    pub body: &'a Body,
    pub props: &'a Props,
    /// With the key applied to Size and the velocity to Speed.
    pub values: &'a Values,
    /// Whether any value may differ from the last frame's.
    pub changed: bool,
    pub chance: Chance,
    pub held: bool,
    /// Seconds from the note to the start of this frame.
    pub time: f64,
    /// Seconds a sample.
    pub period: f32,
    /// If it is to be cut into a loop, that loop's length in seconds. It then neither slows, fills
    /// nor passes by.
    pub looped: Option<f32>,
}

impl Index<Control> for Scene<'_> {
    type Output = f32;

    fn index(&self, control: Control) -> &f32 {
        &self.values[control]
    }
}

impl Scene<'_> {
    /// Seconds a frame.
    fn span(&self) -> f32 {
        FRAME as f32 * self.period
    }

    /// How far into this frame `time` lies, in seconds, if it lies before the end.
    fn delay_to(&self, time: f64) -> Option<f32> {
        let delay = (time - self.time).max(0.0) as f32;
        (delay < self.span()).then_some(delay)
    }

    fn sample_at(&self, delay: f32) -> usize {
        ((delay / self.period) as usize).min(FRAME - 1)
    }

    /// The contact's stiffness in N/m^1.5: felt is 10⁵, and steel on steel 3·10¹⁰.
    fn stiffness(&self) -> f32 {
        10f32.powf(5.0 + 5.5 * self[Control::Hardness])
    }

    /// How many times as long a tiny thing's contact lasts as at the usual Hardness.
    fn softness(&self) -> f32 {
        10f32.powf(0.7 - self[Control::Hardness])
    }

    /// The distance in metres between seams, if there are any.
    fn seams(&self) -> Option<f32> {
        (self[Control::Seams] > 0.0).then(|| self[Control::Seams].max(5e-4))
    }

    /// The height in metres of the surface's unevenness, from polish at 0.2 µm to gravel at 0.5 mm.
    fn roughness(&self) -> f32 {
        2e-7 * 2500f32.powf(self[Control::Roughness])
    }
}

/// What is happening in one voice.
#[expect(clippy::large_enum_variant, reason = "a box would be allocated on the audio thread")]
pub enum Action {
    /// Nothing is touched any more, though things may still ring.
    Over,
    Impact(impact::Impact),
    Bounce(bounce::Bounce),
    Break(rupture::Break),
    Roll(roll::Roll),
    Scrape(scrape::Scrape),
    Drip(drip::Drip),
    Machine(machine::Machine),
}

impl Action {
    pub fn start(scene: &Scene, parties: &mut Parties) -> Self {
        let mode = scene.values.mode();
        parties.cast(scene, Role::of(mode, scene[Control::StrikerSize]));
        match mode {
            Mode::Impact | Mode::Bounce | Mode::Break if scene[Control::Speed] < AT_REST => {
                Self::Over
            }
            Mode::Impact => Self::Impact(impact::Impact::new(scene)),
            Mode::Bounce => Self::Bounce(bounce::Bounce::new(scene, parties)),
            Mode::Break => Self::Break(rupture::Break::new(scene, parties)),
            Mode::Roll => Self::Roll(roll::Roll::new(scene)),
            Mode::Scrape => Self::Scrape(scrape::Scrape::new(scene)),
            Mode::Drip => Self::Drip(drip::Drip::new(scene)),
            Mode::Machine => Self::Machine(machine::Machine::new(scene)),
        }
    }

    /// Adds one frame of sound to `out`.
    pub fn play(&mut self, scene: &Scene, parties: &mut Parties, out: &mut Frame) {
        parties.begin_frame(scene);
        let goes_on = match self {
            Self::Over => {
                parties.let_go(scene);
                parties.ring(0..FRAME, out);
                true
            }
            Self::Impact(impact) => impact.play(scene, parties, out),
            Self::Bounce(bounce) => bounce.play(scene, parties, out),
            Self::Break(rupture) => rupture.play(scene, parties, out),
            Self::Roll(roll) => roll.play(scene, parties, out),
            Self::Scrape(scrape) => scrape.play(scene, parties, out),
            Self::Drip(drip) => drip.play(scene, parties, out),
            Self::Machine(machine) => machine.play(scene, parties, out),
        };
        parties.end_frame(scene, out);
        if !goes_on {
            *self = Self::Over;
        }
    }

    /// Where its ball is, if it has one that moves about.
    pub fn whereabouts(&self) -> Option<Whereabouts> {
        if let Self::Roll(roll) = self { Some(roll.whereabouts) } else { None }
    }

    pub fn is_over(&self) -> bool {
        matches!(self, Self::Over)
    }

    /// Whether it goes on for as long as its note is held.
    pub fn is_sustained(&self) -> bool {
        matches!(self, Self::Roll(_) | Self::Scrape(_) | Self::Drip(_) | Self::Machine(_))
    }
}
