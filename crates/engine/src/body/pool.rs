/// The most grains that a pool holds.
pub const MOST_GRAINS: usize = 64;

/// Recorded hits that can sound at a mode's contacts, after Keller and Berger.
#[derive(Debug, Clone, PartialEq)]
pub struct GrainPool {
    /// Each has a peak of about 1.
    pub grains: Vec<Vec<f32>>,
    pub rate: f32,
    /// The settings at which they sound at their own pitch.
    pub material: f32,
    pub size: f32,
}

impl GrainPool {
    /// Grains are saved in 16 bits.
    pub const FULL_SCALE: f32 = 32_767.0;
}
