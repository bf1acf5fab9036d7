//! A sound as the ear takes it apart: into bands, their envelopes, and statistics of those.

mod cochlea;
mod melody;
mod onsets;
mod series;
mod spectrum;
mod splatter;
mod texture;

pub use cochlea::{BANDS, Cochleagram, FRAME_RATE, RATE, band_hz};
pub use melody::{is_in_tune, passing_tones};
pub use onsets::onsets;
pub use series::{Period, decibels, mean, period, quantile, smoothed};
pub use spectrum::{BIN_HZ, Spectrum};
pub use splatter::contact_times;
pub use texture::{Texture, Tonality};
