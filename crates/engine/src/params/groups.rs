//! The controls as hosts group them.

use super::Control::{self, *};

/// Each fits the eight knobs of a hardware controller's page. Hosts store a group by its place here.
pub const GROUPS: [(&str, &[Control]); 7] = [
    ("Main", &[Mode, Material, Hardness, Mass, Size, Asymmetry, Speed, Position]),
    ("Contact", &[Damping, Elasticity, Roughness, Density, Load, Striker, StrikerSize]),
    ("Pattern", &[Duration, Count, Settle, Sides, Seams, Variation, Seed, Tracking]),
    ("Space", &[Gain, Pan, Distance, Width, Room, RoomSize, Liveness, Headphones]),
    ("Course", &[Course, Travel, Tilt, Drag, Patch, Press, PressX, PressY]),
    ("Grains", &[Grains, Drive, Overlap, Synchrony]),
    ("Input", Control::INPUT),
];

#[doc(hidden)]
impl Control {
    /// Its group's place in [`GROUPS`].
    pub fn group(self) -> usize {
        GROUPS.iter().position(|group| group.1.contains(&self)).unwrap_or(0)
    }

    /// Whether its values are names to choose from, and not amounts.
    pub fn is_menu(self) -> bool {
        matches!(self, Mode | Course | As | Follower)
    }
}

#[test]
fn every_control_is_on_one_page_of_eight() {
    let mut grouped: Vec<_> = GROUPS.iter().flat_map(|group| group.1).copied().collect();
    grouped.sort_by_key(|&control| control as usize);
    assert_eq!(grouped, Control::HOSTED);
    assert!(GROUPS.iter().all(|group| group.1.len() <= 8));
}
