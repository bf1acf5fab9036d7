//! Which presets the browser lists.

use engine::params::Mode;

#[derive(Clone, Copy, PartialEq, Default)]
pub enum Shelf {
    #[default]
    Sounds,
    Materials,
    Kits,
    Favourites,
    Mine,
}

#[derive(Default)]
pub struct Filter {
    pub(super) shelf: Shelf,
    pub(super) mode: Option<Mode>,
    pub(super) tag: Option<String>,
    pub(super) search: String,
    /// Whether choosing a preset leaves it unheard.
    pub(super) quiet: bool,
}

impl Filter {
    pub fn auditions(&self) -> bool {
        !self.quiet
    }
}
