use super::*;
use crate::plugin::TABLE;

#[test]
fn an_input_at_any_rate_keeps_its_time_and_rings_at_the_tables_pitch() {
    let home = Home::new();
    home.write("table.toml", preset(TABLE).to_string());
    for (rate, words, written) in
        [(8000, "", 48_000.0), (44_100, "", 44_100.0), (96_000, "--rate 48000", 48_000.0)]
    {
        let click: Vec<_> = (0..rate).map(|index| f32::from(index == rate / 4)).collect();
        write_wav(&home, "in.wav", rate, &[click]);
        let heard = home.render(&format!("--preset table.toml --input in.wav --as ring {words}"));
        assert_eq!(heard.rate, written);
        assert!((heard.onsets(20.0)[0] - 0.25).abs() < 0.002 && heard.seconds() > 1.5);
        assert!(cents(heard.pitch(1000.0, 2000.0), 1410.5).abs() < 1.0);
    }
}

#[test]
fn a_dry_render_is_the_whole_input_and_many_channels_are_mixed() {
    let (home, input) = (Home::new(), noise(1.0, |time| if time < 0.2 { 0.5 } else { 0.0 }));
    write_wav(&home, "in.wav", 48_000, std::slice::from_ref(&input));
    assert!(home.render("--input in.wav --as hit --set mix=0").samples == input);
    write_wav(&home, "poly.wav", 48_000, &[vec![0.0; 48_000], vec![0.0; 48_000], input]);
    assert!(home.render("--input poly.wav --as hit").peak() > 0.01);
}

#[test]
fn a_take_is_rendered_again_from_its_input_and_says_if_that_is_gone() {
    let home = Home::new();
    write_wav(&home, "in.wav", 44_100, &[swells()]);
    home.run("render --preset Scrape~by~mouth --input in.wav -o first.wav");
    home.run("render --preset first.wav -o again.wav");
    assert!(home.bytes("first.wav") == home.bytes("again.wav"));
    std::fs::remove_file(home.path("in.wav")).unwrap();
    home.refuses("render --preset first.wav -o third.wav", &["in.wav", "--input"]);
}

#[test]
fn mistakes_are_named() {
    let home = Home::new();
    home.write("words.wav", "no recording");
    write_wav(&home, "empty.wav", 48_000, &[Vec::new()]);
    write_wav(&home, "room.wav", 48_000, &[noise(0.5, |_| 0.001)]);
    write_wav(
        &home,
        "broken.wav",
        48_000,
        &[noise(0.5, |time| if time == 0.25 { f32::NAN } else { 0.1 })],
    );
    home.refuses("render --as hit -o out.wav", &["--input"]);
    home.refuses("render --input words.wav -o out.wav", &["words.wav"]);
    home.refuses("render --input empty.wav -o out.wav", &["empty.wav"]);
    home.refuses("render --input room.wav --as strum -o out.wav", &["strum"]);
    home.refuses("render --input room.wav --loop -o out.wav", &["--loop"]);
    for (words, warning) in [
        ("room.wav --as hit", "Threshold"),
        ("broken.wav", "not numbers"),
        ("broken.wav --as move", "scraped"),
    ] {
        let output = home.command(&format!("render -o out.wav --input {words}")).output().unwrap();
        assert!(
            output.status.success() && String::from_utf8_lossy(&output.stderr).contains(warning),
            "{words}"
        );
    }
}

#[test]
fn the_library_has_sounds_for_each_use_and_they_answer_at_a_usable_level() {
    let (mut counts, input) = ([0; 3], noise(1.5, taps(&[(0.1, -9.0), (0.7, -9.0)], 0.2)));
    for path in xtask::factory::presets(&["sounds"]).unwrap() {
        let text = std::fs::read_to_string(&path).unwrap();
        let is_as = |own: &&str| text.contains(&format!("\nas = \"{own}\""));
        let Some(index) = ["ring", "hit", "move"].iter().position(is_as) else { continue };
        counts[index] += 1;
        let heard =
            effect(Clap, &text.parse().unwrap()).feed(&[], vec![input.clone(); 2], 512).unwrap();
        let heard = middle(heard, RATE);
        assert!(
            text.contains("\"fx\"") && (0.04..0.9).contains(&heard.peak()),
            "{path:?}: {}",
            heard.peak()
        );
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}
