//! The automatic gain.

use crate::support::*;
use knockabout::{Control, Mode, Preset};

#[test]
fn with_no_automatic_gain_a_blow_twice_as_fast_is_at_least_twice_as_strong() {
    for words in [
        "",
        "mode=bounce",
        "mode=bounce count=9",
        "mode=break",
        "mode=drip density=0",
        "event=step mass=70",
    ] {
        for speed in [0.25, 0.7, 2.0] {
            let energy = |speed: f32| {
                render(&format!("auto_gain=0 gain=-40 {words} speed={speed}"), 1.0).level()
            };
            let more = energy(2.0 * speed) - energy(speed);
            assert!(more > 5.0, "{words} at {speed} m/s: {more} dB");
        }
    }
}

#[test]
fn with_no_automatic_gain_a_pebble_is_far_quieter_than_a_boulder() {
    let apart = |amount: f32| {
        let level = |words: &str| {
            render(&format!("auto_gain={amount} gain=-40 material=stone {words}"), 0.5).level()
        };
        level("mass=20 size=1") - level("mass=0.001 size=1")
    };
    assert!(apart(0.0) > 30.0 && apart(1.0) < 0.5 * apart(0.0), "{} {}", apart(0.0), apart(1.0));
}

#[test]
fn no_gain_changes_how_anything_moves() {
    // The faintest grains of a crunch are not computed, and partials that sleep do not wander.
    for (mode, event) in EVENTS.into_iter().filter(|own| !["step", "crumple"].contains(&own.1)) {
        let words = format!(
            "mode={mode} event={event} rattle=0.6 flex=0.6 bench=0.5 speed=2 roughness=0.7 gain=-30"
        );
        let usual = render(&words, 0.03);
        for other in
            ["auto_gain=0.5", "makeup=12"].map(|own| render(&format!("{words} {own}"), 0.03))
        {
            let scale = 10f32.powf((usual.level() - other.level()) / 20.0);
            let samples =
                usual.samples.iter().zip(&other.samples).map(|(a, b)| a - scale * b).collect();
            assert!(Signal { samples, rate: RATE }.level() < usual.level() - 30.0, "{event}");
        }
    }
}

#[test]
fn an_edited_sound_is_still_about_as_loud_in_every_other_mode() {
    let anvil = Preset::named("Anvil").unwrap();
    let edits = [
        (Control::Material, 2.0),
        (Control::Size, 1.5),
        (Control::Hardness, 0.4),
        (Control::Damping, 0.7),
    ];
    let level = |((control, value), mode): ((Control, f32), Mode)| {
        let mut player = Player::new(&anvil, RATE);
        player.engine.set(control, value);
        player.engine.set(Control::Mode, mode.into());
        db(player.play(1.6).envelope(0.4).peak().powi(2))
    };
    let others = || Mode::ALL.into_iter().filter(|&mode| mode != Mode::Impact);
    let levels: Vec<_> =
        edits.into_iter().flat_map(|edit| others().map(move |mode| level((edit, mode)))).collect();
    let astray = levels.iter().filter(|&level| (level + 26.0).abs() > 8.0).count();
    assert!(astray <= 1, "{levels:?}");
}
