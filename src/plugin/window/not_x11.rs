//! Other systems pass on unused keys themselves, and leave the focus where a click put it.

use crate::plugin::geometry::Size;
use keyboard_types::{Code, KeyboardEvent};

pub enum Keystroke {}

pub enum Neighbour {}

impl Neighbour {
    pub fn new<W>(_: &W) -> Option<Self> {
        None
    }

    pub fn screen(&self) -> Option<Size> {
        match *self {}
    }

    pub fn is_hidden(&self) -> bool {
        match *self {}
    }

    pub fn next_key(&self, _: &KeyboardEvent) -> Option<Keystroke> {
        match *self {}
    }

    pub fn letter(&self, _: &Keystroke) -> Option<char> {
        match *self {}
    }

    pub fn pass_on(&self, _: Keystroke, _: Code) -> Option<()> {
        match *self {}
    }

    pub fn is_focus_near(&self) -> bool {
        match *self {}
    }
}
