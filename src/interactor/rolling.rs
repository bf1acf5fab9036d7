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
pub struct Peak {
    place: f64,
    height: f64,
    /// Where the ball comes to rest on this peak.
    from: f64,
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

    /// The peak that the ball rests on with its centre at `place`, which never goes back, and the place at
    /// which it will pass to the next.
    #[inline(always)]
    pub fn peak(&mut self, place: f64) -> (Peak, f64) {
        let mut until = f64::INFINITY;
        while self.end > self.first + 1 {
            let from = self.peaks[(self.first + 1) % CAPACITY].from;
            if from > place {
                until = from;
                break;
            }
            self.first += 1;
        }
        (self.peaks[self.first % CAPACITY], until)
    }
}

impl Peak {
    /// The height of the lowest point of a ball that rests on it with its centre at `place`.
    #[inline(always)]
    pub fn lift(&self, place: f64) -> f64 {
        self.height - (place - self.place).powi(2)
    }
}
