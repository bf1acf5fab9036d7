//! From newtons to pascals, and from pascals to the level at which a sound is heard. Nothing here changes how
//! anything moves.
//!
//! A gram on a girder and a tonne on a teacup differ by more than a recording can hold. As a recordist sets the
//! gain for each, the automatic gain takes an estimate of the pressure, and takes out most of the difference. It
//! applies to forces still to come, never to what already rings.

mod estimate;
mod gain;
mod radiation;

pub use estimate::{CRISP_SECONDS, Hit, MOMENT_SECONDS, Pair, Pulse, Response, click_response};
pub use gain::{Aim, give_easing, mass_easing, speed_easing, usual_pressure};
pub use radiation::{BENCH_HZ, Level, RingTimes, steady_coupling};
