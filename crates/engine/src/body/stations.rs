/// Every partial's mode shape at evenly spaced places along a path.
#[derive(Debug, Clone)]
pub struct Stations {
    /// Station by station.
    weights: Vec<f32>,
    count: usize,
}

/// The mode shapes at one place: a `part` of the way from one station to the next.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub from: &'a [f32],
    pub to: &'a [f32],
    pub part: f32,
}

impl Stations {
    /// Enough to follow a shape's partials. The 120 steps land on halves, thirds, quarters and
    /// fifths, which is where people look for nodes.
    pub const FINE: usize = 121;

    /// `weight` takes a partial's index and a place from 0 to 1. `count` is at least 2.
    pub fn new(count: usize, partials: usize, weight: impl Fn(usize, f32) -> f32) -> Self {
        let mut weights = Vec::with_capacity(count * partials);
        for place in (0..count).map(|station| station as f32 / (count - 1) as f32) {
            weights.extend((0..partials).map(|partial| weight(partial, place)));
        }
        Self { weights, count }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// One partial's weight at each station.
    pub fn along(&self, partial: usize) -> impl Iterator<Item = f32> + Clone {
        self.weights.iter().copied().skip(partial).step_by(self.weights.len() / self.count)
    }

    /// A place beyond either end of the path is reflected back onto it.
    pub fn at(&self, place: f32) -> Place<'_> {
        let folded = if place.abs() < 2.0 { place.abs() } else { place.abs() % 2.0 };
        let place = folded.min(2.0 - folded) * (self.count - 1) as f32;
        let below = (place as usize).min(self.count - 2);
        let partials = self.weights.len() / self.count;
        let (from, to) = self.weights[below * partials..][..2 * partials].split_at(partials);
        Place { from, to, part: place - below as f32 }
    }
}

impl Place<'_> {
    pub fn weight(&self, partial: usize) -> f32 {
        self.from[partial] + self.part * (self.to[partial] - self.from[partial])
    }
}
