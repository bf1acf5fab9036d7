//! All randomness. Each use has a stream of its own, so that drawing more numbers for one thing
//! (another piece, another drop) never reshuffles another.

use crate::powers::{log, powf};
use rand::Rng;
use rand_pcg::Pcg32;

macro_rules! streams {
    ($($name:ident $(($index:ident))? = $family:literal, $member:expr;)*) => {
        /// What a stream of random numbers is for.
        #[derive(Debug, Clone, Copy)]
        pub enum Stream {
            $($name $((streams!(type of $index)))?,)*
        }

        impl Stream {
            #[inline]
            fn key(self) -> u64 {
                match self {
                    $(Self::$name $(($index))? => {
                        $(let $index = $index as u64;)?
                        mix($family, $member)
                    })*
                }
            }
        }
    };
    (type of $index:ident) => { usize };
}

// A sound's Seed stands for these numbers, so they stay. An event may number `Own` streams as it likes.
streams! {
    Own(index) = 9, index;

    // The wander of each bank's dense response.
    Body = 0, 0;
    DrivenBody = 0, 1;
    Striker = 1, 0;
    Shards = 5, u64::MAX;
    Bench = 13, 10;

    // Where and how hard things meet, and when.
    Hits = 2, 0;
    Landings = 2, 1;
    Rhythm = 3, 0;

    // What lies under a striker, a ball or a tip.
    StruckSurface = 4, 1;
    RiddenSurface = 4, 0;
    Seams = 4, 2;
    Grit = 4, 3;
    Ridges = 4, 4;
    Particles = 6, 1;
    Path = 4, 5;
    Flaws = 4, 6;
    Hops = 4, 8;
    Hollows = 4, 7;
    Points(index) = 16, index;

    // One piece of a break or spill, and one drop of water.
    Piece(index) = 5, 2 * index;
    PieceFall(index) = 5, 2 * index + 1;
    Drop(index) = 7, index;
    ListedDrop(index) = 17, index;
    Crack = 6, 0;

    // How a machine is built, and how each cycle goes.
    Mechanism = 8, 1;
    Cycle = 8, 0;
    Strokes = 8, 2;
    LoosePart(index) = 18, index;

    // The unsteadiness of a hand or a stream.
    Speed = 10, 0;
    Pressure = 10, 1;
    Turbulence = 10, 2;
    Waver(index) = 12, index;

    Grains = 11, 0;
    Catches = 11, 1;

    // Small things that ring: how they are tuned, and which are struck.
    Crowd = 13, 0;
    Taps = 13, 1;
    Rattle = 13, 2;
    Cascade = 13, 3;
    Splinters = 13, 4;
    Sorting = 13, 11;
    Waves = 13, 5;
    Buckling = 13, 6;
    Gait = 13, 7;
    Ground = 13, 8;
    Fines = 13, 9;
    Slips = 13, 12;
    Scuffs = 13, 13;

    // What wanders, on each of its time scales, and each of a machine's shafts.
    Drift(index) = 14, index;
    Shaft(index) = 15, index;
}

/// What all the streams of one note grow from.
#[derive(Debug, Clone, Copy, Default)]
pub struct NoteSeed {
    /// Both are scrambled.
    seed: u64,
    occasion: u64,
    variation: f32,
}

impl NoteSeed {
    /// `occasion` tells this note from others with the same `seed`, as far as `variation` lets it.
    pub fn new(seed: u32, occasion: u64, variation: f32) -> Self {
        let seed = u64::from(seed);
        Self { seed: scramble(seed), occasion: scramble(mix(seed, occasion)), variation }
    }

    #[inline]
    pub fn random(&self, stream: Stream) -> Random {
        let key = stream.key();
        Random {
            fixed: seeded(scramble(self.seed ^ key)),
            varying: seeded(scramble(self.occasion ^ key)),
            variation: self.variation,
        }
    }
}

/// A stream of numbers that is the same for every note at Variation 0, and unrelated at 1.
#[derive(Debug, Clone)]
pub struct Random {
    fixed: Pcg32,
    varying: Pcg32,
    variation: f32,
}

impl Random {
    /// A stream that depends on nothing but `key`, for the fixed irregularities of a body.
    pub fn keyed(key: u64) -> Self {
        NoteSeed { seed: scramble(key), occasion: scramble(0), variation: 0.0 }.random(Stream::Body)
    }

    /// Uniform from 0 to 1.
    pub fn unit(&mut self) -> f32 {
        reflected(unit(&mut self.fixed) + self.deviation())
    }

    /// So many of [`unit`](Self::unit), sooner than one by one.
    #[inline(always)]
    pub fn units<const COUNT: usize>(&mut self) -> [f32; COUNT] {
        let (fixed, varying) =
            (several::<COUNT>(&mut self.fixed), several::<COUNT>(&mut self.varying));
        let mut units = [0.0; COUNT];
        for ((unit, &fixed), &varying) in units.iter_mut().zip(&fixed).zip(&varying) {
            *unit = reflected(to_unit(fixed) + self.variation * (2.0 * to_unit(varying) - 1.0));
        }
        units
    }

    /// Passes over so many draws.
    pub fn skip(&mut self, draws: usize) {
        self.fixed.advance(draws as u64);
        self.varying.advance(draws as u64);
    }

