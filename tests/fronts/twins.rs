//! `match`, on renders of our own sounds and on what is no everyday sound.

use crate::{home::Home, support::*};
use std::f32::consts::TAU;

/// Matches a factory sound, and gives the twin's text.
fn twin(home: &Home, sound: &str, words: &str) -> String {
    home.run(&format!("render --preset {sound} {words} -o heard.wav"));
    let said = home.run("match heard.wav --force -o twin.toml");
    assert!(said.contains("distance"), "{said}");
    String::from_utf8(home.bytes("twin.toml")).unwrap()
}

fn setting(text: &str, id: &str) -> f32 {
    let line = text.lines().find_map(|line| line.strip_prefix(id)?.strip_prefix(" = ")).unwrap();
    line.split(' ').next().unwrap().parse().unwrap()
}

fn write_wav(home: &Home, name: &str, seconds: f32, sample: impl Fn(f32) -> f32) {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: 22_050,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut writer = hound::WavWriter::create(home.path(name), spec).unwrap();
    (0..(seconds * 22_050.0) as usize)
        .for_each(|index| writer.write_sample(sample(index as f32 / 22_050.0)).unwrap());
    writer.finalize().unwrap();
}

/// The twin has the sound's mode, is within a factor of two in colour and in length, and can be played
/// as a thing can. `tools/twins.py` measures how near it is.
fn is_found_and_plays_as_a_thing(mode: &str, sound: &str, words: &str) {
    let home = Home::new();
    let text = twin(&home, sound, words);
    assert!(
        text.contains(&format!("mode = \"{mode}\""))
            && text.len() < 64_000
            && !text.contains("[pool]"),
        "{text}"
    );
    let (heard, own) = (home.render("--preset heard.wav"), home.render("--preset twin.toml"));
    let ratios = [own.centroid() / heard.centroid(), own.extent(30.0).1 / heard.extent(30.0).1];
    assert!(ratios.iter().all(|ratio| (0.5..2.0).contains(ratio)), "{ratios:?}");
    let [larger, slower, other] = [
        format!("--set size={}", 2.0 * setting(&text, "size")),
        format!("--set speed={}", setting(&text, "speed") / 3.0),
        "--take 2".into(),
    ]
    .map(|words| home.render(&format!("--preset twin.toml --length {} {words}", own.seconds())));
    assert!(
        larger.centroid() < 0.9 * own.centroid(),
        "{} against {}",
        larger.centroid(),
        own.centroid()
    );
    assert!(slower.level() < own.level() - 2.0);
    let difference = Signal {
        samples: own.samples.iter().zip(&other.samples).map(|(a, b)| a - b).collect(),
        rate: RATE,
    };
    assert!(difference.level() > own.level() - 25.0 && (other.level() - own.level()).abs() < 8.0);
}

macro_rules! in_every_mode {
    ($($name:ident: $mode:literal $sound:literal $words:literal;)*) => {$(
        #[test]
        fn $name() {
            is_found_and_plays_as_a_thing($mode, $sound, $words);
        }
    )*};
}

in_every_mode! {
    a_knock_has_a_twin: "impact" "Single~knock~on~a~door" "";
    a_bounce_has_a_twin: "bounce" "Wooden~stick~dropped" "";
    a_break_has_a_twin: "break" "Wine~glass~shatters" "";
    a_roll_has_a_twin: "roll" "Marble~on~oak~table" "--hold 0.8";
    a_scrape_has_a_twin: "scrape" "Drawer~opens" "";
    a_pour_has_a_twin: "drip" "Trickling~stream" "--hold 0.8";
    a_motor_has_a_twin: "machine" "Electric~shaver" "--hold 0.7";
}

#[test]
fn a_twin_bounces_when_its_recording_does_and_is_the_same_every_time() {
    let home = Home::new();
    let text = twin(&home, "Plastic~cup~dropped", "");
    home.run("render --preset twin.toml --take 3 -o twin.wav");
    let contacts =
        |name: &str| home.words(name, b"cue ")[1..].chunks(6).map(|cue| cue[5]).collect::<Vec<_>>();
    let (heard, own) = (contacts("heard.wav"), contacts("twin.wav"));
    assert!((0..5).all(|index| heard[index].abs_diff(own[index]) < 480), "{heard:?} {own:?}");
    let mut again = home.command("match heard.wav --name twin -o again.toml");
    assert!(again.env("RAYON_NUM_THREADS", "1").output().unwrap().status.success());
    assert_eq!(home.bytes("again.toml"), text.as_bytes());
}

