//! Sounds that one key plays together, or one after another.

use crate::{home::Home, hosts::*};
use xtask::{Event::*, Format};

const PING: &str = "[sound.table]\npartials = [[3000, 0.05, 0]]";

/// A ball bounces, a note is held for 0.3 s when that has ended, and a ping comes 0.1 s after the note.
fn chain(first: &str) -> String {
    format!(
        "format = 3\nstretch = true\n\
         [[sound]]\nname = 'Ball'\nkeys = [0, 127]\nmode = 'bounce'\ndamping = 1\nvariation = 1\nasymmetry = 0.6\n{first}\n\
         [[sound]]\nname = 'Hiss'\nkeys = [0, 127]\nafter = 1\nhold = 0.3\nmode = 'scrape'\ndamping = 1\n\
         [[sound]]\nname = 'Ping'\nkeys = [0, 127]\nafter = 2\ndelay = 0.1\n{PING}"
    )
}

/// When each stem begins and ends.
fn times(home: &Home, words: &str) -> [(f32, f32); 3] {
    home.run(&format!(
        "render --preset kit.toml --hold 0.01 --stems --mono --bits 32 --force {words} -o out.wav"
    ));
    ["Ball", "Hiss", "Ping"].map(|name| home.read(&format!("out_{name}.wav")).extent(50.0))
}

#[test]
fn a_layer_starts_when_another_ends_in_every_take() {
    let home = Home::new();
    home.write("kit.toml", chain(""));
    let takes = ["--take 1", "--take 2", "--set speed=2"].map(|words| times(&home, words));
    for [ball, hiss, ping] in takes {
        assert!((hiss.0 - ball.1).abs() < 0.12, "{ball:?} {hiss:?}");
        assert!((0.4..0.55).contains(&(ping.0 - hiss.0)), "{hiss:?} {ping:?}");
    }
    assert!(takes[0][1].0 != takes[1][1].0 && takes[2][1].0 > takes[0][1].0 + 0.2);
}

#[test]
fn duration_stretches_the_whole() {
    let home = Home::new();
    home.write("kit.toml", chain("duration = 0.6"));
    for seconds in [1.0, 3.0] {
        let [_, hiss, ping] = times(&home, &format!("--set duration={seconds}"));
        assert!(
            (hiss.0 - 0.6 * seconds).abs() < 0.1 && (ping.0 - seconds).abs() < 0.2,
            "{hiss:?} {ping:?}"
        );
    }
}

#[test]
fn stems_add_up_to_what_the_key_plays_and_dry_leaves_out_the_room() {
    let home = Home::new();
    home.write("kit.toml", chain("room = 0.6"));
    let mut rest = home.render("--preset kit.toml --hold 0.01");
    let [wet, dry] = ["", "--dry"].map(|words| times(&home, words)[0].1);
    assert!(wet > dry + 0.05);
    times(&home, "");
    for name in ["Ball", "Hiss", "Ping"] {
        let stem = home.read(&format!("out_{name}.wav")).samples;
        rest.samples.iter_mut().zip(stem).for_each(|(rest, own)| *rest -= own);
    }
    assert!(rest.peak() < 1e-5, "{}", rest.peak());
    assert!(home.render("--preset Anvil --dry") == home.render("--preset Anvil --set room=0"));
}

fn a_chain_is_the_same_in_any_buffer_and_after_saving(format: Format) {
    let kit: knockabout::Preset = chain("").parse().unwrap();
    let [small, large] =
        [(kit.to_string().parse().unwrap(), 17), (kit, 2048)].map(|(kit, block)| {
            host_of(format, &kit)
                .play(&[(0, NoteOn(60, 1.0)), (100, NoteOff(60))], 120_000, block)
                .unwrap()
        });
    assert!(small == large);
}

#[test]
fn a_layer_can_follow_only_an_earlier_one() {
    let home = Home::new();
    home.write("kit.toml", chain("after = 2"));
    home.refuses("render --preset kit.toml -o out.wav", &["sound 1", "earlier"]);
}

#[test]
fn every_layer_of_the_factorys_sounds_is_heard_and_none_is_limited() {
    let paths = xtask::factory::presets(&["layers"]).unwrap();
    assert!(paths.len() >= 20);
    for path in paths {
        let home = Home::new();
        home.write("kit.toml", std::fs::read(&path).unwrap());
        home.run("render --preset kit.toml --stems --bits 32 -o out.wav");
        let peaks = Vec::from_iter(home.files().iter().skip(1).map(|name| home.read(name).peak()));
        assert!(
            peaks.len() > 2 && peaks.iter().all(|peak| (0.01..0.85).contains(peak)),
            "{path:?}: {peaks:?}"
        );
    }
}

in_both_formats!(a_chain_is_the_same_in_any_buffer_and_after_saving,);
