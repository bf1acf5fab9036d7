//! What a gesture makes a note do.

use crate::support::*;
use knockabout::{Control, Engine, Preset};

const SCRAPE: &str = "mode=scrape material=wood damping=0.8";
const TWO_STROKES: &str = "speed = '0:0,0.4:1,0.8:0,1.2:0,1.4:1,1.6:0'";

fn sound(words: &str, gesture: &str) -> Preset {
    preset(&format!("{words}\n[gesture]\n{gesture}"))
}

fn play(sound: &Preset, hold: f32, seconds: f32) -> Signal {
    let mut player = Player::new(sound, RATE);
    player.play(hold);
    player.engine.note_off(60);
    player.play(seconds - hold);
    player.heard
}

/// The time about which the energy between two times is balanced.
fn middle(sound: &Signal, from: f32, to: f32) -> f32 {
    let samples = sound.part(from, to).samples;
    let moment: f32 = samples.iter().enumerate().map(|(index, x)| index as f32 * x * x).sum();
    from + moment / samples.iter().map(|x| x * x).sum::<f32>() / sound.rate
}

#[test]
fn a_tap_plays_both_strokes_and_duration_puts_them_twice_as_late() {
    let strokes = |words: &str, stretch: f32| {
        let heard = play(
            &sound(&format!("{SCRAPE} size=1 position=0.3 {words}"), TWO_STROKES),
            0.05,
            2.0 * stretch,
        );
        let level = |from: f32, to: f32| heard.part(stretch * from, stretch * to).level();
        assert!(level(0.2, 0.6).min(level(1.3, 1.5)) > level(0.9, 1.1) + 15.0);
        assert!((level(0.3, 0.5) - level(1.35, 1.45)).abs() < 4.0, "Duration does not slow it too");
        let times =
            [[0.0, 1.0], [1.0, 2.0]].map(|[from, to]| middle(&heard, stretch * from, stretch * to));
        (times, heard.centroid())
    };
    let ((usual, colour), (stretched, same)) = (strokes("", 1.0), strokes("duration=3.2", 2.0));
    assert!((usual[0] - 0.4).abs() < 0.08 && (usual[1] - 1.4).abs() < 0.08, "{usual:?}");
    (0..2).for_each(|stroke| assert_near(stretched[stroke], 2.0 * usual[stroke], 0.1));
    assert_near(same, colour, 0.1);
}

#[test]
fn one_that_ends_at_rest_is_the_same_for_any_note_and_then_frees_its_voice() {
    let sound = sound(SCRAPE, TWO_STROKES);
    assert!(play(&sound, 0.001, 2.5) == play(&sound, 2.4, 2.5));
    let mut held = Player::new(&sound, RATE);
    held.play(3.0);
    assert!(held.engine.is_idle());
}

#[test]
fn one_that_does_not_end_at_rest_lasts_as_long_as_its_key() {
    let sound = sound(SCRAPE, "speed = '0:0,1:1'");
    assert!(play(&sound, 0.3, 2.0).extent(50.0).1 < 0.5);
    assert!((3.0..3.2).contains(&play(&sound, 3.0, 4.0).extent(50.0).1));
}

#[test]
fn without_variation_it_is_the_knob_moved_by_hand() {
    let words = format!("{SCRAPE} variation=0 speed=0.5");
    let drawn = play(&sound(&words, "speed = '0:0.25,1:2'\nload = '0:-0.25,1:0.5'"), 1.0, 1.0);
    let mut by_hand = Player::new(&preset(&words), RATE);
    for frame in 0..750 {
        let time = frame as f32 / 750.0;
        by_hand.engine.set(Control::Speed, 0.5 * (0.25 + 1.75 * time));
        by_hand.engine.set(Control::Load, 0.3 - 0.25 + 0.75 * time);
        by_hand.play(1.0 / 750.0);
    }
    for start in [0.0, 0.25, 0.5, 0.75] {
        let [own, other] =
            [&drawn, &by_hand.heard].map(|sound| sound.part(start, start + 0.25).level());
        assert!((own - other).abs() < 0.7, "{own} {other}");
    }
}

