//! What each event says of itself, and what it does.

use crate::{
    excite::{Debris, Location},
    model::{Model, Scene, Striker},
    params::{Control, Mode, Values},
};

macro_rules! controls {
    ($($name:ident),* $(,)?) => { &[$(Control::$name),*] };
}
pub(super) use controls;

pub struct Kind {
    pub mode: Mode,
    pub help: &'static str,
    /// Whether it goes on for as long as its note is held.
    pub lasts: bool,
    /// The parameters that only some events have, and this one does.
    pub own: &'static [Control],
    /// The same, for those that mean something of their own in it.
    pub hints: &'static [(Control, &'static str)],
    /// What meets the body, unless a surface does.
    pub striker: fn(&Values) -> Striker,
    pub on_a_surface: OnASurface,
    /// About the mean square of its loudest moment, before it has begun.
    pub forecast: fn(&Scene) -> f32,
    /// The seconds after which a loop may begin, given the fewest that will do and the loop's length. It is
    /// `None` if the note ends by itself.
    pub lead_in: fn(&Values, f32, f32) -> Option<f32>,
}

/// What an event is when the sound has a surface.
pub struct OnASurface {
    /// The hint that Material and Size then have.
    pub body: &'static str,
    /// Whether its Hardness, Elasticity and Roughness are those of a contact with the surface.
    pub is_met: bool,
}

/// An event while it happens. `debris` is room for many falling things, which the voice keeps.
pub trait Happening {
    fn start(scene: &Scene, model: &mut Model, debris: &mut Debris) -> Self;

    /// Plays one block on the `model`, and says whether anything still moves.
    fn play(&mut self, scene: &Scene, model: &mut Model, debris: &mut Debris) -> bool;

    /// Where it is, if it moves about.
    fn location(&self) -> Option<Location> {
        None
    }
}
