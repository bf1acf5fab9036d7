//! A body and the surface under it are both heard.

use crate::support::*;
use knockabout::{Control, Preset};

const SURFACES: [&str; 5] = ["wood", "concrete", "steel", "carpet", "gravel"];

fn on(sound: &Preset, surface: &str, seconds: f32) -> Signal {
    let mut player = Player::silent(sound, RATE);
    player.engine.load(&Preset::surface(surface).unwrap());
    player.engine.note_on(60, 1.0);
    player.play(seconds)
}

#[track_caller]
fn assert_tells_surfaces_apart(names: [&str; 3]) {
    for name in names {
        let heard = SURFACES.map(|surface| on(&factory(name), surface, 2.0));
        let pairs = (0..5).flat_map(|one| (0..one).map(move |other| (one, other)));
        let gaps = Vec::from_iter(pairs.map(|(a, b)| heard[a].colour_against(&heard[b])));
        assert!(gaps.iter().filter(|&&gap| gap >= 2.5).count() >= 8, "{name}: {gaps:.1?}");
        let [_, concrete, _, carpet, _] = heard;
        assert!(carpet.level() < concrete.level(), "{name} is louder on carpet");
        assert!(carpet.centroid() < concrete.centroid(), "{name} is brighter on carpet");
    }
}

#[test]
fn a_bounce_tells_what_it_lands_on() {
    assert_tells_surfaces_apart(["empty-can-dropped", "spoon-dropped", "coins-spilled"]);
}

#[test]
fn a_break_tells_what_it_lands_on() {
    assert_tells_surfaces_apart(["crate-smashed", "dinner-plate-smash", "wine-bottle-smash"]);
}

#[test]
fn a_roll_tells_what_it_is_on() {
    assert_tells_surfaces_apart(["marble-on-oak-table", "bottle-rolling-to-rest", "bowling-ball"]);
}

#[test]
fn a_scrape_tells_what_it_is_on() {
    assert_tells_surfaces_apart([
        "box-slid-across-the-floor",
        "shovel-on-concrete",
        "dustbin-dragged",
    ]);
}

#[test]
fn a_step_tells_what_it_is_on() {
    assert_tells_surfaces_apart([
        "footsteps-on-wood",
        "footsteps-on-stone",
        "high-heels-on-marble",
    ]);
}

#[test]
fn a_steel_plate_rings_on_after_a_dead_thing_has_landed() {
    let block = preset("shape=block material=plastic size=0.1 mass=0.2");
    let [wood, concrete, steel] =
        ["wood", "concrete", "steel"].map(|own| on(&block, own, 2.0).extent(40.0).1);
    assert!(
        steel > 0.3 && steel > 3.0 * wood && wood > concrete,
        "{concrete}, {wood} and {steel} s"
    );
}

#[test]
fn a_glass_keeps_its_pitch_on_every_surface() {
    let words =
        "shape=bowl material=glass size=0.08 mass=0.02 hardness=0.9 position=0.05 asymmetry=0";
    let own = render(words, 0.3).pitch(500.0, 3500.0);
    for surface in ["wood", "concrete", "tile", "carpet", "dirt"] {
        let heard = on(&preset(words), surface, 0.4).pitch(500.0, 3500.0);
        assert!(cents(heard, own).abs() < 5.0, "{heard} Hz on {surface}, and not {own}");
    }
}

#[test]
fn a_ball_rebounds_less_from_carpet_and_from_gravel() {
    let ball =
        preset("mode=bounce shape=ball size=0.03 material=glass asymmetry=0 variation=0 speed=2");
    let [concrete, carpet, gravel] =
        ["concrete", "carpet", "gravel"].map(|own| on(&ball, own, 3.0).extent(40.0).1);
    assert!(
        carpet < 0.6 * concrete && gravel < 0.6 * concrete,
        "{concrete}, {carpet} and {gravel} s"
    );
}

#[test]
fn a_surface_of_ones_own_rings_at_its_tables_pitch() {
    let words = "shape=ball size=0.016 material=glass mass=0.005\n[surface.table]\npartials = [[700, 1, 0]]";
    assert_near(render(words, 0.5).pitch(100.0, 10_000.0), 700.0, 0.005);
}

