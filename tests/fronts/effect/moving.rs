use super::*;

#[test]
fn a_swell_is_25_db_above_the_rests_around_it() {
    for mode in [
        "roll",
        "scrape",
        "machine",
        "drip density=0.8",
        "break event=crumple",
        "roll duration=0.2 course=track",
        "impact",
    ] {
        let heard = through(&format!("as=move mode={mode}"), &swells());
        let rests =
            [(0.0, 0.5), (1.9, 2.5), (3.9, 4.5)].map(|(from, to)| heard.part(from, to).level());
        for from in [0.75, 2.75] {
            let swell = heard.part(from, from + 0.5).level();
            assert!(
                swell > -50.0 && rests.iter().all(|rest| swell > rest + 25.0),
                "{mode}: {swell} {rests:?}"
            );
        }
    }
}

#[test]
fn a_louder_input_turns_a_machine_faster() {
    let rate = |amplitude: f32| {
        let tone = signal(3.0, |time| amplitude * (TAU * 440.0 * time).sin());
        let words = "as=move mode=machine sides=1 speed=0.3 mass=0.001 asymmetry=0 variation=0 density=0 roughness=0";
        through(words, &tone).part(1.0, 3.0).throb().pitch(1.0, 30.0)
    };
    assert!(rate(0.3) > 1.5 * rate(0.1), "{} {}", rate(0.3), rate(0.1));
}

#[test]
fn brightness_moves_the_follower() {
    let pitch = |hz: f32| {
        let tone = signal(1.0, |time| 0.2 * (TAU * hz * time).sin());
        let words =
            "as=move mode=roll brightness=-0.3 follower=size\n[table]\npartials = [[1000, 2, 0]]";
        through(words, &tone).part(0.3, 1.0).pitch(400.0, 2500.0)
    };
    assert!(pitch(8000.0) > 1400.0 && pitch(300.0) < 700.0, "{} {}", pitch(8000.0), pitch(300.0));
}

#[test]
fn a_move_that_is_kept_plays_from_a_key_as_it_did_from_the_audio() {
    let home = Home::new();
    write_wav(&home, "voice.wav", 48_000, &[swells()]);
    let sound =
        "--set mode=scrape --set damping=0.8 --set variation=0 --set drift=0 --set brightness=0.5";
    home.run(&format!("save {sound} --perform voice.wav -o kept.toml"));
    let moved = home.render(&format!("{sound} --input voice.wav --as move"));
    let keyed = home.render("--preset kept.toml --hold 0.01 --length 4");
    for from in [0.2, 2.2] {
        assert!(
            (keyed.part(from, from + 0.6).level() - moved.part(from + 0.5, from + 1.1).level())
                .abs()
                < 3.0
        );
    }
    assert!(keyed.part(1.4, 1.9).level() < keyed.part(0.2, 0.8).level() - 25.0);
    write_wav(&home, "room.wav", 48_000, &[noise(1.0, |_| 0.001)]);
    home.refuses("save --perform room.wav -o other.toml", &["room.wav", "Threshold"]);
}
