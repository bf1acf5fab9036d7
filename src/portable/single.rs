//! Single-precision functions, each a table and a short polynomial in double precision.
//!
//! The tables' places and the coefficients are those of Arm's Optimized Routines, which glibc uses. So
//! these round as Linux does, and takes that were made there are kept. `libm` has the rare arguments.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, LN_2, LOG2_E};

/// 2 to the power of each 32nd.
#[allow(clippy::approx_constant, reason = "the root of 2 is among them")]
const OCTAVE: [f64; 32] = [
    1.0,
    1.0218971486541166,
    1.0442737824274138,
    1.0671404006768237,
    1.0905077326652577,
    1.1143867425958924,
    1.1387886347566916,
    1.1637248587775775,
    1.189207115002721,
    1.215247359980469,
    1.241857812073484,
    1.2690509571917332,
    1.2968395546510096,
    1.3252366431597413,
    1.3542555469368927,
    1.383909881963832,
    1.4142135623730951,
    1.4451808069770467,
    1.4768261459394993,
    1.5091644275934228,
    1.5422108254079407,
    1.5759808451078865,
    1.6104903319492543,
    1.645755478153965,
    1.681792830507429,
    1.718619298122478,
    1.7562521603732995,
    1.7947090750031072,
    1.8340080864093424,
    1.8741676341103,
    1.9152065613971474,
    1.9571441241754002,
];

/// Sixteen stretches of an octave, each with the reciprocal of a number near its middle, and that
/// number's logarithm to base 2.
const STRETCHES: [[f64; 2]; 16] = [
    [1.398907162146528, -0.48430022186289673],
    [1.3403141896637998, -0.42257122959194704],
    [1.286432210124115, -0.3633754347673556],
    [1.2367150214269895, -0.30651309567405577],
    [1.1906977166711752, -0.25180720160537634],
    [1.1479821020556429, -0.19910014943794563],
    [1.1082251448272158, -0.14825100623281615],
    [1.0711297413057381, -0.09913323807318392],
    [1.036437278977283, -0.051632812977629436],
    [1.0, 0.0],
    [0.9492859795739057, 0.07508531937943004],
    [0.8951049428609004, 0.15987125980713107],
    [0.8476821620351103, 0.2384046664317681],
    [0.8050314851692001, 0.31288288605863257],
    [0.7664671008843108, 0.38370422656453185],
    [0.731428603316328, 0.451211048935815],
];

/// The bits of the number, about 0.7, at which the first stretch begins.
const FIRST_STRETCH: u32 = 0x3f33_0000;

/// Powers of 2 within this are normal numbers.
const MOST_OCTAVES: f64 = 126.0;

/// Adding this rounds a number to a whole one, which then lies in the sum's lowest bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// From the constant term upwards.
#[inline(always)]
fn polynomial<const TERMS: usize>(x: f64, terms: [f64; TERMS]) -> f64 {
    let (mut sum, mut index) = (terms[TERMS - 1], TERMS - 1);
    while index > 0 {
        index -= 1;
        sum = sum * x + terms[index];
    }
    sum
}

/// Parts so many `octaves` into the nearest 32nd, for [`of_step`], and 2 to the power of what is left.
#[inline(always)]
fn stepped(octaves: f64) -> (u64, f64) {
    const TERMS: [f64; 4] = [1.0, 0.6931471806916203, 0.2402284522445722, 0.05550361559341535];
    let steps = OCTAVE.len() as f64;
    let rounded = octaves * steps + ROUNDER;
    (rounded.to_bits(), polynomial(octaves - (rounded - ROUNDER) / steps, TERMS))
}

#[inline(always)]
fn of_step(step: u64) -> f64 {
    let whole = (step / OCTAVE.len() as u64) << (f64::MANTISSA_DIGITS - 1);
    f64::from_bits(OCTAVE[step as usize % OCTAVE.len()].to_bits().wrapping_add(whole))
}

#[inline(always)]
fn two_to_the(octaves: f64) -> Option<f32> {
    let (step, rest) = stepped(octaves);
    (octaves.abs() < MOST_OCTAVES).then_some((of_step(step) * rest) as f32)
}

/// Parts a normal, positive `x` into 2ᵃ·(1 + r) with a small r, and gives a and r.
#[inline(always)]
fn parts(x: f32) -> (f64, f64) {
    const FRACTION: u32 = f32::MANTISSA_DIGITS - 1;
    let above = x.to_bits().wrapping_sub(FIRST_STRETCH);
    let octave = above as i32 >> FRACTION;
    let stretch = (above >> (FRACTION - STRETCHES.len().ilog2())) as usize % STRETCHES.len();
    let within = f32::from_bits(x.to_bits().wrapping_sub((octave << FRACTION) as u32));
    let [reciprocal, logarithm] = STRETCHES[stretch];
    (f64::from(octave) + logarithm, f64::from(within) * reciprocal - 1.0)
}

