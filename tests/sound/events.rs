//! Footsteps, crumples and rims.

use crate::support::*;

const FLOOR: &str = "event=step material=wood damping=0.8 mass=70 roughness=0 asymmetry=0";

#[test]
fn a_tap_is_one_step_of_a_heel_and_then_a_lighter_toe() {
    let mut player = Player::new(&preset(&format!("{FLOOR} density=0.5")), RATE);
    player.play(0.02);
    player.engine.note_off(60);
    player.play(2.0);
    let (heard, landings) = (&player.heard, player.heard.onsets(30.0));
    // The sole is down after 7% to 11% of a stride of two steps (Perry 1992).
    let stride = 2.0 / (0.8 * 5f32.sqrt());
    assert!(
        landings.len() == 2 && (0.065..0.115).contains(&(landings[1] / stride)),
        "{landings:?}"
    );
    assert!(heard.part(0.0, 0.05).level() > heard.part(landings[1], landings[1] + 0.05).level());
    assert!(player.engine.is_idle());
}

#[test]
fn a_held_key_walks_at_the_pace_of_density() {
    for (density, steps) in [(0.0, 1), (0.25, 5), (1.0, 16)] {
        let landings = render(&format!("{FLOOR} density={density}"), 3.9).onsets(30.0);
        assert_eq!(landings.len(), 2 * steps, "{density}: {landings:?}");
    }
}

#[test]
fn a_heavier_walker_is_duller_and_gravel_crunches_on_after_the_heel() {
    let step =
        |words: &str| render(&format!("{FLOOR} density=0 size=1.5 hardness=0.4 {words}"), 0.4);
    assert!(step("mass=150").centroid() < 0.9 * step("mass=20").centroid());
    let after = |sound: Signal| sound.part(0.18, 0.26).level() - sound.level();
    assert!(after(step("roughness=1")) > after(step("")) + 10.0);
}

#[test]
fn a_crumple_lasts_while_it_is_held_or_for_its_duration_and_is_denser_when_faster() {
    let words = "mode=break event=crumple material=plastic asymmetry=0 elasticity=0";
    let mut player = Player::new(&preset(words), RATE);
    assert!(player.play(2.0).part(1.5, 2.0).peak() > 0.005);
    player.engine.note_off(60);
    assert!(player.play(1.0).extent(60.0).1 < 0.3 && player.engine.is_idle());
    assert!(
        (0.8..1.1)
            .contains(&render(&format!("{words} density=0.7 duration=1"), 2.0).extent(40.0).1)
    );
    let clicks =
        |speed| render(&format!("{words} density=0 speed={speed}"), 12.0).onsets(45.0).len();
    assert_near(clicks(2) as f32 / clicks(1) as f32, 2.0, 0.25);
}

#[test]
fn a_walk_or_a_crumple_that_starts_at_rest_follows_speed() {
    for words in ["event=step density=1", "mode=break event=crumple"] {
        let mut player = Player::new(&preset(&format!("{words} speed=0")), RATE);
        assert_eq!(player.play(0.3).peak(), 0.0);
        player.engine.set(knockabout::Control::Speed, 1.0);
        assert!(player.play(1.0).peak() > 0.01, "{words}");
    }
}

#[test]
fn a_rim_wobbles_once_for_each_circumference_that_it_rolls() {
    for (size, speed) in [(0.1, 1.0), (0.2, 1.0), (0.1, 2.0)] {
        let words = format!(
            "mode=roll event=rim asymmetry=0.8 damping=0.6 wear=0.7 size={size} speed={speed}"
        );
        let turns = speed / (std::f32::consts::PI * size);
        assert_near(render(&words, 4.0).throb().pitch(0.6 * turns, 1.6 * turns), turns, 0.03);
    }
}
