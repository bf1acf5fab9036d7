use super::{rolling::RollingFilter, *};
use crate::{
    body::{Loss, Partial, Place},
    random::Random,
    resonator::{BLOCK, Bank, Block, Interactor, Tuning, couple},
};
use fearless_simd::Level;
use std::f64::consts::PI;

/// Throws a mass at a rigid wall, and gives the seconds in contact and the speed of the rebound.
fn throw(contact: impl Contact, mass: f64, speed: f64, step: f64) -> (f64, f64) {
    let mut rider = Rider { contact, mass, velocity: speed, depth: 0.0, force: 0.0 };
    let mut time = 0.0;
    while rider.step(0.0, 0.0, 0.0, 0.0, step) > 0.0 {
        time += step;
    }
    (time, -rider.velocity)
}

#[test]
fn a_contact_lasts_as_long_as_hertz_says() {
    for (mass, stiffness, speed) in [(0.02, 1e7, 1.0), (2.0, 1e9, 0.1), (0.001, 3e10, 5.0)] {
        let hertz = 3.218 * f64::powf(mass * mass / (stiffness * stiffness * speed), 0.2);
        let contact = HuntCrossley { stiffness, dissipation: 0.0 };
        let (time, rebound) = throw(contact, mass, speed, hertz / 500.0);
        assert!((time / hertz - 1.0).abs() < 0.005, "{time} against {hertz}");
        assert!((rebound / speed - 1.0).abs() < 1e-4);
    }
}

#[test]
fn a_linear_contact_lasts_half_a_period_at_any_speed() {
    for speed in [0.01, 10.0] {
        let (time, _) = throw(Linear { stiffness: 1e6, resistance: 0.0 }, 0.01, speed, 1e-6);
        assert!((time / (PI * (0.01f64 / 1e6).sqrt()) - 1.0).abs() < 0.005);
    }
}

#[test]
fn a_lossy_contact_gives_back_its_restitution() {
    for restitution in [0.3, 0.6, 0.9] {
        let (_, rebound) = throw(HuntCrossley::new(1e8, restitution, 2.0), 0.05, 2.0, 1e-6);
        assert!((rebound / 2.0 - f64::from(restitution)).abs() < 0.01, "{rebound}");
    }
}

struct Thrown<C>(Rider<C>);

impl<C: Contact> Interactor for Thrown<C> {
    fn impulse(&mut self, yielding: f64, mobility: f64, step: f64) -> f64 {
        self.0.step(0.0, 0.0, yielding, mobility, step)
    }
}

/// The most energy that two lossless bodies and a mass thrown between them ever hold, against
/// what the mass brought.
fn energy_gained(contact: impl Contact, random: &mut Random) -> f64 {
    let rate = random.log_between(22_050.0, 384_000.0);
    let [mut a, mut b] = [48, 5].map(|count| {
        let mut bank = Bank::new(count, rate, Level::new());
        bank.extend((0..count).map(|_| Partial::new(random.log_between(20.0, 10_000.0), 1.0, 0.0)));
        bank.tune(Tuning { transpose: 1.0, loss: Loss::default(), damping: Loss::default() });
        bank.weigh(random.log_between(1e-4, 100.0), 1.0);
        let weights: Vec<_> = (0..count).map(|_| random.signed()).collect();
        bank.touch(Place { from: &weights, to: &weights, part: 0.0 });
        bank
    });
    let (mass, speed) =
        (random.log_between(0.001, 1000.0).into(), random.log_between(0.01, 10.0).into());
    let mut thrown = Thrown(Rider { contact, mass, velocity: speed, depth: 0.0, force: 0.0 });
    let steps = 1 + (4.0 * random.unit()) as usize;
    let energy_after_a_block = |_| {
        let (mut contact, mut out, none) = ([0.0; BLOCK], Block::SILENT, [0.0; BLOCK]);
        couple([&mut a, &mut b], &mut thrown, steps, 0..BLOCK, [&none; 2], &mut contact, &mut out);
        0.5 * mass * thrown.0.velocity.powi(2) + a.energy() + b.energy()
    };
    (0..40).map(energy_after_a_block).fold(0.0, f64::max) / (0.5 * mass * speed * speed)
}

#[test]
fn no_contact_gains_energy_at_any_stiffness_mass_or_rate() {
    let mut random = Random::keyed(7);
    for case in 0..300 {
        let stiffness = random.log_between(1e5, 1e11).into();
        let loss = f64::from(random.signed().max(0.0));
        for gained in [
            energy_gained(HuntCrossley { stiffness, dissipation: loss }, &mut random),
            energy_gained(Linear { stiffness, resistance: 100.0 * loss }, &mut random),
        ] {
            assert!(gained < 1.001, "case {case} ends with {gained} of its energy");
        }
    }
}

/// Touches nothing, and notes how the surface moves.
#[derive(Default)]
struct Watching {
    given: f64,
    fastest: f64,
}

impl Interactor for Watching {
    fn impulse(&mut self, yielding: f64, _mobility: f64, step: f64) -> f64 {
        self.given += yielding * step;
        self.fastest = self.fastest.max(yielding.abs());
        0.0
    }
}

