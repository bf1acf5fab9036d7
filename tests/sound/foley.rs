//! Air, splashes, cloth, bunches and latches, against their laws.

use crate::support::*;
use knockabout::Control;

/// A swing so long that its middle is steady, heard from afar, with nothing but its tones.
const SWING: &str = "mode=scrape event=whoosh shape=string material=steel hardness=1 density=0 duration=6 position=0 \
    asymmetry=0 roughness=0 load=0 auto_gain=0";

fn top_of_a_swing(words: &str) -> Signal {
    render(&format!("{SWING} {words}"), 2.4).part(1.6, 2.4)
}

#[test]
fn a_whooshs_pitch_is_a_fifth_of_its_speed_over_its_thickness() {
    for (speed, size, thickness) in
        [(1.0, 1.0, 0.005), (2.0, 1.0, 0.005), (1.0, 1.0, 0.01), (1.0, 0.5, 0.005)]
    {
        let sound = top_of_a_swing(&format!("speed={speed} size={size} thickness={thickness}"));
        let hz = 0.2 * 20.0 * speed / (size * thickness);
        assert_near(sound.pitch(0.3 * hz, 3.0 * hz), hz, 0.12);
    }
}

#[test]
fn a_whooshs_power_follows_the_sixth_power_of_its_speed() {
    let level = |speed: f32| top_of_a_swing(&format!("speed={speed} size=1")).level();
    assert_near(level(1.0) - level(0.5), db(64.0), 0.08);
}

#[test]
fn a_whoosh_falls_in_pitch_as_it_passes_close_by_and_a_tap_plays_it_whole() {
    let sound = render(&format!("{SWING} size=1 speed=3 position=1"), 3.0);
    // The tip goes as fast at both times.
    let [coming, going] = [1.3, 2.5].map(|from| sound.part(from, from + 0.3).centroid());
    assert!(coming > 1.15 * going, "{coming} and {going} Hz");
    let mut tapped = Player::new(&preset("mode=scrape event=whoosh density=0"), RATE);
    tapped.play(0.004);
    tapped.engine.note_off(60);
    tapped.play(0.996);
    assert!(tapped.heard == render("mode=scrape event=whoosh density=0", 1.0));
}

#[test]
fn a_whoosh_follows_a_curve_of_speed_in_place_of_its_own_swing() {
    let curve = "[gesture]\nspeed = [[0, 0.2], [1.5, 1], [2, 0]]";
    let sound = render(&format!("mode=scrape event=whoosh density=0\n{curve}"), 2.0);
    assert!(sound.part(1.3, 1.6).level() > sound.part(0.0, 0.4).level() + 12.0);
}

#[test]
fn a_wire_sings_in_step_with_the_wind_and_a_gap_far_less() {
    let pitch = |words: &str, speed: f32| {
        let still =
            "mode=scrape event=wind shape=string material=steel asymmetry=0 roughness=0 density=0";
        render(&format!("{still} {words} speed={speed}"), 3.0).pitch(200.0, 4000.0)
    };
    // The wires of a fence differ a little.
    for speed in [0.5, 1.5] {
        assert_near(pitch("load=0 size=0.6", speed), 0.2 * 10.0 * speed / 0.003, 0.15);
    }
    let rise = pitch("elasticity=0", 2.0) / pitch("elasticity=0", 1.0);
    assert!(rise > 1.1 && rise < 1.6, "{rise}");
}

#[test]
fn wind_comes_in_gusts_by_its_asymmetry() {
    let range = |asymmetry: f32| {
        let sound = render(&format!("mode=scrape event=wind asymmetry={asymmetry}"), 8.5);
        let levels =
            (1..17).map(|half| sound.part(0.5 * half as f32, 0.5 * (half + 1) as f32).level());
        levels.clone().fold(f32::MIN, f32::max) - levels.fold(f32::MAX, f32::min)
    };
    assert!(range(0.0) < 4.0 && range(0.8) > 9.0, "{} and {} dB", range(0.0), range(0.8));
}

#[test]
fn a_larger_splash_is_lower_and_its_cavity_closes_later() {
    for size in [0.05f32, 0.2] {
        let words =
            "mode=drip event=splash density=0 load=1 asymmetry=0 hardness=0 mass=0.001 variation=0";
        let sound = render(&format!("{words} size={size}"), 1.0);
        // The cavity leaves a bubble a tenth as large as the thing, which rings as Minnaert has it.
        let (closing, hz) = (2.06 * (0.5 * size / 9.81).sqrt(), 3.0 / (0.1 * size));
        let (before, after) =
            (sound.part(0.0, closing - 0.005), sound.part(closing, closing + 8.0 / hz));
        assert_near(after.pitch(60.0, 4000.0), 1.1 * hz, 0.25);
        assert!(after.band(0.7 * hz, 1.4 * hz) > before.band(0.7 * hz, 1.4 * hz) + 8.0, "{size} m");
    }
    let centroid = |size: f32| {
        render(&format!("mode=drip event=splash density=0 size={size}"), 2.0).centroid()
    };
    assert!(centroid(0.8) < 0.7 * centroid(0.1));
}

#[test]
fn still_cloth_is_silent_and_faster_cloth_louder_and_brighter() {
    let mut player = Player::new(&preset("mode=scrape event=cloth asymmetry=0 speed=0"), RATE);
    assert_eq!(player.play(0.5).peak(), 0.0);
    let [slow, fast, still] = [0.2, 0.8, 0.0].map(|speed| {
        player.engine.set(Control::Speed, speed);
        player.play(2.0).part(0.5, 2.0)
    });
    assert_near(fast.level() - slow.level(), db(16.0), 0.2);
    assert!(fast.centroid() > 1.15 * slow.centroid());
    assert_eq!(still.peak(), 0.0);
}

#[test]
fn a_jangle_dies_as_its_energy_does() {
    // Its speed falls by four nepers in a Duration. The knocks' power follows the square of that, and their rate its root.
    for duration in [1.0f32, 3.0] {
        let words = "mode=bounce event=jangle size=0.05 material=steel damping=0.8 count=200 density=0 roughness=0";
        let sound = render(&format!("{words} duration={duration}"), duration + 0.5);
        let level = |from: f32| sound.part(from * duration, (from + 0.25) * duration).level();
        assert_near(level(0.0) - level(0.5), 2.0 * 2.5 * 4.343, 0.2);
        assert!(sound.part(duration + 0.3, duration + 0.5).peak() < 1e-4 * sound.peak());
    }
}

#[test]
fn a_latch_clicks_past_each_pin_and_its_spring_brings_it_back() {
    let clicks = |words: &str| {
        let dry =
            "event=latch hardness=0.5 material=rubber roughness=0 density=0 asymmetry=0 duration=1";
        risings(&render(&format!("{dry} {words}"), 1.5), 0.1, 0.03)
    };
    let (stays, springs) = (clicks("count=5 elasticity=0"), clicks("count=3 elasticity=0.8"));
    assert!(stays.len() == 5 && (stays[4] - 1.0).abs() < 0.005, "{stays:?}");
    assert!(springs.len() == 4 && (springs[3] - 1.0).abs() < 0.005, "{springs:?}");
}
