use super::{
    simd::{Widest, levels},
    *,
};
use crate::{
    body::{Loss, Partial, Place},
    random::Random,
};
use fearless_simd::Level;
use num_complex::Complex64;
use std::f64::consts::{SQRT_2, TAU};

const RATE: f32 = 48_000.0;
const MASS: f32 = 0.25;
const LAW: Loss = Loss { factor: 0.001, mounting: 3.0 };
const AS_LISTED: Tuning =
    Tuning { transpose: 1.0, loss: LAW, damping: Loss { factor: 0.0, mounting: 0.0 } };
const NO_FORCE: Impulses = [0.0; BLOCK];

/// Partials up to 17 kHz, each with its weight at the contact.
fn scattered(count: usize) -> Vec<(Partial, f32)> {
    let mut random = Random::keyed(count as u64);
    let partial = |_| {
        let partial =
            Partial::new(random.log_between(40.0, 17_000.0), random.signed(), random.signed());
        // Banks of an odd number have phases.
        let phase = (count % 2 == 1).then(|| 180.0 * random.signed());
        (Partial { phase, ..partial }, random.signed())
    };
    (0..count).map(partial).collect()
}

/// A level, and the instructions for the partials' loops.
type Instructions = (Level, Widest);

fn best() -> Instructions {
    (Level::new(), Level::new().into())
}

fn every_simd_path() -> Vec<(&'static str, Instructions)> {
    let paths = levels().map(|(name, level)| (name, (level, Widest::Level(level))));
    #[cfg(target_arch = "x86_64")]
    let paths = paths.chain(
        early_avx512::EarlyAvx512::detect()
            .map(|early| ("early avx512", (Level::new(), Widest::EarlyAvx512(early)))),
    );
    paths.collect()
}

fn bank(partials: &[(Partial, f32)], (level, widest): Instructions) -> Bank {
    let mut bank = Bank::new(partials.len(), RATE, level);
    bank.widest = widest;
    bank.extend(partials.iter().map(|partial| partial.0));
    bank.tune(AS_LISTED);
    bank.weigh(MASS, 1.0);
    let weights: Vec<_> = partials.iter().map(|partial| partial.1).collect();
    bank.touch(Place { from: &weights, to: &weights, part: 0.0 });
    bank
}

/// The reference: z ← p·(z + g·force), a partial at a time in double precision.
struct Plain(Vec<(Partial, f64, Complex64)>);

impl Plain {
    fn new(partials: &[(Partial, f32)]) -> Self {
        let still = |&(partial, weight): &(Partial, f32)| {
            (partial, f64::from(weight / MASS.sqrt()), Complex64::ZERO)
        };
        Self(partials.iter().map(still).collect())
    }

    fn step(&mut self, impulse: f64, seconds: f64) -> [f64; 2] {
        let mut ears = [0.0; 2];
        for (partial, gain, z) in &mut self.0 {
            let s = Complex64::new(-f64::from(LAW.decay(partial.hz)), TAU * f64::from(partial.hz));
            *z = (s * seconds).exp() * (*z + *gain * impulse);
            let heard = (*z * Complex64::cis(partial.phase.unwrap_or(0.0).to_radians().into())).re;
            ears[0] += heard * f64::from(partial.mid + partial.side);
            ears[1] += heard * f64::from(partial.mid - partial.side);
        }
        ears
    }

    fn velocity(&self) -> f64 {
        self.0.iter().map(|(_, gain, z)| gain * z.re).sum()
    }

    fn mobility(&self) -> f64 {
        self.0.iter().map(|(_, gain, _)| gain * gain).sum()
    }
}

/// The power of the difference between two blocks, and of the second.
fn compare(block: &Block, mut plain: impl FnMut(usize) -> [f64; 2]) -> [f64; 2] {
    (0..BLOCK).fold([0.0; 2], |[error, power], sample| {
        let [left, right] = plain(sample);
        let miss = (f64::from(block.left[sample]) - left).powi(2)
            + (f64::from(block.right[sample]) - right).powi(2);
        [error + miss, power + left * left + right * right]
    })
}

#[test]
fn every_simd_path_rings_like_the_plain_one() {
    for (name, level) in every_simd_path() {
        for count in [1, 16, 37, 100, 1024] {
            let partials = scattered(count);
            let (mut bank, mut plain) = (bank(&partials, level), Plain::new(&partials));
            let mut random = Random::keyed(1);
            for index in 0..20 {
                let force = if index < 5 { NO_FORCE.map(|_| random.signed()) } else { NO_FORCE };
                let mut block = Block::SILENT;
                bank.ring(0..23, &force, &mut block);
                bank.ring(23..BLOCK, &force, &mut block);
                bank.settle();
                let [error, power] = compare(&block, |sample| {
                    plain.step(force[sample].into(), 1.0 / f64::from(RATE))
                });
                assert!(error < 1e-6 * power, "{name}, {count} partials: {}", error / power);
            }
        }
    }
}

