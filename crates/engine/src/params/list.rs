//! The list of parameters. Projects store the ids, order, ranges and tapers of those that hosts see, so a new
//! one goes at the end of its part. After `=>` is what a new sound has, where that is not the default.

use super::spec::{Spec, Taper, Unit};
use crate::error::{Error, fail, quoted};
use std::{ops::RangeInclusive, str::FromStr};

macro_rules! controls {
    ($($(#[$hidden:meta])? $name:ident $id:literal $min:literal..=$max:expr, $default:literal $(=> $fresh:literal)?, $taper:ident, $unit:ident, $help:literal;)*) => {
        /// A parameter of a sound. Values are in real units: kilograms, metres, seconds, decibels.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Control {
            $(#[doc = $help] $(#[$hidden])? $name,)*
        }

        impl Control {
            #[doc(hidden)]
            pub const EVERY: &'static [Self] = &[$(Self::$name),*];

            #[doc(hidden)]
            pub fn spec(self) -> &'static Spec {
                const SPECS: &[Spec] = &[$(Spec {
                    id: $id,
                    min: $min,
                    max: $max,
                    default: $default,
                    fresh: [$($fresh,)? $default][0],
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
        "What happens to the body. A sounding note keeps its mode.";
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
        "How many raps there are, or how many like things fall. In a Bounce, more than one is a spill.";
    Settle "settle" 0.0..=1.0, 0.0, Linear, None,
        "How long a thing keeps moving after its bounces: a ball rolls away, a body spins down.";
    Sides "sides" 0.0..=24.0, 0.0, Stepped, None,
        "Flats on a roller, or strokes or cylinders in a machine. At 0 it turns smoothly.";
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
        "The slope of the track or sheet, down to the right, or of the stairs under a walk.";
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
    // No host sees the rest. First come the causes, which each event chooses from.
    Rattle "rattle" 0.0..=1.0, 0.0, Linear, None,
        "Loose parts that chatter for as long as the body shakes hard enough.";
    Touch "touch" 0.0..=1.0, 0.0 => 0.7, Linear, None,
        "How much duller a gentle note is. Paint, dust and skin carry a soft blow, and a hard one goes through them.";
    Scuff "scuff" 0.0..=1.0, 0.0 => 0.6, Linear, None,
        "Dust is ground in the contact: under a sole as it lands and leaves, or all through a scrape.";
    Flex "flex" 0.0..=1.0, 0.0, Linear, None,
        "A thin wall. Driven hard, it starts sharp and glides down, and its low partials feed a hiss.";
    Bench "bench" 0.0..=1.0, 0.0, Linear, None,
        "The table, floor or frame that the body stands on, which adds a dull sound of its own.";
    Sustain "sustain" 0.0..=1.0, 0.0 => 0.05, Linear, None,
        "How freely the body rings while something bears on it.";
    Drift "drift" 0.0..=1.0, 0.0 => 0.65, Linear, None,
        "No two stretches are alike. Colour and strength wander, and never retrace.";
    Roam "roam" 0.0..=1.0, 0.4 => 0.8, Linear, None,
        "How restlessly the contact wanders about Position. At 0 it keeps to one place.";
    RunUp "run_up" 0.0..=1.0, 0.0, Linear, None,
        "How long it takes to get up to Speed, from at once to about two seconds. It gives way once Speed is moved.";
    Wear "wear" 0.0..=1.0, 0.0 => 0.6, Linear, None,
        "A worn contact has many blunt points in place of a few sharp ones, so it hisses more and crackles less.";
    Flaws "flaws" 0.0..=1.0, 0.0 => 0.5, Linear, None,
        "Nicks, dents and specks, each of which makes the ball or the tip chatter.";
    Hops "hops" 0.0..=1.0, 0.0 => 0.4, Linear, None,
        "Now and then the ball or the tip is thrown clear. It is silent in the air, and lands with a knock.";
    Skitter "skitter" 0.0..=1.0, 0.0 => 0.7, Linear, None,
        "Things differ in how they bounce, meet each other, and tumble away.";
    Waves "waves" 0.0..=1.0, 0.0 => 0.5, Linear, None,
        "The crack takes time to run, and large pieces land later and break again.";
    Splinters "splinters" 0.0..=1.0, 0.0 => 0.6, Linear, None,
        "Pieces too small to count, which ring together as a wash.";
    Vessel "vessel" 0.0..=1.0, 0.0 => 0.1, Linear, None,
        "The water is heard through the wall and the air above it, and the wall's pitch falls as it fills.";
    Cloud "cloud" 0.0..=1.0, 0.0 => 0.4, Linear, None,
        "Bubbles in a stream ring together, far lower than each would alone, and are torn into flurries of small ones.";
    Surfacing "surfacing" 0.0..=1.0, 0.0 => 0.5, Linear, None,
        "Bubbles are thrown up to the surface, and their pitch shoots up as they near it.";
    Whine "whine" 0.0..=1.0, 0.0 => 0.15, Linear, None,
        "An electric motor's armature and brushes.";
    Gears "gears" 0.0..=1.0, 0.0 => 0.2, Linear, None,
        "Two stages of teeth that mesh.";
    Fan "fan" 0.0..=1.0, 0.0 => 0.35, Linear, None,
        "Blades, and the rush of air past them.";
    Bearings "bearings" 0.0..=1.0, 0.0 => 0.3, Linear, None,
        "The hiss and tick of balls in their races.";
    Sag "sag" 0.0..=1.0, 0.0, Linear, None,
        "How far Load slows the motor.";
    Lagging "lagging" 0.0..=1.0, 0.7, Linear, None,
        "A soft lining round the works, which dulls them. Harder mounts make up for it.";
    Clearance "clearance" 0.0..=1.0, 0.3, Linear, None,
        "The Asymmetry past which the rotor thumps and rubs.";
    #[doc(hidden)] Event "event" 0.0..=crate::events::Event::ALL.len() as f32, 0.0, Stepped, Event,
        "The kind of event within the mode. A mode that does not have this one plays its usual.";
    Through "through" 0.0..=1.0, 0.0, Linear, None,
        "How far the striker, the click, dust and vents are heard only through the body.";
    Presence "presence" 0.0..=1.0, 0.0, Linear, None,
        "How far a stout body is brought up, until it is as loud as the contact.";
    Baked "baked" 0.0..=1.0, 0.0, Linear, None,
        "How much of an event's damping and load the table holds already, so that it is not added again.";
    LowCut "low_cut" 10.0..=5000.0, 10.0, Log, Hertz,
        "Takes away the bass below it, by 12 dB an octave. At 10 Hz it is off.";
    HighCut "high_cut" 200.0..=20_000.0, 20_000.0, Log, Hertz,
        "Takes away the treble above it, by 12 dB an octave. At 20 kHz it is off.";
    Tone "tone" -12.0..=12.0, 0.0, Linear, Decibels,
        "Tilts the colour about 1 kHz. The treble rises by this much, and the bass falls.";
    AutoGain "auto_gain" 0.0..=1.0, 1.0, Linear, None,
        "From the level that physics gives, where 20 Pa is full scale, to a usual level for every sound.";
    Makeup "makeup" -60.0..=60.0, 0.0, Linear, Decibels,
        "What the automatic gain adds, for a sound that needs more than Gain has. It leaves a Ring alone.";
    Falloff "falloff" 0.0..=12.0, 0.0, Linear, Decibels,
        "What the automatic gain takes away each time that Speed is halved from home, three times at most.";
    Growth "growth" 0.0..=1.0, 0.0 => 0.65, Linear, None,
        "How far all that meets the body grows with it, away from its home Size.";
    Carry "carry" 0.0..=1.0, 0.0 => 1.0, Linear, None,
        "How far it is suited to other modes, where a crawl is raised to 1 m/s and a floor is not rolled.";
    Even "even" 0.0..=1.0, 0.0, Linear, None,
        "How far other modes are brought to the usual level, with Gain counted from its value at home.";
    HomeMode "home_mode" 0.0..=6.0, 0.0, Stepped, Mode,
        "The mode in which it was made.";
    HomeSize "home_size" 0.01..=10.0, 0.3, Log, Metres,
        "The Size at which it was made.";
    HomeSpeed "home_speed" 0.0..=10.0, 1.0, Cubic, MetresPerSecond,
        "The Speed at which it was made.";
    HomeGain "home_gain" -60.0..=24.0, 0.0, Linear, Decibels,
        "The Gain at which it was made.";
    // Only a surface has these.
    #[doc(hidden)] Give "give" 0.0..=1.0, 0.0, Linear, None,
        "How far it cushions a contact and deadens a rebound, from bare to a deep pile.";
    #[doc(hidden)] Cover "cover" 0.0..=1.0, 0.0, Linear, None,
        "How much lies loose on it, to be crushed and thrown about.";
    #[doc(hidden)] Coarseness "coarseness" 0.0..=1.0, 0.5, Linear, None,
        "The cover's grains, from many that hiss to few that knock.";
    #[doc(hidden)] Clink "clink" 0.0..=1.0, 0.0, Linear, None,
        "From grains that are only crushed to stones that ring and scatter.";
    #[doc(hidden)] Wet "wet" 0.0..=1.0, 0.0, Linear, None,
        "How much of the cover is water, which splashes and bubbles.";
    // The body is built from these, so they cannot move. One that is not set is as usual for the shape.
    #[doc(hidden)] Shape "shape" 0.0..=(super::SHAPES.len() - 1) as f32, 7.0, Stepped, Shape,
        "What the partials come from.";
    #[doc(hidden)] Aspect "aspect" 1.0..=50.0, 1.0, Log, Ratio,
        "Length over width.";
    #[doc(hidden)] Thickness "thickness" 0.0005..=1.0, 0.025, Log, Ratio,
        "Thickness over length.";
    #[doc(hidden)] Squareness "squareness" 0.0..=1.0, 0.0, Linear, None,
        "From sphere to cube.";
    #[doc(hidden)] Dense "dense" 0.0..=2.0, 1.0, Linear, None,
        "Dense response.";
}

impl Control {
    /// Every control, in the order that a host lists them.
    pub const ALL: &'static [Self] = Self::part(Self::Mode, Self::As);

    /// The name in presets, in `--set` and towards hosts.
    pub fn id(self) -> &'static str {
        self.spec().id
    }

    /// The values that the control takes.
    pub fn range(self) -> RangeInclusive<f32> {
        self.spec().min..=self.spec().max
    }

    /// A sentence or two on what it does.
    pub fn help(self) -> &'static str {
        self.spec().help
    }
}

#[doc(hidden)]
impl Control {
    /// Those of the effect's input, and all that hosts see.
    pub const INPUT: &'static [Self] = Self::part(Self::As, Self::Rattle);
    pub const HOSTED: &'static [Self] = Self::part(Self::Mode, Self::Rattle);
    /// Those that a sound's values hold and no host sees, and the parts of them.
    pub const UNHOSTED: &'static [Self] = Self::part(Self::Rattle, Self::Give);
    pub const CAUSES: &'static [Self] = Self::part(Self::Rattle, Self::Event);
    pub const BLEND: &'static [Self] = Self::part(Self::Through, Self::LowCut);
    pub const LEVEL: &'static [Self] = Self::part(Self::AutoGain, Self::HomeMode);
    /// Those that only a surface has, and all that it has.
    pub const ONLY_OF_A_SURFACE: &'static [Self] = Self::part(Self::Give, Self::Shape);
    pub const OF_A_SURFACE: &'static [Self] = {
        use Control::*;
        &[Material, Size, Damping, Give, Roughness, Seams, Cover, Coarseness, Clink, Wet]
    };
    /// Those that a body is built from.
    pub const SHAPING: &'static [Self] = Self::EVERY.split_at(Self::Shape as usize).1;

    const fn part(first: Self, end: Self) -> &'static [Self] {
        Self::EVERY.split_at(end as usize).0.split_at(first as usize).1
    }

    pub fn is_hosted(self) -> bool {
        (self as usize) < Self::HOSTED.len()
    }

    pub fn is_of_input(self) -> bool {
        self.is_hosted() && self as usize >= Self::ALL.len()
    }

    /// Whether all the sounds of a kit have it in common.
    pub fn is_shared(self) -> bool {
        matches!(self, Self::RoomSize | Self::Liveness | Self::Headphones) || self.is_of_input()
    }

    /// Its name as a host shows it.
    pub fn name(self) -> String {
        super::capitalised(&self.id().replace('_', " "))
    }

    /// As `parse`, which takes only those that can move.
    pub fn named(id: &str) -> Result<Self, Error> {
        match Self::EVERY.iter().find(|control| control.id().eq_ignore_ascii_case(id.trim())) {
            Some(&control) => Ok(control),
            None => {
                let ids: Vec<_> = Self::EVERY.iter().map(|control| control.id()).collect();
                fail!("unknown id {}; the controls are {}", quoted(id), ids.join(", "))
            }
        }
    }
}

impl FromStr for Control {
    type Err = Error;

    fn from_str(id: &str) -> Result<Self, Error> {
        match Self::named(id)? {
            fixed if Self::SHAPING.contains(&fixed) => {
                fail!("{} cannot move, since the body is built from it; set it instead", fixed.id())
            }
            own if Self::ONLY_OF_A_SURFACE.contains(&own) => {
                fail!("{0} belongs to a surface, and cannot move; set surface.{0}", own.id())
            }
            control => Ok(control),
        }
    }
}
