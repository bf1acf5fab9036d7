//! The head, distance, Doppler, the room, and the ball's course.

use crate::support::*;
use knockabout::{Control, Engine};
use std::f32::consts::FRAC_PI_2;

fn stereo(words: &str, seconds: f32) -> [Signal; 2] {
    let mut engine = Engine::new(&preset(words), RATE).unwrap();
    let mut sides = [(); 2].map(|()| vec![0.0; (seconds * RATE) as usize]);
    let [left, right] = &mut sides;
    engine.note_on(60, 1.0);
    engine.process(left, right);
    sides.map(|samples| Signal { samples, rate: RATE })
}

#[test]
fn the_far_ear_is_as_late_as_the_way_round_a_sphere_and_in_its_shadow() {
    for pan in [0.2, 0.5, 1.0] {
        let [left, right] = stereo(&format!("mode=break headphones=on width=0 pan={pan}"), 0.3);
        let likeness = |lag: usize| -> f32 {
            left.samples[lag..].iter().zip(&right.samples).map(|(a, b)| a * b).sum()
        };
        let lag = (0..60).max_by(|&a, &b| likeness(a).total_cmp(&likeness(b))).unwrap();
        let angle = FRAC_PI_2 * pan;
        let woodworth = 0.0875 / 343.0 * (angle + angle.sin());
        assert!((lag as f32 / RATE - woodworth).abs() < 3e-5, "{pan}: {lag} samples");
        assert!(right.band(4000.0, 16_000.0) > left.band(4000.0, 16_000.0) + 15.0 * pan);
    }
}

#[test]
fn further_is_quieter_duller_and_more_of_the_room() {
    let at = |metres: f32, room: f32| {
        render(&format!("distance={metres} room={room} hardness=1 damping=0.9"), 0.5)
    };
    let [near, far] = [1.0, 50.0].map(|metres| at(metres, 0.0));
    let lost = |low, high| near.band(low, high) - far.band(low, high);
    assert!((lost(100.0, 1500.0) - 34.0).abs() < 0.3);
    // ISO 9613-1 gives about 0.025 dB a metre at 4 kHz.
    assert!((lost(3600.0, 4400.0) - 34.0 - 49.0 * 0.025).abs() < 0.4);
    assert!(lost(9000.0, 11_000.0) > 37.0);
    let wetness = |sound: Signal| sound.part(0.2, 0.5).level() - sound.part(0.0, 0.005).level();
    assert!(wetness(at(8.0, 0.3)) > wetness(at(1.0, 0.3)) + 8.0);
}

#[test]
fn a_ball_that_passes_by_crosses_the_image_and_obeys_doppler() {
    let words = "mode=roll speed=10 travel=20 asymmetry=0 mass=0.002 hardness=0.5 striker=rubber";
    let table = "\n[table]\npartials = [[1000, 60, 0]]";
    let [left, right] = stereo(&format!("{words}{table}"), 4.0);
    assert!(left.part(0.2, 1.5).level() > right.part(0.2, 1.5).level() + 15.0);
    assert!(right.part(2.5, 3.8).level() > left.part(2.5, 3.8).level() + 15.0);
    // The same noise drives the partial either way, so the same stretch of it has the same middle.
    let middle = |sound: Signal| {
        let bins = sound.spectrum().into_iter().filter(|bin| (900.0..1100.0).contains(&bin.0));
        let (moment, sum) =
            bins.fold((0.0, 0.0), |(m, s), (hz, power)| (m + hz * power, s + power));
        moment / sum
    };
    let still = render(&format!("{words} travel=0{table}"), 4.2);
    let coming = 343.0 / (343.0 - 10.0);
    let heard = middle(left.part(0.2, 1.2));
    assert_near(heard / middle(still.part(0.2 * coming, 1.2 * coming)), coming, 0.005);
    let going = 343.0 / (343.0 + 10.0);
    let from = 2.0 * coming + 0.8 * going;
    let heard = middle(right.part(2.8, 3.8));
    assert_near(heard / middle(still.part(from, from + going)), going, 0.005);
}

