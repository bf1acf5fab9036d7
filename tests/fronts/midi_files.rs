//! MIDI files as sequencers write them, and renders that come out silent.

use crate::home::Home;

/// Messages at whole half seconds.
fn midi(messages: &[(u8, [u8; 3])]) -> Vec<u8> {
    let (mut track, mut last) = (Vec::new(), 0);
    for &(tick, message) in messages {
        track.push(tick - std::mem::replace(&mut last, tick));
        track.extend(message);
    }
    [b"MThd\0\0\0\x06\0\0\0\x01\0\x01MTrk", &(track.len() as u32).to_be_bytes()[..], &track]
        .concat()
}

const ON: [u8; 3] = [0x90, 60, 100];
const OFF: [u8; 3] = [0x80, 60, 0];
const PEDAL: [u8; 3] = [0xB0, 64, 127];
const ALL_NOTES_OFF: [u8; 3] = [0xB0, 123, 0];

#[test]
fn a_roll_lasts_for_as_long_as_a_key_or_the_pedal_holds_it() {
    let home = Home::new();
    for messages in [
        &[(0, ON), (1, ON), (2, OFF), (4, OFF)][..],
        &[(0, PEDAL), (0, ON), (1, ALL_NOTES_OFF), (4, [0xB0, 64, 0]), (9, OFF)],
        &[(0, PEDAL), (0, ON), (1, OFF), (4, ALL_NOTES_OFF)],
    ] {
        home.write("a.mid", midi(messages));
        let sound = home.render("--midi a.mid --set mode=roll --set damping=1");
        let peak = |from: f32, to: f32| {
            let span = sound
                .samples
                .iter()
                .take((to * sound.rate) as usize)
                .skip((from * sound.rate) as usize);
            span.fold(0.0, |peak: f32, sample| peak.max(sample.abs()))
        };
        assert!(peak(1.8, 2.0) > 0.01 && peak(2.4, 60.0) < 1e-4, "{messages:?}");
    }
}

#[test]
fn a_silent_render_says_why() {
    let home = Home::new();
    home.write(
        "drums.mid",
        midi(&[(0, [0x99, 36, 100]), (1, [0x99, 38, 100]), (2, [0x99, 42, 100])]),
    );
    home.write("late.mid", midi(&[(4, ON)]));
    home.write("empty.mid", midi(&[(1, PEDAL)]));
    home.write("a.csv", "time,speed\n0,0.5\n2,0");
    for (words, expected) in [
        ("--preset Kitchen --midi drums.mid", "36, 38, 42"),
        ("--midi late.mid --length 1", "at 2.00 s"),
        ("--midi empty.mid", "no notes"),
        (
            "--set mode=roll --automate a.csv --start 10",
            "--start is 10 s, but the curve ends at 2 s",
        ),
        ("--automate speed=0:0,1:1", "begins at 0"),
        ("--set speed=0 --takes 2", "2 of 2 files are silent: Speed is 0"),
    ] {
        let output = home.command(&format!("render -o out.wav {words}")).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success() && said.contains(expected), "{words}: {said}");
    }
    assert!(home.command("render -o out.wav").output().unwrap().stderr.is_empty());
}
