//! The two plugins in a bundle.

use super::params::number;
use engine::params::{Control, GROUPS};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Product {
    Instrument,
    Effect,
}

impl Product {
    /// In the order that hosts find them.
    pub const BOTH: [Self; 2] = [Self::Instrument, Self::Effect];

    pub const fn name(self) -> &'static str {
        ["Knockabout", "Knockabout FX"][self as usize]
    }

    pub fn is_effect(self) -> bool {
        self == Self::Effect
    }

    /// Its host parameters. Hosts store their order.
    pub fn controls(self) -> impl Iterator<Item = Control> {
        let input = if self.is_effect() { Control::INPUT } else { &[] };
        input.iter().chain(Control::ALL).copied()
    }

    pub fn has(self, control: Control) -> bool {
        self.is_effect() || !control.is_of_input()
    }

    /// The parameter that hosts know by this number.
    pub fn numbered(self, wanted: u32) -> Option<Control> {
        self.controls().find(|&control| number(control) == wanted)
    }

    /// The input's group is the last.
    pub fn groups(self) -> &'static [(&'static str, &'static [Control])] {
        &GROUPS[..GROUPS.len() - usize::from(!self.is_effect())]
    }
}