#[test]
fn every_path_that_fuses_rings_a_body_to_the_same_bits() {
    let play = |level: Instructions, count: usize| {
        let (mut bank, mut random) = (bank(&scattered(count), level), Random::keyed(1));
        [1.0, 0.0, 0.0, 1.0, 0.0].map(|strength| {
            let mut block = Block::SILENT;
            bank.ring(0..BLOCK, &NO_FORCE.map(|_| strength * random.signed()), &mut block);
            [block.left, block.right]
        })
    };
    for (name, level) in every_simd_path().into_iter().filter(|path| !path.0.starts_with("sse")) {
        for count in [1, 37, 100, 256] {
            assert!(play(level, count) == play(best(), count), "{name}, {count} partials");
        }
    }
}

/// A dashpot that is pushed at a steady speed.
struct Dashpot;

impl Interactor for Dashpot {
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64 {
        const RESISTANCE: f64 = 40.0;
        RESISTANCE * step * (1.0 - yielding) / (1.0 + 0.5 * RESISTANCE * step * mobility)
    }
}

#[test]
fn every_simd_path_feeds_force_back_like_the_plain_one() {
    for (name, level) in every_simd_path() {
        for steps in [1, 3] {
            let tables = [scattered(70), scattered(9)];
            let [mut a, mut b] = tables.each_ref().map(|partials| bank(partials, level));
            let mut plain = Plain::new(&tables.concat());
            let step = 1.0 / f64::from(RATE) / steps as f64;
            for _ in 0..10 {
                let (mut block, mut contact) = (Block::SILENT, NO_FORCE);
                let (banks, pushes) = ([&mut a, &mut b], [&NO_FORCE; 2]);
                couple(banks, &mut Dashpot, steps, 0..BLOCK, pushes, &mut contact, &mut block);
                let [error, power] = compare(&block, |_| {
                    (0..steps).fold([0.0; 2], |_, _| {
                        plain.step(Dashpot.impulse(plain.velocity(), plain.mobility(), step), step)
                    })
                });
                assert!(error < 1e-6 * power, "{name}, {steps} steps: {}", error / power);
            }
        }
    }
}

/// It pulls steadily, but for a dashpot's push at every 37th step, and foresees none of those.
struct Hopper {
    steps: usize,
    /// How many steps it claims to foresee, and how many it has taken so.
    sight: usize,
    flown: usize,
    /// The sum of all that it has felt.
    felt: f64,
}

impl Hopper {
    const PULL: f32 = -1e-5;

    fn is_in_the_air(&self) -> bool {
        !self.steps.is_multiple_of(37)
    }
}

impl Interactor for Hopper {
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64 {
        let impulse = if self.is_in_the_air() {
            Self::PULL.into()
        } else {
            Dashpot.impulse(yielding, mobility, step)
        };
        (self.steps, self.felt) = (self.steps + 1, self.felt + yielding);
        impulse
    }

    fn foresee(&mut self, _: usize, _: f64, impulses: &mut [f32]) -> usize {
        impulses.fill(Self::PULL);
        self.sight.min(impulses.len())
    }

    fn fly(&mut self, _: usize, yielding: &[f32], mobility: f64, step: f64) -> usize {
        let first = self.steps;
        for &yielding in yielding {
            if self.is_in_the_air() {
                self.impulse(yielding.into(), mobility, step);
            }
        }
        self.flown += self.steps - first;
        self.steps - first
    }
}

#[test]
fn a_flight_gives_the_bits_of_single_steps_however_wrongly_it_is_foreseen() {
    for counts in [[70, 9], [128, 0], [0, 33], [0, 0], [1024, 64]] {
        let play = |level: Instructions, sight: usize| {
            let [mut a, mut b] = counts.map(|count| bank(&scattered(count), level));
            let (mut hopper, mut random) =
                (Hopper { steps: 0, sight, flown: 0, felt: 0.0 }, Random::keyed(1));
            let mut samples = Vec::new();
            for first in [0, 0, 21, 0, 62, 0] {
                let pushes = [(); 2].map(|()| NO_FORCE.map(|_| 1e-5 * random.signed()));
                let (mut block, mut contact) = (Block::SILENT, NO_FORCE);
                couple(
                    [&mut a, &mut b],
                    &mut hopper,
                    1,
                    first..BLOCK,
                    pushes.each_ref(),
                    &mut contact,
                    &mut block,
                );
                samples.extend([block.left, block.right, contact]);
            }
            ((samples, hopper.felt), hopper.flown)
        };
        for (name, level) in every_simd_path() {
            let (single, _) = play(if name.starts_with("sse") { level } else { best() }, 0);
            for sight in [5, 20, BLOCK] {
                let (take, flown) = play(level, sight);
                assert!(take == single, "{name}, {counts:?} partials, {sight} ahead");
                let can_fly = !name.starts_with("sse") && counts != [0, 0];
                assert_eq!(flown > 200, can_fly, "{name} flew {flown} steps");
            }
        }
    }
}

