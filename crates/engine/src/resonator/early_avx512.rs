//! AVX-512 as the Xeons of 2017 to 2020 have it, such as those of the iMac Pro and the Mac Pro.
//!
//! `fearless_simd` gives these only AVX2, because they lack later instructions for bytes and integers. The
//! partials need none of those.

use super::vector::{LANES, Lanes, Processor, Vector, whole};
use fearless_simd::{Avx2, Level};
use std::{
    arch::x86_64::*,
    ops::{Add, Div, Mul, Neg, Sub},
};

#[derive(Clone, Copy)]
pub struct EarlyAvx512(Avx2);

impl EarlyAvx512 {
    pub fn detect() -> Option<Self> {
        let has_it = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl");
        Level::new().as_avx2().filter(|_| has_it).map(Self)
    }

    /// Does `work` that is compiled for these instructions.
    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl")]
        #[target_feature(
            enable = "avx2,bmi1,bmi2,cmpxchg16b,f16c,fma,fxsr,lzcnt,movbe,popcnt,xsave"
        )]
        fn compiled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `detect` has found the first set, and the second is what an `Avx2` proves.
        unsafe { compiled(work) }
    }
}

/// None can be made without the proof that it holds.
#[derive(Clone, Copy)]
pub struct Sixteen(__m512, EarlyAvx512);

/// The vector that an instruction gives.
macro_rules! sixteen {
    ($proof:expr, $instruction:expr) => {
        // SAFETY: there is a proof that the processor has the instruction, which touches no memory.
        Sixteen(unsafe { $instruction }, $proof)
    };
}

impl Processor for EarlyAvx512 {
    type Register = Sixteen;
    type Whole = Sixteen;
    type Simd = Avx2;

    #[inline(always)]
    fn simd(self) -> Avx2 {
        self.0
    }

    #[inline(always)]
    fn add_halves(Sixteen(one, proof): Sixteen, Sixteen(other, _): Sixteen) -> Sixteen {
        sixteen!(proof, _mm512_shuffle_f32x4::<0b01_00_01_00>(one, other))
            + sixteen!(proof, _mm512_shuffle_f32x4::<0b11_10_11_10>(one, other))
    }

    #[inline(always)]
    fn add_quarters(Sixteen(one, proof): Sixteen, Sixteen(other, _): Sixteen) -> Sixteen {
        sixteen!(proof, _mm512_shuffle_f32x4::<0b10_00_10_00>(one, other))
            + sixteen!(proof, _mm512_shuffle_f32x4::<0b11_01_11_01>(one, other))
    }

    #[inline(always)]
    fn add_pairs(Sixteen(one, proof): Sixteen, Sixteen(other, _): Sixteen) -> Sixteen {
        sixteen!(proof, {
            let even = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
            let odd = _mm512_add_epi32(even, _mm512_set1_epi32(1));
            _mm512_add_ps(
                _mm512_permutex2var_ps(one, even, other),
                _mm512_permutex2var_ps(one, odd, other),
            )
        })
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $instruction:ident) => {
        impl $name for Sixteen {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                sixteen!(self.1, $instruction(self.0, other.0))
            }
        }
    };
}

operator!(Add, add, _mm512_add_ps);
operator!(Sub, sub, _mm512_sub_ps);
operator!(Mul, mul, _mm512_mul_ps);
operator!(Div, div, _mm512_div_ps);

impl Neg for Sixteen {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        sixteen!(self.1, _mm512_xor_ps(self.0, _mm512_set1_ps(-0.0)))
    }
}

impl Vector<EarlyAvx512> for Sixteen {
    const LEN: usize = LANES;

    #[inline(always)]
    fn splat(proof: EarlyAvx512, value: f32) -> Self {
        sixteen!(proof, _mm512_set1_ps(value))
    }

    #[inline(always)]
    fn load(proof: EarlyAvx512, lanes: &Lanes, _: usize) -> Self {
        // SAFETY: the processor has the instruction, which reads sixteen lanes however they are aligned.
        Self(unsafe { _mm512_loadu_ps(lanes.as_ptr()) }, proof)
    }

    #[inline(always)]
    fn store(self, lanes: &mut Lanes, _: usize) {
        // SAFETY: the processor has the instruction, which writes sixteen lanes however they are aligned.
        unsafe { _mm512_storeu_ps(lanes.as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn fused(self, factor: Self, term: Self) -> Self {
        sixteen!(self.1, _mm512_fmadd_ps(self.0, factor.0, term.0))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        sixteen!(self.1, _mm512_abs_ps(self.0))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        sixteen!(self.1, _mm512_max_ps(self.0, other.0))
    }

    #[inline(always)]
    fn copysign(self, sign: Self) -> Self {
        let size = self.abs().0;
        sixteen!(self.1, _mm512_or_ps(size, _mm512_and_ps(sign.0, _mm512_set1_ps(-0.0))))
    }

    #[inline(always)]
    fn exceeds(self, other: Self) -> bool {
        // SAFETY: the processor has the instruction, which touches no memory.
        unsafe { _mm512_cmplt_ps_mask(other.0, self.0) != 0 }
    }

    #[inline(always)]
    fn total(self) -> f32 {
        let mut lanes = [0.0; LANES];
        self.store(&mut lanes, 0);
        whole(self.1.simd(), &lanes).total()
    }
}
