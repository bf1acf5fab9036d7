//! How a sound's place becomes what each ear gets.

use super::tone::Tone;
use engine::{
    amplitude::from_decibels,
    body::AIR_SPEED,
    excite::Location,
    params::{Control, Values},
};
use libm::{atan2f, hypotf, powf, sincosf, sinf};
use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, SQRT_2, TAU};

/// Metres.
pub const HEAD_RADIUS: f32 = 0.0875;

/// The Gain at which a note is silent.
pub const SILENT_DB: f32 = -120.0;

/// Pairs are left and right.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Spot {
    pub gains: [f32; 2],
    /// What the difference between the channels is multiplied by.
    pub width: f32,
    /// The pole of the air's low-pass filter. At 0 it takes nothing.
    pub air: f32,
    /// What the room is sent, against what is heard directly.
    pub send: f32,
    /// Samples.
    pub delays: [f32; 2],
    /// What the head adds to the treble, from −1 to 1.
    pub shadows: [f32; 2],
    /// What Doppler multiplies every frequency by.
    pub doppler: f32,
    pub tone: Tone,
}

impl Spot {
    pub fn new(values: &Values, ball: Location, rate: f32) -> Self {
        /// Still air takes about this many decibels a metre for each Hz².
        const ABSORPTION: f32 = 1.5e-9;
        let (mut pan, mut distance, mut receding) =
            (values[Control::Pan], values[Control::Distance], 0.0);
        if ball.offset != 0.0 || ball.velocity != 0.0 {
            let (sin, cos) = sincosf(FRAC_PI_2 * pan);
            let (right, ahead) = (distance * sin + ball.offset, (distance * cos).abs());
            (pan, distance) = (atan2f(right, ahead) / FRAC_PI_2, hypotf(right, ahead).max(1.0));
            receding = ball.velocity * right / distance;
        }
        let (room, sides) = (values[Control::Room], [-1.0f32, 1.0]);
        let direct = (1.0 - 0.4 * room) / distance;
        let decibels = values[Control::Gain];
        let gain = if decibels > SILENT_DB { direct * from_decibels(decibels) } else { 0.0 };

        let lag = (rate / TAU).powi(2) * ABSORPTION * (distance - 1.0) / 4.343;
        let mut spot = Self {
            // Pan keeps the power constant, and leaves the middle as it is.
            gains: sides.map(|side| SQRT_2 * gain * sinf(FRAC_PI_4 * (1.0 + side * pan))),
            width: 2.0 * values[Control::Width] / distance.sqrt(),
            air: pole(lag),
            // A room is nearly as loud wherever in it a thing is.
            send: room / powf(distance, 0.25) / direct,
            doppler: AIR_SPEED / (AIR_SPEED + receding.clamp(-60.0, 60.0)),
            tone: Tone::new(values, rate),
            ..Self::default()
        };
        if values[Control::Headphones] > 0.0 {
            // Woodworth's way round a sphere, and Brown and Duda's shadow.
            let angle = FRAC_PI_2 * pan;
            let late = HEAD_RADIUS / AIR_SPEED * (angle + sinf(angle)) * rate;
            spot.gains = [gain; 2];
            spot.delays = sides.map(|side| (-side * late).max(0.0));
            spot.shadows = sides.map(|side| 0.9 * side * sinf(angle));
        }
        spot
    }
}

/// The pole of a low-pass filter whose power starts to fall as 1/(1 + lag·ω²), with ω in radians a
/// sample. Air's loss grows with the square of frequency too.
pub fn pole(lag: f32) -> f32 {
    2.0 * lag / (1.0 + 2.0 * lag + (1.0 + 4.0 * lag).sqrt())
}
