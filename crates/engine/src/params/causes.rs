//! The causes of sound that a preset may add to its mode. They are no host parameters, and each is off
//! in a preset that does not mention it.

use super::{Home, Mode, Values, parse_number};
use crate::error::{Result, fail, quoted};
use std::ops::{Index, IndexMut};

macro_rules! causes {
    ($($name:ident $id:literal $usual:literal, [$($mode:ident)*], $help:literal;)*) => {
        /// Each has an amount, from 0 to 1.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Cause {
            $(#[doc = $help] $name,)*
        }

        impl Cause {
            pub const ALL: &'static [Self] = &[$(Self::$name),*];

            /// The name in presets and in `--set`.
            pub fn id(self) -> &'static str {
                [$($id),*][self as usize]
            }

            /// Its amount in a new sound.
            pub fn usual(self) -> f32 {
                [$($usual),*][self as usize]
            }

            /// The modes that it acts in.
            pub fn modes(self) -> &'static [Mode] {
                [$(&[$(Mode::$mode),*] as &[_]),*][self as usize]
            }

            pub fn help(self) -> &'static str {
                [$($help),*][self as usize]
            }
        }
    };
}

causes! {
    Rattle "rattle" 0.0, [Impact Bounce Break Roll Scrape Drip Machine],
        "Loose parts that chatter for as long as the body shakes hard enough.";
    Flex "flex" 0.0, [Impact Bounce Roll Scrape],
        "A thin wall. Driven hard, it starts sharp and glides down, and its low partials feed a hiss.";
    Bench "bench" 0.0, [Impact Bounce Break Roll Scrape Drip],
        "The table, floor or frame that the body stands on, which adds a dull sound of its own.";
    Sustain "sustain" 0.05, [Roll Scrape Machine],
        "How freely the body rings while something bears on it.";
    Drift "drift" 0.65, [Roll Scrape Drip Machine],
        "No two stretches are alike. Colour and strength wander, and never retrace.";
    RunUp "run_up" 0.0, [Roll Scrape],
        "How long it takes to get up to Speed, from at once to about two seconds. It gives way once Speed is moved.";
    Wear "wear" 0.75, [Roll Scrape],
        "A worn contact has many blunt points in place of a few sharp ones, so it hisses more and crackles less.";
    Flaws "flaws" 0.5, [Roll Scrape],
        "Nicks, dents and specks, each of which makes the ball or the tip chatter.";
    Hops "hops" 0.4, [Roll Scrape],
        "Now and then the ball or the tip is thrown clear. It is silent in the air, and lands with a knock.";
    Skitter "skitter" 0.4, [Bounce Break],
        "Things differ in how they bounce, meet each other, and tumble away.";
    Waves "waves" 0.5, [Break],
        "The crack takes time to run, and large pieces land later and break again.";
    Splinters "splinters" 0.6, [Break],
        "Pieces too small to count, which ring together as a wash.";
    Vessel "vessel" 0.4, [Drip],
        "The water is heard through the wall and the air above it, and the wall's pitch falls as it fills.";
    Cloud "cloud" 0.4, [Drip],
        "Bubbles in a stream ring together, far lower than each would alone, and are torn into flurries of small ones.";
    Surfacing "surfacing" 0.3, [Drip],
        "Bubbles are thrown up to the surface, and their pitch shoots up as they near it.";
    Whine "whine" 0.15, [Machine],
        "An electric motor's armature and brushes.";
    Gears "gears" 0.2, [Machine],
        "Two stages of teeth that mesh.";
    Fan "fan" 0.35, [Machine],
        "Blades, and the rush of air past them.";
    Bearings "bearings" 0.3, [Machine],
        "The hiss and tick of balls in their races.";
    Sag "sag" 0.0, [Machine],
        "How far Load slows the motor.";
}

