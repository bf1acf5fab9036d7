//! The events that make one family of everyday sounds each, against their laws.

use crate::support::*;
use knockabout::Preset;

const DOOR: &str = "shape=panel material=wood size=1.5 damping=0.8 hardness=0.5 mass=0.2";

#[test]
fn a_knock_has_its_count_of_raps_and_ends_at_its_duration() {
    let raps = risings(
        &render(&format!("event=knock count=5 density=0 asymmetry=0 {DOOR}"), 3.0),
        0.2,
        0.15,
    );
    assert_eq!(raps.len(), 5);
    assert_near(raps[4] - raps[0], 4.0 / 2.0, 0.01);
    let fitted =
        risings(&render(&format!("event=knock count=4 duration=0.9 {DOOR}"), 2.0), 0.2, 0.15);
    assert!(fitted.len() == 4 && (fitted[3] - 0.9).abs() < 0.005, "{fitted:?}");
}

#[test]
fn an_escapement_keeps_time_and_is_out_of_beat_by_its_asymmetry() {
    let beats = |words: &str| {
        risings(
            &render(&format!("mode=machine event=tick speed=0.5 {DOOR} {words}"), 5.2),
            0.1,
            0.3,
        )
    };
    let (even, uneven) = (beats("asymmetry=0"), beats("asymmetry=1"));
    assert_near(even[10] - even[0], 5.0, 0.002);
    assert_near(uneven[10] - uneven[0], 5.0, 0.004);
    assert_near(uneven[1] - uneven[0], 0.55, 0.03);
}

#[test]
fn an_engine_fires_each_cylinder_once_in_two_turns() {
    // Speed 0.5 is 1,200 turns a minute.
    for cylinders in [4.0, 6.0] {
        let words =
            format!("mode=machine event=engine speed=0.5 sides={cylinders} size=1 asymmetry=0");
        assert_near(
            render(&words, 3.0).part(1.0, 3.0).pitch(25.0, 70.0),
            1200.0 / 60.0 / 2.0 * cylinders,
            0.01,
        );
    }
}

#[test]
fn an_exhaust_rings_at_a_quarter_wave_of_hot_gas() {
    // The pipe is 2.5 times as long as the block, and sound goes at 500 m/s in it.
    for size in [0.5, 0.8] {
        let words = format!(
            "mode=machine event=engine speed=0.3 sides=1 size={size} hardness=0 density=0 roughness=1 asymmetry=1"
        );
        let (sound, hz) = (render(&words, 6.0), 500.0 / 4.0 / (2.5 * size));
        let band = |ratio: f32| sound.band(hz * (ratio - 0.15), hz * (ratio + 0.15));
        assert!(band(1.0) > band(0.65) + 1.5 && band(1.0) > band(1.4) + 4.0, "{size} m");
    }
}

#[test]
fn a_saws_noise_flutters_at_the_rate_of_its_teeth() {
    let sound =
        render(&format!("mode=scrape event=saw density=0 speed=0.6 seams=0.004 {DOOR}"), 2.0);
    assert_near(sound.envelope(0.0005).pitch(60.0, 500.0), 0.6 / 0.004, 0.01);
}

#[test]
fn a_saw_stops_at_each_turn_and_cuts_most_on_the_push() {
    // Density 1/3 is there and back once a second.
    let sound = render(
        &format!("mode=scrape event=saw density=0.3333 asymmetry=0.8 variation=0 {DOOR}"),
        1.0,
    );
    let [push, turn, pull] =
        [(0.1, 0.3), (0.445, 0.46), (0.6, 0.8)].map(|(from, to)| sound.part(from, to).level());
    assert!(turn < push - 20.0 && pull < push - 5.0 && pull > turn, "{push}, {turn} and {pull} dB");
}

#[test]
fn a_creak_slips_in_proportion_to_speed_and_less_often_under_a_load() {
    let rate = |words: &str| {
        let sound =
            render(&format!("mode=scrape event=creak asymmetry=0 roughness=0 {words}"), 2.0);
        risings(
            &Signal {
                samples: sound.samples.windows(2).map(|own| own[1] - own[0]).collect(),
                ..sound
            },
            0.05,
            0.03,
        )
        .len() as f32
    };
    let dead = "material=rubber size=0.1";
    let usual = rate(&format!("{dead} speed=0.02 load=0.3"));
    assert_near(rate(&format!("{dead} speed=0.04 load=0.3")) / usual, 2.0, 0.1);
    assert_near(rate(&format!("{dead} speed=0.02 load=0.7")) / usual, 0.5, 0.1);
}

