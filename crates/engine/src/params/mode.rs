use strum::{VariantArray, VariantNames};

/// One of the seven things that can happen.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, VariantArray, VariantNames)]
pub enum Mode {
    /// One blow.
    Impact,
    /// A dropped thing, from its first hit to rest.
    Bounce,
    /// A rupture and the fall of the pieces.
    Break,
    /// A ball travelling over the body.
    Roll,
    /// A tip dragged across the body.
    Scrape,
    /// Drops falling into the body.
    Drip,
    /// A motor or mechanism housed in the body.
    Machine,
}

impl Mode {
    /// Whether it goes on for as long as its note is held.
    #[doc(hidden)]
    pub fn is_sustained(self) -> bool {
        !matches!(self, Self::Impact | Self::Bounce | Self::Break)
    }

    /// The modes in the order of [`Control::Mode`](crate::params::Control::Mode)'s values, 0 to 6.
    pub const ALL: [Self; 7] = *<Self as VariantArray>::VARIANTS.as_array().unwrap();

    pub(super) const NAMES: &[&str] = <Self as VariantNames>::VARIANTS;

    pub(super) fn at(value: f32) -> Self {
        Self::ALL[(value as usize).min(Self::ALL.len() - 1)]
    }

    /// The name as a host shows it.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// What a ball rolls along.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Course {
    Free,
    Track,
    Sheet,
}

impl Course {
    /// In the order of its control's values.
    pub const ALL: [Self; 3] = [Self::Free, Self::Track, Self::Sheet];

    /// The strip of other surface, from left (0) to right (1).
    pub const PATCH: std::ops::Range<f32> = 0.6..0.8;
}

impl From<Mode> for f32 {
    fn from(mode: Mode) -> Self {
        mode as u8 as f32
    }
}
