//! Chance, and fitting to picture.

use crate::support::*;
use knockabout::{Control, Mode, Preset};

/// The same note twenty times, at different places on the timeline.
fn twenty(words: &str) -> Vec<Signal> {
    let sound = preset(words);
    let take = |index: u8| {
        let mut player = Player::new(&sound, RATE);
        player.engine.reset();
        player.play(0.1 * f32::from(index));
        player.engine.note_on(60, 1.0);
        player.play(1.5)
    };
    (0..20).map(take).collect()
}

#[test]
fn twenty_takes_all_differ_and_all_remain_the_sound() {
    for mode in Mode::ALL {
        let takes = twenty(&format!("mode={}", mode.name()));
        let spectra: Vec<_> = takes.iter().map(Signal::octaves).collect();
        let level = takes.iter().map(Signal::level).sum::<f32>() / 20.0;
        let usual: [f32; 8] =
            std::array::from_fn(|band| spectra.iter().map(|s| s[band]).sum::<f32>() / 20.0);
        let loudest = usual.into_iter().fold(f32::MIN, f32::max);
        for (index, take) in takes.iter().enumerate() {
            for other in &takes[..index] {
                let samples = take.samples.iter().zip(&other.samples).map(|(a, b)| a - b).collect();
                assert!(Signal { samples, rate: RATE }.level() > level - 40.0, "{mode:?}");
            }
            assert!(
                (take.level() - level).abs() < 4.0,
                "{mode:?}: {} against {level}",
                take.level()
            );
            let gaps: Vec<_> = (0..8)
                .filter(|&band| usual[band] > loudest - 20.0)
                .map(|band| (spectra[index][band] - usual[band]).abs())
                .collect();
            assert!(gaps.iter().sum::<f32>() / (gaps.len() as f32) < 4.0, "{mode:?}: {gaps:?}");
        }
    }
}

#[test]
fn without_variation_all_takes_are_the_same() {
    for mode in Mode::ALL {
        let takes = twenty(&format!("mode={} variation=0", mode.name()));
        assert!(takes.iter().all(|take| *take == takes[0]), "{mode:?}");
    }
}

/// When a sound last gains energy in its treble, to within 60 dB of its loudest.
fn last_contact(sound: &Signal) -> f32 {
    let samples = sound.samples.windows(4).map(|w| w[0] - 3.0 * (w[1] - w[2]) - w[3]).collect();
    let levels = Signal { samples, rate: sound.rate }.envelope(0.001);
    let least = 1e-3 * levels.peak();
    let grows = |w: &[f32]| w[6] > w[..6].iter().fold(least, |most, level| most.max(1.15 * level));
    (levels.samples.windows(7).rposition(grows).unwrap() + 6) as f32 / levels.rate
}

#[test]
fn a_sound_fitted_to_a_length_makes_its_last_contact_then() {
    let kinds = [
        "mode=bounce",
        "mode=bounce asymmetry=0.9 elasticity=0.3",
        "mode=bounce count=30",
        "mode=break",
        "mode=break density=0.05 speed=3",
        "mode=break density=1 speed=3 waves=0.8",
    ];
    for kind in kinds {
        for (seed, duration) in [0.25, 0.9, 3.5].into_iter().enumerate() {
            let words = format!("{kind} damping=1 duration={duration} seed={seed}");
            let last = last_contact(&render(&words, duration + 0.5));
            assert!((last - duration).abs() < 0.02, "{words}: {last}");
        }
    }
}

#[test]
fn a_bounce_ends_in_a_roll_or_a_spin_when_it_is_to_settle() {
    for thing in ["striker_size=0.02", "size=0.05"] {
        let late = |settle: f32| {
            render(&format!("mode=bounce damping=0.6 {thing} settle={settle}"), 2.0)
                .part(1.2, 2.0)
                .level()
        };
        assert!(late(0.5) > -65.0 && late(0.0) < -100.0, "{thing}: {}", late(0.5));
    }
}

#[test]
fn a_pour_raises_the_pitch_of_the_air_in_its_vessel() {
    let pour = render("mode=drip density=1 hardness=0.3 size=0.2 load=0 damping=1 duration=8", 8.0);
    // A quarter wave in a column that shortens from 0.82 of the size to 0.12.
    for time in [2.0f32, 6.0] {
        let hz = 343.0 / (4.0 * 0.2 * (0.12 + 0.7 * (1.0 - time / 8.0)));
        let moment = pour.part(time - 0.15, time + 0.15);
        assert!(moment.band(0.95 * hz, 1.05 * hz) > moment.band(1.15 * hz, 1.25 * hz) + 3.0);
    }
}

#[test]
fn a_slow_springy_scrape_sticks_and_slips_faster_with_speed() {
    let slips = |speed: f32| {
        let words = format!(
            "mode=scrape asymmetry=0 elasticity=1 roughness=0 mass=1 damping=0.8 size=1 speed={speed}"
        );
        render(&words, 2.0).part(0.3, 2.0).onsets(20.0).len() as f32
    };
    assert!(slips(0.002) > 10.0);
    assert_near(slips(0.004) / slips(0.002), 2.0, 0.2);
}

#[test]
fn every_factory_sound_is_in_bounds_and_stays_so_when_its_main_controls_move() {
    for file in std::fs::read_dir("presets/sounds").unwrap() {
        let sound = Preset::open(file.unwrap().path()).unwrap();
        let peak_within = |seconds: f32, moves: &[(Control, f32)]| {
            let mut player = Player::new(&sound, 22_050.0);
            for &(control, times) in moves {
                player.engine.set(control, player.engine.get(control) * times);
            }
            db(player.play(seconds).peak().powi(2))
        };
        let peak = |moves: &[(Control, f32)]| peak_within(1.0, moves);
        use Control::*;
        let usual = peak(&[]);
        // Some swell slowly.
        let highest = if usual < -28.0 { peak_within(4.0, &[]) } else { usual };
        assert!((-28.0..-0.5).contains(&highest), "{} peaks at {highest}", sound.name());
        for moved in [
            peak(&[
                (Material, 0.8),
                (Hardness, 1.1),
                (Mass, 3.0),
                (Size, 1.5),
                (Asymmetry, 0.5),
                (Speed, 0.8),
            ]),
            peak(&[
                (Material, 1.2),
                (Hardness, 0.85),
                (Mass, 0.4),
                (Size, 0.7),
                (Asymmetry, 1.5),
                (Speed, 1.3),
            ]),
        ] {
            assert!((moved - usual).abs() < 14.0, "{}: {moved} against {usual}", sound.name());
        }
    }
}
