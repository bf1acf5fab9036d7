//! The gain at which a sound is heard. Nothing here changes how anything moves.
//!
//! A gram on a girder and a tonne on a teacup differ by more than a recording can hold. As a
//! recordist sets the gain for each, the modes estimate how loud they will be and take out most of
//! the difference. The gain applies to forces still to come, never to what already rings.

mod estimate;
mod gain;
mod leveller;

pub use estimate::{
    CRISP_SECONDS, Hit, Response, click_response, crisp_body_response, hit_impulse, signal_response,
};
pub use gain::{make_up, mass_gain, speed_compression, steady_coupling};
pub use leveller::{BENCH_HZ, Leveller};