#[test]
fn the_room_dies_away_in_the_time_set_and_then_is_exactly_silent() {
    for (size, t60) in [(3.0, 0.4), (10.0, 1.2), (30.0, 4.0)] {
        let words = format!("room=1 room_size={size} liveness={t60} hardness=0.5");
        let table = "\n[table]\npartials = [[300, 0.01, 0], [500, 0.01, 0], [700, 0.01, 0]]";
        let mut player = Player::new(&preset(&format!("{words}{table}")), RATE);
        let sound = player.play(3.0 * t60);
        let level =
            |from: f32| sound.part(from * t60, (from + 0.25) * t60).faded().band(200.0, 800.0);
        assert_near(30.0 * t60 / (level(0.15) - level(0.65)), t60, 0.1);
        assert!(player.engine.is_idle() && player.play(0.1).peak() == 0.0);
    }
}

#[test]
fn pieces_scatter_across_the_image_and_the_default_is_safe_in_mono() {
    let side = |words: &str| {
        let [left, right] = stereo(words, 1.0);
        let samples = left.samples.iter().zip(&right.samples).map(|(l, r)| 0.5 * (l - r)).collect();
        Signal { samples, rate: RATE }.level() - render(words, 1.0).level()
    };
    assert!(side("mode=break width=0") < -100.0);
    assert!((-20.0..-5.0).contains(&side("mode=break")));
    assert!((side("mode=break width=1") - side("mode=break") - 6.0).abs() < 0.1);
}

const TRACK: &str = "mode=roll course=track speed=0 position=0 drag=0 damping=0.7 variation=0";

#[test]
fn a_ball_arrives_at_the_end_of_a_tilted_track_when_gravity_says_and_knocks() {
    for (metres, degrees) in [(1.0f32, 5.0f32), (2.0, 20.0), (0.4, 2.0)] {
        let arrival = (2.0 * metres / (5.0 / 7.0 * 9.81 * degrees.to_radians().sin())).sqrt();
        let words =
            format!("{TRACK} size={metres} tilt={degrees} roughness=0 patch=0 hardness=0.55");
        let knock = render(&words, arrival + 0.1).extent(3.0).0;
        assert!((knock - arrival).abs() < 0.002, "{knock} against {arrival}");
    }
}

#[test]
fn the_patch_is_heard_while_the_ball_is_on_it() {
    let roll = render(&format!("{TRACK} size=1 speed=0.5 roughness=0.2 patch=0.7"), 1.95);
    let [before, on, after] =
        [0.9, 1.25, 1.7].map(|from| roll.part(from, from + 0.25).band(5000.0, 20_000.0));
    assert!(on > before + 6.0 && on > after + 6.0, "{before}, {on}, {after}");
}

#[test]
fn a_ball_on_the_sheet_lies_still_until_it_is_pressed_and_comes_to_rest_in_the_dent() {
    let mut player = Player::new(&preset(&format!("{TRACK} course=sheet size=1 drag=1")), RATE);
    assert_eq!(player.play(0.3).peak(), 0.0);
    player.engine.set(Control::Press, 0.6);
    assert!(player.play(1.0).peak() > 0.005);
    player.play(9.0);
    assert_eq!(player.play(0.3).peak(), 0.0);
}

#[test]
fn space_gives_the_same_samples_at_any_block_size() {
    let words = "mode=roll travel=0.3 speed=4 headphones=on room=0.5 distance=2";
    let mut player = Player::new(&preset(words), RATE);
    (0..400).for_each(|_| drop(player.play(37.0 / RATE)));
    assert!(player.heard == render(words, 14_800.0 / RATE));
}

#[test]
fn the_cuts_fall_by_12_db_an_octave_and_tone_turns_about_1_khz() {
    let heard = |words: &str| {
        render(&format!("mode=scrape event=wind roughness=1 speed=2 gain=-30 {words}"), 1.0)
    };
    let plain = heard("");
    for (words, expected) in [
        ("low_cut=800", [(200.0, -24.1), (800.0, -3.0), (6000.0, 0.0)]),
        ("high_cut=1000", [(200.0, 0.0), (1000.0, -3.0), (4000.0, -24.5)]),
        ("tone=6", [(100.0, -5.9), (1000.0, 0.0), (10_000.0, 5.9)]),
        ("tone=-6", [(100.0, 5.9), (1000.0, 0.0), (10_000.0, -5.9)]),
    ] {
        let toned = heard(words);
        for (hz, decibels) in expected {
            let found = toned.band(0.95 * hz, 1.05 * hz) - plain.band(0.95 * hz, 1.05 * hz);
            assert!((found - decibels).abs() < 0.8, "{words} at {hz} Hz: {found} dB");
        }
    }
}
