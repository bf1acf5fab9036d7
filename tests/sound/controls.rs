//! Each main control, in each mode, does what the manual says.

use crate::support::*;
use knockabout::{Control, Mode};

/// The sound at a low and at a high setting. `change` is like `hardness=0.2..0.9`.
fn pair(words: &str, change: &str) -> [Signal; 2] {
    let (id, range) = change.split_once('=').unwrap();
    let (low, high) = range.split_once("..").unwrap();
    [low, high].map(|value| render(&format!("variation=0 {words} {id}={value}"), 3.0))
}

/// The measure must be `ratio` times as large at the high setting, or more.
#[track_caller]
fn rises(words: &str, change: &str, ratio: f32, measure: impl Fn(&Signal) -> f32) {
    let [low, high] = pair(words, change).map(|sound| measure(&sound));
    assert!(high > ratio * low, "{words} {change}: from {low} to {high}");
}

fn amplitude(sound: &Signal) -> f32 {
    10f32.powf(sound.level() / 20.0)
}

fn length(sound: &Signal) -> f32 {
    sound.extent(50.0).1
}

fn depth(sound: &Signal) -> f32 {
    1.0 / sound.centroid()
}

/// How far the level swings, at rates between `low` and `high` Hz.
fn swing(low: f32, high: f32) -> impl Fn(&Signal) -> f32 {
    move |sound| 10f32.powf(sound.part(0.6, 3.0).throb().band(low, high) / 20.0)
}

/// How far the waits between the first few hits are from any geometric series, with a floor.
fn unevenness(sound: &Signal) -> f32 {
    let hits = sound.onsets(25.0);
    let waits: Vec<_> = hits.windows(2).take(5).map(|pair| (pair[1] - pair[0]).ln()).collect();
    0.05 + waits.windows(3).map(|w| (w[0] - 2.0 * w[1] + w[2]).abs()).sum::<f32>()
}

fn each_mode() -> impl Iterator<Item = String> {
    Mode::ALL.into_iter().map(|mode| format!("mode={}", mode.name()))
}

#[test]
fn every_default_has_a_usable_level_and_starts_at_once() {
    for mode in each_mode() {
        for seed in 0..8 {
            let sound = render(&format!("{mode} seed={seed}"), 2.0);
            let peak = db(sound.peak().powi(2));
            assert!((-24.0..-1.0).contains(&peak), "{mode} peaks at {peak} dBFS");
            assert!(sound.extent(40.0).0 < 0.005, "{mode} starts at {} s", sound.extent(40.0).0);
        }
    }
}

#[test]
fn a_material_that_loses_less_rings_on_for_longer() {
    for mode in each_mode() {
        let ring = |material: &str| {
            let words = format!("{mode} material={material} elasticity=0.4");
            let mut player = Player::new(&preset(&words), RATE);
            player.play(0.3);
            player.engine.note_off(60);
            player.play(4.0);
            let tail = player.heard.part(0.0, 4.3);
            [tail.extent(60.0).1, tail.centroid()]
        };
        let (plastic, steel) = (ring("plastic"), ring("steel"));
        assert!(
            steel[0] > 1.3 * plastic[0] || steel[1] > 1.3 * plastic[1],
            "{mode}: {plastic:?} and {steel:?}"
        );
    }
}

#[test]
fn harder_is_brighter() {
    for mode in each_mode() {
        rises(&mode, "hardness=0.2..0.95", 1.3, Signal::centroid);
    }
}

#[test]
fn larger_is_lower() {
    // A contact or a bubble has a brightness of its own, which Size leaves alone. The ring under it moves.
    let bass = |sound: &Signal| 10f32.powf(sound.band(60.0, 500.0) / 20.0) / amplitude(sound);
    for mode in ["impact", "bounce", "roll", "scrape", "drip"] {
        rises(&format!("mode={mode}"), "size=0.15..1.2", 1.8, bass);
    }
    for mode in ["break", "machine"] {
        rises(&format!("mode={mode}"), "size=0.15..1.2", 1.3, depth);
    }
}

#[test]
fn faster_is_louder() {
    for mode in each_mode() {
        rises(&mode, "speed=0.3..2", 2.0, amplitude);
    }
}

#[test]
fn heavier_is_deeper() {
    for mode in each_mode().filter(|mode| mode != "mode=Machine") {
        rises(&mode, "mass=0.003..2", 1.3, depth);
    }
}

#[test]
fn a_heavier_machine_is_slower_to_start_and_to_stop() {
    let times = |mass: f32| {
        let mut player =
            Player::new(&preset(&format!("mode=machine damping=0.6 mass={mass}")), RATE);
        let up = player.play(3.0).envelope(0.05).extent(6.0).0;
        player.engine.note_off(60);
        [up, player.play(8.0).extent(40.0).1]
    };
    let (light, heavy) = (times(0.02), times(20.0));
    assert!(heavy[0] > 3.0 * light[0] && heavy[1] > 3.0 * light[1], "{light:?} and {heavy:?}");
}

#[test]
fn asymmetry_makes_twin_partials_beat() {
    let bowl = "shape=bowl material=bronze hardness=0.3 position=0.1";
    let waver = |sound: &Signal| {
        let levels = sound.part(0.5, 3.0).envelope(0.02).samples;
        0.02 + levels.windows(2).map(|pair| (pair[1] / pair[0]).ln().max(0.0)).sum::<f32>()
    };
    rises(bowl, "asymmetry=0..0.7", 3.0, waver);
}

