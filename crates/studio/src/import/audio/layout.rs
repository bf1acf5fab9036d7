//! What a decoder gives: blocks of samples, and how they are laid out.

use engine::error::{Result, fail};

const MOST_SECONDS: u64 = 600;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Layout {
    pub rate: u32,
    pub channels: usize,
}

impl Layout {
    /// Passes a layout that can be real, at a length within the limit.
    pub fn checked(self, frames: u64) -> Result<Self> {
        if !(1000..=768_000).contains(&self.rate) || !(1..=256).contains(&self.channels) {
            fail!(
                "its header gives {} channels at {} Hz, which cannot be; export it again",
                self.channels,
                self.rate
            );
        }
        if frames > MOST_SECONDS * u64::from(self.rate) {
            fail!(Limit: "it is past the limit of 10 minutes a recording; cut out the part that you want");
        }
        Ok(self)
    }

    /// Passes a `block` in this layout that comes after so many `frames`, which began in the `first`.
    pub fn follows(self, first: &mut Option<Self>, frames: usize, block: &[f32]) -> Result<()> {
        if *first.get_or_insert(self) != self {
            fail!("its rate or its channels change part of the way through; export it again");
        }
        self.checked((frames + block.len() / self.channels.max(1)) as u64).map(drop)
    }
}

/// Takes interleaved samples, a few thousand at a time.
pub type Sink<'a> = &'a mut dyn FnMut(Layout, &[f32]) -> Result<()>;
