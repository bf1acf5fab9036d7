use super::*;
use crate::{
    params::{Control, Curve, Mode, Point, Values},
    random::Random,
};
use proptest::prelude::*;
use std::f32::consts::PI;

fn gesture(texts: &[&str]) -> Gesture {
    let mut gesture = Gesture::default();
    texts.iter().for_each(|text| gesture.set(text).unwrap());
    gesture
}

fn scrape() -> Values {
    let mut values = Values::default();
    values[Control::Mode] = Mode::Scrape.into();
    values
}

#[test]
fn four_controls_are_multiplied_and_the_rest_are_added_to() {
    let mut values = scrape();
    (values[Control::Speed], values[Control::Gain]) = (0.4, -3.0);
    gesture(&["speed=0:0,1:1", "size=0:2", "gain=0:-6dB", "load=0:0,2:1", "hardness=0:90%"]).apply(
        0.5,
        1.0,
        &mut values,
    );
    let found = [Control::Speed, Control::Size, Control::Gain, Control::Load, Control::Hardness]
        .map(|control| values[control]);
    assert_eq!(found, [0.2, 0.6, -9.0, 0.55, 1.0]);
}

#[test]
fn a_bend_keeps_its_ends_and_passes_where_it_was_drawn() {
    for share in [0.1, 0.3, 0.5, 0.85] {
        let (from, to) = (
            Point::new(1.0, 2.0),
            Point { time: 3.0, value: 6.0, bend: Point::bend_through(share) },
        );
        assert_eq!([1.0, 3.0].map(|time| to.reached_from(from, time)), [2.0, 6.0]);
        assert!((to.reached_from(from, 2.0) - (2.0 + 4.0 * share)).abs() < 1e-4);
    }
}

#[test]
fn a_mistake_is_named() {
    let many = format!("speed={}", "1:1,".repeat(MOST_POINTS + 1));
    for (text, words) in [
        ("sped=0:1", &["sped", "speed"][..]),
        ("speed=0:0,1:1,0.5:0", &["speed", "0.5", "order"]),
        ("speed=-1:0", &["-1", "order"]),
        ("speed=0:fast", &["speed", "fast", "number"]),
        ("speed=0:nan", &["nan", "number"]),
        ("speed=soon:1", &["soon", "seconds"]),
        ("speed=0:-1", &["-1", "0 to 1000"]),
        ("size=0:30cm", &["30cm", "multiplies"]),
        ("load=0:1:7", &["bend", "7"]),
        ("speed=1e9:1", &["1 hour"]),
        ("speed=", &["SECONDS:VALUE"]),
        ("seed=0:1", &["seed", "steps"]),
        ("liveness=0:1", &["liveness", "all notes"]),
        ("repeat=0:1", &["needs a curve"]),
        ("wiggle", &["wiggle", "back-and-forth"]),
        (&many, &["20,000"]),
    ] {
        let message = Gesture::default().set(text).unwrap_err().to_string();
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    }
    assert!(
        gesture(&["stroke"]).set("repeat=0.5:9").unwrap_err().to_string().contains("0 to 0.7 s")
    );
}

/// Sixty blocks a second of strokes with pauses between them, from a mouse that reports in fits.
fn minute_of_strokes() -> Performance {
    let (mut performance, mut random) = (Performance::default(), Random::keyed(1));
    for block in 0..3600 {
        let (time, mut values) = (block as f32 / 60.0, scrape());
        values[Control::Speed] = (PI * time).sin().max(0.0) * random.between(0.85, 1.15);
        assert!(performance.add(time, values));
    }
    performance
}

#[test]
fn a_minutes_performance_is_a_few_points_a_stroke_and_keeps_its_pauses() {
    let mut gesture = gesture(&["load=0:0.2"]);
    assert_eq!(minute_of_strokes().keep(&scrape(), true, &mut gesture), Some(Mode::Scrape));
    let speed = gesture.lane(Control::Speed).unwrap();
    assert!(speed.points().len() < 30 * 8, "{}", speed.points().len());
    for stroke in 0..30 {
        let at = |time: f32| speed.at(2.0 * stroke as f32 + time);
        assert!((at(0.5) - 1.0).abs() < 0.15 && (at(0.167) - 0.5).abs() < 0.15, "{stroke}");
        assert_eq!([at(1.15), at(1.85)], [0.0; 2]);
    }
    assert!(gesture.plays_out() && gesture.lanes().len() == 2);
}

#[test]
fn a_key_that_was_only_held_leaves_nothing() {
    let (mut performance, mut gesture) = (Performance::default(), Gesture::default());
    (0..20).for_each(|block| assert!(performance.add(0.02 * block as f32, scrape())));
    assert!(!performance.add(0.01, scrape()), "another note has begun");
    assert!(performance.keep(&scrape(), false, &mut gesture).is_none() && gesture.is_empty());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: prop::test_runner::RngSeed::Fixed(16), failure_persistence: None, ..<_>::default() })]

    #[test]
    fn thinning_stays_within_its_tolerance(steps in prop::collection::vec((0.001f32..0.05, -0.05f32..0.05), 2..1500)) {
        let mut last = Point::default();
        let walk = |&(seconds, rise): &(f32, f32)| {
            last = Point::new(last.time + seconds, (last.value + rise).clamp(-1.0, 1.0));
            last
        };
        let whole = Curve::tidied(Control::Load, steps.iter().map(walk));
        let ([low, high], thin) = (whole.extent(), Curve::thinned(Control::Load, whole.points(), 0.05));
        for point in whole.points() {
            prop_assert!((thin.at(point.time) - point.value).abs() <= 0.056 * (high - low) + 1e-3);
        }
    }
}
