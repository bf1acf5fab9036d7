//! Lists of sounds at their times.

use crate::{home::Home, support::*};

const TICK: &str = "format = 3\nname = 'Tick'\ndamping = 1\n[table]\npartials = [[2000, 0.01, 0]]";

fn home_with(list: &str) -> Home {
    let home = Home::new();
    home.write("tick.toml", TICK);
    home.write("cues.csv", list);
    home
}

/// The samples at which a sound follows a silence.
fn starts(sound: &Signal) -> Vec<usize> {
    let mut heard = Vec::from_iter((0..sound.samples.len()).filter(|&at| sound.samples[at] != 0.0));
    let all = heard.clone();
    heard.retain(|&at| {
        all.binary_search(&at).is_ok_and(|index| index == 0 || all[index - 1] + 100 < at)
    });
    heard
}

#[test]
fn cues_land_on_their_frames_at_every_rate_and_the_mix_is_stamped() {
    let lag = starts(&home_with("").render("--preset tick.toml"))[0] as f64;
    let ntsc = |frames: f64, rate: f64| frames * 1.001 / rate;
    // The second cue lies just past the two numbers that drop-frame leaves out.
    for (fps, mark, start, times) in [
        ("23.976", ':', ntsc(3658.0 * 24.0, 24.0), [ntsc(7.0, 24.0), ntsc(51.0, 24.0)]),
        ("24", ':', 3658.0, [7.0 / 24.0, 51.0 / 24.0]),
        ("25", ':', 3658.0, [7.0 / 25.0, 53.0 / 25.0]),
        ("29.97", ';', ntsc(107_892.0 + 58.0 * 30.0, 30.0), [ntsc(7.0, 30.0), ntsc(61.0, 30.0)]),
        ("30", ':', 3658.0, [7.0 / 30.0, 63.0 / 30.0]),
    ] {
        let home = home_with(&format!(
            "Timecode,Sound\n01:01:00{mark}03,tick.toml\n01:00:58{mark}07,tick.toml\n"
        ));
        let found =
            starts(&home.render(&format!("--cues cues.csv --fps {fps} --start 01:00:58{mark}00")));
        assert_eq!(found.len(), 2, "{fps}");
        for (found, time) in found.into_iter().zip(times) {
            assert!((found as f64 - lag - 48_000.0 * time).abs() <= 0.5, "{fps}: {found}");
        }
        let stamp = home.chunk("out.wav", b"bext").unwrap()[338..346].try_into().unwrap();
        assert!((u64::from_le_bytes(stamp) as f64 - 48_000.0 * start).abs() <= 0.5, "{fps}");
    }
}

#[test]
fn every_kind_of_list_gives_the_same_mix() {
    let mix = |list: &str| home_with(list).render("--cues cues.csv --fps 25");
    let plain = mix("Time,Sound,Duration\n0.4,Light switch,\n1.2,Gale,0.8\n");
    assert!(plain.part(1.8, 2.0).peak() > 0.0 && starts(&plain)[0].abs_diff(19_200) < 10);
    for list in [
        "\u{feff}Scene 4\r\n\r\nSound;Time (ms);Duration (s);Remark\r\n light switch ;400;;on\r\nGALE;1200;0,8;\r\n;;;\r\n",
        "Frame\tSound\tDuration (frames)\n10\tLight switch\n30\tGale\t20\n",
        "#,Name,Start,End,Length\nM1,Light switch,0:00.400,,\nR1,Gale,0:01.200,0:02.000,0:00.800\n",
        "#,Name,Start,End,Length,Color\nM1,Light switch,00:00:00:10,,,\nR1,Gale,00:00:01:05,00:00:02:00,00:00:00:20,FF0000\n",
        "0.400000\t0.400000\tLight switch\n\\\t100.0\t900.0\n1,200000\t2,000000\tGale\n",
    ] {
        assert!(mix(list) == plain, "{list}");
    }
}

#[test]
fn a_row_sets_its_own_controls_and_a_reel_begins_at_its_hour() {
    let home = home_with(
        "TC,Sound,Velocity,Size (cm),Sped\n10:00:00:00,tick.toml\n10:00:01:00,tick.toml,40\n10:00:02:00,tick.toml,,60\n",
    );
    assert!(home.run("render --cues cues.csv --fps 24 -o mix.wav").contains("left out \"Sped\""));
    home.run("render --cues cues.csv --fps 24 -o mix.wav");
    let mix = home.render("--cues cues.csv --fps 24");
    let [plain, soft, large] = [0.0, 1.0, 2.0].map(|time| mix.part(time, time + 0.05));
    assert!(soft.level() < plain.level() - 5.0);
    assert_near(large.pitch(500.0, 4000.0), 1000.0, 0.05);
}

#[test]
fn stems_are_as_long_as_the_mix_and_add_up_to_it_at_any_level() {
    let home = home_with(
        "Time,Sound,Gain\n0,Anvil,20\n0,Window smash,20\n0.01,Anvil,20\n0.5,Door opens\n",
    );
    for words in ["", "--peak -3 --trim 40", "--length 1 --dry"] {
        home.run(&format!("render --cues cues.csv --stems --force --bits 32 {words} -o mix.wav"));
        let mut rest = home.read("mix.wav");
        for name in ["Anvil", "Window smash", "Door opens"] {
            let stem = home.read(&format!("mix_{name}.wav"));
            assert!(
                stem.samples.len() == rest.samples.len() && stem.peak() > 0.005,
                "{name} {words}"
            );
            rest.samples.iter_mut().zip(stem.samples).for_each(|(rest, own)| *rest -= own);
        }
        assert!(rest.peak() < 1e-6, "{words}");
    }
    let said = home.command("render --cues cues.csv --force -o mix.wav").output().unwrap().stderr;
    assert!(String::from_utf8_lossy(&said).contains("turned down"));
}

#[test]
fn a_mistake_is_refused_with_its_row_before_anything_is_written() {
    for (list, words, expected) in [
        ("Time,Sound\n0,Anvil\n1,Wine botle smash", "", &["line 3", "\"Wine bottle smash\""][..]),
        ("Time,Sound\n00:00:01:05,Anvil", "", &["line 2", "--fps"]),
        ("Time,Sound\n1,Anvil", "--start 2", &["line 2", "before the start"]),
        ("Time,Sound\nsoon,Anvil", "", &["line 2", "soon"]),
        ("Time,Sound\n1,", "", &["line 2", "no sound"]),
        ("Time,Sound,Size\n1,Anvil,huge", "", &["line 2", "huge"]),
        ("Time,Sound,Velocity\n1,Anvil,0.5", "", &["line 2", "1 to 127"]),
        ("Time,Sound\n1,Anvil\n90000,Anvil", "", &["12 hours"]),
        ("#,Name,Start,End,Length\nM1,Anvil,3.1.00,,", "", &["line 2", "ruler"]),
        ("#,Name,Start,End,Length\nM1,Anvil,48000,,", "", &["line 2", "ruler"]),
        ("Time,Sound\n", "", &["no cues"]),
        ("1,Anvil\n", "", &["Time,Sound"]),
    ] {
        home_with(list)
            .refuses(&format!("render --cues cues.csv --stems {words} -o out.wav"), expected);
    }
}
