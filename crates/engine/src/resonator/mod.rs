//! The modal core: banks of complex one-pole partials, z ← p·z + g·force.
//!
//! A partial's state is its velocity (the real part) and its displacement times its angular
//! frequency (the imaginary part), scaled so that |z|²/2 is its energy. Retuning changes p alone,
//! and so never changes how loud a ringing partial is.

mod apart;
mod bank;
mod block;
mod click;
mod coupled;
#[cfg(target_arch = "x86_64")]
mod early_avx512;
mod flight;
mod group;
mod interactor;
mod morph;
mod pings;
mod ring;
mod scatter;
mod side;
mod simd;
mod sinc;
mod sums;
mod tuning;
mod vector;

pub use apart::Swing;
pub use bank::Bank;
pub use block::{BLOCK, Block, Impulses, pushes};
pub use click::Click;
pub use coupled::couple;
pub use interactor::{Finer, Interactor};
pub use morph::Echoes;
pub use pings::{Ping, Pings};
pub use simd::best_level;
pub use sinc::{kernel, read_between, read_each_between};
pub use tuning::Tuning;

#[cfg(test)]
mod tests;
