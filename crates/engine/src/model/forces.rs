//! The forces of a block that come from anything but the contact between body and striker.

use crate::resonator::{BLOCK, Impulses, pushes};
use std::ops::Range;

/// One sample's impulse, or a share of one, on each thing that sounds.
#[derive(Debug, Clone, Copy, Default)]
pub struct Force {
    pub body: f32,
    pub striker: f32,
    /// On whatever small thing clicks.
    pub click: f32,
}

pub struct Forces {
    pub(super) body: Impulses,
    pub(super) striker: Impulses,
    pub(super) click: Impulses,
}

impl Forces {
    pub(super) const NONE: Self =
        Self { body: [0.0; BLOCK], striker: [0.0; BLOCK], click: [0.0; BLOCK] };

    /// Whether any acts on the body or the striker in these samples.
    pub fn push_within(&self, span: Range<usize>) -> bool {
        pushes(&self.body[span.clone()]) || pushes(&self.striker[span])
    }

    /// Adds what `force` gives for each sample of the block, in order.
    #[inline(always)]
    pub fn add(&mut self, mut force: impl FnMut(usize) -> Force) {
        for sample in 0..BLOCK {
            let Force { body, striker, click } = force(sample);
            self.body[sample] += body;
            self.striker[sample] += striker;
            self.click[sample] += click;
        }
    }
}
