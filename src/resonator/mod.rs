//! The modal core: banks of complex one-pole partials, z ← p·z + g·force.
//!
//! A partial's state is its velocity (the real part) and its displacement times its angular
//! frequency (the imaginary part), scaled so that |z|²/2 is its energy. Retuning changes p alone,
//! and so never changes how loud a ringing partial is.

mod bank;
mod click;
mod coupled;
mod group;
mod morph;
mod ring;
mod simd;
mod sinc;

pub use bank::{Bank, Tuning};
pub use click::Click;
pub use coupled::{Finer, Interactor, couple};
pub use morph::Echoes;
pub use simd::best_level;
pub use sinc::{kernel, read_between};

/// Samples that a voice renders at a time. Its controls are read once a frame.
pub const FRAME: usize = 64;

/// The impulse in N·s that arrives in each sample of a frame.
pub type Impulses = [f32; FRAME];

/// A frame of sound.
#[derive(Clone)]
pub struct Frame {
    pub left: [f32; FRAME],
    pub right: [f32; FRAME],
}

impl Frame {
    pub const SILENT: Self = Self { left: [0.0; FRAME], right: [0.0; FRAME] };

    /// Adds a sample that leans from left (−1) to right (1).
    pub fn add(&mut self, index: usize, sample: f32, lean: f32) {
        self.left[index] += sample * (1.0 - lean);
        self.right[index] += sample * (1.0 + lean);
    }
}

/// The size of the largest sample.
pub fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

#[cfg(test)]
mod tests;
