//! What each control means in each mode, in a few words.

use super::{Control, Event, Mode};

impl Control {
    /// `None` in a mode where it does nothing.
    pub fn hint(self, mode: Mode) -> Option<&'static str> {
        // Impact, Bounce, Break, Roll, Scrape, Drip, Machine.
        let hints = match self {
            Self::Mode => "The kind of event",
            Self::Material => {
                "what is hit|what rings|what breaks|what is rolled on|what is scraped|the vessel|the housing"
            }
            Self::Hardness => {
                "of the contact|of the contact|of the floor|of the contact|of the tip|deep water to dry|clatter"
            }
            Self::Mass => {
                "of the striker|of the dropped thing|weight of the blow|of the ball|what presses|drop size|spin-up, run-down"
            }
            Self::Size => {
                "of the body|of the body|of what breaks|of the surface|of the surface|of the vessel|housing and pitch"
            }
            Self::Asymmetry => {
                "beats, glancing blows|tumbling|uneven pieces|wobble|uneven stroke|uneven drops|imbalance, misfire"
            }
            Self::Speed => {
                "of the blow|of the first hit|more, smaller pieces|along the surface|along the surface|of the fall|cycle rate"
            }
            Self::Elasticity => {
                "How the striker rebounds|Speed kept at each bounce|How far the pieces skitter|How far bumps throw the ball|Sticking: creaks and squeals||How loose parts rebound"
            }
            Self::Roughness => {
                "Crunch in the contact|Crunch in the contact||From polished to gravel|From polished to gravel||Air and bearing noise"
            }
            Self::Density => "||How many pieces|||From one drop to a pour|How many loose parts",
            Self::Load => {
                "|||Pressure on the ball|Pressure on the tip|Water in the vessel|Work done"
            }
            Self::Striker => {
                "The striker's material|The floor's material, or the ball's|The floor's material|The ball's material|The tool's material||The material of the works"
            }
            Self::StrikerSize => {
                "At 0, a solid ball of the Mass|At 0 the body falls on a floor. Above, a ball of this size falls on the body|The floor's size|Larger than solid is hollow|The tool's size||The size of the works"
            }
            Self::Duration => {
                "|The time to the last contact|The time to the last contact|The time to rest|The time to rest|The time to fill the vessel|The time to run down"
            }
            Self::Count => "|More than one is a spill|||||",
            Self::Settle => "|Rolling away, or spinning down|||||",
            Self::Sides => "|||Flats on the roller|||Strokes in a cycle",
            Self::Seams => "|||The distance between joints|The distance between ridges||",
            Self::Travel
            | Self::Course
            | Self::Tilt
            | Self::Drag
            | Self::Patch
            | Self::Press
            | Self::PressX
            | Self::PressY
                if mode != Mode::Roll =>
            {
                ""
            }
            _ => self.help(),
        };
        Some(hints.split('|').nth(mode as usize).unwrap_or(hints)).filter(|hint| !hint.is_empty())
    }

    /// As [`hint`](Self::hint), where the mode has this kind of `event`.
    pub fn hint_for(self, mode: Mode, event: Event) -> Option<&'static str> {
        Some(match (Some(event).filter(|event| event.is_of(mode)), self) {
            (Some(Event::Step), Self::Material | Self::Size) => "of the ground",
            (Some(Event::Step), Self::Hardness) => "of the sole",
            (Some(Event::Step), Self::Mass) => "the walker's weight",
            (Some(Event::Step), Self::Asymmetry) => "a limp",
            (Some(Event::Step), Self::Speed) => "of the heel",
            (Some(Event::Step), Self::Roughness) => "From a bare floor to deep gravel",
            (Some(Event::Step), Self::Density) => "From one step to a sprint",
            (Some(Event::Step), Self::Load) => "How many grains give way",
            (Some(Event::Crumple), Self::Material | Self::Size) => "what is crumpled",
            (Some(Event::Crumple), Self::Hardness) => "of each crease",
            (Some(Event::Crumple), Self::Mass) => "weight of the hand",
            (Some(Event::Crumple), Self::Asymmetry) => "bursts",
            (Some(Event::Crumple), Self::Speed) => "of the squeeze",
            (Some(Event::Crumple), Self::Elasticity) => "How far one crease sets off others",
            (Some(Event::Crumple), Self::Density) => "How many creases",
            (Some(Event::Crumple), Self::Duration) => "The time that the squeeze takes",
            (Some(Event::Crumple), Self::Striker | Self::StrikerSize) => return None,
            (Some(Event::Rim), Self::Material | Self::Size) => "of what rolls",
            (Some(Event::Rim), Self::Striker) => "The floor's material",
            (Some(Event::Rim), Self::StrikerSize) => "The floor's size",
            _ => return self.hint(mode),
        })
    }

    /// Its name as a host shows it.
    pub fn name(self) -> String {
        super::capitalised(&self.id().replace('_', " "))
    }
}
