//! When and how bodies meet. Each event is a small state machine that drives a voice's [`Model`], and knows
//! no other event.
//!
//! A number in this folder was tuned against the spectrograms of recordings, unless its comment names a source.

mod bounce;
mod cloth;
mod creak;
mod crumble;
mod crumple;
mod engine;
mod jangle;
mod kind;
mod knock;
mod latch;
mod motor;
mod pour;
mod rain;
mod rim;
mod roll;
mod rub;
mod saw;
mod shatter;
mod splash;
mod splinter;
mod step;
mod strike;
mod tick;
mod whoosh;
mod wind;

pub use crate::excite::rotor::CYCLES_A_METRE;
pub use kind::{Happening, Kind, OnASurface};
pub use motor::TEETH;
pub use pour::{density_for, mass_for};

use crate::{
    excite::{Debris, Location},
    model::{AT_REST, Model, Scene},
    params::{Control, Mode, Values},
};

macro_rules! events {
    ($($folder:ident::$name:ident,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub enum Event {
            $($name,)*
        }

        impl Event {
            pub const ALL: &[Self] = &[$(Self::$name),*];
            /// The steps of [`Control::Event`]. At the first, each mode has its usual event.
            pub const NAMES: &[&str] = &["plain", $(stringify!($folder)),*];

            pub fn kind(self) -> &'static Kind {
                [$(&$folder::KIND),*][self as usize]
            }
        }

        /// What is happening in one voice.
        #[expect(clippy::large_enum_variant, reason = "a box would be allocated on the audio thread")]
        pub enum Action {
            /// Nothing is touched any more, though things may still ring.
            Over,
            $($name($folder::$name),)*
        }

        impl Happening for Action {
            fn start(scene: &Scene, model: &mut Model, debris: &mut Debris) -> Self {
                match scene.values.event() {
                    event if !event.kind().lasts && scene[Control::Speed] < AT_REST => Self::Over,
                    $(Event::$name => Self::$name(Happening::start(scene, model, debris)),)*
                }
            }

            fn play(&mut self, scene: &Scene, model: &mut Model, debris: &mut Debris) -> bool {
                match self {
                    Self::Over => {
                        model.resonators.undamp(scene);
                        model.ring();
                        true
                    }
                    $(Self::$name(event) => event.play(scene, model, debris),)*
                }
            }

            fn location(&self) -> Option<Location> {
                match self {
                    Self::Over => None,
                    $(Self::$name(event) => event.location(),)*
                }
            }
        }
    };
}

// The first of each mode is its usual one.
events! {
    strike::Strike,
    step::Step,
    knock::Knock,
    latch::Latch,
    bounce::Bounce,
    jangle::Jangle,
    shatter::Shatter,
    crumple::Crumple,
    splinter::Splinter,
    crumble::Crumble,
    roll::Roll,
    rim::Rim,
    rub::Rub,
    saw::Saw,
    creak::Creak,
    cloth::Cloth,
    whoosh::Whoosh,
    wind::Wind,
    pour::Pour,
    rain::Rain,
    splash::Splash,
    motor::Motor,
    tick::Tick,
    engine::Engine,
}

/// The control that gives an `event` so many steps, ticks or strokes a second, and its value.
pub fn paced(event: Event, rate: f32) -> Option<(Control, f32)> {
    /// A slower beat in a saw is its stroke there and back, and a faster one each way.
    const FASTEST_SAWING: f32 = 3.0;
    let sawing = if rate > FASTEST_SAWING { 0.5 * rate } else { rate };
    match event {
        Event::Step => Some((Control::Density, step::RATES.density_for(rate))),
        Event::Saw => Some((Control::Density, saw::RATES.density_for(sawing))),
        Event::Tick => Some((Control::Speed, rate / tick::BEATS_A_METRE)),
        _ => None,
    }
}

impl Action {
    pub fn is_over(&self) -> bool {
        matches!(self, Self::Over)
    }
}

impl Event {
    pub fn of(mode: Mode) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |event| event.kind().mode == mode)
    }

    pub fn id(self) -> &'static str {
        Self::NAMES[self as usize + 1]
    }

    /// What a `control` means in it, in a few words. It is `None` for one that does nothing there.
    pub fn hint(self, control: Control) -> Option<&'static str> {
        let own = |event: &Self| {
            let Kind { own, hints, .. } = event.kind();
            let hint = hints.iter().find(|hint| hint.0 == control).map(|hint| hint.1);
            hint.or(own.contains(&control).then(|| control.help()))
        };
        own(&self).or_else(|| Self::ALL.iter().find_map(own).is_none().then(|| control.help()))
    }
}

impl From<Event> for f32 {
    fn from(event: Event) -> Self {
        f32::from(event as u8 + 1)
    }
}

impl Values {
    /// The one that is set, or the usual one of a mode that does not have that.
    pub fn event(&self) -> Event {
        let set = Event::of(self.mode()).find(|&event| f32::from(event) == self[Control::Event]);
        set.or(Event::of(self.mode()).next()).unwrap_or(Event::Strike)
    }

    /// Changes to the mode that has the event that is set.
    pub fn enter_the_events_mode(&mut self) {
        if let Some(event) = Event::ALL.iter().find(|&&own| f32::from(own) == self[Control::Event])
        {
            self[Control::Mode] = event.kind().mode.into();
        }
    }

    /// As [`Event::hint`], in a sound with these values that may have a surface.
    pub fn hint(&self, has_surface: bool, control: Control) -> Option<&'static str> {
        let (event, OnASurface { body, is_met }) =
            (self.event(), &self.event().kind().on_a_surface);
        match control {
            Control::Striker if self.drowns_the_striker() => None,
            _ if !has_surface => event.hint(control),
            Control::Striker | Control::StrikerSize | Control::Bench | Control::Vessel => None,
            Control::Material | Control::Size => Some(body),
            Control::Mass if event == Event::Strike => Some(body),
            Control::Hardness if event == Event::Shatter => Some("of the contact"),
            Control::Roughness if *is_met => {
                event.hint(control).and(Some("Smoother or rougher than the surface"))
            }
            _ => event.hint(control),
        }
    }

    /// A bed of splinters hides a plain floor, and a worn tool that is a solid lump has no ring of its own.
    fn drowns_the_striker(&self) -> bool {
        const MOST: f32 = 0.45;
        let is_a_lump = self.mode() == Mode::Scrape && self[Control::StrikerSize] == 0.0;
        self.acting()[Control::Splinters] > MOST || (is_a_lump && self[Control::Wear] > MOST)
    }

    /// With the causes that its event does not have turned off.
    pub fn acting(mut self) -> Self {
        let own = self.event().kind().own;
        for &cause in Control::CAUSES.iter().filter(|cause| !own.contains(cause)) {
            self[cause] = 0.0;
        }
        self
    }
}
