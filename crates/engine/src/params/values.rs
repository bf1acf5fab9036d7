use super::{Control, Course, Mode, spec::Taper};
use crate::powers::powf;
use libm::expf;
use std::ops::{Index, IndexMut};

/// A value for every control.
#[derive(Debug, Clone, Copy)]
pub struct Values([f32; Control::EVERY.len()]);

impl PartialEq for Values {
    /// It looks at them all, which is quicker than stopping at the first that differs.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).fold(true, |same, (own, other)| same & (own == other))
    }
}

/// Those of a new sound.
impl Default for Values {
    fn default() -> Self {
        Self(std::array::from_fn(|index| Control::EVERY[index].spec().fresh))
    }
}

impl Values {
    /// Those of a preset that mentions none.
    pub fn plain() -> Self {
        Self(std::array::from_fn(|index| Control::EVERY[index].spec().default))
    }

    /// Stores the nearest value in range. NaN changes nothing.
    pub fn set(&mut self, control: Control, value: f32) {
        if !value.is_nan() {
            self[control] = control.nearest(value);
        }
    }

    pub fn mode(&self) -> Mode {
        Mode::at(self[Control::Mode])
    }

    pub fn course(&self) -> Course {
        Course::ALL[(self[Control::Course] as usize).min(Course::ALL.len() - 1)]
    }

    /// Whether Speed sets a thing off as the note begins, and does not keep it going.
    pub fn is_launched(&self) -> bool {
        match self.mode() {
            Mode::Impact | Mode::Bounce | Mode::Break => true,
            Mode::Roll => self.course() != Course::Free,
            Mode::Drip => self[Control::Density] == 0.0,
            Mode::Scrape | Mode::Machine => false,
        }
    }

    /// These values of a kit's sound, as the `kit`'s own knobs move them.
    pub fn in_kit(mut self, kit: &Self) -> Self {
        for &control in Control::EVERY {
            let (own, knob, default) = (self[control], kit[control], control.spec().default);
            self[control] = control.clamp(match control {
                _ if control.is_shared() => knob,
                Control::Mode => own,
                _ if control.is_scaled() => own * (knob / default),
                _ => own + (knob - default),
            });
        }
        self
    }

    /// Moves every value towards `target` for so many `seconds`, and lands on it exactly once close.
    pub fn glide(&mut self, target: &Self, seconds: f32) {
        /// Controls glide this quickly to a new value, so that a jump does not click.
        const GLIDE_SECONDS: f32 = 0.008;
        let fraction = 1.0 - expf(-seconds / GLIDE_SECONDS);
        for &control in Control::EVERY {
            let (from, to) = (self[control], target[control]);
            if from == to {
                continue;
            }
            let spec = control.spec();
            self[control] = match spec.taper {
                Taper::Log if (to / from - 1.0).abs() > 1e-4 => from * powf(to / from, fraction),
                Taper::Linear | Taper::Cubic
                    if (to - from).abs() > 2e-5 * (spec.max - spec.min) =>
                {
                    from + (to - from) * fraction
                }
                _ => to,
            };
        }
    }
}

impl Index<Control> for Values {
    type Output = f32;

    fn index(&self, control: Control) -> &f32 {
        &self.0[control as usize]
    }
}

impl IndexMut<Control> for Values {
    fn index_mut(&mut self, control: Control) -> &mut f32 {
        &mut self.0[control as usize]
    }
}
