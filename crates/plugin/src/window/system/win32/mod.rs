//! What baseview leaves undone on Windows: passing keys to the host, and beginning a drag.

mod leftovers;

mod backstage;
mod exchange;
mod neighbour;

pub use backstage::Backstage;
pub use exchange::Exchange;
pub use neighbour::Neighbour;
