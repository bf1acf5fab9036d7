//! What a contact asks of the thing that joins its two bodies.

/// Whatever joins two bodies at a point.
pub trait Interactor {
    /// The impulse in N·s that pushes both bodies over the next `step` seconds. Their surfaces
    /// are giving way at `yielding` m/s between them, and each N·s adds `mobility` m/s to that.
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64;

    /// Whether it needs no more steps of this length.
    fn is_over(&self) -> bool {
        false
    }

    /// Writes the next `impulses` for as long as it expects to be in the air, where they do not depend on
    /// the bodies, and gives their number. Each is over so many `parts` of `step` seconds.
    fn foresee(&mut self, _parts: usize, _step: f64, _impulses: &mut [f32]) -> usize {
        0
    }

    /// Gives those impulses for as long as it does stay in the air, and says how many that was. The
    /// surfaces are `yielding` so before each.
    fn fly(&mut self, _parts: usize, _yielding: &[f32], _mobility: f64, _step: f64) -> usize {
        0
    }
}

/// An interactor that takes several steps for each of the bodies'. They meet it as the free masses
/// that a kick meets, so it still gains no energy, and a step of its own costs far less than theirs.
pub struct Finer<'a, I> {
    pub interactor: &'a mut I,
    pub steps: usize,
}

impl<I: Interactor> Interactor for Finer<'_, I> {
    #[inline(always)]
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64 {
        // The bodies wait on every operation here.
        if self.steps == 1 {
            return self.interactor.impulse(yielding, mobility, step);
        }
        let (step, mut given) = (step / self.steps as f64, 0.0);
        for _ in 0..self.steps {
            given += self.interactor.impulse(yielding + mobility * given, mobility, step);
        }
        given
    }

    #[inline(always)]
    fn foresee(&mut self, parts: usize, step: f64, impulses: &mut [f32]) -> usize {
        self.interactor.foresee(parts * self.steps, step / self.steps as f64, impulses)
    }

    #[inline(always)]
    fn fly(&mut self, parts: usize, yielding: &[f32], mobility: f64, step: f64) -> usize {
        self.interactor.fly(parts * self.steps, yielding, mobility, step / self.steps as f64)
    }
}
