use crate::support::*;
use knockabout::Control;
use std::f32::consts::{PI, TAU};

const IDEAL: &str = "asymmetry=0 variation=0";

/// A steel bar whose first partial is at 576.5 Hz: 22.373/(2π·L²)·√(E/ρ)·h/√12, with h = L/25.
const BAR: &str = "asymmetry=0 variation=0 shape=bar material=steel size=0.36 position=0";
const BAR_HZ: f32 = 576.5;

#[test]
fn a_blow_lasts_as_long_as_hertz_says() {
    // The spectrum of Hertz's force has its first hole at 1.804 over its duration. A heavy body with
    // evenly spaced partials of equal gain shows that spectrum.
    let rows: String = (1..=200).map(|n| format!("[{}, 5, 0],", 20 * n)).collect();
    for (mass, speed) in [(0.02f32, 1.0f32), (0.2, 1.0), (0.02, 0.05)] {
        let words = format!(
            "{IDEAL} hardness=0.4 elasticity=1 roughness=0 size=1 striker=steel mass={mass} \
             speed={speed} gain=-20\n[table]\npartials = [{rows}]"
        );
        let ring = render(&words, 0.55).part(0.05, 0.55);
        let levels: Vec<_> = (1..=200).map(|n| ring.tone(20.0 * n as f32)).collect();
        let hole = levels.windows(2).position(|w| w[0] < 0.1 * levels[2] && w[1] > w[0]).unwrap();
        let stiffness = 10f32.powf(5.0 + 5.5 * 0.4);
        let hertz = 3.218 * (mass * mass / (stiffness * stiffness * speed)).powf(0.2);
        assert_near(1.804 / (20.0 * (hole + 1) as f32), hertz, 0.03);
    }
}

#[test]
fn a_hard_blow_that_eases_its_steps_keeps_its_level_and_colour() {
    // Any cause lets a blow ease, and this much of one is not heard.
    for words in ["mass=0.05", "mass=1 thickness=0.002 size=0.8", "mass=0.3 shape=tube speed=3"] {
        let words = format!("{IDEAL} material=steel striker=steel hardness=0.95 {words}");
        let [even, eased] =
            ["", "bench=1e-6"].map(|cause| render(&format!("{words} {cause}"), 0.3));
        assert!((even.level() - eased.level()).abs() < 0.5, "{words}");
        // Longer steps let a little of the force itself through, as in any soft blow.
        let floor = even.octaves().into_iter().fold(f32::MIN, f32::max) - 50.0;
        for (even, eased) in even.octaves().into_iter().zip(eased.octaves()) {
            let most = if even > floor + 10.0 { 0.5 } else { 2.0 };
            assert!((even.max(floor) - eased.max(floor)).abs() < most, "{words}: {even}, {eased}");
        }
    }
}

#[test]
fn a_harder_lighter_or_faster_blow_is_brighter() {
    for words in [
        ["hardness=0.1", "hardness=0.4", "hardness=0.7", "hardness=1"],
        ["mass=1", "mass=0.1", "mass=0.01", "mass=0.001"],
        ["speed=0.03", "speed=0.3", "speed=2", "speed=10"],
    ] {
        let bright = |word| render(&format!("{IDEAL} size=1 hardness=0.5 {word}"), 0.2).centroid();
        let centroids = words.map(bright);
        assert!(centroids.windows(2).all(|w| w[1] > 1.1 * w[0]), "{words:?}: {centroids:?}");
    }
}

#[test]
fn a_bar_sounds_at_its_textbook_pitch_and_twice_the_size_an_octave_down() {
    for (size, octave) in [(0.18, 2.0), (0.36, 1.0), (0.72, 0.5)] {
        let hz = octave * BAR_HZ;
        let found = render(&format!("{BAR} size={size}"), 0.6).pitch(0.5 * hz, 2.0 * hz);
        assert!(cents(found, hz).abs() < 1.0, "{found} Hz at {size} m");
    }
}

#[test]
fn the_key_changes_size_as_far_as_tracking_says() {
    for (tracking, ratio) in [(1.0, 2.0), (0.5, 2f32.sqrt()), (0.0, 1.0)] {
        let mut player = Player::new(&preset(&format!("{BAR} tracking={tracking}")), RATE);
        player.engine.reset();
        player.engine.note_on(72, 1.0);
        assert_near(player.play(0.5).pitch(400.0, 1400.0), ratio * BAR_HZ, 0.001);
    }
}