#[test]
fn rain_is_dry_taps_above_a_kilohertz_which_merge_as_it_grows() {
    let rain = |density: f32| {
        render(&format!("mode=drip event=rain surface=concrete density={density}"), 3.0)
    };
    let crest = |sound: &Signal| db(sound.peak().powi(2)) - sound.level();
    let (light, heavy) = (rain(0.2), rain(1.0));
    assert!(heavy.band(1000.0, 20_000.0) > heavy.band(20.0, 1000.0) + 6.0);
    assert!(heavy.level() > light.level() && crest(&heavy) < crest(&light) - 4.0);
}

#[test]
fn wood_crackles_ever_faster_up_to_its_snap_which_comes_sooner_under_a_blow() {
    let snap = |speed: f32| {
        let sound = render(
            &format!("mode=break event=splinter asymmetry=0 variation=0 speed={speed} {DOOR}"),
            3.0,
        );
        let levels = sound.envelope(0.01);
        let time = levels.samples.iter().position(|&own| own == levels.peak()).unwrap() as f32
            / levels.rate;
        (time, sound)
    };
    let ((slow, sound), (fast, _)) = (snap(0.2), snap(0.8));
    assert_near(slow / fast, 4.0, 0.2);
    assert!(
        sound.part(0.7 * slow, 0.95 * slow).level()
            > sound.part(0.05 * slow, 0.3 * slow).level() + 4.0
    );
}

#[test]
fn a_heap_slides_for_the_root_of_its_height_and_its_large_lumps_land_first() {
    let heap = |size: f32| {
        render(
            &format!(
                "mode=break event=crumble material=stone density=1 asymmetry=0 roughness=0 size={size}"
            ),
            5.0,
        )
    };
    let (low, high) = (heap(0.5), heap(2.0));
    assert_near(high.extent(80.0).1 / low.extent(80.0).1, 2.0, 0.15);
    assert!(high.part(2.0, 3.0).centroid() > 1.5 * high.part(0.0, 0.5).centroid());
}

#[test]
fn a_walk_scuffs_between_its_landings_and_ends_with_the_feet_together() {
    let walk = |words: &str| {
        let shoe = "event=step surface=tile shape=plate material=plastic mass=75 density=0.139 variation=0";
        let mut player = Player::new(&preset(&format!("{shoe} {words}")), RATE);
        let walking = player.play(2.7);
        player.engine.note_off(60);
        (walking, player.play(1.0))
    };
    let ((plain, after_plain), (scuffed, after)) = (walk("scuff=0"), walk("scuff=0.6"));
    assert!(scuffed.part(0.03, 0.08).level() > plain.part(0.03, 0.08).level() + 10.0);
    assert!(after_plain.peak() < 0.01 * plain.peak() && after.peak() > 0.1 * scuffed.peak());
    let [up, down] = ["tilt=-30", "tilt=30"].map(|words| walk(words).0.level());
    assert!(down > up + 5.0, "{up} dB up and {down} dB down");
}

#[test]
fn dust_fills_the_gaps_between_a_scrapes_partials_and_its_power_follows_the_length_ground() {
    let scrape = |words: &str| {
        let table = "[table]\npartials = [[1000, 1, 0]]";
        render(
            &format!("mode=scrape wear=1 through=1 asymmetry=0 auto_gain=0 {words}\n{table}"),
            2.0,
        )
    };
    let gap = |sound: &Signal| sound.band(2000.0, 4000.0) - sound.band(900.0, 1100.0);
    assert!(gap(&scrape("scuff=1")) > gap(&scrape("scuff=0")) + 10.0);
    let [slow, fast] =
        [0.25, 1.0].map(|speed| scrape(&format!("scuff=1 speed={speed}")).band(1200.0, 20_000.0));
    let more = fast - slow;
    assert!((more - db(4.0)).abs() < 2.5, "{more} dB");
}

#[test]
fn every_factory_sound_has_a_family_and_leaves_headroom() {
    /// The limiter begins here.
    const KNEE: f32 = 0.85;
    for path in xtask::factory::presets(&["sounds"]).unwrap() {
        let sound = Preset::open(&path).unwrap();
        assert!(sound.to_string().contains("\nfamily = "), "{path:?}");
        let mut player = Player::new(&sound, RATE);
        let (mut left, mut right) = (vec![0.0; 96_000], vec![0.0; 96_000]);
        player.engine.process(&mut left, &mut right);
        assert!(left.iter().chain(&right).all(|sample| sample.abs() < KNEE), "{path:?}");
    }
}
