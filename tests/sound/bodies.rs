//! Shapes, tables and materials, as they are heard.

use crate::support::*;
use knockabout::{Control, Mode, Preset};

const SHAPES: [&str; 14] = [
    "string",
    "bar",
    "cantilever",
    "membrane",
    "drum",
    "l-membrane",
    "plate",
    "disc",
    "clamped-disc",
    "bowl",
    "tube",
    "block",
    "cavity",
    "panel",
];

const ROWS: [[f32; 3]; 5] = [
    [97.3, 6.0, -12.0],
    [440.0, 2.5, 0.0],
    [1234.5, 0.8, -6.0],
    [4021.0, 0.4, -3.0],
    [11_111.0, 0.3, 0.0],
];

#[test]
fn each_row_of_a_table_is_heard_at_its_frequency_and_ring_time() {
    for words in
        ["", "hardness=1 mass=0.5", "asymmetry=1 variation=1 seed=5", "size=2 material=wood"]
    {
        let ring = render(&format!("{words}\n[table]\npartials = {ROWS:?}"), 1.1);
        for [hz, t60, _] in ROWS {
            let ring = ring.part(0.06, 0.06 + (0.5 * t60).min(1.0));
            assert!(cents(ring.pitch(0.9 * hz, 1.1 * hz), hz).abs() < 1.0, "{words}: {hz} Hz");
            assert_near(ring.t60(hz), t60, 0.05);
        }
    }
}

#[test]
fn presets_of_format_1_open_whole() {
    for file in ["sound.toml", "material.toml"] {
        let path = format!("tests/fixtures/format-1/{file}");
        let written = Preset::open(&path).unwrap().to_string();
        for line in std::fs::read_to_string(&path).unwrap().lines() {
            assert!(line.starts_with(['#', 'f']) || written.contains(line), "{file} lost {line}");
        }
    }
    let material = Preset::open("tests/fixtures/format-1/material.toml").unwrap();
    let ring = Player::new(&material, RATE).play(0.5).part(0.1, 0.5);
    assert!(cents(ring.pitch(1000.0, 2000.0), 1410.5).abs() < 1.0);
}

#[test]
fn size_and_material_act_relative_to_a_table() {
    let table = "\n[table]\nsize = 0.3\nmaterial = 'steel'\npartials = [[1000, 2, 0]]";
    assert_near(
        render(&format!("size=0.6 material=steel{table}"), 0.5).pitch(100.0, 3000.0),
        500.0,
        0.001,
    );
    let wood = 1000.0 * f32::sqrt((11.0 / 750.0) / (200.0 / 7850.0));
    assert_near(
        render(&format!("size=0.3 material=wood{table}"), 0.1).pitch(100.0, 3000.0),
        wood,
        0.005,
    );
}

#[test]
fn position_interpolates_between_a_tables_strike_points() {
    let table = "\n[table]\npartials = [[500, 3, 0, 1, 1, 1], [700, 3, 0, 1, 0, -1]]";
    let share = |position: f32| {
        let words = format!("asymmetry=0 variation=0 hardness=1 position={position}{table}");
        let ring = render(&words, 0.3).part(0.05, 0.3);
        ring.tone(700.0) / ring.tone(500.0)
    };
    assert_near(share(0.0), 1.0, 0.03);
    assert_near(share(0.25), 0.5, 0.03);
    assert!(share(0.5) < 0.01);
}

#[test]
fn the_centre_of_a_drum_sounds_only_its_round_partials() {
    let drum = |position: f32| {
        let words = format!(
            "shape=drum material=bronze size=3 asymmetry=0 variation=0 position={position}"
        );
        render(&words, 0.5).part(0.05, 0.5)
    };
    let first = drum(0.5).pitch(100.0, 1300.0);
    let second = first * 3.832 / 2.405;
    assert!(drum(0.5).tone(second) < 0.01 * drum(0.3).tone(second));
}

#[test]
fn a_rolling_ball_travels_over_the_nodes() {
    // The partial is loud only to one side of Position.
    let swing = |places: &str| {
        let table = format!("\n[table]\npartials = [[3000, 0.1, 0, {places}]]");
        let roll =
            render(&format!("mode=roll asymmetry=0 position=0.5 size=0.2 speed=1{table}"), 8.0);
        let levels = (1..32).map(|part| {
            roll.part(0.25 * part as f32, 0.25 * (part + 1) as f32).band(2900.0, 3100.0)
        });
        levels.clone().fold(f32::MIN, f32::max) - levels.fold(f32::MAX, f32::min)
    };
    assert!(swing("0, 0, 0, 1, 1") > swing("1, 1, 1, 1, 1") + 10.0);
}

#[test]
fn any_body_plays_in_any_mode() {
    let shapes = SHAPES.map(|shape| format!("shape={shape} size=0.8"));
    for body in shapes.into_iter().chain([format!("\n[table]\npartials = {ROWS:?}")]) {
        let sound = preset(&body);
        for mode in Mode::ALL {
            let mut player = Player::new(&sound, RATE);
            player.engine.set(Control::Mode, mode.into());
            let peak = db(player.play(0.5).peak().powi(2));
            assert!((-36.0..-0.5).contains(&peak), "{body} in {mode:?} peaks at {peak}");
        }
    }
}

#[test]
fn a_material_loaded_under_a_roll_keeps_it_rolling_with_no_spike_or_gap() {
    let sound = preset("mode=roll roughness=0.3 gain=-6");
    for name in ["Oak", "Wine glass", "Sheet steel", "Cardboard", "Bell bronze"] {
        let material = Preset::named(name).unwrap();
        let mut steady = Player::new(&sound, RATE);
        steady.engine.load(&material);
        let steady = steady.play(1.5);

        let mut player = Player::new(&sound, RATE);
        let before = player.play(1.0);
        player.engine.load(&material);
        let (change, after) = (player.play(0.03), player.play(0.47));
        assert!(change.peak() < 1.2 * before.peak().max(steady.peak()), "{name}");
        assert!(change.level() > before.level().min(steady.level()) - 15.0, "{name}");
        assert!((after.level() - steady.part(1.03, 1.5).level()).abs() < 3.0, "{name}");
    }
}

#[test]
fn a_new_body_comes_in_without_a_step() {
    let soft = |hz: u32| {
        format!(
            "mode=roll hardness=0 roughness=0 striker=rubber\n[table]\npartials = [[{hz}, 1, 0]]"
        )
    };
    let mut player = Player::new(&preset(&soft(100)), RATE);
    let steepest =
        |sound: Signal| sound.samples.windows(2).map(|w| (w[1] - w[0]).abs()).fold(0.0, f32::max);
    let before = steepest(player.play(1.0));
    for hz in [110, 100, 90, 105] {
        let from = player.heard.seconds() - 0.001;
        player.engine.load(&preset(&soft(hz)));
        player.play(0.203);
        assert!(steepest(player.heard.part(from, from + 0.02)) < 1.2 * before);
    }
}

#[test]
fn a_table_that_was_heard_whole_is_not_damped_again_by_a_roll() {
    let sharpness = |as_heard: bool| {
        let table = format!("[table]\nas_heard = {as_heard}\npartials = [[2000, 2, 0]]");
        let sound = render(&format!("mode=roll asymmetry=0\n{table}"), 2.0);
        sound.band(1996.0, 2004.0) - sound.band(1900.0, 2100.0)
    };
    assert!(sharpness(true) > -2.0 && sharpness(false) < -5.0);
}