impl Cause {
    /// Nothing breaks off in a crumple.
    pub fn acts_in(self, mode: Mode, event: Event) -> bool {
        let needs_pieces = matches!(self, Self::Skitter | Self::Waves | Self::Splinters);
        self.modes().contains(&mode) && !(needs_pieces && event.goes_on(mode))
    }
}

/// A kind of event within one of the modes. In any other mode it does nothing.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Event {
    #[default]
    Plain,
    Step,
    Crumple,
    Rim,
}

impl Event {
    pub const ALL: [Self; 4] = [Self::Plain, Self::Step, Self::Crumple, Self::Rim];

    pub fn id(self) -> &'static str {
        ["plain", "step", "crumple", "rim"][self as usize]
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Plain => "The mode's usual event.",
            Self::Step => {
                "Heel and toe on the body as the ground, and a walk while the key is held."
            }
            Self::Crumple => "The body buckles crease by crease, for as long as the key is held.",
            Self::Rim => "The body itself rolls on a floor, as a can or a coin does.",
        }
    }

    /// Whether it keeps a `mode` going that would otherwise be over after its first blow.
    pub fn goes_on(self, mode: Mode) -> bool {
        matches!(self, Self::Step | Self::Crumple) && self.is_of(mode)
    }

    pub fn is_of(self, mode: Mode) -> bool {
        match self {
            Self::Plain => true,
            Self::Step => mode == Mode::Impact,
            Self::Crumple => mode == Mode::Break,
            Self::Rim => mode == Mode::Roll,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Causes {
    amounts: [f32; Cause::ALL.len()],
    pub event: Event,
    pub home: Option<Home>,
}

/// Those of a new sound.
impl Default for Causes {
    fn default() -> Self {
        let amounts = std::array::from_fn(|index| Cause::ALL[index].usual());
        Self { amounts, event: Event::Plain, home: Some(Home::default()) }
    }
}

impl Causes {
    pub const NONE: Self = Self { amounts: [0.0; _], event: Event::Plain, home: None };

    pub fn ids() -> impl Iterator<Item = &'static str> {
        ["event"].into_iter().chain(Cause::ALL.iter().map(|cause| cause.id()))
    }

    /// Sets one of [`ids`](Self::ids) from typed text.
    pub fn set(&mut self, id: &str, text: &str) -> Result<()> {
        let Some(&cause) = Cause::ALL.iter().find(|cause| cause.id() == id) else {
            let is_meant = |event: &Event| event.id().eq_ignore_ascii_case(text.trim());
            match Event::ALL.into_iter().find(is_meant) {
                Some(event) => self.event = event,
                None => {
                    let names = Event::ALL.map(Event::id).join(", ");
                    fail!("event cannot be {}; it takes {names}", quoted(text))
                }
            }
            return Ok(());
        };
        match parse_number(text).map(|amount| amount as f32) {
            Some(amount @ 0.0..=1.0) => self[cause] = amount,
            _ => fail!("{id} cannot be {}; it takes 0 to 1", quoted(text)),
        }
        Ok(())
    }

    /// The event, if the mode of these `values` has it.
    pub fn event_in(&self, values: &Values) -> Event {
        if self.event.is_of(values.mode()) { self.event } else { Event::Plain }
    }

    /// As they act in this `mode`.
    pub fn within(mut self, mode: Mode) -> Self {
        for &cause in Cause::ALL.iter().filter(|cause| !cause.modes().contains(&mode)) {
            self[cause] = 0.0;
        }
        self
    }

    /// With a body of another `size` in metres, which is met just as the last one was at home.
    pub fn around(self, size: f32) -> Self {
        Self { home: self.home.map(|home| Home { size, ..home }), ..self }
    }
}

impl Index<Cause> for Causes {
    type Output = f32;

    fn index(&self, cause: Cause) -> &f32 {
        &self.amounts[cause as usize]
    }
}

impl IndexMut<Cause> for Causes {
    fn index_mut(&mut self, cause: Cause) -> &mut f32 {
        &mut self.amounts[cause as usize]
    }
}
