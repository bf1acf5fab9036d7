//! What a host's project holds, and what happens to one that cannot be opened.

use crate::{hosts::*, plugin::TABLE, support::*};
use serde_json::{Value, json};
use xtask::{Event::*, Format, Format::*, Host, Told, packed};

const LEARNED: &str = "mode=roll\n[midi]\nroughness = 21";

fn json_of(host: &mut Host) -> Value {
    let state = host.save().unwrap();
    serde_json::from_slice(&state[if host.format == Clap { 8 } else { 0 }..]).unwrap()
}

fn a_project_opens_with_its_table_and_its_knobs(format: Format) {
    let mut first = host(format);
    first.load(&preset(&format!("mode=bounce{TABLE}")).to_string()).unwrap();
    first.play(&[(0, Set("Mass", "0.3 kg"))], 64, 64).unwrap();
    let saved = first.save().unwrap();
    let expected = render(&format!("mode=bounce mass=0.3{TABLE}"), 0.5);

    let (mut before, mut during) = (inactive(format), host(format));
    before.restore(&saved).unwrap();
    before.activate(RATE.into()).unwrap();
    during.restore(&saved).unwrap();
    for host in [&mut before, &mut during] {
        assert_eq!(host.parameters().unwrap(), first.parameters().unwrap());
        assert!(note(host) == expected);
    }
}

fn a_project_of_format_1_opens_whole(format: Format) {
    let mut host = host(format);
    let state = serde_json::from_str(include_str!("../fixtures/format-1/host-state.json")).unwrap();
    host.restore(&packed(format, &state)).unwrap();
    let listed: Vec<_> = host.parameters().unwrap().into_iter().map(|p| p.text).collect();
    assert_eq!(listed[..7], ["Impact", "Steel", "0.90", "100 g", "50 cm", "0.00", "1.25 m/s"]);
    let ring = note(&mut host).part(0.1, 0.5);
    assert!(cents(ring.pitch(1000.0, 2000.0), 1410.5).abs() < 1.0);
    assert_near(ring.t60(1410.5), 1.0, 0.02);
}

fn a_damaged_or_newer_state_is_refused_and_saved_back_untouched(format: Format) {
    let (other, state) = (host(format).save().unwrap(), json_of(&mut host(format)));
    let with = |pointer: &str, value: Value| {
        let mut state = state.clone();
        *state.pointer_mut(pointer).unwrap() = value;
        packed(format, &state)
    };
    let sound = preset(&format!("mode=break size=0.5{TABLE}"));
    for refused in [
        with("/fields/preset", json!("format = 99")),
        vec![0xFF; 100],
        other[..other.len() / 2].to_vec(),
        packed(format, &json!([1, 2, 3])),
        with("/fields/preset", json!("format = 1\nsize = 'huge'")),
        with("/fields", json!({})),
        with("/params/size", json!({"f32": 1e30})),
        with("/params/mode", json!({"i32": -4})),
    ] {
        let mut host = host_of(format, &sound);
        assert!(host.restore(&refused).is_err());
        assert!(note(&mut host) == Player::new(&sound, RATE).play(0.5));
        heard(&mut host, &[Set("Mass", "1 kg")], 0.01);
        host.activate(44_100.0).unwrap();
        assert_eq!(host.save().unwrap(), refused);
        host.restore(&other).unwrap();
        assert_eq!(json_of(&mut host), state);
    }
}

fn an_empty_state_is_refused_and_not_kept(format: Format) {
    let mut host = host_of(format, &preset("mode=drip"));
    let saved = host.save().unwrap();
    assert!(host.restore(&[]).is_err());
    assert_eq!(host.save().unwrap(), saved);
}

fn a_learned_controllers_value_is_saved(format: Format) {
    let (mut first, mut second) = (host_of(format, &preset(LEARNED)), host(format));
    first.rolling = false;
    heard(&mut first, &[Midi([0xB0, 21, 127])], 0.01);
    second.restore(&first.save().unwrap()).unwrap();
    assert!(note(&mut second) == render("mode=roll roughness=1", 0.5));
    // A VST3 has the main thread only while its editor is open.
    assert_eq!(first.ledger.take().contains(&Told::Dirty), format == Clap);
}

fn the_mpe_setting_makes_a_zone_with_no_message(format: Format) {
    let mut host = host_of(format, &preset("\n[table]\npartials = [[500, 4, 0]]"));
    let mut state = json_of(&mut host);
    state["fields"]["mpe"] = json!("on");
    host.restore(&packed(format, &state)).unwrap();
    // A quarter of 48 semitones.
    let bent = heard(&mut host, &[Midi([0xE1, 0, 80]), Midi([0x91, 60, 127])], 0.5);
    assert!(cents(bent.pitch(100.0, 2000.0), 1000.0).abs() < 1.0);
    assert_eq!(json_of(&mut host)["fields"]["mpe"], "on");
}

/// Ardour does so when it opens a project.
#[test]
fn a_vst3_sounds_the_same_when_every_value_is_sent_back() {
    let mut host = host_of(Vst3, &preset(LEARNED));
    let values = host.plugin::<xtask::Vst3>().unwrap().values();
    let sent: Vec<_> = values.iter().map(|&(id, value)| Turn(id, (value as f32).into())).collect();
    assert!(sent.len() > 2080);
    heard(&mut host, &sent, 0.01);
    host.position = 0;
    assert!(note(&mut host) == render(LEARNED, 0.5));
}

/// A body that rings with a low Gain gives way to one with a high Gain, which is slow to build.
fn a_restore_during_playback_never_pairs_one_sounds_gain_with_the_others_body(format: Format) {
    let mut host = host_of(format, &preset("gain=-40\n[table]\npartials = [[500, 20, 0]]"));
    let ringing = note(&mut host).peak();
    let restored = host.while_playing(|host, playing| {
        host.idle(20)?;
        host.load("format = 1\nshape = 'l-membrane'\ngain = 0")?;
        host.idle(100)?;
        Ok(playing.take_peak())
    });
    let peak = restored.unwrap();
    assert!(peak < 2.0 * ringing, "{peak} against {ringing}");
}

in_both_formats!(
    a_project_opens_with_its_table_and_its_knobs,
    a_project_of_format_1_opens_whole,
    a_damaged_or_newer_state_is_refused_and_saved_back_untouched,
    an_empty_state_is_refused_and_not_kept,
    a_learned_controllers_value_is_saved,
    the_mpe_setting_makes_a_zone_with_no_message,
    a_restore_during_playback_never_pairs_one_sounds_gain_with_the_others_body,
);