#[test]
fn ring_time_follows_the_material_law() {
    let ring = render(&format!("{BAR}\n[substance]\nloss_factor = 0.001\nmounting_per_s = 2"), 0.4);
    for ratio in [1.0, 2.7565, 5.4039, 8.933] {
        let hz = ratio * BAR_HZ;
        assert_near(ring.part(0.05, 0.35).t60(hz), 6.908 / (PI * hz * 0.001 + 2.0), 0.02);
    }
}

#[test]
fn size_and_material_retune_what_already_rings() {
    let mut player = Player::new(&preset(BAR), RATE);
    player.play(0.1);
    player.engine.set(Control::Size, 0.72);
    assert_near(player.play(0.5).part(0.1, 0.5).pitch(100.0, 700.0), 0.5 * BAR_HZ, 0.001);
    player.engine.set(Control::Material, 8.0);
    let bronze = f32::sqrt((105.0 / 8600.0) / (200.0 / 7850.0));
    assert_near(player.play(0.5).part(0.1, 0.5).pitch(100.0, 500.0), 0.5 * bronze * BAR_HZ, 0.001);
}

#[test]
fn a_strike_on_a_node_silences_that_partial() {
    for (shape, first, node, ratio) in [("bar", BAR_HZ, 0.5, 2.7565), ("bar", BAR_HZ, 0.2242, 1.0)]
    {
        let level = |position: f32| {
            let ring = render(&format!("{BAR} shape={shape} position={position}"), 0.3);
            ring.part(0.05, 0.3).tone(ratio * first)
        };
        assert!(level(node) < 0.01 * level(node - 0.1));
    }
}

#[test]
fn flights_shorten_by_the_restitution() {
    for (speed, restitution) in [(2.0f32, 0.8f32), (1.0, 0.9), (3.0, 0.6)] {
        let words = format!("{IDEAL} mode=bounce damping=1 speed={speed} elasticity={restitution}");
        let hits = render(&words, 2.0).onsets(35.0);
        for (n, pair) in (1..=5).zip(hits[..6].windows(2)) {
            let flight = 2.0 * speed * restitution.powi(n) / 9.81;
            assert!((pair[1] - pair[0] - flight).abs() < 0.0015, "flight {n}: {hits:?}");
        }
    }
}

#[test]
fn a_ball_wobbles_once_a_turn() {
    for (speed, mass) in [(0.5f32, 0.02f32), (1.0, 0.02), (1.0, 1.0)] {
        let radius = (mass / 750.0 / (4.0 / 3.0 * PI)).cbrt();
        let words = format!("mode=roll striker=wood asymmetry=0.7 speed={speed} mass={mass}");
        assert_near(render(&words, 4.0).throb().pitch(1.0, 40.0), speed / (TAU * radius), 0.02);
    }
}

#[test]
fn seams_pass_at_speed_over_spacing() {
    for mode in ["roll", "scrape"] {
        let words = format!("{IDEAL} mode={mode} seams=0.1 speed=0.7 roughness=0.1");
        assert_near(render(&words, 4.0).throb().pitch(3.0, 12.0), 7.0, 0.02);
    }
}

#[test]
fn a_bubble_starts_at_minnaerts_pitch_and_rises() {
    for (mass, radius) in [(0.02, 0.0022f32), (1.28, 0.0044), (81.92, 0.0088)] {
        let words = format!("{IDEAL} mode=drip density=0 hardness=0 size=0.02 mass={mass}");
        let drip = render(&words, 0.5);
        let (hz, start) = (3.0 / radius, drip.extent(3.0).0);
        let decay = 0.043 * hz + 0.0014 * hz.powf(1.5);
        // A window on a falling tone hears it a little before the window's middle.
        for age in [0.5, 1.5] {
            let time = start + age / decay;
            let found = drip.part(time - 0.4 / decay, time + 0.4 / decay).pitch(0.5 * hz, 2.0 * hz);
            assert_near(found, hz * (1.0 + 0.1 * age), 0.025);
        }
    }
}

#[test]
fn a_machine_cycles_twenty_times_a_metre() {
    for speed in [0.25, 0.6, 1.5] {
        let running = render(&format!("{IDEAL} mode=machine speed={speed}"), 4.0).part(1.0, 4.0);
        assert_near(running.throb().pitch(2.0, 35.0 * speed), 20.0 * speed, 0.01);
    }
}
