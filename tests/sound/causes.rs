//! Each cause of sound, against its law.

use crate::support::*;
use knockabout::{Control, Mode, Preset};

const EXACT: &str = "asymmetry=0 variation=0";

/// A body with one slowly dying partial.
const TONE: &str = "\n[table]\npartials = [[300, 3, 0]]";

fn correlation(a: &Signal, b: &Signal) -> f32 {
    let [a, b] = [a, b].map(|signal| {
        let mean = signal.samples.iter().sum::<f32>() / signal.samples.len() as f32;
        signal.samples.iter().map(|sample| sample - mean).collect::<Vec<_>>()
    });
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}

fn kurtosis(signal: &Signal) -> f32 {
    let mean = |power| {
        signal.samples.iter().map(|x| x.powi(power)).sum::<f32>() / signal.samples.len() as f32
    };
    mean(4) / mean(2).powi(2)
}

fn slope(signal: &Signal) -> Signal {
    Signal {
        samples: signal.samples.windows(2).map(|pair| pair[1] - pair[0]).collect(),
        rate: signal.rate,
    }
}

#[test]
fn a_cause_is_heard_in_the_events_that_the_manual_names_and_in_no_other() {
    let manual = std::fs::read_to_string("docs/controls.md").unwrap();
    let rows = manual.lines().skip_while(|line| !line.starts_with("| In the preset")).skip(2);
    let rows: Vec<_> = rows.take_while(|line| !line.starts_with("| `event`")).collect();
    assert_eq!(rows.len(), CAUSES.split_whitespace().count());
    for (mode, event) in EVENTS {
        let words = format!("mode={mode} event={event} speed=4 density=0.8 load=0.6 asymmetry=0.7");
        // A bounce roams only as it settles.
        let settling = format!("{words} settle=0.5 elasticity=0 damping=0.9");
        for row in &rows {
            let cells: Vec<_> = row.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect();
            let words = if (event, cells[1]) == ("bounce", "roam") { &settling } else { &words };
            let [without, with] = [words, &format!("{words} {}=1", cells[1])].map(|words| {
                let mut player = Player::silent(&preset(words), RATE);
                player.engine.note_on(60, 0.5);
                player.play(0.7)
            });
            let samples = with.samples.iter().zip(&without.samples).map(|(a, b)| a - b).collect();
            let change = Signal { samples, rate: RATE };
            if cells[4].split_once("Only in:").is_none_or(|only| only.1.contains(event)) {
                assert!(change.level() > without.level() - 25.0, "{} in {event}", cells[1]);
            } else {
                assert_eq!(change.peak(), 0.0, "{} in {event}", cells[1]);
            }
        }
    }
}

#[test]
fn a_loose_part_rattles_only_while_the_body_moves_by_more_than_its_gap() {
    let blow = |words: &str| render(&format!("{EXACT} hardness=0.3 {words}{TONE}"), 3.0);
    assert_eq!(blow("speed=0.01 rattle=0.5").samples, blow("speed=0.01").samples);
    let (loose, tight) = (blow("rattle=0.5"), blow(""));
    let buzz = |sound: &Signal, from: f32| sound.part(from, from + 0.3).faded().band(800.0, 12e3);
    assert!(buzz(&loose, 0.1) > buzz(&tight, 0.1) + 30.0);
    // The body rings on after the part has come to rest.
    let end = loose.part(2.0, 2.3).faded();
    assert!(end.band(250.0, 350.0) > end.band(800.0, 12e3) + 40.0);
}

#[test]
fn a_thin_wall_starts_sharp_and_glides_down() {
    let sharpness = |from: f32| {
        let take = |seed| {
            let sound =
                render(&format!("{EXACT} hardness=0.3 flex=1 speed=3 seed={seed}{TONE}"), 2.2);
            cents(sound.part(from, from + 0.2).pitch(250.0, 350.0), 300.0)
        };
        (0..12).map(take).sum::<f32>() / 12.0
    };
    assert!(sharpness(0.0) > 15.0 && sharpness(2.0).abs() < 1.0, "{}", sharpness(0.0));
}

