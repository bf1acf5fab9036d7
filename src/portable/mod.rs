//! Functions that give the same bits on every system.
//!
//! The standard library's are the system's own, and differ in the last bit. A roll or a creak is
//! chaotic, and makes another take of that. `tests/layout` keeps them out of all that a take depends on.

mod single;

pub use single::{exps_2, logs_e, pows};

use num_complex::Complex32;

pub trait Portable: Copy {
    fn pow(self, power: Self) -> Self;
    /// For a power that is not a constant. The compiler multiplies those out itself.
    fn pow_whole(self, power: i32) -> Self;
    fn exp_e(self) -> Self;
    fn exp_2(self) -> Self;
    fn log_e(self) -> Self;
    fn log_2(self) -> Self;
    fn log_10(self) -> Self;
    fn sine(self) -> Self;
    fn cosine(self) -> Self;
    fn tangent(self) -> Self;
    fn hyperbolic_tangent(self) -> Self;
    fn cube_root(self) -> Self;
    fn hypotenuse(self, other: Self) -> Self;
    /// The angle of the point that is this high and `x` across.
    fn arc_tangent(self, x: Self) -> Self;

    fn sine_and_cosine(self) -> (Self, Self) {
        (self.sine(), self.cosine())
    }
}

/// Methods that hand their arguments to a function.
macro_rules! by {
    ($($method:ident($($other:ident)?) = $function:expr;)*) => {$(
        #[inline]
        fn $method(self $(, $other: Self)?) -> Self {
            $function(self $(, $other)?)
        }
    )*};
}

/// By squaring.
macro_rules! pow_whole {
    () => {
        fn pow_whole(self, power: i32) -> Self {
            let (mut product, mut square, mut left) = (1.0, self, power.unsigned_abs());
            while left > 0 {
                product *= if left % 2 == 1 { square } else { 1.0 };
                (square, left) = (square * square, left / 2);
            }
            if power < 0 { 1.0 / product } else { product }
        }
    };
}

impl Portable for f32 {
    pow_whole!();
    by! {
        pow(power) = single::pow;
        exp_e() = single::exp_e;
        exp_2() = single::exp_2;
        log_e() = single::log_e;
        log_2() = single::log_2;
        log_10() = libm::log10f;
        sine() = |x| single::sine(x, 0);
        cosine() = |x| single::sine(x, 1);
        tangent() = libm::tanf;
        hyperbolic_tangent() = libm::tanhf;
        cube_root() = libm::cbrtf;
        hypotenuse(other) = |a, b| (f64::from(a).powi(2) + f64::from(b).powi(2)).sqrt() as f32;
        arc_tangent(x) = libm::atan2f;
    }
}

impl Portable for f64 {
    pow_whole!();
    by! {
        pow(power) = libm::pow;
        exp_e() = libm::exp;
        exp_2() = libm::exp2;
        log_e() = libm::log;
        log_2() = libm::log2;
        log_10() = libm::log10;
        sine() = libm::sin;
        cosine() = libm::cos;
        tangent() = libm::tan;
        hyperbolic_tangent() = libm::tanh;
        cube_root() = libm::cbrt;
        hypotenuse(other) = libm::hypot;
        arc_tangent(x) = libm::atan2;
    }
}

pub fn polar(size: f32, radians: f32) -> Complex32 {
    Complex32::new(size * radians.cosine(), size * radians.sine())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    type Pair = (fn(f32, f32) -> f32, fn(f64, f64) -> f64);

    const FUNCTIONS: [Pair; 9] = [
        (f32::pow, f64::powf),
        (|x, _| x.log_e(), |x, _| x.ln()),
        (|x, _| x.log_2(), |x, _| x.log2()),
        (|_, y| y.exp_e(), |_, y| y.exp()),
        (|_, y| y.exp_2(), |_, y| y.exp2()),
        (|x, y| (x * y).sine(), |x, y| f64::from((x * y) as f32).sin()),
        (|x, y| (x * y).cosine(), |x, y| f64::from((x * y) as f32).cos()),
        (f32::hypotenuse, f64::hypot),
        (|x, _| x.pow_whole(-2), |x, _| x.powf(-2.0)),
    ];

    #[test]
    fn each_is_true_to_about_its_last_bit() {
        let mut random = Random::keyed(1);
        for _ in 0..20_000 {
            let (x, y) = (random.log_between(1e-4, 1e4), 8.0 * random.signed());
            for (index, (ours, exact)) in FUNCTIONS.into_iter().enumerate() {
                let miss = f64::from(ours(x, y)) / exact(x.into(), y.into()) - 1.0;
                assert!(miss.abs() <= f32::EPSILON.into(), "function {index} of {x} and {y}");
            }
        }
    }

    #[test]
    fn several_at_a_time_have_the_same_bits() {
        let mut random = Random::keyed(2);
        let numbers = [(); 500].map(|()| random.log_between(1e-4, 1e4));
        let powers = [(); 500].map(|()| (8.0 * random.signed()).round() / 3.0);
        assert_eq!(exps_2(powers), powers.map(f32::exp_2));
        assert_eq!(logs_e(numbers), numbers.map(f32::log_e));
        assert_eq!(pows(numbers, powers), std::array::from_fn(|at| numbers[at].pow(powers[at])));
    }

    #[test]
    fn the_ends_of_the_range_are_as_the_standard_has_them() {
        let ends = [0.0, 1.0, -1.0, 1024.0, -1024.0, f32::INFINITY, f32::NEG_INFINITY, f32::NAN];
        for (x, y) in ends.into_iter().flat_map(|x| ends.map(|y| (x, y))) {
            for (index, (ours, exact)) in FUNCTIONS[..5].iter().enumerate() {
                let (ours, exact) = (ours(x, y), exact(x.into(), y.into()) as f32);
                let agree = ours == exact || (ours.is_nan() && exact.is_nan());
                assert!(agree, "function {index} of {x} and {y} is {ours}, and not {exact}");
            }
        }
    }
}
