//! The effect's Input view.

use super::*;
use engine::params::Mode;

fn effect() -> Instance {
    Instance::of(Product::Effect, "no such folder".as_ref())
}

/// Plays a tone of this amplitude at each second, while the editor keeps drawing.
fn feed(effect: &mut Instance, seconds: f32, level: impl Fn(f32) -> f32) {
    let sample = |time: f32| level(time) * (3000.0 * time).sin();
    let mut input: Vec<_> =
        (0..(seconds * 48_000.0) as usize).map(|index| sample(index as f32 / 48_000.0)).collect();
    for block in input.chunks_mut(4800) {
        Block::new(&mut effect.player, &mut [block]).finish();
        effect.window.step();
    }
}

#[test]
fn the_threshold_is_dragged_on_the_plot_in_one_move_of_the_host() {
    let mut effect = effect();
    effect.click("Hit");
    assert_eq!(effect.told(), one_move(Control::As));
    let plot = effect.window.get_by_label("Input plot").rect();
    effect.drag(plot.center(), Vec2::new(0.0, -0.25 * plot.height()));
    assert_eq!(effect.told(), one_move(Control::Threshold));
    assert_eq!(effect.value(Control::Threshold), -13.5);
}

#[test]
fn the_last_phrase_of_a_move_is_kept_as_a_gesture_and_can_be_undone() {
    let mut effect = effect();
    effect.click("Move");
    let swells =
        |time: f32| [0.0..0.3, 2.5..3.0, 3.4..3.8].iter().any(|swell| swell.contains(&time));
    feed(&mut effect, 4.5, |time| 0.2 * f32::from(swells(time)));
    effect.click("Keep as gesture");
    let sound = effect.sound();
    let speed = sound.gesture.lane(Control::Speed).unwrap();
    assert!((1.3..1.45).contains(&sound.gesture.length()) && sound.gesture.plays_out());
    assert!(speed.at(0.25) > 0.8 && speed.at(0.75) == 0.0 && speed.at(1.1) > 0.8);
    assert_eq!(sound.values.mode(), Mode::Scrape);
    effect.click("Undo");
    assert!(effect.sound().gesture.is_empty());
}

#[test]
fn browsing_keeps_the_threshold_and_only_the_effects_own_presets_change_its_use() {
    let mut effect = effect();
    effect.automate(Control::Threshold, -25.0);
    effect.click("Hit");
    for (name, input_use) in [("Anvil", 1.0), ("Scrape by mouth", 2.0)] {
        effect.send(Event::Paste(Preset::named(name).unwrap().to_string()));
        assert_eq!(effect.sound().name, name);
        assert_eq!(
            [Control::As, Control::Threshold].map(|own| effect.value(own)),
            [input_use, -25.0]
        );
    }
}

#[test]
fn the_instrument_has_no_input_and_tells_its_host_of_none() {
    let mut instrument = Instance::new("no such folder".as_ref());
    instrument.click("Shape");
    instrument.send(Event::Paste(Preset::named("Scrape by mouth").unwrap().to_string()));
    assert!(instrument.reread && instrument.told().is_empty());
    assert!(!instrument.shows("Input"));
}