#[test]
fn a_hard_blow_on_a_thin_wall_feeds_a_hiss_and_a_soft_one_does_not() {
    let more_hiss = |speed: f32| {
        let sheet = "shape=plate thickness=0.002 material=steel size=0.7 hardness=0.3 mass=0.3";
        let hiss = |flex| {
            render(&format!("{EXACT} {sheet} speed={speed} flex={flex}"), 0.3)
                .part(0.1, 0.3)
                .faded()
                .band(3e3, 10e3)
        };
        hiss(1) - hiss(0)
    };
    assert!(more_hiss(3.0) > 20.0 && more_hiss(0.01).abs() < 1.0);
}

#[test]
fn a_bench_takes_its_share_of_the_energy_as_the_fourth_power_of_its_amount() {
    let sound = |bench: f32| render(&format!("{EXACT} mode=scrape size=0.05 bench={bench}"), 1.0);
    let bass = [0.0, 0.5, 1.0].map(|bench| sound(bench).band(100.0, 800.0));
    assert!(bass[1] > bass[0] + 10.0 && (bass[2] - bass[1] - 12.0).abs() < 1.0, "{bass:?}");
}

#[test]
fn sustain_gives_a_touched_body_its_own_ring_back() {
    let ring = |sustain: f32| {
        let words = "mode=machine speed=0.02 sides=1 density=0 roughness=0 load=0 mass=0.001 material=bronze";
        render(&format!("{EXACT} {words} sustain={sustain}{TONE}"), 0.22)
            .part(0.06, 0.22)
            .t60(300.0)
    };
    // The contact's share of the decay rate falls from 1 to 0.2 to 0.04.
    let added = [0.0, 0.5, 1.0].map(|sustain| 1.0 / ring(sustain) - 1.0 / 3.0);
    assert_near(added[1] / added[0], 0.2, 0.1);
    assert_near(added[2] / added[0], 0.04, 0.3);
}

#[test]
fn a_path_never_retraces() {
    let words = "mode=scrape shape=bar position=0.3 wear=1 roughness=0.1";
    let sound = render(&format!("{EXACT} {words}"), 24.0);
    let level = |from: f32| sound.part(from, from + 20.0).envelope(0.06);
    for lag in (10..40).map(|tenths| 0.1 * tenths as f32) {
        assert!(correlation(&level(0.1), &level(0.1 + lag)) < 0.4, "after {lag} s");
    }
}

#[test]
fn a_run_up_nears_its_speed_exponentially() {
    // Ridges 10 cm apart tell how far the tip has come.
    let words = "mode=scrape seams=0.1 roughness=0.1 elasticity=0 material=wood damping=0.6 position=0.35 run_up=1";
    let ridges = render(&format!("{EXACT} {words}"), 2.45).onsets(20.0);
    let way = |time: f32| time - 0.96 * (1.0 - (-time).exp());
    let late: Vec<_> = ridges.into_iter().filter(|&time| time > 0.5).collect();
    assert!(
        late.len() > 10
            && late.windows(2).all(|pair| (way(pair[1]) - way(pair[0]) - 0.1).abs() < 0.005),
        "{late:?}"
    );
}

#[test]
fn many_worn_points_sum_to_nearly_gaussian_noise_and_flaws_stand_out_of_it() {
    let spikes = |words: &str| {
        kurtosis(&slope(
            &render(
                &format!("{EXACT} mode=roll material=wood speed=0.5 roughness=0.2 {words}"),
                2.0,
            )
            .part(0.1, 2.0),
        ))
    };
    let [sharp, worn, flawed] = ["roughness=0.5", "wear=1", "wear=1 flaws=1"].map(spikes);
    assert!(sharp > 8.0 && worn < 5.0 && flawed > 4.0 * worn, "{sharp} {worn} {flawed}");
}

