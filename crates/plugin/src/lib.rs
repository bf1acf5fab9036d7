//! The plugin: thin VST3, CLAP and standalone fronts on one [`Instance`] and its [`Player`].
//!
//! | Thread | Owns | May call the host |
//! |---|---|---|
//! | Audio | The `Player`, and so the engine | Through the lists of its own block |
//! | The host's main one | The fronts, and the `Window`'s handle | Yes |
//! | The window's, which on X11 is another | The editor | No: it leaves word in the `Outbox` |
//!
//! [`Instance`]: instance::Instance
//! [`Player`]: player::Player

// Each module uses only those above it.
mod params;

mod product;

#[cfg_attr(not(feature = "editor"), expect(dead_code, reason = "the editor uses the rest"))]
mod geometry;
mod outbox;
mod state;

#[cfg(feature = "editor")]
mod monitor;

#[cfg_attr(not(feature = "editor"), expect(dead_code, reason = "the editor uses the rest"))]
mod instance;

mod event;
mod rewind;

mod player;

mod block;

#[cfg(feature = "editor")]
mod bridge;
#[cfg(feature = "editor")]
mod window;

mod clap;
#[cfg(feature = "standalone")]
mod standalone;
mod vst3;

#[cfg(feature = "standalone")]
pub use standalone::run_standalone;

/// An engine as it is once a host has restored this state.
pub fn restored(state: &[u8]) -> engine::error::Result<instrument::Engine> {
    let mut player = player::Player::new(product::Product::Instrument);
    player.instance.restore(state, state::Framing::Bare)?;
    player.activate(22_050.0)?;
    player.engine.ok_or_else(|| engine::error::Error::new("the plugin did not start"))
}

#[cfg(all(test, feature = "editor"))]
mod tests;
