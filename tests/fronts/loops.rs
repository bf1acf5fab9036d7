//! Loops, played twice over.

use crate::{home::Home, support::*};

fn twice(sound: &Signal) -> Signal {
    Signal { samples: sound.samples.repeat(2), rate: sound.rate }
}

/// The largest sudden bend in the wave.
fn kink(sound: &Signal) -> f32 {
    sound.samples.windows(3).map(|w| (w[0] - 2.0 * w[1] + w[2]).abs()).fold(0.0, f32::max)
}

#[test]
fn a_loop_has_its_exact_length_and_no_step_gap_or_dip_at_the_seam() {
    for words in [
        "--set mode=roll --set drift=0 --set hops=0 --set asymmetry=0",
        "--set mode=scrape",
        "--set mode=machine",
        "--set mode=machine --set asymmetry=0 --set roughness=0 --set hardness=0 --set size=0.317",
        "--set mode=drip --set density=0.9 --set duration=2",
        "--preset Factory~gears --set room=0.4",
    ] {
        let home = Home::new();
        let sound = home.render(&format!("{words} --loop --length 2.37"));
        assert_eq!(sound.samples.len(), 113_760);
        assert_eq!(home.words("out.wav", b"smpl")[7..13], [1, 0, 0, 0, 0, 113_759]);
        let played = twice(&sound);
        assert!(kink(&played.part(2.3699, 2.3701)) < kink(&sound.part(0.1, 2.2)), "{words}");
        // Nothing in or across the fade is outside what the loop does before the fade.
        let levels = |part: Signal| {
            let levels = part.envelope(0.05).samples.into_iter().map(|level| db(level * level));
            levels
                .fold((f32::MAX, f32::MIN), |(low, high), level| (low.min(level), high.max(level)))
        };
        let (seam, rest) = (levels(played.part(2.235, 2.44)), levels(played.part(0.0, 2.25)));
        assert!(
            seam.0 > rest.0 - 1.0 && seam.1 < rest.1 + 1.0,
            "{words}: {seam:?} against {rest:?}"
        );
    }
}

#[test]
fn a_loop_holds_whole_turns_cycles_and_drops() {
    let home = Home::new();
    for words in [
        "--set mode=roll --set asymmetry=0.8 --set speed=0.67",
        "--set mode=machine --set speed=0.57",
    ] {
        let sound = home.render(&format!("{words} --loop --length 1.3"));
        let turns = 1.3 * sound.throb().pitch(4.0, 15.0);
        assert!((turns - turns.round()).abs() < 0.12, "{words}: {turns}");
    }
    let drips = "--set mode=drip --set density=0.3 --set asymmetry=0 --loop --length 2";
    home.render(drips);
    let drops: Vec<_> =
        home.words("out.wav", b"cue ")[1..].chunks(6).map(|cue| cue[5] as f32 / RATE).collect();
    assert_near(drops[0] + 2.0 - drops[drops.len() - 1], drops[1] - drops[0], 0.15);
}

#[test]
fn the_start_and_the_stop_join_the_loop_without_a_step() {
    let home = Home::new();
    home.write("hum.toml", "format = 1\nmode = 'machine'\nmass = 0.2\nsize = 0.6\nhardness = 0\nroughness = 0\nload = 0");
    let middle = home.render("--preset hum.toml --loop --ends --length 1 --peak -3");
    let [start, stop] = ["out_start.wav", "out_stop.wav"].map(|name| home.read(name));
    assert!(
        start.part(0.1, 0.2).level() < middle.level() - 3.0
            && stop.part(stop.seconds() - 0.01, 99.0).peak() < 1e-3
    );
    for (before, after) in
        [(&start, &middle), (&middle, &middle), (&middle, &stop), (&start, &stop)]
    {
        let join = [&before.samples[before.samples.len() - 2..], &after.samples[..2]].concat();
        assert!(
            kink(&Signal { samples: join, rate: RATE }) < kink(&middle)
                && kink(&middle) < 0.05 * middle.peak()
        );
    }
}
