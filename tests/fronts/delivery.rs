//! What a delivered file must be for others to use it.

use crate::{home::Home, support::*};
use std::collections::HashSet;

fn stamp(home: &Home, name: &str) -> u64 {
    u64::from_le_bytes(home.chunk(name, b"bext").unwrap()[338..346].try_into().unwrap())
}

#[test]
fn a_take_is_stamped_with_its_start_or_with_the_time_of_its_input() {
    let home = Home::new();
    home.run("render --length 0.2 --start 01:00:05:10 --fps 24 -o a.wav");
    assert_eq!(stamp(&home, "a.wav"), 3605 * 48_000 + 20_000);
    for (words, expected) in [
        ("--input a.wav --rate 96000", 2 * stamp(&home, "a.wav")),
        ("--input a.wav --automate size=0:0.3,1:0.4", stamp(&home, "a.wav")),
        ("--preset a.wav --automate size=0:0.3,1:0.4", stamp(&home, "a.wav")),
        ("--input a.wav --start 2", 96_000),
    ] {
        home.run(&format!("render {words} --length 0.1 -o b.wav"));
        assert_eq!(stamp(&home, "b.wav"), expected, "{words}");
    }
    home.refuses("render --start -3 -o c.wav", &["time of day"]);
    home.refuses("render --start 01:00:05:10 -o c.wav", &["--fps"]);
    home.refuses("save --start 3 -o c.toml", &["--gesture"]);
}

#[test]
fn each_file_has_a_reference_of_its_own() {
    let home = Home::new();
    let alike = "--set variation=0 --length 0.05 --takes 2 --steps velocity=40,127";
    home.run(&format!("render {alike} -o a.wav"));
    home.run(&format!("render {alike} --set size=0.4 -o b.wav"));
    let reference = |name: &String| home.chunk(name, b"bext").unwrap()[288..320].to_vec();
    assert_eq!(home.files().iter().map(reference).collect::<HashSet<_>>().len(), 8);
}

#[test]
fn a_reader_that_knows_no_padding_finds_the_loop_and_the_title() {
    let home = Home::new();
    let label = "--name Door~knock --author Zoë";
    home.run(&format!(
        "render --set mode=roll --loop --mono --rate 44100 --length 0.65 {label} -o a.wav"
    ));
    assert!(home.audio("a.wav").len() % 2 == 1);
    let (bytes, mut names) = (home.bytes("a.wav"), Vec::new());
    let mut rest = &bytes[12..];
    while !rest.starts_with(b"data") {
        names.push(&rest[..4]);
        rest = &rest[8 + u32::from_le_bytes(rest[4..8].try_into().unwrap()) as usize..];
    }
    assert!(names.contains(&&b"smpl"[..]));
    let info = home.chunk("a.wav", b"LIST").unwrap();
    assert!(info.starts_with("INFOINAM\x0b\0\0\0Door knock\0\0IART\x05\0\0\0Zoë\0\0".as_bytes()));
}

#[test]
fn a_take_that_is_cut_short_fades_and_a_loop_does_not() {
    let home = Home::new();
    let [short, long] =
        [1, 2].map(|length| home.render(&format!("--set mode=machine --length {length}")));
    assert!(short.part(0.0, 0.99) == long.part(0.0, 0.99));
    assert!(short.samples.last() == Some(&0.0));
    assert!(short.part(0.9995, 1.0).peak() < 0.11 * long.part(0.9995, 1.0).peak());
    let looped = home.render("--set mode=machine --length 1 --loop");
    assert!(looped.part(0.9995, 1.0).level() > looped.level() - 12.0);
}

#[test]
fn what_is_set_takes_the_place_of_what_a_take_stored() {
    let home = Home::new();
    home.run("render --set mode=roll --automate speed=0:0.1,1:0.2 --length 0.5 -o curve.wav");
    let set = home.render("--preset curve.wav --set speed=3");
    assert!(set == home.render("--set mode=roll --set speed=3 --length 0.5"));
    home.run("render --set mode=scrape --set damping=1 --loop --length 1 -o loop.wav");
    assert!(home.render("--preset loop.wav --hold 0.2").extent(40.0).1 < 0.7);
}

#[test]
fn an_input_above_full_scale_is_not_clipped() {
    let home = Home::new();
    let samples = (0..4800).map(|index| 4.0 * (0.05 * index as f32).sin()).collect();
    let hot = Signal { samples, rate: RATE };
    home.record("hot.wav", &hot);
    let output = home
        .command("render --input hot.wav --set mix=0 --mono --bits 16 -o a.wav")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("--bits 32"));
    for (&bytes, sample) in home.audio("a.wav").as_chunks().0.iter().zip(&hot.samples) {
        assert!((f32::from(i16::from_le_bytes(bytes)) / 32_768.0 - sample / 4.0).abs() < 1e-4);
    }
    assert_near(home.render("--input hot.wav --set mix=0 --trim 60").peak(), 4.0, 1e-3);
}