#[inline(always)]
fn parted(x: f32) -> Option<(f64, f64)> {
    (f32::MIN_POSITIVE..=f32::MAX).contains(&x).then_some(parts(x))
}

#[inline(always)]
fn nepers((a, r): (f64, f64)) -> f32 {
    const TERMS: [f64; 4] = [1.0, -0.4999997485802103, 0.333456765744066, -0.25089342214237154];
    (a * LN_2 + r * polynomial(r, TERMS)) as f32
}

/// Fine enough to be multiplied by a power.
#[inline(always)]
fn octaves((a, r): (f64, f64)) -> f64 {
    const TERMS: [f64; 5] = [
        1.4426950408774342,
        -0.7213474675006291,
        0.480898481472577,
        -0.36092606229713164,
        0.288457581109214,
    ];
    a + r * polynomial(r, TERMS)
}

#[inline]
pub fn exp_2(x: f32) -> f32 {
    two_to_the(x.into()).unwrap_or_else(|| libm::exp2f(x))
}

/// [`exp_2`] of each, several at a time. The results must be normal.
#[inline(always)]
pub fn exps_2<const COUNT: usize>(mut numbers: [f32; COUNT]) -> [f32; COUNT] {
    for number in &mut numbers {
        let (step, rest) = stepped((*number).into());
        *number = (of_step(step) * rest) as f32;
    }
    numbers
}

pub fn exp_e(x: f32) -> f32 {
    two_to_the(f64::from(x) * LOG2_E).unwrap_or_else(|| libm::expf(x))
}

pub fn log_e(x: f32) -> f32 {
    parted(x).map_or_else(|| libm::logf(x), nepers)
}

/// [`log_e`] of each, several at a time. They must be normal and positive.
#[inline(always)]
pub fn logs_e<const COUNT: usize>(mut numbers: [f32; COUNT]) -> [f32; COUNT] {
    for number in &mut numbers {
        *number = nepers(parts(*number));
    }
    numbers
}

pub fn log_2(x: f32) -> f32 {
    const TERMS: [f64; 4] =
        [1.4426950186867042, -0.7213476299867769, 0.4811247078767291, -0.36051725506874704];
    parted(x).map_or_else(|| libm::log2f(x), |(a, r)| (a + r * polynomial(r, TERMS)) as f32)
}

#[inline]
pub fn pow(x: f32, power: f32) -> f32 {
    // A cause that is off raises much to the power of 0, and levels are set for 1 m/s.
    if power == 0.0 || x == 1.0 { 1.0 } else { raised(x, power) }
}

fn raised(x: f32, power: f32) -> f32 {
    parted(x)
        .and_then(|parts| two_to_the(f64::from(power) * octaves(parts)))
        .unwrap_or_else(|| libm::powf(x, power))
}

/// [`pow`] of each, several at a time. They and their results must be normal and positive.
#[inline(always)]
pub fn pows<const COUNT: usize>(mut numbers: [f32; COUNT], powers: [f32; COUNT]) -> [f32; COUNT] {
    for (number, &power) in numbers.iter_mut().zip(&powers) {
        let (step, rest) = stepped(f64::from(power) * octaves(parts(*number)));
        *number = (of_step(step) * rest) as f32;
    }
    numbers
}

/// The sine of `x` and this many `quarters` of a turn, which are 0 or 1.
pub fn sine(x: f32, quarters: u64) -> f32 {
    const ODD: [f64; 4] =
        [1.0, -0.16666654943701084, 0.008332178146138854, -0.00019517298981385725];
    const EVEN: [f64; 5] = [
        1.0,
        -0.49999999725108224,
        0.041666623324344516,
        -0.001388676379437604,
        2.4390450703564542e-05,
    ];
    /// Beyond this many radians, the rounding of π would show.
    const FURTHEST: f32 = 120.0;
    if x.abs() >= FURTHEST {
        return if quarters == 0 { libm::sinf(x) } else { libm::cosf(x) };
    }
    let rounded = f64::from(x) * FRAC_2_PI + ROUNDER;
    let rest = f64::from(x) - (rounded - ROUNDER) * FRAC_PI_2;
    let quarters = rounded.to_bits().wrapping_add(quarters);
    let size = match quarters % 2 {
        0 => rest * polynomial(rest * rest, ODD),
        _ => polynomial(rest * rest, EVEN),
    };
    (if quarters % 4 < 2 { size } else { -size }) as f32
}