#[test]
fn velocity_and_the_knob_still_act() {
    let level = |words: &str, velocity: f32| {
        let engine = Engine::new(&sound(&format!("{SCRAPE} {words}"), TWO_STROKES), RATE).unwrap();
        let mut player = Player { engine, heard: Signal { samples: Vec::new(), rate: RATE } };
        player.engine.note_on(60, velocity);
        player.play(1.0).level()
    };
    let (full, slow, soft) = (level("", 1.0), level("speed=0.125", 1.0), level("", 0.125));
    assert!(slow < full - 4.0 && (soft - slow).abs() < 1.0, "{full} {slow} {soft}");
}

#[test]
fn variation_moves_each_takes_timing_and_a_duration_is_still_met() {
    let ends = |words: &str| {
        let end = |take: usize| {
            let words = format!("{SCRAPE} roughness=0.2 {words} take={take}");
            play(&sound(&words, "speed = '0:1,1:1,1:0'"), 0.01, 1.4).extent(30.0).1
        };
        let ends: Vec<_> = (1..=6).map(end).collect();
        [ends.iter().copied().fold(9.0, f32::min), ends.iter().copied().fold(0.0, f32::max)]
    };
    let [exact, loose, timed] = ["variation=0", "variation=1", "variation=1 duration=1"].map(ends);
    assert!(exact[0] == exact[1] && (1.0..1.06).contains(&exact[0]), "{exact:?}");
    assert!((0.04..0.27).contains(&(loose[1] - loose[0])), "{loose:?}");
    assert!(timed[0] > 0.99 && timed[1] < 1.07, "{timed:?}");
}

#[test]
fn a_saw_goes_on_while_held_and_finishes_its_stroke() {
    let saw = sound(
        &format!("{SCRAPE} variation=0"),
        "speed = '0:0,0.2:1,0.4:0,0.6:1,0.8:0'\nrepeat = [0, 0.8]",
    );
    for (hold, end) in [(0.05, 0.8), (0.3, 0.4), (2.1, 2.4)] {
        let heard = play(&saw, hold, 3.0);
        assert!((heard.extent(40.0).1 - end).abs() < 0.08, "{hold}: {:?}", heard.extent(40.0));
    }
    let throb = play(&saw, 4.0, 4.0).throb();
    assert_near(throb.pitch(1.0, 10.0), 2.5, 0.03);
}

#[test]
fn a_motor_plays_its_ending_as_soon_as_it_is_let_go() {
    let words = format!("{SCRAPE} variation=0");
    let motor = sound(&words, "speed = '0:0,0.1:1,5:1,5.5:1,5.5:0'\nrepeat = [0.1, 5]");
    assert!((play(&motor, 1.0, 3.0).extent(30.0).1 - 1.5).abs() < 0.06);
}

#[test]
fn overlapping_notes_each_follow_their_own() {
    let sound =
        sound(&format!("{SCRAPE} variation=0"), "speed = '0:0,0.2:1,0.4:0,1:0,1.2:1,1.4:0'");
    let (alone, mut player) = (play(&sound, 0.01, 2.5), Player::new(&sound, RATE));
    player.play(0.5);
    player.engine.note_on(60, 1.0);
    player.play(2.0);
    for (index, sample) in player.heard.samples.iter().enumerate().skip(24_000) {
        assert!((sample - alone.samples[index] - alone.samples[index - 24_000]).abs() < 1e-5);
    }
}

#[test]
fn it_acts_on_each_bounce_still_to_come() {
    let words =
        "mode=bounce material=glass damping=0.7 elasticity=0.85 asymmetry=0 variation=0 speed=2";
    let (plain, softened) =
        (render(words, 1.2), play(&sound(words, "hardness = '0:0,0.2:0,0.3:-0.5'"), 0.01, 1.2));
    assert!(plain.part(0.0, 0.2) == softened.part(0.0, 0.2));
    assert!(softened.part(0.6, 1.2).centroid() < 0.7 * plain.part(0.6, 1.2).centroid());
}

