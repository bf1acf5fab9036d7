//! The list of controls. Ids, order, ranges and tapers are stored in users' projects: only append.

use super::spec::{Spec, Taper, Unit};
use crate::error::{Error, fail, quoted};
use std::{ops::RangeInclusive, str::FromStr};

macro_rules! controls {
    ($($(#[$hidden:meta])? $name:ident $id:literal $min:literal..=$max:literal, $default:literal, $taper:ident, $unit:ident, $help:literal;)*) => {
        /// A parameter of a sound. Values are in real units: kilograms, metres, seconds, decibels.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Control {
            $(#[doc = $help] $(#[$hidden])? $name,)*
        }

        impl Control {
            /// The instrument's controls, and then those of the effect's input.
            pub const EVERY: &'static [Self] = &[$(Self::$name),*];

            pub fn spec(self) -> &'static Spec {
                const SPECS: &[Spec] = &[$(Spec {
                    id: $id,
                    min: $min,
                    max: $max,
                    default: $default,
                    taper: Taper::$taper,
                    unit: Unit::$unit,
                    help: $help,
                }),*];
                &SPECS[self as usize]
            }
        }
    };
}

controls! {
    Mode "mode" 0.0..=6.0, 0.0, Stepped, Mode,
        "The kind of event. A sounding note keeps its mode.";
    Material "material" 0.0..=8.0, 4.0, Linear, Material,
        "The body's loss and speed of sound. It glides through nine stops, 0 to 8.";
    Hardness "hardness" 0.0..=1.0, 0.7, Linear, None,
        "The stiffness of the contact, from felt to steel.";
    Mass "mass" 0.001..=1000.0, 0.02, Log, Kilograms,
        "The mass of the thing that moves.";
    Size "size" 0.01..=10.0, 0.3, Log, Metres,
        "The body's longest side. Twice the size is an octave down.";
    Asymmetry "asymmetry" 0.0..=1.0, 0.3, Linear, None,
        "Departure from the regular. At 0 every shape and rhythm is ideal.";
    Speed "speed" 0.0..=10.0, 1.0, Cubic, MetresPerSecond,
        "How fast things meet, travel or turn, at velocity 127.";
    Position "position" 0.0..=1.0, 0.15, Linear, None,
        "Where the body is touched, along a path from one side to the other.";
    Damping "damping" 0.0..=1.0, 0.0, Linear, None,
        "A hand or a mounting on the body. 0 is none.";
    Elasticity "elasticity" 0.0..=1.0, 0.75, Linear, None,
        "How much things rebound, or spring back from a catch.";
    Roughness "roughness" 0.0..=1.0, 0.4, Linear, None,
        "The surface, from polished to gravel.";
    Density "density" 0.0..=1.0, 0.35, Linear, None,
        "Pieces in a break, drops a second (0 is a single drop), or loose parts in a machine.";
    Load "load" 0.0..=1.0, 0.3, Linear, None,
        "Pressure on a roll or scrape, water in a vessel, or work done by a machine.";
    Variation "variation" 0.0..=1.0, 0.5, Linear, None,
        "How far each note differs from the last. At 0 all are alike.";
    Seed "seed" 0.0..=999_999.0, 0.0, Stepped, None,
        "The source of all chance. Another seed is another performance.";
    Tracking "tracking" 0.0..=1.0, 1.0, Linear, None,
        "How far the key changes Size. At 1 an octave up is half the size.";
    Pan "pan" -1.0..=1.0, 0.0, Linear, None,
        "Left to right.";
    Room "room" 0.0..=1.0, 0.0, Linear, None,
        "How much of a room is heard around the sound.";
    Gain "gain" -60.0..=24.0, 0.0, Linear, Decibels,
        "The output level.";
    Striker "striker" 0.0..=8.0, 2.0, Linear, Material,
        "The material of what meets the body: mallet, ball, tip or floor.";
    StrikerSize "striker_size" 0.0..=10.0, 0.0, Cubic, Metres,
        "The striker's size. At 0 it is a solid ball of the Mass, or a floor in Bounce and Break.";
    Duration "duration" 0.0..=30.0, 0.0, Cubic, Seconds,
        "The time to the last contact, a roll's rest, a pour's brim or a gesture's end. At 0 it is left as it comes.";
    Count "count" 1.0..=256.0, 1.0, Stepped, None,
        "How many like things fall in a Bounce. More than one is a spill.";
    Settle "settle" 0.0..=1.0, 0.0, Linear, None,
        "How long a thing keeps moving after its bounces: a ball rolls away, a body spins down.";
    Sides "sides" 0.0..=24.0, 0.0, Stepped, None,
        "Flats on a roller, or strokes in a machine's cycle. At 0 it turns smoothly.";
    Seams "seams" 0.0..=2.0, 0.0, Cubic, Metres,
        "The distance between joints or ridges under a roll or scrape. At 0 there are none.";
    Grains "grains" 0.0..=1.0, 1.0, Linear, None,
        "From the model alone to the grains alone, in a sound that has a pool of them.";
    Drive "drive" 0.0..=1.0, 0.0, Linear, None,
        "From grains heard as they are to grains heard only through the body.";
    Overlap "overlap" 1.0..=8.0, 1.0, Stepped, None,
        "How many grains sound at each contact. More give it depth.";
    Synchrony "synchrony" 0.0..=1.0, 0.5, Linear, None,
        "How closely overlapping grains keep in step. At 1 their attack is sharpest.";
    Distance "distance" 1.0..=100.0, 1.0, Log, Metres,
        "From the listener. Further is quieter, duller and narrower, with more of the room.";
    Width "width" 0.0..=1.0, 0.5, Linear, None,
        "How far pieces and partials scatter across the image. At 0 the sound is a point.";
    Travel "travel" -20.0..=20.0, 0.0, Linear, Metres,
        "How far to the left a roll starts, to pass by with Doppler. Below 0 it comes from the right.";
    RoomSize "room_size" 2.0..=40.0, 6.0, Log, Metres,
        "The length of the room.";
    Liveness "liveness" 0.1..=10.0, 0.7, Log, Seconds,
        "The time that the room takes to fall by 60 dB.";
    Headphones "headphones" 0.0..=1.0, 0.0, Stepped, Switch,
        "Pans by the delay and shadow of a head, in place of level.";
    Course "course" 0.0..=2.0, 0.0, Stepped, Course,
        "A free roll keeps its Speed. On a track or sheet, Speed only launches the ball.";
    Tilt "tilt" -30.0..=30.0, 0.0, Linear, Degrees,
        "The slope of the track or sheet, down to the right.";
    Drag "drag" 0.0..=1.0, 0.2, Linear, None,
        "How much rolling slows the ball on a track or sheet. At 0 it loses nothing.";
    Patch "patch" 0.0..=1.0, 0.75, Linear, None,
        "The roughness of a strip across the track or sheet.";
    Press "press" 0.0..=1.0, 0.0, Linear, None,
        "How deeply the sheet is pressed. The ball rolls towards the dent.";
    PressX "press_x" 0.0..=1.0, 0.5, Linear, None,
        "Where the sheet is pressed, from left to right.";
    PressY "press_y" 0.0..=1.0, 0.5, Linear, None,
        "Where the sheet is pressed, from near to far.";

    // Only the effect has these. They are no part of the library's API.
    #[doc(hidden)] As "as" 0.0..=2.0, 0.0, Stepped, Use,
        "What the input does: it rings the body, hits it at each onset, or moves on it as fast as it is loud.";
    #[doc(hidden)] Mix "mix" 0.0..=1.0, 1.0, Linear, None,
        "From the input alone to the effect alone.";
    #[doc(hidden)] InputGain "input_gain" -24.0..=24.0, 0.0, Linear, Decibels,
        "How hard the input plays. The dry sound is left as it is.";
    #[doc(hidden)] Threshold "threshold" -70.0..=0.0, -40.0, Linear, Decibels,
        "A quieter input starts no hit, and moves nothing.";
    #[doc(hidden)] Gap "gap" 0.01..=2.0, 0.05, Log, Seconds,
        "The shortest time from one hit to the next.";
    #[doc(hidden)] Brightness "brightness" -1.0..=1.0, 0.0, Linear, None,
        "How far a bright input turns the Follower up, and a dull one down. Below 0 it is the other way round.";
    #[doc(hidden)] Follower "follower" 0.0..=5.0, 0.0, Stepped, Follower,
        "The control that Brightness moves.";
    #[doc(hidden)] Bypass "bypass" 0.0..=1.0, 0.0, Stepped, Switch,
        "Fades to the input alone. A project holds it, and a preset does not.";
}

impl Control {
    /// Every control, in the order that a host lists them.
    pub const ALL: &'static [Self] = Self::EVERY.split_at(Self::As as usize).0;

    /// Those of the effect's input.
    pub const INPUT: &'static [Self] = Self::EVERY.split_at(Self::As as usize).1;

    pub fn is_of_input(self) -> bool {
        self as usize >= Self::As as usize
    }

    /// The name in presets, in `--set` and towards hosts.
    pub fn id(self) -> &'static str {
        self.spec().id
    }

    /// The values that the control takes.
    pub fn range(self) -> RangeInclusive<f32> {
        self.spec().min..=self.spec().max
    }

    /// Whether all the sounds of a kit have it in common.
    pub fn is_shared(self) -> bool {
        matches!(self, Self::RoomSize | Self::Liveness | Self::Headphones) || self.is_of_input()
    }

    /// A sentence or two on what it does.
    pub fn help(self) -> &'static str {
        self.spec().help
    }
}

impl FromStr for Control {
    type Err = Error;

    fn from_str(id: &str) -> Result<Self, Error> {
        match Self::EVERY.iter().find(|control| control.id().eq_ignore_ascii_case(id.trim())) {
            Some(&control) => Ok(control),
            None => {
                let ids: Vec<_> = Self::EVERY.iter().map(|control| control.id()).collect();
                fail!("unknown id {}; the controls are {}", quoted(id), ids.join(", "))
            }
        }
    }
}
