//! The rolling filter: the path of a ball's centre over a rough surface.
//!
//! The ball bridges the valleys and pivots on the peaks, so its centre follows the highest of the
//! arcs that stand on the surface's points. The corners where it passes from one arc to the next
//! are the tiny hits of a roll. As in Hertz's theory an arc is taken as a parabola, which holds
//! while the roughness is small against the radius.
//!
//! Heights are in units of the roughness H, and distances in units of √(2·radius·H). The arc on a
//! point (q, s) is then s − (x − q)² for every ball, and neither control disturbs the filter.

/// Room for more peaks than lie within a ball's reach.
const CAPACITY: usize = 64;

#[derive(Clone, Copy, Default)]
struct Peak {
    place: f64,
    height: f64,
    /// Where the ball comes to rest on this peak.
    from: f64,
}

impl Peak {
    /// The height of the lowest point of a ball that rests on it with its centre at `place`.
    #[inline(always)]
    fn lift(self, place: f64) -> f64 {
        self.height - (place - self.place).powi(2)
    }
}

/// The peaks that the ball will touch, in order. Each point enters and leaves once, so the cost
/// does not depend on the ball's size.
#[derive(Clone)]
pub struct RollingFilter {
    peaks: [Peak; CAPACITY],
    first: usize,
    end: usize,
}

impl RollingFilter {
    pub fn new() -> Self {
        Self { peaks: [Peak::default(); CAPACITY], first: 0, end: 0 }
    }

    /// Adds a point of the surface, beyond all earlier ones.
    #[inline(always)]
    pub fn push(&mut self, place: f64, height: f64) {
        let mut from = f64::NEG_INFINITY;
        while self.end > self.first {
            let last = self.peaks[(self.end - 1) % CAPACITY];
            from = 0.5 * (place + last.place - (height - last.height) / (place - last.place));
            if from > last.from {
                break;
            }
            self.end -= 1;
        }
        if self.end - self.first < CAPACITY {
            self.peaks[self.end % CAPACITY] = Peak { place, height, from };
            self.end += 1;
        }
    }

    /// The height of the ball's lowest point with its centre at `place`, which never goes back.
    #[inline(always)]
    pub fn height(&mut self, place: f64) -> f64 {
        while self.end > self.first + 1 && self.peaks[(self.first + 1) % CAPACITY].from <= place {
            self.first += 1;
        }
        let peak = self.peaks[self.first % CAPACITY];
        peak.lift(place)
    }

    /// [`height`](Self::height) for each of the `places`, several at a time.
    #[inline(always)]
    pub fn heights<const COUNT: usize>(&mut self, places: &[f64; COUNT]) -> [f64; COUNT] {
        let (mut own, first) = (*places, self.peaks[self.first % CAPACITY]);
        own.iter_mut().for_each(|height| *height = first.lift(*height));
        while self.end > self.first + 1 {
            let peak = self.peaks[(self.first + 1) % CAPACITY];
            if peak.from > places[COUNT - 1] {
                break;
            }
            self.first += 1;
            for (height, &place) in own.iter_mut().zip(places) {
                *height = if peak.from <= place { peak.lift(place) } else { *height };
            }
        }
        own
    }
}