#[test]
fn a_click_is_its_filter_taken_a_sample_at_a_time() {
    for (hz, rate) in [(80.0, 192_000.0), (2000.0, RATE), (6000.0, 8000.0)] {
        let (mut click, mut random) = (Click::default(), Random::keyed(1));
        click.tune(hz, 1.0, 1.0 / rate);
        let turnover = (0.5 * TAU * f64::from(hz / rate).min(0.45)).tan();
        let (mut band, mut low, mut error, mut power) = (0.0, 0.0, 0.0, 0.0);
        for _ in 0..50 {
            let impulses = NO_FORCE.map(|_| random.signed());
            for (sample, impulse) in click.sound(&impulses).into_iter().zip(impulses) {
                let force = SQRT_2 * f64::from(impulse * rate);
                let high = (force - (SQRT_2 + turnover) * band - low)
                    / (1.0 + turnover * (SQRT_2 + turnover));
                let sound = turnover * high + band;
                (band, low) = (sound + turnover * high, low + 2.0 * turnover * sound);
                (error, power) =
                    (error + (f64::from(sample) - sound).powi(2), power + sound * sound);
            }
        }
        assert!(error < 1e-9 * power, "{hz} Hz at {rate}: {}", error / power);
    }
}

fn struck(partials: &[(Partial, f32)]) -> Bank {
    let (mut bank, mut force) = (bank(partials, best()), NO_FORCE);
    force[0] = 0.01;
    bank.ring(0..BLOCK, &force, &mut { Block::SILENT });
    bank
}

#[test]
fn partials_above_nyquist_or_long_silent_cost_nothing() {
    let partials: Vec<_> =
        (1..=96).map(|n| (Partial::new(500.0 * n as f32, 1.0, 0.0), 1.0)).collect();
    let mut bank = struck(&partials);
    assert_eq!(bank.computed(), 47);
    let mut counts = Vec::new();
    for _ in 0..3000 {
        bank.ring(0..BLOCK, &NO_FORCE, &mut { Block::SILENT });
        bank.settle();
        counts.push(bank.computed());
    }
    counts.dedup();
    assert_eq!(counts, [47, 32, 16, 0]);
}

#[test]
fn a_partial_that_has_died_is_cleared_while_its_neighbour_rings_on() {
    let partials = [40.0, 17_000.0].map(|hz| (Partial::new(hz, 1.0, 0.0), 1.0));
    for (name, level) in every_simd_path() {
        let (mut bank, mut force) = (bank(&partials, level), NO_FORCE);
        force[0] = 1.0;
        for _ in 0..600 {
            bank.ring(0..BLOCK, &std::mem::replace(&mut force, NO_FORCE), &mut { Block::SILENT });
            bank.settle();
        }
        let group = &bank.groups[0];
        assert!(group.awake && group.re[0] != 0.0, "{name}");
        assert_eq!([group.re[1], group.im[1]], [0.0; 2], "{name}");
    }
}

#[test]
fn the_point_of_contact_is_kept_while_partials_are_tuned_out_of_hearing() {
    let partials = scattered(40);
    let [mut moved, mut still] = [(); 2].map(|()| bank(&partials, best()));
    moved.tune(Tuning { transpose: 8.0, ..AS_LISTED });
    moved.tune(AS_LISTED);
    let [moved, still] = [&mut moved, &mut still].map(|bank| {
        let mut block = Block::SILENT;
        bank.ring(0..BLOCK, &[0.01; BLOCK], &mut block);
        block.left
    });
    assert!(moved == still && still != [0.0; BLOCK]);
}

#[test]
fn retuning_keeps_the_energy_of_what_rings() {
    let mut bank = struck(&scattered(40));
    let before = bank.energy();
    bank.tune(Tuning { transpose: 0.01, loss: LAW.times(1e-4), ..AS_LISTED });
    bank.ring(0..BLOCK, &NO_FORCE, &mut { Block::SILENT });
    assert!((bank.energy() / before - 1.0).abs() < 1e-3);
}

#[test]
fn scattering_moves_energy_between_partials_and_makes_none() {
    let (mut bank, mut random) = (bank(&scattered(400), best()), Random::keyed(0));
    let mut out = Block::SILENT;
    bank.tap(0..1, 0, |_| 1.0, &mut out);
    let before = bank.energy();
    (0..50).for_each(|_| bank.scatter(0.05, 3000.0, &mut random));
    assert!((bank.energy() / before - 1.0).abs() < 0.15);
    assert!(bank.amplitudes().filter(|&amplitude| amplitude > 1e-4).count() > 300);
}
