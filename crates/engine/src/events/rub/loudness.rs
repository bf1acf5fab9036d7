//! The level of a scrape, from an estimate of it at 1 m/s. Nothing here moves the tool.

use super::{
    dust::Dust,
    hand,
    tool::{Contact, LEVERAGE},
};
use crate::{
    excite::Crunch,
    interactor::HuntCrossley,
    model::{
        Scene,
        level::{self, Aim, Hit, Level, Pair, Pulse},
    },
    params::Control,
    powers::powf,
};
use libm::hypotf;
use std::f32::consts::TAU;

/// The level, and the grit that is in balance with it.
pub fn of(scene: &Scene, pair: &Pair, contact: &Contact) -> (Level, Crunch) {
    /// The default scrape in pascals squared.
    const USUAL_POWER: f32 = 0.5;
    /// The grit keeps up with friction's jerks, but for a little.
    const GRIT_EXPONENT: f32 = 0.93;
    const MORE_GRIT_ON_GRAVEL: f32 = 1.2;
    /// A pulse is felt most at this many cycles in its length.
    const CYCLES: f32 = 0.4;
    let hit = landing(scene, contact);
    let rate = landing_rate(contact, hit.speed);
    let landings = pair.pulse(scene, hit)(CYCLES / hit.longest).impulse * rate.sqrt();
    // Friction's own jerks may outweigh the landings, and then set the level in their place.
    let excess = hypotf(jerks(contact) / landings, 1.0);
    let level = Level::for_hits(scene, pair, hit, aim(scene), |response| {
        excess * level::usual_pressure(response.energy * rate, USUAL_POWER)
    });
    let coarseness = 1.0 + MORE_GRIT_ON_GRAVEL * scene[Control::Roughness];
    let strength = landings * powf(excess, GRIT_EXPONENT) * coarseness;
    (level, Crunch { strength, full_strength: strength, duration: hit.longest })
}

/// About the mean square that is heard at Speed: of the grit, and of friction's jerks.
pub fn forecast(scene: &Scene, pair: &Pair, contact: &Contact) -> f32 {
    const JERK_SECONDS: f32 = 3e-4;
    let (level, crunch) = of(scene, pair, contact);
    let felt = jerks(contact) * hand::usual_engagement(scene, scene[Control::Speed]);
    let jerk = |hz: f32| Pulse {
        impulse: felt / hypotf(1.0, LEVERAGE as f32 / (TAU * hz)),
        duration: JERK_SECONDS,
    };
    let bare = crunch.forecast(scene, pair, &level) + 2.0 * level.loudness(pair, jerk);
    Dust::bareness(scene).powi(2) * bare + Dust::forecast(scene, level.auto.usual())
}

/// How loud it is to be, beside what its physics gives.
fn aim(scene: &Scene) -> Aim {
    const LEVEL: f32 = 0.034;
    const UNLOADED: f32 = 0.6;
    const MORE_AT_FULL_LOAD: f32 = 1.3;
    /// Above about this many m/s, a faster scrape is turned down a little.
    const SLOW_SPEED: f32 = 0.5;
    const SPEED_EXPONENT: f32 = 0.2;
    /// Between these speeds a worn contact grows louder faster than a sharp one.
    const WORN_SPEEDS: [f32; 2] = [0.2, 2.0];
    const WORN_EXPONENT: f32 = 0.25;
    let speed = scene[Control::Speed];
    let worn =
        powf(speed.clamp(WORN_SPEEDS[0], WORN_SPEEDS[1]), WORN_EXPONENT * scene[Control::Wear]);
    Aim {
        level: LEVEL * (UNLOADED + MORE_AT_FULL_LOAD * scene[Control::Load].sqrt()),
        easing: level::give_easing(scene).sqrt() * level::mass_easing(scene) * worn
            / powf(SLOW_SPEED + speed, SPEED_EXPONENT),
    }
}

/// The tip's landing after a bump has thrown it up.
fn landing(scene: &Scene, contact: &Contact) -> Hit {
    const LEAST_SLOPE: f32 = 0.03;
    /// A grain is caught and let go sooner than the whole tip could rebound, so a contact that is
    /// longer than this many seconds is drawn towards it.
    const CATCH_SECONDS: f32 = 1e-4;
    const CATCH_EXPONENT: f32 = 0.6;
    let (mass, speed) = (contact.tip_mass, 2.0 * contact.slope.max(LEAST_SLOPE));
    let rebound = HuntCrossley::duration(scene.stiffness(), mass, speed);
    let catch = CATCH_SECONDS * powf(rebound / CATCH_SECONDS, CATCH_EXPONENT);
    Hit { mass, speed, longest: catch * scene.pile() }
}

/// Landings a second. The tip lands as often as the load brings it back, but no more often than it
/// can ring.
fn landing_rate(contact: &Contact, speed: f32) -> f32 {
    let Contact { tip_mass, load, stiffness, .. } = *contact;
    (load / tip_mass / speed).min((stiffness / tip_mass).sqrt() / TAU)
}

/// The root of the sum of the squared impulses of a second's slips, in N·s.
fn jerks(contact: &Contact) -> f32 {
    const SLIPS_A_SECOND: f32 = 120.0;
    /// Even a tip that never sticks jerks as if it had this much stiction.
    const LEAST_STICTION: f32 = 0.05;
    (contact.stiction + LEAST_STICTION) * contact.load / LEVERAGE as f32 * SLIPS_A_SECOND.sqrt()
}
