use super::*;
use crate::plugin::TABLE;

fn impulse(seconds: f32) -> Vec<f32> {
    signal(seconds, |time| f32::from(time == 0.0))
}

#[test]
fn an_impulse_gives_the_tables_frequencies_and_ring_times_at_once() {
    let heard = through(&format!("as=ring{TABLE}"), &impulse(1.0));
    assert_ne!(heard.samples[0], 0.0);
    for (hz, t60) in [(523.0, 2.0), (1410.5, 1.0), (2777.0, 0.5)] {
        assert!(cents(heard.pitch(0.9 * hz, 1.1 * hz), hz).abs() < 1.0);
        assert_near(heard.part(0.1, 0.5).t60(hz), t60, 0.02);
    }
}

#[test]
fn a_ringing_body_follows_size_and_is_rung_at_position() {
    let mut host = effect(Clap, &preset(&format!("as=ring{TABLE}")));
    let heard = middle(
        host.feed(&[(4800, Set("Size", "60 cm"))], vec![impulse(1.0); 2], 512).unwrap(),
        RATE,
    );
    assert!(cents(heard.part(0.3, 1.0).pitch(200.0, 600.0), 261.5).abs() < 1.0);
    let [edge, middle] =
        [0.02, 0.5].map(|at| through(&format!("as=ring size=1 position={at}"), &impulse(0.3)));
    assert!(gap(&edge, &middle) > -6.0);
}

#[test]
fn silence_in_is_exact_silence_out_and_the_host_may_sleep() {
    for words in [
        "as=ring damping=0.5 room=0.3 liveness=0.3",
        "as=hit damping=0.5",
        "as=move mode=roll damping=0.5",
    ] {
        let mut host = effect(Clap, &preset(words));
        assert!(
            host.play(&[], 4800, 512).unwrap().concat().iter().all(|&sample| sample == 0.0)
                && !host.is_wanted()
        );
        let heard = middle(host.feed(&[], vec![noise(0.2, |_| 0.3); 2], 512).unwrap(), RATE);
        assert!(heard.peak() > 0.003 && host.is_wanted(), "{words}");
        host.play(&[], 4 * 48_000, 512).unwrap();
        assert!(!host.is_wanted(), "{words}");
        assert!(host.play(&[], 4800, 512).unwrap().concat().iter().all(|&sample| sample == 0.0));
    }
}

#[test]
fn the_level_is_near_the_inputs_from_rubber_to_bronze() {
    let input = Signal { samples: noise(1.5, |_| 0.1), rate: RATE };
    for material in 0..=8 {
        for size in [0.15, 0.5, 2.0] {
            let heard =
                through(&format!("as=ring material={material} size={size}"), &input.samples);
            let gain = heard.part(0.5, 1.5).level() - input.level();
            assert!(gain.abs() < 12.0, "{material} at {size} m: {gain} dB");
        }
    }
}

#[test]
fn a_steady_tone_on_a_partial_settles_and_stays_clear_of_the_limiter() {
    for (amplitude, t60) in [(0.01, 60.0), (0.1, 0.3), (1.0, 60.0), (1.0, 1.0)] {
        let tone = signal(6.0, |time| {
            amplitude * (std::f64::consts::TAU * 500.0 * f64::from(time)).sin() as f32
        });
        let heard = through(&format!("as=ring\n[table]\npartials = [[500, {t60}, 0]]"), &tone);
        assert!(heard.peak() < (6.0 * amplitude).min(0.85), "{amplitude} {t60}: {}", heard.peak());
        let steps = [3.0, 4.0, 5.9].map(|from| heard.part(from, from + 0.02).level());
        assert!(steps.iter().all(|step| (step - steps[0]).abs() < 1.0), "{steps:?}");
    }
}

#[test]
fn channels_that_are_out_of_phase_ring_it_as_loudly() {
    let left = noise(1.0, |_| 0.1);
    let level = |sign: f32| {
        let input = vec![left.clone(), left.iter().map(|sample| sign * sample).collect()];
        middle(effect(Clap, &preset("as=ring size=0.6")).feed(&[], input, 512).unwrap(), RATE)
            .level()
    };
    assert!((level(-1.0) - level(1.0)).abs() < 1.0);
}

#[test]
fn a_fault_at_the_input_leaves_nothing_stuck_or_loud() {
    let sound = noise(0.5, taps(&[(0.1, -10.0)], 0.05));
    for words in ["as=ring", "as=hit", "as=move mode=scrape"] {
        let words = format!("{words} damping=0.5 variation=0");
        let clean = through(&words, &sound).level();
        for fault in [f32::NAN, f32::INFINITY, f32::MIN, 1e20, 0.9] {
            // An offset stays, and the others come and go.
            let after = if fault == 0.9 { fault } else { 0.0 };
            let input = [
                vec![fault; 2400],
                vec![after; 4 * 48_000],
                sound.iter().map(|own| own + after).collect(),
            ];
            let heard = through(&words, &input.concat());
            assert!(heard.samples.iter().all(|sample| sample.abs() <= 1.0), "{words} {fault}");
            assert_eq!(heard.part(3.5, 4.0).peak(), 0.0, "{words} {fault}");
            assert!((heard.part(4.05, 4.55).level() - clean).abs() < 4.0, "{words} {fault}");
        }
    }
}
