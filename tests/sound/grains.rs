//! Pools of grains, at the contacts of each mode.

use crate::support::*;
use base64::prelude::*;
use knockabout::{Control, Mode};

/// Each grain is 30 ms of its own pitch, so a render shows which were chosen.
const PITCHES: [f32; 3] = [1000.0, 1500.0, 2250.0];

fn pool(words: &str) -> String {
    let grain = |hz: f32| {
        let sample = |index: usize| {
            (32e3
                * (index as f32 / -250.0).exp()
                * (std::f32::consts::TAU * hz * index as f32 / 44_100.0).sin()) as i16
        };
        BASE64_STANDARD.encode((0..1323).map(sample).flat_map(i16::to_le_bytes).collect::<Vec<_>>())
    };
    format!(
        "asymmetry=0 {words}\n[pool]\nrate = 44100\nsize = 0.3\nmaterial = 'ceramic'\ngrains = {:?}",
        PITCHES.map(grain)
    )
}

#[test]
fn grains_sound_at_a_bounces_contacts_with_its_energy_and_never_twice_running() {
    let bounce = render(&pool("mode=bounce speed=3 elasticity=0.85"), 3.0);
    let (mut time, mut last) = (0.0, (0.0, f32::MAX));
    for flight in (1..=10).map(|n| 2.0 * 3.0 * 0.85f32.powi(n) / 9.81) {
        let hit = bounce.part(time, time + 0.03);
        let hz = PITCHES.into_iter().max_by(|&a, &b| hit.tone(a).total_cmp(&hit.tone(b))).unwrap();
        assert!(hz != last.0 && hit.peak() < 1.1 * last.1 && hit.peak() > 0.02, "at {time} s");
        assert!(bounce.part(time + 0.06, time + flight - 0.005).peak() < 0.002);
        (time, last) = (time + flight, (hz, hit.peak()));
    }
}

#[test]
fn every_mode_plays_a_pool_at_any_rate_off_the_heap() {
    for mode in Mode::ALL {
        let sound = preset(&pool(&format!("mode={} overlap=3 drive=0.3 gain=-9", mode.name())));
        let levels = [44_100.0, 96_000.0].map(|rate| {
            let mut player = Player::new(&sound, rate);
            assert_no_alloc::assert_no_alloc(|| {
                player.engine.process(&mut [0.0; 64], &mut [0.0; 64])
            });
            player.play(1.5).level()
        });
        assert!(
            (-55.0..-20.0).contains(&levels[0]) && (levels[0] - levels[1]).abs() < 1.0,
            "{mode:?}: {levels:?}"
        );
    }
    assert_eq!(assert_no_alloc::violation_count(), 0);
}

#[test]
fn grains_follow_the_main_controls() {
    let hit = |words: &str| render(&pool(&format!("variation=0 {words}")), 0.1);
    let usual = hit("");
    assert_near(hit("size=0.6").centroid(), 0.5 * usual.centroid(), 0.02);
    assert_near(
        hit("material=wood").centroid(),
        f32::sqrt((11.0 / 750.0) / (72.0 / 2700.0)) * usual.centroid(),
        0.02,
    );
    assert!((usual.level() - hit("speed=0.5").level() - 6.0).abs() < 0.1);
    let treble = |sound: &Signal| sound.band(4000.0, 12_000.0) - sound.band(500.0, 3000.0);
    assert!(
        ["hardness=0.3", "mass=20"].iter().all(|words| treble(&hit(words)) < treble(&usual) - 5.0)
    );
}

#[test]
fn the_mix_goes_from_the_model_to_the_grains_and_drive_through_the_body() {
    assert!(render(&pool("grains=0"), 0.3) == render("asymmetry=0", 0.3));
    let late = |words: &str| render(&pool(words), 0.3).part(0.15, 0.3).level();
    assert!(late("grains=1") < -90.0 && late("grains=0.5") > -60.0 && late("drive=1") > -60.0);
}

#[test]
fn overlapping_grains_out_of_step_blunt_the_attack() {
    let length = |synchrony: f32| {
        render(&pool(&format!("overlap=8 synchrony={synchrony}")), 0.1).extent(12.0).1
    };
    assert!(length(1.0) < 0.012 && length(0.0) > 0.025);
}

#[test]
fn phases_noise_and_grains_of_format_1_open_whole() {
    let sound = include_str!("../fixtures/format-1/recorded.toml").parse().unwrap();
    let heard = Player::new(&sound, RATE).play(0.5);
    let [swell, trough] = [0.115, 0.24].map(|at| heard.part(at, at + 0.02).tone(502.0));
    assert!(swell > 3.0 * trough);
    assert!(heard.band(3300.0, 4800.0) > heard.band(1500.0, 2500.0) + 15.0);
    let mut player = Player::new(&sound, RATE);
    // A grain has its own pitch at the usual Mass and Hardness.
    for (control, value) in
        [(Control::Grains, 1.0), (Control::Mass, 0.02), (Control::Hardness, 0.7)]
    {
        player.engine.set(control, value);
    }
    assert_near(player.play(0.05).pitch(300.0, 5000.0), 1500.0, 0.03);
}
