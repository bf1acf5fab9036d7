//! When and how bodies meet. Each mode is a small state machine that drives a voice's [`Model`],
//! and knows no other mode.
//!
//! A number in this folder was tuned against the spectrograms of recordings, unless its comment
//! names a source. Saved sounds depend on all of them, and on the order in which each stream of
//! random numbers is drawn.

mod bounce;
mod r#break;
mod drip;
mod impact;
mod machine;
mod roll;
mod scrape;

pub use drip::{density_for, mass_for};
pub use machine::{CYCLES_A_METRE, TEETH};
pub use roll::Location;

use crate::{
    params::{Control, Course, Event, Mode, Values},
    resonator::Frame,
    voice::{AT_REST, Model, Scene, Striker, exciter::Debris},
};

/// What is happening in one voice.
#[expect(clippy::large_enum_variant, reason = "a box would be allocated on the audio thread")]
pub enum Action {
    /// Nothing is touched any more, though things may still ring.
    Over,
    Impact(impact::Impact),
    Walk(impact::Walk),
    Bounce(bounce::Bounce),
    Break(r#break::Break),
    Crumple(r#break::Crumple),
    Roll(roll::Roll),
    Scrape(scrape::Scrape),
    Drip(drip::Drip),
    Machine(machine::Machine),
}

impl Action {
    pub fn start(scene: &Scene, model: &mut Model, debris: &mut Debris) -> Self {
        model.start(scene, striker(scene));
        match scene.values.mode() {
            _ if scene.event() == Event::Step => Self::Walk(impact::Walk::new(scene)),
            _ if scene.event() == Event::Crumple => Self::Crumple(r#break::Crumple::new(scene)),
            Mode::Impact | Mode::Bounce | Mode::Break if scene[Control::Speed] < AT_REST => {
                Self::Over
            }
            Mode::Impact => Self::Impact(impact::Impact::new(scene)),
            Mode::Bounce => Self::Bounce(bounce::Bounce::new(scene, model, debris)),
            Mode::Break => Self::Break(r#break::Break::new(scene, model, debris)),
            Mode::Roll => Self::Roll(roll::Roll::new(scene)),
            Mode::Scrape => Self::Scrape(scrape::Scrape::new(scene)),
            Mode::Drip => Self::Drip(drip::Drip::new(scene)),
            Mode::Machine => Self::Machine(machine::Machine::new(scene)),
        }
    }

    /// Adds one frame of sound to `out`.
    pub fn play(&mut self, scene: &Scene, model: &mut Model, debris: &mut Debris, out: &mut Frame) {
        model.begin_frame(scene);
        let goes_on = match self {
            Self::Over => {
                model.resonators.undamp(scene);
                model.ring(out);
                true
            }
            Self::Impact(mode) => mode.play(scene, model, out),
            Self::Walk(mode) => mode.play(scene, model, out),
            Self::Crumple(mode) => mode.play(scene, model, out),
            Self::Bounce(mode) => mode.play(scene, model, debris, out),
            Self::Break(mode) => mode.play(scene, model, debris, out),
            Self::Roll(mode) => mode.play(scene, model, out),
            Self::Scrape(mode) => mode.play(scene, model, out),
            Self::Drip(mode) => mode.play(scene, model, out),
            Self::Machine(mode) => mode.play(scene, model, out),
        };
        model.end_frame(scene, out);
        if !goes_on {
            *self = Self::Over;
        }
    }

    /// Where its ball is, if it has one that moves about.
    pub fn location(&self) -> Option<Location> {
        if let Self::Roll(roll) = self { Some(roll.location()) } else { None }
    }

    pub fn is_over(&self) -> bool {
        matches!(self, Self::Over)
    }

    /// Whether it goes on for as long as its note is held.
    pub fn is_sustained(&self) -> bool {
        !matches!(self, Self::Over | Self::Impact(_) | Self::Bounce(_) | Self::Break(_))
    }
}

/// What meets the body in each mode.
fn striker(scene: &Scene) -> Striker {
    let values = scene.values;
    match values.mode() {
        // With no size set for a ball, it is the body that is dropped.
        Mode::Bounce if values[Control::StrikerSize] == 0.0 => Striker::Floor,
        Mode::Impact | Mode::Bounce | Mode::Scrape => Striker::by_size(values),
        Mode::Break => Striker::Floor,
        Mode::Roll if scene.event() == Event::Rim => Striker::Floor,
        Mode::Roll => Striker::Ball,
        Mode::Drip => Striker::AirColumn,
        Mode::Machine => Striker::Mechanism,
    }
}

/// The seconds that a note takes to run steadily enough for a loop of `seconds` to begin. It is
/// `None` if the note ends by itself.
pub fn run_up(values: &Values, event: Event, seconds: f32) -> Option<f32> {
    const SHORTEST_SECONDS: f32 = 1.0;
    /// A room has filled with sound after this share of its reverberation time.
    const ROOM_FILLED: f32 = 0.5;
    let room =
        if values[Control::Room] > 0.0 { ROOM_FILLED * values[Control::Liveness] } else { 0.0 };
    let least = room.max(SHORTEST_SECONDS);
    match values.mode() {
        Mode::Impact if event == Event::Step => impact::run_up(values, least, seconds),
        Mode::Break if event == Event::Crumple => Some(least),
        Mode::Impact | Mode::Bounce | Mode::Break => None,
        Mode::Roll => (values.course() == Course::Free).then_some(least),
        Mode::Scrape => Some(least),
        Mode::Drip => drip::run_up(values, least, seconds),
        Mode::Machine => Some(least.max(machine::run_up(values))),
    }
}