#[test]
fn a_ball_that_hops_is_silent_in_the_air_and_lands_in_proportion_to_its_flight() {
    // The milliseconds of each silence, and the level that ends it.
    let landings = |hops| {
        let ball =
            "mode=roll material=rubber damping=1 striker=rubber wear=1 roughness=0 hardness=0.9";
        let sound = render(&format!("{EXACT} {ball} hops={hops}"), 6.0).part(0.1, 6.0);
        let levels = slope(&sound).envelope(0.001).samples;
        let mut sorted = levels.clone();
        sorted.sort_by(f32::total_cmp);
        let quiet = 0.2 * sorted[sorted.len() * 2 / 3];
        let runs: Vec<_> = levels.chunk_by(|a, b| (*a < quiet) == (*b < quiet)).collect();
        let flights = runs.windows(2).filter(|pair| pair[0][0] < quiet && pair[0].len() > 8);
        let blow = |run: &[f32]| run.iter().take(3).map(|level| level * level).sum::<f32>().sqrt();
        Vec::from_iter(flights.map(|pair| (pair[0].len(), blow(pair[1]))))
    };
    let hops = landings(1);
    let median = |lengths: std::ops::Range<usize>| {
        let mut blows: Vec<_> =
            hops.iter().filter(|hop| lengths.contains(&hop.0)).map(|hop| hop.1).collect();
        blows.sort_by(f32::total_cmp);
        blows[blows.len() / 2]
    };
    assert!(landings(0).len() < 3 && hops.len() > 20, "{hops:?}");
    // A flight is a few milliseconds longer than its silence, so these are about 15 and 40 ms.
    assert_near(median(30..45) / median(9..14), 40.0 / 15.0, 0.3);
}

#[test]
fn a_spill_that_skitters_thins_out_for_longer() {
    let tail = |skitter: f32| {
        let sound = render(
            &format!("mode=bounce count=60 material=wood elasticity=0.5 skitter={skitter}"),
            4.0,
        );
        sound.extent(45.0).1 - sound.extent(12.0).1
    };
    assert!(tail(1.0) > 2.0 * tail(0.0), "{} {}", tail(1.0), tail(0.0));
}

#[test]
fn a_break_in_waves_builds_and_comes_again() {
    let late_share = |waves: f32| {
        let share = |seed| {
            let sound = render(
                &format!("mode=break material=glass splinters=1 waves={waves} seed={seed}"),
                0.5,
            );
            sound.part(0.1, 0.5).level() - sound.part(0.0, 0.015).level()
        };
        (0..6).map(share).sum::<f32>() / 6.0
    };
    assert!(late_share(1.0) > late_share(0.0) + 5.0, "{} {}", late_share(1.0), late_share(0.0));
}

#[test]
fn splinters_blur_a_breaks_clicks_into_a_wash() {
    let spikes = |splinters| {
        kurtosis(&slope(
            &render(&format!("mode=break material=stone splinters={splinters}"), 0.2)
                .part(0.05, 0.09),
        ))
    };
    assert!(spikes(0) > 1.7 * spikes(1), "{} {}", spikes(1), spikes(0));
}

#[test]
fn a_vessels_wall_falls_with_the_fourth_power_of_its_water() {
    // French (1983): (f₀/f)² = 1 + α·(depth/height)⁴. Load 1 is nine tenths full.
    let added_mass = |load: f32| {
        let words =
            format!("{EXACT} mode=drip density=0 hardness=1 size=0.05 vessel=1 load={load}{TONE}");
        (300.0 / render(&words, 0.5).part(0.05, 0.5).pitch(150.0, 330.0)).powi(2) - 1.0
    };
    assert!(added_mass(0.0).abs() < 0.002);
    assert_near(added_mass(1.0) / added_mass(0.5), 16.0, 0.05);
}

#[test]
fn a_cloud_of_bubbles_rings_below_any_one_of_them_and_its_fragments_above() {
    let ends = |cloud| {
        let sound =
            render(&format!("mode=drip density=0.9 hardness=0.2 size=0.05 cloud={cloud}"), 2.0)
                .faded();
        [[60.0, 250.0], [5e3, 12e3]]
            .map(|[low, high]| sound.band(low, high) - sound.band(700.0, 2e3))
    };
    let ([bass, treble], plain) = (ends(1), ends(0));
    assert!(bass > plain[0] + 12.0 && treble > plain[1] + 3.0, "{bass} {treble} {plain:?}");
}

#[test]
fn a_bubble_that_surfaces_rises_five_times_as_fast() {
    let rise = |surfacing| {
        let drop = format!(
            "{EXACT} mode=drip density=0 hardness=0 mass=100 speed=0.1 material=rubber size=0.02"
        );
        let sound = render(&format!("{drop} surfacing={surfacing}"), 0.2);
        let pitch = |from: f32| sound.part(from, from + 0.03).pitch(250.0, 900.0);
        pitch(0.07) - pitch(0.03)
    };
    assert_near(rise(1) / rise(0), 5.0, 0.15);
}