#[test]
fn a_stroke_that_starts_at_rest_still_lands_a_blow() {
    for mode in ["impact", "bounce", "break", "drip density=0"] {
        let words = format!("mode={mode} variation=0");
        assert!(
            play(&sound(&words, "speed = 'stroke'"), 0.01, 0.2) == render(&words, 0.2),
            "{mode}"
        );
    }
}

#[test]
fn a_material_leaves_it_in_place() {
    let mut engine = Engine::new(&sound(SCRAPE, TWO_STROKES), RATE).unwrap();
    engine.load(&Preset::named("Cardboard").unwrap());
    let mut player = Player { engine, heard: Signal { samples: Vec::new(), rate: RATE } };
    player.engine.note_on(60, 1.0);
    player.engine.note_off(60);
    assert!(player.play(2.0).extent(30.0).1 > 1.4);
}

#[test]
fn its_timing_is_the_same_at_any_rate() {
    let sound = sound(&format!("{SCRAPE} variation=1"), "speed = '0:1,1:1,1:0'");
    let [low, high] =
        [22_050.0, 96_000.0].map(|rate| Player::new(&sound, rate).play(1.5).extent(25.0).1);
    assert!((low - high).abs() < 0.02, "{low} {high}");
}

#[test]
fn listed_contacts_land_as_listed_and_follow_speed_and_duration() {
    let rhythm = "[gesture.rhythm]\nspeed = 1\nelasticity = 0.75\ncontacts = [[0, 1], [0.1, 0.4], [0.5, 0.8]]";
    for (words, times) in [
        ("", [0.1, 0.5]),
        ("speed=2", [0.2, 1.0]),
        ("duration=0.25", [0.05, 0.25]),
        ("elasticity=0.375", [0.05, 0.15]),
    ] {
        let words =
            format!("mode=bounce material=wood damping=0.8 asymmetry=0 variation=0 {words}");
        let onsets = play(&sound(&words, rhythm), 0.01, 1.5).onsets(40.0);
        assert!(
            onsets.len() == 3
                && (0..2).all(|index| (onsets[index + 1] - times[index]).abs() < 0.002),
            "{words}: {onsets:?}"
        );
    }
}

#[test]
fn listed_drops_follow_the_gestures_duration_and_its_repeat() {
    let drops = "[gesture]\nspeed = [[0, 1], [1, 1], [1.01, 0]]\nREPEAT\n\
        [gesture.rhythm]\ncontacts = [[0.1, 1], [0.6, 0.7]]";
    for (words, repeat, expected) in [
        ("", "", &[0.1, 0.6][..]),
        ("duration=2.02", "", &[0.2, 1.2]),
        ("", "repeat = [0, 1]", &[0.1, 0.6, 1.1, 1.6]),
    ] {
        let words =
            format!("mode=drip density=0 variation=0 hardness=1 speed=0.05 damping=1 {words}");
        let mut onsets =
            render(&format!("{words}\n{}", drops.replace("REPEAT", repeat)), 2.0).onsets(30.0);
        // A drop's splash follows it.
        onsets.dedup_by(|later, drop| *later - *drop < 0.1);
        assert_eq!(onsets.len(), expected.len(), "{onsets:?}");
        assert!(
            onsets.iter().zip(expected).all(|(own, due)| (own - due).abs() < 0.005),
            "{onsets:?}"
        );
    }
}

#[test]
fn a_gesture_moves_a_cause() {
    let heard =
        play(&sound("mode=machine roughness=0 hardness=0", "fan = '0:0,1:0,1.1:1'"), 2.0, 2.0);
    let plain = render("mode=machine roughness=0 hardness=0", 2.0);
    let change = |from: f32| {
        (heard.part(from, from + 0.5).level() - plain.part(from, from + 0.5).level()).abs()
    };
    assert!(change(0.4) < 0.01 && change(1.4) > 2.0, "{}", change(1.4));
}