#[test]
fn a_roll_meets_the_seams_of_tiles() {
    let words =
        "mode=roll shape=ball size=0.05 mass=0.1 speed=1 roughness=0 asymmetry=0 surface=tile";
    assert_near(render(words, 4.0).throb().pitch(2.0, 5.0), 1.0 / 0.3, 0.03);
}

#[test]
fn every_event_hears_its_surface_at_any_rate_and_then_falls_silent() {
    for (mode, event) in EVENTS {
        let sound = preset(&format!("mode={mode} event={event}"));
        let gap = on(&sound, "steel", 1.0).colour_against(&on(&sound, "puddle", 1.0));
        assert!(gap > 1.5, "{event} differs by {gap} dB");
        let sound = preset(&format!("mode={mode} event={event} surface=gravel"));
        let [usual, high] = [RATE, 96_000.0].map(|rate| {
            let mut player = Player::new(&sound, rate);
            let heard = player.play(1.0);
            player.engine.note_off(60);
            assert_eq!(player.play(6.0).part(5.9, 6.0).peak(), 0.0, "{event}");
            heard.level()
        });
        assert!((usual - high).abs() < 1.5, "{event}: {usual} and {high} dB");
    }
}

#[test]
fn a_roll_goes_on_when_its_surface_is_changed() {
    let mut player = Player::new(&factory("marble-on-oak-table"), RATE);
    let before = player.play(1.5).part(1.0, 1.5);
    player.engine.load(&Preset::surface("concrete").unwrap());
    assert!(player.play(0.5).part(0.1, 0.5).centroid() > 1.5 * before.centroid());
}

#[test]
fn most_of_the_factorys_hits_are_brighter_when_harder() {
    let is_a_hit = |text: &String| text.contains("\nmode = \"impact\"");
    let texts =
        xtask::factory::presets(&["sounds"]).unwrap().into_iter().map(std::fs::read_to_string);
    let brightening = |text: String| {
        let mut player = Player::silent(&text.parse().unwrap(), RATE);
        let [soft, hard] = [30.0, 127.0].map(|velocity| {
            player.engine.reset();
            player.engine.note_on(60, velocity / 127.0);
            player.play(0.5).centroid()
        });
        hard / soft
    };
    let ratios = Vec::from_iter(texts.map(Result::unwrap).filter(is_a_hit).map(brightening));
    let brighter = ratios.iter().filter(|&&ratio| ratio >= 1.15).count();
    assert!(ratios.len() > 40 && 100 * brighter >= 85 * ratios.len(), "{ratios:.2?}");
}

#[test]
fn a_roll_meets_the_same_knocks_whatever_the_hosts_buffer() {
    for name in [
        "marble-on-oak-table",
        "suitcase-wheel-on-tiles",
        "pencil-rolling-on-a-desk",
        "barrel-on-floorboards",
    ] {
        let [short, long] = [64.0, 1024.0].map(|buffer| {
            let mut player = Player::silent(&factory(name), RATE);
            let usual = player.engine.get(Control::Speed);
            while player.heard.seconds() < 3.0 {
                let time = player.heard.seconds();
                player.engine.set(Control::Speed, usual * (1.6 - 0.6 * (time - 2.0).abs()));
                if time == 0.0 {
                    player.engine.note_on(60, 1.0);
                }
                player.play(buffer / RATE);
            }
            player.heard.part(0.1, 3.0)
        });
        let levels = |sound: &Signal| {
            Vec::from_iter(sound.samples.chunks(960).map(|own| db(own.iter().map(|x| x * x).sum())))
        };
        let gaps = levels(&short).into_iter().zip(levels(&long)).map(|(a, b)| (a - b).abs());
        let mean = gaps.sum::<f32>() / levels(&short).len() as f32;
        assert!(mean < 1.5, "{name}: {mean} dB");
        // The pencil then comes to rest, where a hair's breadth takes many milliseconds.
        for stretch in 0..4 {
            let (from, to) = (0.5 * stretch as f32, 0.5 * stretch as f32 + 0.8);
            let [short, long] =
                [&short, &long].map(|own| own.part(from, to).envelope(0.001).samples);
            let likeness = |lag: &usize| {
                short[30..].iter().zip(&long[*lag..]).take(700).map(|(a, b)| a * b).sum::<f32>()
            };
            let lag = (0..=60).max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap();
            assert!(lag.abs_diff(30) <= 2, "{name} is {} ms out after {from} s", lag.abs_diff(30));
        }
    }
}
