//! Whatever is done to it, the engine stays finite, bounded, quiet when idle, and off the heap.

use crate::support::*;
use assert_no_alloc::{assert_no_alloc, violation_count};
use knockabout::{Control, Engine, Mode, Preset};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use std::sync::LazyLock;

static BODIES: LazyLock<Vec<Preset>> = LazyLock::new(|| {
    let table = "\n[table]\npartials = [[0.01, 3, 0], [440, 0.000001, 60], [191000, 2, -200]]";
    let plain = ["", "shape=bowl", "shape=string", "shape=cavity", "shape=bar thickness=1"]
        .map(String::from);
    let home = "\n[home]\nmode = 'scrape'\nspeed = 0.01";
    let caused = ["step", "crumple", "rim"].map(|event| format!("{CAUSES} event={event}{home}"));
    plain.into_iter().chain(caused).chain([table.into()]).map(|words| preset(&words)).collect()
});

#[derive(Debug, Clone)]
enum Event {
    Set(Control, f32),
    Chord(u8, u8, f32),
    Release(u8),
    Play(usize),
}

/// Anywhere in its range, in proportion or in octaves, and often at an end.
fn value(control: Control) -> impl Strategy<Value = f32> {
    let (low, high) = control.range().into_inner();
    let octaves = (0f32..12.0).prop_map(move |down| low + (high - low) * (-down).exp2());
    prop_oneof![Just(low), Just(high), low..high, octaves]
}

fn values() -> impl Strategy<Value = Vec<f32>> {
    Control::ALL.iter().map(|&control| value(control)).collect::<Vec<_>>()
}

fn event() -> impl Strategy<Value = Event> {
    let wild = select(&[f32::NAN, f32::INFINITY, -1e30, 1e-40][..]);
    prop_oneof![
        4 => select(Control::ALL).prop_flat_map(|c| value(c).prop_map(move |v| Event::Set(c, v))),
        1 => (select(Control::ALL), wild).prop_map(|(control, value)| Event::Set(control, value)),
        2 => (any::<u8>(), 1..25u8, 0f32..1.2).prop_map(|(key, n, v)| Event::Chord(key, n, v)),
        1 => any::<u8>().prop_map(Event::Release),
        4 => (0..400usize).prop_map(Event::Play),
    ]
}

fn start(body: usize, values: &[f32], rate: f32) -> Engine {
    let mut engine = Engine::new(&BODIES[body], rate).unwrap();
    Control::ALL.iter().zip(values).for_each(|(&control, &value)| engine.set(control, value));
    engine
}

fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2026);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 200,
        ..<_>::default()
    }
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn a_storm_stays_within_bounds_and_off_the_heap(
        body in 0..9usize,
        rate in select(&[22_050.0f32, 48_000.0, 384_000.0][..]),
        values in values(),
        events in prop::collection::vec(event(), 40),
    ) {
        let mut engine = start(body, &values, rate);
        let (mut left, mut right) = ([0.0; 400], [0.0; 400]);
        for event in events {
            assert_no_alloc(|| match event {
                Event::Set(control, value) => engine.set(control, value),
                Event::Chord(key, count, velocity) => {
                    (0..count).for_each(|note| engine.note_on(key.wrapping_add(note), velocity));
                }
                Event::Release(key) => engine.note_off(key),
                Event::Play(count) => engine.process(&mut left[..count], &mut right[..count]),
            });
            prop_assert!(left.iter().chain(&right).all(|sample| sample.abs() <= 1.0));
            prop_assert!(engine.voices() <= 64);
        }
        prop_assert_eq!(violation_count(), 0);
    }

    #[test]
    fn any_sound_leaves_no_offset_and_ends_in_exact_silence(body in 0..8usize, values in values()) {
        let mut player = Player::new(&BODIES[0], 22_050.0);
        player.engine = start(body, &values, 22_050.0);
        // These would only make the wait longer.
        for (control, most) in [(Control::Duration, 1.0), (Control::Elasticity, 0.8), (Control::Mass, 50.0)] {
            player.engine.set(control, player.engine.get(control).min(most));
        }
        player.engine.note_on(60, 1.0);
        player.play(0.4);
        player.engine.note_off(60);
        player.engine.set(Control::Damping, 0.6);
        while !player.engine.is_idle() {
            prop_assert!(player.heard.seconds() < 30.0);
            player.play(0.25);
        }
        prop_assert_eq!(player.play(0.1).peak(), 0.0);
        let mean = player.heard.samples.iter().sum::<f32>() / player.heard.samples.len() as f32;
        prop_assert!(mean.abs() <= 1e-6 + 0.002 * player.heard.peak(), "{}", mean);
    }

    #[test]
    fn sweeping_a_ringing_body_makes_no_bang(
        body in 0..5usize,
        jumps in prop::collection::vec((value(Control::Size), value(Control::Material), 0f32..0.03), 8),
    ) {
        let mut player = Player::new(&BODIES[body], RATE);
        player.engine.set(Control::Material, 8.0);
        player.engine.set(Control::Gain, -12.0);
        let struck = player.play(0.05).peak();
        for (size, material, wait) in jumps {
            player.engine.set(Control::Size, size);
            player.engine.set(Control::Material, material);
            prop_assert!(player.play(wait).peak() < 1.5 * struck);
        }
    }
}

#[test]
fn a_jump_of_any_main_control_is_no_louder_than_its_two_ends() {
    let jumps = [
        (Control::Material, 1.0, 8.0),
        (Control::Hardness, 0.1, 1.0),
        (Control::Mass, 0.002, 50.0),
        (Control::Size, 0.05, 3.0),
        (Control::Asymmetry, 0.0, 1.0),
        (Control::Speed, 0.1, 4.0),
    ];
    for mode in [Mode::Roll, Mode::Scrape, Mode::Drip, Mode::Machine] {
        let sound = preset(&format!("mode={} density=0.6 gain=-20", mode.name()));
        for (control, low, high) in jumps {
            let peak = |values: &[f32]| {
                let mut player = Player::new(&sound, RATE);
                for &value in values {
                    player.engine.set(control, value);
                    player.play(2.0 / values.len() as f32);
                }
                player.heard.peak()
            };
            let steady = peak(&[low]).max(peak(&[high])).max(peak(&[(low * high).sqrt()]));
            let jumping = peak(&[low, high].repeat(4));
            assert!(jumping < 2.0 * steady, "{mode:?} {control:?}: {jumping} against {steady}");
        }
    }
}

#[test]
fn automation_adds_no_zipper_noise_to_a_pure_tone() {
    for (control, from, to) in [
        (Control::Size, 0.3, 0.6),
        (Control::Material, 4.0, 8.0),
        (Control::Gain, 0.0, -20.0),
        (Control::Pan, 0.0, 1.0),
    ] {
        let mut player = Player::new(&preset("\n[table]\npartials = [[400, 20, 0]]"), RATE);
        player.play(0.4);
        // A host that sends one value every 10 ms.
        for step in 0..40 {
            player.engine.set(control, from + (to - from) * step as f32 / 40.0);
            player.play(0.01);
        }
        let swept = player.heard.part(0.4, 0.8).faded();
        let dirt = swept.band(900.0, 20_000.0) - swept.band(20.0, 900.0);
        assert!(dirt < -60.0, "{control:?}: {dirt} dB");
    }
}
