//! The plugin's parameters, timing and state.

use crate::{hosts::*, support::*};

use knockabout::{Control, Mode};
use xtask::{Event::*, Format, Format::*};

pub const TABLE: &str = "\n[table]\npartials = [[523, 2, 0], [1410.5, 1, -6], [2777, 0.5, -3]]";

fn the_host_lists_the_main_controls_first_with_their_units(format: Format) {
    let listed: Vec<_> =
        host(format).parameters().unwrap().into_iter().map(|p| p.name + " " + &p.text).collect();
    let main = "Mode Impact,Material Ceramic,Hardness 0.70,Mass 20 g,Size 30 cm,Asymmetry 0.30,Speed 1 m/s";
    assert_eq!(listed[..7].join(","), main);
    assert_eq!(listed.len(), Control::ALL.len());
}

fn the_host_and_the_command_show_the_changelogs_version(format: Format) {
    let changelog = include_str!("../../CHANGELOG.md");
    let heading = changelog.lines().find_map(|line| line.strip_prefix("## ")).unwrap();
    let version = heading.split(' ').next().unwrap();
    assert_eq!(inactive(format).version(), version);
    assert_eq!(crate::home::Home::new().run("--version").trim(), format!("knockabout {version}"));
}

fn every_mode_gives_the_samples_of_the_engine(format: Format) {
    for mode in Mode::ALL.map(Mode::name) {
        let events = [(0, Set("Mode", mode)), (0, Set("Size", "35 cm")), (0, NoteOn(60, 1.0))];
        let played = middle(host(format).play(&events, 24_000, 512).unwrap(), RATE);
        assert!(played == render_new(&format!("mode={mode} size=0.35"), 0.5), "{mode}");
    }
}

fn notes_and_automation_land_on_their_sample_at_any_block_size(format: Format) {
    let events = [
        (0, Set("Mode", "roll")),
        (1001, NoteOn(60, 0.8)),
        (3332, Set("Speed", "1")),
        (3333, Set("Speed", "2.5")),
        (4100, NoteOn(50, 1.0)),
        (7000, Set("Material", "ceramic")),
        (7001, Set("Material", "glass")),
        (9000, NoteOff(60)),
    ];
    let play = |block| host(format).play(&events, 12_000, block).unwrap();
    let whole = play(4096);
    assert_eq!(whole[0].iter().position(|&sample| sample != 0.0), Some(1001));
    assert!(play(1) == whole && play(37) == whole);
}

fn the_mono_layout_is_the_middle_of_the_stereo_one(format: Format) {
    let mut mono = inactive(format);
    mono.choose_mono().unwrap();
    mono.activate(RATE.into()).unwrap();
    assert!(
        mono.play(&[(0, NoteOn(60, 1.0))], 24_000, 700).unwrap()
            == [note(&mut host(format)).samples]
    );
}

#[test]
fn the_host_is_kept_calling_until_the_last_bounce_has_died() {
    let mut host = host(Clap);
    let slow = [
        Set("Mode", "bounce"),
        Set("Speed", "5"),
        Set("Damping", "1"),
        NoteOn(60, 1.0),
        NoteOff(60),
    ];
    let mut heard = host.play(&slow.map(|event| (0, event)), 512, 512).unwrap().swap_remove(0);
    while host.is_wanted() {
        heard.extend(&host.play(&[], 512, 512).unwrap()[0]);
    }
    assert!(heard.len() > 2 * 48_000);
    assert!(host.play(&[], 48_000, 512).unwrap()[0].iter().all(|&sample| sample == 0.0));
}

fn all_notes_off_ends_a_held_note(format: Format) {
    let events = [(0, Set("Mode", "scrape")), (0, NoteOn(60, 1.0)), (9600, Midi([0xB0, 123, 0]))];
    let heard = middle(host(format).play(&events, 4 * 48_000, 512).unwrap(), RATE);
    assert!(heard.part(0.0, 0.2).peak() > 0.01 && heard.part(3.5, 4.0).peak() == 0.0);
}

fn a_table_keeps_its_pitch_ring_and_level_when_the_host_changes_rate(format: Format) {
    let mut host = host(format);
    host.load(&preset(TABLE).to_string()).unwrap();
    let level = note(&mut host).level();
    for rate in [44_100.0, 96_000.0, 192_000.0f32] {
        host.activate(rate.into()).unwrap();
        let heard =
            middle(host.play(&[(0, NoteOn(60, 1.0))], rate as usize / 2, 512).unwrap(), rate);
        assert!((heard.level() - level).abs() < 1.0);
        assert!(cents(heard.pitch(1000.0, 2000.0), 1410.5).abs() < 1.0);
        assert_near(heard.part(0.1, 0.5).t60(1410.5), 1.0, 0.02);
    }
}

fn every_mode_plays_at_the_validators_odd_rates(format: Format) {
    for rate in [1234.5678, 12_345.678, 1_234_567.8] {
        for mode in Mode::ALL.map(Mode::name) {
            let mut host = inactive(format);
            host.activate(rate).unwrap();
            let events = [(0, Set("Mode", mode)), (0, NoteOn(60, 1.0))];
            let heard = middle(host.play(&events, rate as usize / 4, 512).unwrap(), rate as f32);
            assert!(heard.samples.iter().all(|sample| sample.abs() <= 1.0), "{mode} at {rate}");
            assert!(rate < 22_050.0 || heard.peak() > 0.001, "{mode} at {rate}");
        }
    }
}

#[test]
fn a_vst3_refuses_an_impossible_rate_when_it_is_offered() {
    for rate in [0.0, 500.0, 2e6, f64::NAN] {
        let refusal = inactive(Vst3).activate(rate).unwrap_err();
        assert_eq!(refusal.to_string(), "setupProcessing failed");
    }
}

fn choices_are_menus_and_every_parameter_has_a_group(format: Format) {
    let listed = host(format).parameters().unwrap();
    let menus: Vec<_> = listed.iter().filter(|p| p.is_menu).map(|p| &p.name).collect();
    assert_eq!(menus, ["Mode", "Course"]);
    assert!(listed[..7].iter().all(|p| p.group == "Main"));
    assert!(listed.iter().all(|p| !["", "Knockabout"].contains(&&*p.group)));
}

#[test]
fn a_clap_offers_mpe_and_pages_with_every_parameter() {
    let mut host = host(Clap);
    let (listed, clap) = (host.parameters().unwrap(), host.plugin::<xtask::Clap>().unwrap());
    let paged = clap.pages().concat();
    assert!(paged.len() == listed.len() && listed.iter().all(|p| paged.contains(&p.id)));
    assert!(clap.advertises_mpe());
}

#[test]
fn a_vst3_has_a_tail_before_its_first_block() {
    assert!(host(Vst3).plugin::<xtask::Vst3>().unwrap().tail() > 0);
}

in_both_formats!(
    the_host_lists_the_main_controls_first_with_their_units,
    the_host_and_the_command_show_the_changelogs_version,
    every_mode_gives_the_samples_of_the_engine,
    notes_and_automation_land_on_their_sample_at_any_block_size,
    the_mono_layout_is_the_middle_of_the_stereo_one,
    all_notes_off_ends_a_held_note,
    a_table_keeps_its_pitch_ring_and_level_when_the_host_changes_rate,
    every_mode_plays_at_the_validators_odd_rates,
    choices_are_menus_and_every_parameter_has_a_group,
);
