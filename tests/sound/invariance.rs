//! What must not change a sound: the block size, the sample rate, the run.

use crate::support::*;
use knockabout::{Control, Engine, Mode};

#[test]
fn samples_are_the_same_at_every_block_size_and_in_every_run() {
    for kind in kinds_of_sound() {
        let sound = preset(&format!("{kind} room=0.3"));
        let play = |block: usize| {
            let mut engine = Engine::new(&sound, RATE).unwrap();
            let (mut left, mut right) = (vec![0.0; 30_000], vec![0.0; 30_000]);
            for start in (0..30_000).step_by(5000) {
                match start / 5000 {
                    0 | 2 => engine.note_on(55 + (start / 1000) as u8, 0.9),
                    1 => engine.set(Control::Speed, 1.7),
                    3 => engine.set(Control::Size, 0.5),
                    _ => engine.note_off(55),
                }
                let span = start..start + 5000;
                for (left, right) in
                    left[span.clone()].chunks_mut(block).zip(right[span].chunks_mut(block))
                {
                    engine.process(left, right);
                }
            }
            (left, right)
        };
        let whole = play(4096);
        assert!(whole.0.iter().any(|&sample| sample != 0.0));
        assert!([1, 37, 4096].into_iter().all(|block| play(block) == whole), "{kind}");
    }
}

/// The energy that the lowest rate can hold, over a few seeds: a roll is chaotic, so its samples
/// differ between rates as they do between takes.
fn level(words: &str, rate: f32, top: f32) -> f32 {
    let energy = |seed| {
        let sound = Player::new(&preset(&format!("{words} seed={seed}")), rate).play(1.0);
        10f32.powf(sound.band(20.0, top) / 10.0)
    };
    db((0..5).map(energy).sum())
}

#[test]
fn level_is_the_same_at_every_rate() {
    for mode in Mode::ALL {
        for words in ["", "hardness=1 material=steel mass=0.003", "hardness=0.3 size=1 speed=2"] {
            let words = format!("mode={} gain=-12 {words}", mode.name());
            for (top, rates) in [(20e3, [44_100.0, 96e3, 192e3]), (9e3, [48e3, 22_050.0, 384e3])] {
                let levels = rates.map(|rate| level(&words, rate, top));
                let agree = levels.iter().all(|level| (level - levels[0]).abs() < 1.0);
                assert!(agree, "{words}: {levels:?} at {rates:?}");
            }
        }
    }
}

#[test]
fn the_causes_are_as_loud_at_every_rate() {
    for kind in kinds_of_sound().iter().filter(|kind| kind.contains(CAUSES)) {
        let levels =
            [44_100.0, 96e3, 192e3].map(|rate| level(&format!("{kind} gain=-12"), rate, 20e3));
        assert!(levels.iter().all(|level| (level - levels[0]).abs() < 1.0), "{kind}: {levels:?}");
    }
}

#[test]
fn pitch_ring_time_and_rhythm_are_the_same_at_every_rate() {
    let [bar, ball] = ["shape=bar material=glass position=0", "mode=bounce damping=1 speed=2"];
    let measure = |rate: f32| {
        let ring = Player::new(&preset(bar), rate).play(0.6).part(0.1, 0.6);
        let hz = ring.pitch(1200.0, 2500.0);
        (hz, ring.t60(hz), Player::new(&preset(ball), rate).play(1.0).onsets(25.0))
    };
    let (hz, t60, hits) = measure(48_000.0);
    for rate in [22_050.0, 44_100.0, 96_000.0, 192_000.0, 384_000.0] {
        let found = measure(rate);
        assert!(cents(found.0, hz).abs() < 0.2);
        assert_near(found.1, t60, 0.01);
        assert!(
            (0..3).all(|hit| (found.2[hit] - hits[hit]).abs() < 0.001),
            "{rate}: {:?}",
            found.2
        );
    }
}

#[test]
fn at_high_rates_partials_go_on_above_hearing() {
    let sound = preset("hardness=1 mass=0.001 striker=steel\n[table]\npartials = [[41000, 1, 0]]");
    let ring = Player::new(&sound, 192_000.0).play(0.3).part(0.1, 0.3);
    assert!(ring.tone(41_000.0) > 1e-4);
    assert_near(ring.t60(41_000.0), 1.0, 0.02);
}

#[test]
fn a_tiny_striker_clicks_at_a_telephones_rate_too() {
    let sound = preset("mass=2g striker=steel");
    let [usual, lowest, low] =
        [RATE, 8000.0, 11_025.0].map(|rate| Player::new(&sound, rate).play(0.5).level());
    assert!((lowest - usual).abs() < 12.0 && (low - usual).abs() < 12.0, "{usual} {lowest} {low}");
}

/// How alike the rises and falls of two sounds are, from 0 to 1.
fn likeness(sounds: [&Signal; 2]) -> f32 {
    let [a, b] = sounds.map(|sound| {
        let envelope = sound.envelope(0.004).samples;
        let mean = envelope.iter().sum::<f32>() / envelope.len() as f32;
        Vec::from_iter(envelope.iter().map(|level| level - mean))
    });
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}

#[test]
fn a_crumple_and_a_machine_make_the_same_contacts_at_every_rate() {
    let crumple = "mode=break event=crumple material=plastic asymmetry=0.8 elasticity=0.9";
    for words in [
        crumple.into(),
        format!("{crumple}\n[gesture]\nspeed = [[0, 0.2], [1, 2], [3, 0.3]]"),
        "mode=machine material=wood hardness=1 speed=0.3 sides=3 density=1 asymmetry=0.9".into(),
    ] {
        let play = |seed: u32, rate: f32| {
            Player::new(&preset(&format!("seed={seed} {words}")), rate).play(3.0).part(1.0, 3.0)
        };
        let usual = play(1, RATE);
        assert!(likeness([&usual, &play(2, RATE)]) < 0.6, "{words}");
        for rate in [32_000.0, 96e3, 192e3] {
            let alike = likeness([&usual, &play(1, rate)]);
            assert!(alike > 0.9, "{words}: {alike} at {rate}");
        }
    }
}

#[test]
fn a_light_wall_is_as_loud_at_every_rate_with_all_that_lies_above_hearing() {
    let can = "mode=roll event=rim material=aluminium shape=tube aspect=2 thickness=0.003 size=0.09 \
        striker=stone hardness=0.85 mass=0.02 damping=0.5 speed=0.8";
    let cap = "mode=bounce material=steel size=0.03 thickness=0.015 hardness=0.85 mass=0.002";
    for words in [can, cap] {
        let levels =
            [RATE, 96e3, 192e3].map(|rate| level(&format!("{words} gain=-12"), rate, 96e3));
        assert!(levels.iter().all(|level| (level - levels[0]).abs() < 1.0), "{words}: {levels:?}");
    }
}