#[test]
fn a_twin_drips_when_its_recording_does() {
    let (home, drops) = (Home::new(), [0.0, 0.45, 0.7, 1.5]);
    write_wav(&home, "heard.wav", 2.0, |time| {
        let bubble = |age: f32| (-45.0 * age).exp() * (TAU * 900.0 * age * (1.0 + 3.0 * age)).sin();
        drops.iter().filter(|&&drop| time >= drop).map(|drop| 0.5 * bubble(time - drop)).sum()
    });
    home.run("match heard.wav --mode drip -o twin.toml");
    home.run("render --preset twin.toml --take 3 -o twin.wav");
    let cues = home.words("twin.wav", b"cue ");
    let own: Vec<_> = cues[1..].chunks(6).map(|cue| cue[5] as f32 / RATE).collect();
    assert_eq!(own.len(), drops.len(), "{own:?}");
    assert!(own.iter().zip(drops).all(|(own, drop)| (own - drop).abs() < 0.04), "{own:?}");
}

#[test]
fn a_long_file_gives_its_loudest_stretch_unless_another_is_chosen() {
    let home = Home::new();
    let tap = |since: f32, hz: f32| {
        if since < 0.0 { 0.0 } else { (-40.0 * since).exp() * (TAU * hz * since).sin() }
    };
    write_wav(&home, "long.wav", 30.0, |time| {
        0.1 * tap(time - 3.0, 700.0) + 0.8 * tap(time - 21.0, 1900.0)
    });
    for (words, from, hz) in
        [("", "from 21.00", 1900.0), ("--start 2 --mode impact", "from 3.00", 700.0)]
    {
        let said = home.run(&format!("match long.wav --force -o twin.toml {words}"));
        assert!(said.starts_with("Impact") && said.contains(from), "{said}");
        assert!(cents(home.render("--preset twin.toml").pitch(100.0, 8000.0), hz).abs() < 20.0);
    }
    home.refuses("match long.wav --start 10 -o out.toml", &["silent from 10 s"]);
    home.refuses("match long.wav --start 31 -o out.toml", &["ends at 30.00 s"]);
}

#[test]
fn a_tune_is_warned_of_beside_its_best_attempt() {
    let home = Home::new();
    let note = |time: f32| {
        220.0 * ([0.0, 7.0, 4.0, 12.0, 9.0, 2.0, 5.0][(time / 0.2) as usize % 7] / 12f32).exp2()
    };
    write_wav(&home, "tune.wav", 1.4, |time| {
        (1..9).map(|n| 0.2 * (TAU * n as f32 * note(time) * time).sin() / n as f32).sum()
    });
    let output = home.command("match tune.wav -o twin.toml").output().unwrap();
    assert!(
        output.status.success()
            && String::from_utf8_lossy(&output.stderr).contains("no mode comes near")
    );
    assert!(home.render("--preset twin.toml").peak() > 0.01);
}

#[test]
fn a_mistake_is_named_and_leaves_no_file() {
    let home = Home::new();
    write_wav(&home, "silence.wav", 1.0, |_| 0.0);
    write_wav(&home, "blip.wav", 0.01, |time| (9000.0 * time).sin());
    home.write("notes.txt", "Bottle, take 3");
    for (words, expected) in [
        ("silence.wav -o out.toml", &["silence.wav", "silent"][..]),
        ("blip.wav -o out.toml", &["too short"]),
        ("notes.txt -o out.toml", &["notes.txt"]),
        ("missing.wav -o out.toml", &["missing.wav"]),
        ("blip.wav --mode wobble -o out.toml", &["wobble", "scrape"]),
        ("blip.wav -o notes.txt", &["already exists", "--force"]),
        ("blip.wav -o nowhere/out.toml", &["no folder"]),
    ] {
        home.refuses(&format!("match {words}"), expected);
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_no_file() {
    let home = Home::new();
    home.run("render --set mode=scrape --length 5 -o heard.wav");
    let mut child = home
        .command("match heard.wav -o twin.toml")
        .stderr(std::process::Stdio::null())
        .spawn()
        .unwrap();
    std::thread::sleep(std::time::Duration::from_millis(200));
    assert!(
        std::process::Command::new("kill")
            .args(["-INT", &child.id().to_string()])
            .status()
            .unwrap()
            .success()
    );
    assert!(!child.wait().unwrap().success());
    assert_eq!(home.files(), ["heard.wav"]);
}