#[test]
fn asymmetry_makes_every_rhythm_uneven() {
    rises("mode=bounce speed=2 damping=0.8", "asymmetry=0..0.7", 5.0, unevenness);
    rises("mode=drip density=0.45 speed=0.3 damping=0.8", "asymmetry=0..0.9", 3.0, swing(0.3, 4.0));
    rises("mode=roll", "asymmetry=0..0.8", 2.0, swing(8.0, 9.2));
    rises("mode=scrape size=3", "asymmetry=0..0.8", 2.0, swing(0.5, 10.0));
    rises("mode=machine", "asymmetry=0..0.9", 2.0, swing(1.0, 15.0));
}

#[test]
fn an_uneven_break_leaves_some_large_pieces() {
    let low_ring = |sound: &Signal| 10f32.powf(sound.part(0.1, 3.0).band(700.0, 3500.0) / 20.0);
    rises("mode=break", "asymmetry=0..1", 1.5, |sound| low_ring(sound) / amplitude(sound));
}

#[test]
fn a_faster_break_has_more_and_smaller_pieces() {
    let few = "mode=break density=0.1";
    rises(few, "speed=0.3..4", 1.5, |sound| sound.onsets(40.0).len() as f32);
    rises(few, "speed=0.3..4", 1.1, |sound| sound.part(0.1, 3.0).centroid());
}

#[test]
fn a_faster_bounce_lasts_longer_and_a_faster_roll_or_scrape_is_brighter() {
    rises("mode=bounce damping=0.6", "speed=0.5..2", 2.0, length);
    rises("mode=roll", "speed=0.2..2", 1.2, Signal::centroid);
    rises("mode=scrape", "speed=0.1..2", 1.2, Signal::centroid);
}

#[test]
fn at_speed_zero_a_held_note_rings_out_and_can_start_again() {
    for mode in ["roll", "scrape", "drip", "machine"] {
        let mut player = Player::new(&preset(&format!("mode={mode}")), RATE);
        let moving = player.play(1.0).level();
        player.engine.set(Control::Speed, 0.0);
        player.play(4.0);
        assert_eq!(player.play(0.5).peak(), 0.0, "{mode}");
        player.engine.set(Control::Speed, 1.0);
        assert!((player.play(1.0).level() - moving).abs() < 6.0, "{mode}");
    }
}

#[test]
fn a_sounding_note_keeps_its_mode_and_one_shots_ignore_its_length() {
    for mode in ["impact", "bounce", "break"] {
        let words = format!("mode={mode}");
        let mut player = Player::new(&preset(&words), RATE);
        player.play(0.01);
        player.engine.note_off(60);
        player.engine.set(Control::Mode, Mode::Machine.into());
        player.play(0.99);
        assert!(player.heard == render(&words, 1.0), "{mode}");
    }
}

#[test]
fn an_unrelated_control_does_not_reshuffle_a_bounce() {
    let hits = |words: &str| {
        render(&format!("mode=bounce speed=2 asymmetry=0.6 damping=1 {words}"), 2.0).onsets(40.0)
    };
    let usual = hits("");
    for words in ["material=steel", "size=0.2", "position=0.4", "roughness=0.7"] {
        let moved = hits(words);
        let kept = |time: &&f32| moved.iter().any(|other| (other - *time).abs() < 0.003);
        assert!(usual[..6].iter().filter(kept).count() >= 5, "{words}: {usual:?} and {moved:?}");
    }
}

#[test]
fn every_main_control_is_heard_in_every_event_on_a_surface_or_off_it() {
    let changes = "material=2..7 hardness=0.3..0.7 mass=0.01..0.1 size=0.2..0.4 asymmetry=0.3..0.7 speed=0.5..1.5";
    let levels = |sound: &Signal| {
        let floor = 1e-3 * sound.peak();
        Vec::from_iter(sound.envelope(0.02).samples.iter().map(|own| db((own + floor).powi(2))))
    };
    let mut unheard = Vec::new();
    for ((mode, event), surface) in
        EVENTS.into_iter().flat_map(|own| [(own, ""), (own, "surface=wood")])
    {
        for change in changes.split(' ') {
            let [low, high] = pair(&format!("mode={mode} event={event} {surface}"), change);
            let gaps = levels(&low).into_iter().zip(levels(&high)).map(|(a, b)| (a - b).abs());
            let mut gaps = Vec::from_iter(gaps);
            gaps.sort_by(|a, b| b.total_cmp(a));
            // Either its colour moves, or its level does for a tenth of a second.
            let (colour, level) = (low.colour_against(&high), gaps[4]);
            if colour <= 1.5 && level <= 2.0 {
                unheard
                    .push(format!("{change} in {event} {surface}: {colour:.1} and {level:.1} dB"));
            }
        }
    }
    assert!(unheard.is_empty(), "{}", unheard.join("\n"));
}

#[test]
fn a_machine_changes_its_colour_with_its_mounts_and_its_balance() {
    for change in ["hardness=0.3..0.7", "asymmetry=0.3..0.7"] {
        let [low, high] = pair("mode=machine fan=0.35 gears=0.2", change);
        assert!(low.colour_against(&high) > 2.0, "{change}: {} dB", low.colour_against(&high));
    }
}