    /// Uniform from −1 to 1.
    pub fn signed(&mut self) -> f32 {
        2.0 * self.unit() - 1.0
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.unit()
    }

    /// Uniform over a range that has a name.
    pub fn within(&mut self, [low, high]: [f32; 2]) -> f32 {
        self.between(low, high)
    }

    /// Uniform in octaves over a range that has a name.
    pub fn log_within(&mut self, [low, high]: [f32; 2]) -> f32 {
        self.log_between(low, high)
    }

    /// Uniform in octaves from `low` to `high`.
    pub fn log_between(&mut self, low: f32, high: f32) -> f32 {
        low * powf(high / low, self.unit())
    }

    /// Exponential with mean 1: the wait for an event that has no memory.
    pub fn exponential(&mut self) -> f32 {
        -log(self.unit().max(1e-4))
    }

    /// From a power law whose density falls with this `exponent`, above 1, between two bounds.
    pub fn power_law(&mut self, exponent: f32, [low, high]: [f32; 2]) -> f32 {
        let tail = 1.0 - exponent;
        powf(self.between(powf(high, tail), powf(low, tail)), 1.0 / tail)
    }

    /// Thirty-two tosses of a coin, which are the same for every note only at Variation 0.
    pub fn tosses(&mut self) -> u32 {
        if self.variation > 0.0 { self.varying.next_u32() } else { self.fixed.next_u32() }
    }

    /// Uniform within ±Variation: how this note departs from the sound as set.
    pub fn deviation(&mut self) -> f32 {
        self.variation * (2.0 * unit(&mut self.varying) - 1.0)
    }
}

/// So many draws, by copies of the `generator` that leap over each other, so that none waits on the last.
#[inline(always)]
fn several<const COUNT: usize>(generator: &mut Pcg32) -> [u32; COUNT] {
    const ABREAST: usize = 16;
    const { assert!(COUNT.is_multiple_of(ABREAST)) };
    let mut copies: [Pcg32; ABREAST] = std::array::from_fn(|_| {
        let copy = generator.clone();
        generator.advance(1);
        copy
    });
    let mut draws = [0; COUNT];
    for draws in draws.as_chunks_mut::<ABREAST>().0 {
        for (draw, copy) in draws.iter_mut().zip(&mut copies) {
            *draw = copy.clone().next_u32();
            copy.advance(ABREAST as u64);
        }
    }
    *generator = copies[0].clone();
    draws
}

fn unit(generator: &mut Pcg32) -> f32 {
    to_unit(generator.next_u32())
}

#[inline]
fn to_unit(bits: u32) -> f32 {
    (bits >> 8) as f32 / (1 << 24) as f32
}

/// Reflecting at 0 and 1 keeps the sum of a unit and a deviation uniform.
#[inline]
fn reflected(sum: f32) -> f32 {
    sum.abs().min(2.0 - sum.abs())
}

/// Folds two numbers into one well-scrambled key.
#[inline]
pub fn mix(a: u64, b: u64) -> u64 {
    scramble(scramble(a) ^ b)
}

#[inline]
fn scramble(number: u64) -> u64 {
    seeded(number).next_u64()
}

/// The generator that `seed_from_u64` gives. That passes through bytes, and takes three times as long.
#[inline]
fn seeded(seed: u64) -> Pcg32 {
    const INCREMENT: u64 = 11_634_580_027_462_260_723;
    let mut stretch = Pcg32::new(seed.wrapping_sub(INCREMENT), INCREMENT >> 1);
    Pcg32::new(stretch.next_u64(), stretch.next_u64() >> 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn draws(seed: u32, occasion: u64, variation: f32) -> Vec<f32> {
        let mut random = NoteSeed::new(seed, occasion, variation).random(Stream::Rhythm);
        (0..4000).map(|_| random.unit()).collect()
    }

    #[test]
    fn a_seed_gives_what_the_librarys_own_seeding_gives() {
        use rand::SeedableRng;
        assert!(
            [0, 1, u64::MAX].into_iter().all(|seed| seeded(seed) == Pcg32::seed_from_u64(seed))
        );
    }

    #[test]
    fn without_variation_only_the_seed_properties() {
        assert_eq!(draws(1, 5, 0.0), draws(1, 6, 0.0));
        assert_ne!(draws(1, 5, 0.0), draws(2, 5, 0.0));
        assert_ne!(draws(1, 5, 0.1), draws(1, 6, 0.1));
    }

    #[test]
    fn many_draws_at_once_are_those_made_one_by_one() {
        let mut random = NoteSeed::new(1, 5, 0.4).random(Stream::Rhythm);
        assert_eq!([random.units::<48>(), random.units()].concat(), draws(1, 5, 0.4)[..96]);
    }

    #[test]
    fn draws_stay_uniform_at_any_variation() {
        for variation in [0.0, 0.4, 1.0] {
            let draws = draws(3, 9, variation);
            for quarter in 0..4 {
                let count = draws.iter().filter(|&&x| (x * 4.0) as usize == quarter).count();
                assert!((900..1100).contains(&count), "{count} at variation {variation}");
            }
        }
    }
}
