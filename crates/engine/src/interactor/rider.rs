use super::Contact;

/// Steps a second for a contact that stays pressed. Six to a cycle at the top of hearing follow the hardest.
pub const PRESSED_STEP_RATE: f32 = 132_000.0;

/// A mass that meets a body through a contact: a mallet, a ball, the tip of a tool.
#[derive(Debug, Clone, Copy, Default)]
pub struct Rider<C> {
    pub contact: C,
    /// kg.
    pub mass: f64,
    /// Towards the body, m/s.
    pub velocity: f64,
    /// How far the contact is pressed, in metres. Negative in flight.
    pub depth: f64,
    /// N, over the last step.
    pub force: f64,
}

impl<C: Contact> Rider<C> {
    /// Takes one step while `pressed` newtons hold the mass down and the surface under it rises
    /// by `rise` metres. The other arguments and the result are those of
    /// [`Interactor::impulse`](crate::resonator::Interactor::impulse).
    #[inline(always)]
    pub fn step(
        &mut self,
        pressed: f64,
        rise: f64,
        yielding: f64,
        mobility: f64,
        step: f64,
    ) -> f64 {
        let inverse_mass = 1.0 / self.mass;
        let free = self.free_growth(pressed, rise, yielding, step);
        let give = 0.5 * (inverse_mass + mobility) * step * step;
        self.force = self.contact.force(self.depth, free, give, step, self.force);
        self.depth += free - give * self.force;
        self.velocity += (pressed - self.force) * step * inverse_mass;
        self.force * step
    }

    /// Takes the same steps, each with its rise and its yielding, for as long as it stays in the air, and
    /// gives their number.
    #[inline(always)]
    pub fn fly(&mut self, pressed: f64, rises: &[f64], yieldings: &[f64], step: f64) -> usize {
        if self.depth > 0.0 {
            return 0;
        }
        // It usually does stay, so that is tried first, with no question at each step.
        let (before, mut deepest) = ((self.depth, self.velocity), self.depth);
        for (&rise, &yielding) in rises.iter().zip(yieldings) {
            self.depth += self.free_growth(pressed, rise, yielding, step);
            self.velocity += pressed * step * (1.0 / self.mass);
            deepest = if deepest > self.depth { deepest } else { self.depth };
        }
        let mut flown = rises.len().min(yieldings.len());
        if deepest > 0.0 {
            ((self.depth, self.velocity), flown) = (before, 0);
            for (&rise, &yielding) in rises.iter().zip(yieldings) {
                let depth = self.depth + self.free_growth(pressed, rise, yielding, step);
                if depth > 0.0 {
                    break;
                }
                (self.depth, flown) = (depth, flown + 1);
                self.velocity += pressed * step * (1.0 / self.mass);
            }
        }
        if flown > 0 {
            self.force = 0.0;
        }
        flown
    }

    /// The metres by which the depth would grow in a step, if the contact gave no force.
    #[inline(always)]
    fn free_growth(&self, pressed: f64, rise: f64, yielding: f64, step: f64) -> f64 {
        (self.velocity + 0.5 * pressed * step * (1.0 / self.mass) - yielding) * step + rise
    }

    /// Changes the contact, the mass, and the weight on it from old to new, but not how near it is to
    /// letting go. A contact made stiffer at the same depth would fire the mass off the surface, and
    /// a mass made heavier in flight would land with a bang.
    pub fn refit(&mut self, contact: C, mass: f64, [old_weight, weight]: [f64; 2]) {
        let kept = (self.mass / mass).min(1.0);
        self.velocity *= kept.sqrt();
        if old_weight == 0.0 {
            (self.depth, self.force) = (contact.depth_under(weight), weight);
        } else if self.depth > 0.0 {
            self.depth *= contact.depth_under(weight) / self.contact.depth_under(old_weight);
        } else {
            self.depth *= kept;
        }
        (self.contact, self.mass) = (contact, mass);
    }
}