#[test]
fn a_leap_finds_the_surface_where_steps_would_and_never_moving_faster() {
    let mut random = Random::keyed(3);
    for steps in [1, 2, 7, 24] {
        let [mut body, mut none] = [40, 0].map(|count| Bank::new(count, 48_000.0, Level::new()));
        body.extend((0..40).map(|_| Partial::new(random.log_between(200.0, 15_000.0), 1.0, 0.0)));
        let loss = Loss { factor: 0.002, mounting: 5.0 };
        body.tune(Tuning { transpose: 1.0, loss, damping: Loss::default() });
        body.weigh(0.1, 1.0);
        let weights: Vec<_> = (0..40).map(|_| random.signed()).collect();
        body.touch(Place { from: &weights, to: &weights, part: 0.0 });
        let (mut contact, mut out, still) = ([0.0; BLOCK], Block::SILENT, [0.0; BLOCK]);
        body.ring(0..BLOCK, &std::array::from_fn(|at| f32::from(at == 0)), &mut out);

        let (before, mut seen) = (body.swing(steps), Watching::default());
        let banks = [&mut body, &mut none];
        couple(banks, &mut seen, steps, 0..BLOCK, [&still; 2], &mut contact, &mut out);
        let leapt = f64::from(body.swing(steps).displacement - before.displacement);
        assert!((leapt / seen.given - 1.0).abs() < 1e-3, "{leapt} m against {}", seen.given);
        assert!((0.1..=1.0).contains(&(seen.fastest / f64::from(before.top_speed))));
    }
}

const GRIP: Grip = Grip {
    resting: 0.8,
    sliding: 0.3,
    stribeck: 0.05,
    stiffness: 1e5,
    damping: 10.0,
    viscosity: 0.0,
};

#[test]
fn friction_falls_as_the_speed_rises() {
    for (speed, coefficient) in [(0.005, 0.7545), (0.05, 0.55), (2.0, 0.3122)] {
        let mut friction = Friction::default();
        friction.regrip(GRIP);
        let force = (0..20_000).fold(0.0, |_, _| friction.force(10.0, speed, 0.0, 1e-5));
        assert!((force / (10.0 * coefficient) - 1.0).abs() < 0.01, "{force} N at {speed} m/s");
    }
}

#[test]
fn below_the_break_away_point_friction_does_not_creep() {
    let mut friction = Friction::default();
    friction.regrip(GRIP);
    // To half the steady deflection and back, many times over.
    for step in 0..20_000 {
        friction.force(10.0, if step / 100 % 2 == 0 { 0.02 } else { -0.02 }, 0.0, 1e-5);
    }
    assert!(friction.deflection.abs() < 1e-12);
}

#[test]
fn friction_only_ever_slows_a_sliding_mass() {
    let mut random = Random::keyed(3);
    for _ in 0..200 {
        let mut friction = Friction::default();
        friction.regrip(Grip { stiffness: random.log_between(1e3, 1e9).into(), ..GRIP });
        let [mass, step] =
            [random.log_between(1e-4, 100.0), random.log_between(1e-6, 1e-4)].map(f64::from);
        let mut speed = 0.1;
        for _ in 0..2000 {
            let normal = random.between(0.0, 50.0).into();
            speed -= friction.force(normal, speed, 0.5 * step / mass, step) * step / mass;
            assert!(speed.abs() <= 0.1);
        }
    }
}

#[test]
fn the_rolling_filter_follows_a_round_ball() {
    for (radius, roughness) in [(0.02, 2e-6), (0.005, 5e-7), (0.3, 3e-5)] {
        let unit = f64::sqrt(2.0 * radius * roughness);
        let mut surface = Texture::new(Random::keyed(2));
        surface.grit = 0.02;
        let mut place = 0.0;
        let point = |_| {
            let (height, gap) = surface.next_point();
            place += gap;
            (place, height)
        };
        let points: Vec<_> = (0..600).map(point).collect();
        let (mut filter, mut ahead) = (RollingFilter::new(), points.iter().peekable());
        for centre in (100..2500).map(|step| f64::from(step) * 0.1) {
            while let Some(&(place, height)) = ahead.next_if(|point| point.0 < centre + 9.0) {
                filter.push(place, height);
            }
            let resting_on = |&(place, height): &(f64, f64)| {
                height * roughness + (radius * radius - ((place - centre) * unit).powi(2)).sqrt()
            };
            let brute_force = points.iter().map(resting_on).fold(0.0, f64::max) - radius;
            assert!((filter.height(centre) - brute_force / roughness).abs() < 0.1);
        }
    }
}

#[test]
fn a_track_is_the_same_when_it_is_passed_many_steps_at_a_time() {
    let mut tracks = [(); 2].map(|()| Track::new(Texture::new(Random::keyed(3))));
    let mut random = Random::keyed(4);
    for _ in 0..2000 {
        let (distance, grit) = (random.log_between(1e-3, 1.0).into(), 0.04 * random.unit());
        tracks.iter_mut().for_each(|track| track.texture.grit = grit);
        let mut passed = [0.0; BLOCK];
        tracks[0].pass(distance, 1.0, &mut passed, |_| {});
        assert_eq!(passed, [(); BLOCK].map(|()| tracks[1].advance(distance)));
    }
}

#[test]
fn a_pulse_delivers_its_impulse_at_any_rate() {
    for rate in [22_050.0, 384_000.0] {
        let mut pulses = Pulses::new(1.0 / rate);
        pulses.add(0.0001, 0.5, 0.003);
        let total: f32 = (0..40).flat_map(|_| pulses.block()).sum();
        assert!((total - 0.5).abs() < 1e-5 && pulses.is_empty());
    }
}
