//! On other systems baseview brings the drops, and no drag can be begun.

use crate::editor::{Dragged, Landing};
use std::path::PathBuf;

pub enum Exchange {}

impl Exchange {
    pub fn new<W>(_: &W) -> Option<Self> {
        None
    }

    pub fn offer(&mut self, _: PathBuf) {
        match *self {}
    }

    pub fn turn(&mut self, _: impl FnMut(Dragged)) -> Option<(PathBuf, Landing)> {
        match *self {}
    }
}
