//! From a control's value to its knob's position, and back.

use super::{Control, spec::Taper};
use libm::{cbrt, log, log10, pow};

#[doc(hidden)]
impl Control {
    /// The nearest value that the control can hold: in range, and of five significant digits, so
    /// that it survives a host's 32-bit knob position and a preset's text unchanged.
    pub fn nearest(self, value: f32) -> f32 {
        let spec = self.spec();
        let value = f64::from(value.clamp(spec.min, spec.max));
        let decimals = match spec.taper {
            Taper::Stepped => 0.0,
            Taper::Linear => 5.0 - log10(f64::from(spec.max - spec.min)).ceil(),
            Taper::Log | Taper::Cubic => 4.0 - log10(value).floor().max(-4.0),
        };
        let steps = pow(10.0, decimals);
        // Adding zero turns −0 into 0.
        ((value * steps).round() / steps) as f32 + 0.0
    }

    pub fn clamp(self, value: f32) -> f32 {
        value.clamp(self.spec().min, self.spec().max)
    }

    /// The knob's position, 0 to 1, at `value`.
    pub fn travel(self, value: f32) -> f32 {
        let spec = self.spec();
        let [value, min, max] = [value, spec.min, spec.max].map(f64::from);
        let fraction = (value - min) / (max - min);
        let travel = match spec.taper {
            Taper::Linear | Taper::Stepped => fraction,
            Taper::Log => log(value / min) / log(max / min),
            Taper::Cubic => cbrt(fraction),
        };
        travel.clamp(0.0, 1.0) as f32
    }

    /// The value at a knob position from 0 to 1.
    pub fn at_travel(self, travel: f32) -> f32 {
        let spec = self.spec();
        let [travel, min, max] = [travel, spec.min, spec.max].map(f64::from);
        self.nearest(match spec.taper {
            Taper::Linear | Taper::Stepped => min + (max - min) * travel,
            Taper::Log => min * pow(max / min, travel),
            Taper::Cubic => min + (max - min) * travel.powi(3),
        } as f32)
    }

    /// Whether the control takes whole numbers only, and so jumps where others glide.
    pub fn is_stepped(self) -> bool {
        self.spec().taper == Taper::Stepped
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_survives_the_trip_through_a_knob_position() {
        for &control in Control::EVERY {
            for step in 0..=2000 {
                let value = control.at_travel(step as f32 / 2000.0);
                assert_eq!(control.at_travel(control.travel(value)), value, "{control:?}");
            }
            assert_eq!(control.nearest(control.spec().default), control.spec().default);
        }
    }

    #[test]
    fn most_of_the_speed_knob_lies_below_two_metres_a_second() {
        assert!(Control::Speed.travel(2.0) > 0.55);
    }
}
