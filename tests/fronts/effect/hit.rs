use super::*;

const DEAD: &str = "as=hit material=wood damping=1 asymmetry=0 variation=0";

/// The seconds at which the command's notes begin.
fn notes(words: &str, input: Vec<f32>) -> Vec<f32> {
    let home = Home::new();
    home.write("sound.toml", preset(words).to_string());
    write_wav(&home, "in.wav", 48_000, &[input]);
    home.run("render --preset sound.toml --input in.wav -o out.wav");
    let cues = home.chunk("out.wav", b"cue ").map_or(vec![0], |_| home.words("out.wav", b"cue "));
    cues[1..].chunks(6).map(|cue| cue[5] as f32 / RATE).collect()
}

#[test]
fn taps_over_24_db_and_60_ms_apart_each_start_one_note_within_3_ms() {
    let levels = [-6.0, -30.0, -18.0, -30.0, -6.0, -12.0, -30.0, -24.0, -6.0, -6.0, -30.0];
    let played: Vec<_> =
        (0..).zip(levels).map(|(index, level)| (0.1 + 0.06 * index as f32, level)).collect();
    let ring = |hz: f32| {
        signal(1.0, |time| {
            played
                .iter()
                .map(|&tap| taps(&[tap], 0.008)(time) * (TAU * hz * (time - tap.0)).sin())
                .sum()
        })
    };
    let hiss = |seconds: f32| noise(1.0, |time| 0.001 + taps(&played, seconds)(time));
    for input in [hiss(0.0002), hiss(0.005), hiss(0.013), ring(300.0), ring(2500.0)] {
        let notes = notes(DEAD, input);
        assert_eq!(notes.len(), played.len(), "{notes:?}");
        assert!(
            notes.iter().zip(&played).all(|(note, tap)| (0.0..0.003).contains(&(note - tap.0))),
            "{notes:?}"
        );
    }
}

#[test]
fn harder_taps_are_louder_even_if_they_take_a_while_to_rise() {
    for rise in [1e-6, 0.015] {
        let level = |decibels: f32| {
            let tap = |time: f32| (time / rise).min(1.0) * taps(&[(0.0, decibels)], 0.02)(time);
            through("as=hit material=steel variation=0", &noise(0.4, tap)).level()
        };
        let levels = [-24.0, -18.0, -12.0, -6.0, 0.0].map(level);
        assert!(levels.windows(2).all(|pair| pair[1] > pair[0] + 1.0), "{levels:?}");
    }
}

#[test]
fn room_tone_starts_no_hits() {
    let mut low = 0.0;
    let rumble = noise(8.0, |_| 1.0).into_iter().map(|sample| {
        low += 0.01 * (sample - low);
        0.08 * low
    });
    let hum = signal(8.0, |time| 0.006 * (TAU * 60.0 * time).sin());
    for room in [
        noise(8.0, |_| 0.005),
        rumble.collect(),
        hum,
        noise(8.0, |time| 0.02 * (time / 4.0).min(1.0)),
    ] {
        assert_eq!(through(DEAD, &room).peak(), 0.0);
    }
}

#[test]
fn the_threshold_the_gap_and_the_input_gain_choose_the_taps() {
    let input = noise(1.0, taps(&[(0.1, -6.0), (0.2, -6.0), (0.6, -26.0)], 0.005));
    for (words, count) in
        [("", 3), ("gap=0.15", 2), ("threshold=-20", 2), ("threshold=-20 input_gain=12", 3)]
    {
        assert_eq!(notes(&format!("{DEAD} {words}"), input.clone()).len(), count, "{words}");
    }
}

#[test]
fn a_brighter_tap_is_a_harder_blow_as_far_as_brightness_says() {
    let centroid = |brightness: f32, hz: f32| {
        let tap = signal(0.3, |time| 0.3 * (-time / 0.01).exp() * (TAU * hz * time).sin());
        through(&format!("as=hit size=1 hardness=0.5 variation=0 brightness={brightness}"), &tap)
            .centroid()
    };
    assert!(centroid(1.0, 8000.0) > 1.5 * centroid(1.0, 400.0));
    assert!(centroid(-1.0, 400.0) > 1.5 * centroid(-1.0, 8000.0));
    assert_near(centroid(0.0, 8000.0), centroid(0.0, 400.0), 0.1);
}

#[test]
fn a_hit_is_one_step_and_holds_a_scrape_only_while_it_sounds() {
    let burst = noise(4.0, |time| if time < 0.8 { 0.3 } else { 0.0 });
    let step = through(
        "as=hit event=step material=wood damping=0.8 mass=70 roughness=0 density=1",
        &burst,
    );
    assert_eq!(step.onsets(30.0).len(), 2);
    let scrape = through("as=hit mode=scrape material=wood damping=0.8", &burst);
    assert!(scrape.part(0.6, 0.8).level() > scrape.level() && scrape.part(3.0, 4.0).peak() == 0.0);
}