#[test]
fn each_shaft_has_its_own_lines_and_a_load_drags_them_all_down() {
    let machine =
        format!("{EXACT} mode=machine mass=0.001 density=0 hardness=0 roughness=0 material=rubber");
    // The motor turns 86 times a second: 12 slots, 17 teeth geared 0.61, and 7 blades geared 0.43.
    for (cause, hz) in
        [("whine", 86.0 * 12.0), ("gears", 86.0 * 0.61 * 17.0), ("fan", 86.0 * 0.43 * 7.0)]
    {
        for (words, share) in [("load=0.5", 1.0), ("load=0.5 sag=1", 0.8), ("load=1 sag=1", 0.6)] {
            let sound = render(&format!("{machine} {cause}=1 {words}"), 4.0).part(0.5, 4.0);
            assert_near(sound.pitch(0.98 * share * hz, 1.02 * share * hz), share * hz, 0.003);
        }
    }
}

#[test]
fn a_fan_and_its_bearings_do_not_pulse_as_one() {
    let together = |words: &str| {
        let sound = render(
            &format!(
                "mode=machine asymmetry=0.6 density=0 hardness=0 lagging=0 clearance=1 {words}"
            ),
            3.0,
        )
        .part(0.5, 3.0);
        correlation(&sound.envelope(0.01), &slope(&slope(&sound)).envelope(0.01))
    };
    let [one_shaft, several] = ["roughness=1", "roughness=0 fan=1 bearings=0.4"].map(together);
    assert!(one_shaft > 0.6 && several < 0.3, "{one_shaft} {several}");
}

#[test]
fn a_large_thing_sounds_large_in_every_mode_of_a_new_sound() {
    for mode in Mode::ALL {
        let centroid = |size: f32| {
            let mut player = Player::new(&Preset::default(), RATE);
            player.engine.set(Control::Mode, mode.into());
            player.engine.set(Control::Size, size);
            player.play(2.0).centroid()
        };
        let share = centroid(2.5) / centroid(0.1);
        assert!(share < if mode == Mode::Drip { 0.75 } else { 0.5 }, "{mode:?}: {share}");
    }
}

#[test]
fn a_sound_of_format_2_that_was_saved_away_from_home_keeps_its_speed_and_its_trim() {
    let home = "\n[home]\nmode = 'scrape'\nspeed = 0.01\ntrims = [-6, 0, 0, 0, 0, 0, 0]";
    let away = render(&format!("speed=0.01{home}"), 0.3);
    assert_near(away.peak(), render("gain=-6", 0.3).peak(), 1e-4);
    assert_eq!(
        render(&format!("mode=scrape speed=0.01{home}"), 0.3).samples,
        render("mode=scrape speed=0.01 roam=0.9", 0.3).samples
    );
}

#[test]
fn below_its_home_speed_a_sound_loses_its_slope_for_each_halving() {
    for (speed, gain) in [(0.25, -6), (1.0, 0), (2.0, 0)] {
        let [sloped, trimmed] = [(3, 0), (0, gain)].map(|(slope, gain)| {
            let home = format!("[home]\nspeed = 1\nslope = {slope}");
            render(&format!("speed={speed} gain={gain}\n{home}"), 0.3).peak()
        });
        assert_near(sloped, trimmed, 1e-4);
    }
}

#[test]
fn run_up_gives_way_to_a_speed_that_is_automated() {
    let level = |run_up: u8, speeds: [f32; 2]| {
        let mut player = Player::new(&preset(&format!("mode=scrape run_up={run_up}")), RATE);
        let [_, heard] = speeds.map(|speed| {
            player.engine.set(knockabout::Control::Speed, speed);
            player.play(0.1)
        });
        heard.part(0.04, 0.1).level()
    };
    assert!((level(1, [0.0, 1.0]) - level(0, [0.0, 1.0])).abs() < 3.0);
    assert!(level(1, [1.0, 1.0]) < level(0, [1.0, 1.0]) - 10.0);
}
