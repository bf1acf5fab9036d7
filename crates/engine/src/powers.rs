//! Powers and logarithms, where `libm` would take too long over each.
//!
//! They only add, multiply and divide, so they fill vectors and give the same bits on every system. In a batch,
//! numbers and results must be normal and positive.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// The whole octaves go into the exponent, and Taylor's series gives the rest.
#[inline(always)]
fn exp2(octaves: f32) -> f32 {
    /// Adding this rounds a number to a whole one, which then lies in the sum's lowest bits.
    const ROUNDER: f32 = (3 << (FRACTION_BITS - 1)) as f32;
    let rounded = octaves + ROUNDER;
    let x = LN_2 * (octaves - (rounded - ROUNDER));
    let (square, tail) = (x * x, 1.0 / 24.0 + x * (1.0 / 120.0) + x * x * (1.0 / 720.0));
    let sum = 1.0 + x + square * (0.5 + x * (1.0 / 6.0)) + square * square * tail;
    f32::from_bits(sum.to_bits().wrapping_add(rounded.to_bits() << FRACTION_BITS))
}

/// The exponent gives the whole octaves, and the series of 2·artanh((x − 1)/(x + 1)) the rest.
#[inline(always)]
pub fn log(number: f32) -> f32 {
    let octaves = number.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()) as i32 >> FRACTION_BITS;
    let x = f32::from_bits(number.to_bits().wrapping_sub((octaves << FRACTION_BITS) as u32));
    let ratio = (x - 1.0) / (x + 1.0);
    let square = ratio * ratio;
    let series = 2.0 + square * (2.0 / 3.0) + square * square * (2.0 / 5.0 + square * (2.0 / 7.0));
    LN_2 * octaves as f32 + ratio * series
}

/// True to a few parts in a million. `libm`'s is true to the last bit, and took a sixth of the engine's time.
pub fn powf(number: f32, power: f32) -> f32 {
    const NORMAL_OCTAVES: f32 = 120.0;
    if power == 0.0 || number == 1.0 {
        return 1.0;
    }
    match LOG2_E * power * log(number) {
        octaves if number >= f32::MIN_POSITIVE && octaves.abs() < NORMAL_OCTAVES => exp2(octaves),
        _ => libm::powf(number, power),
    }
}

#[inline(always)]
pub fn exps_2<const COUNT: usize>(mut numbers: [f32; COUNT]) -> [f32; COUNT] {
    for number in &mut numbers {
        *number = exp2(*number);
    }
    numbers
}

#[inline(always)]
pub fn logs_e<const COUNT: usize>(mut numbers: [f32; COUNT]) -> [f32; COUNT] {
    for number in &mut numbers {
        *number = log(*number);
    }
    numbers
}

#[inline(always)]
pub fn pows<const COUNT: usize>(mut numbers: [f32; COUNT], powers: [f32; COUNT]) -> [f32; COUNT] {
    for (number, power) in numbers.iter_mut().zip(&powers) {
        *number = exp2(LOG2_E * power * log(*number));
    }
    numbers
}

#[test]
fn each_is_true_to_a_few_parts_in_a_million() {
    let mut random = crate::random::Random::keyed(2);
    for _ in 0..20_000 {
        let (x, y) = (random.log_between(1e-4, 1e4), 2.0 * random.signed());
        let ours = [exps_2([4.0 * y]), logs_e([x]), pows([x], [y])];
        for ([ours], exact) in ours.into_iter().zip([(4.0 * y).exp2(), x.ln(), x.powf(y)]) {
            assert!((ours / exact - 1.0).abs() < 4e-6, "{ours} for {exact}, of {x} and {y}");
        }
    }
    assert_eq!((exps_2([0.0]), pows([7.0], [0.0])), ([1.0], [1.0]));
    assert_eq!([powf(0.0, 0.5), powf(0.0, 0.0), powf(1e-30, 3.0)], [0.0, 1.0, 0.0]);
}
