//! What the effect does with its input.

use super::{Control, Values};

/// The steps of As.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Use {
    Ring,
    Hit,
    Move,
}

impl Use {
    pub const ALL: [Self; 3] = [Self::Ring, Self::Hit, Self::Move];
    pub const NAMES: [&str; 3] = ["Ring", "Hit", "Move"];

    pub fn help(self) -> &'static str {
        match self {
            Self::Ring => "The input is a force on the body at Position.",
            Self::Hit => "Each onset plays a note, as hard as the onset is.",
            Self::Move => "The input's loudness sets Speed, and silence is rest.",
        }
    }

    /// Whether a `control` changes what the input sounds like.
    pub fn heeds(self, control: Control) -> bool {
        use Control::*;
        match (self, control) {
            (Self::Ring, Material | Hardness | Size | Asymmetry | Position | Damping | Seed) => {
                true
            }
            (Self::Ring, Gain | Pan | Distance | Width | Room | RoomSize | Liveness) => true,
            (Self::Ring, LowCut | HighCut | Tone) => true,
            (Self::Ring, other) => matches!(other, As | Mix | InputGain | Bypass),
            (Self::Move, Gap | Duration | Course) => false,
            (_, other) => other != Tracking,
        }
    }
}

impl From<Use> for f32 {
    fn from(own: Use) -> Self {
        own as u8 as f32
    }
}

/// The steps of Follower.
const FOLLOWERS: [Control; 6] = {
    use Control::*;
    [Hardness, Roughness, Position, Load, Density, Size]
};
pub(super) const FOLLOWER_NAMES: [&str; 6] =
    ["Hardness", "Roughness", "Position", "Load", "Density", "Size"];

impl Values {
    pub fn input_use(&self) -> Use {
        Use::ALL[(self[Control::As] as usize).min(Use::ALL.len() - 1)]
    }

    /// The control that the input's brightness moves.
    pub fn follower(&self) -> Control {
        FOLLOWERS[(self[Control::Follower] as usize).min(FOLLOWERS.len() - 1)]
    }
}

#[test]
fn followers_are_named_as_their_controls() {
    assert_eq!(FOLLOWERS.map(Control::name), FOLLOWER_NAMES);
}
