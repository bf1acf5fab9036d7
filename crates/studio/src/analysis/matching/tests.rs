use super::{
    cues::cues,
    draft::render,
    excerpt::Excerpt,
    guess::{WEIGHTS, likely_events},
    target::{Heard, Target},
};
use crate::{
    analysis::hearing::{
        BANDS, Cochleagram, FRAME_RATE, RATE, Spectrum, band_hz, contact_times, is_in_tune, onsets,
    },
    import::audio::Recording,
};
use engine::events::Event;
use preset::Preset;
use std::f32::consts::TAU;

fn second_of(sample: impl Fn(f32) -> f32) -> Vec<f32> {
    (0..RATE as usize).map(|index| sample(index as f32 / RATE)).collect()
}

fn take(name: &str, take: u32) -> Vec<f32> {
    render(&Preset::named(name).unwrap(), take, 2 * RATE as usize)
}

#[test]
fn a_tone_is_heard_in_its_own_band_and_its_throb_at_its_rate() {
    for band in [0, 7, BANDS - 1] {
        let heard = Cochleagram::of(&second_of(|time| {
            (1.0 + 0.5 * (TAU * 23.0 * time).sin()) * (TAU * band_hz(band) * time).sin()
        }));
        assert!(heard.shares()[band] > 0.7);
        assert!(band == 0 || (FRAME_RATE / heard.beat().length - 23.0).abs() < 0.3);
    }
}

#[test]
fn a_blow_is_found_within_the_ring_of_the_last() {
    let ring = |since: f32| {
        (1..12)
            .map(|n| {
                (-9.0 * n as f32 * since).exp() * (TAU * 61.0 * (n * n + 9) as f32 * since).sin()
            })
            .sum::<f32>()
    };
    let blows = [(0.1, 1.0), (0.16, 0.5), (0.5, 0.1)];
    let sound = second_of(|time| {
        blows.iter().filter(|blow| time > blow.0).map(|(at, size)| size * ring(time - at)).sum()
    });
    let found = onsets(&Cochleagram::of(&sound));
    assert_eq!(found.len(), 3, "{found:?}");
    assert!(found.iter().zip(blows).all(|(found, blow)| (found.time - blow.0).abs() < 0.003));
}

#[test]
fn a_faint_contact_is_timed_under_a_louder_ring_and_a_beat_is_no_contact() {
    let ring = |since: f32| {
        let partials = [2210.0, 2231.0, 5480.0, 5509.0, 9100.0];
        partials.iter().map(|hz| (-6.0 * since).exp() * (TAU * hz * since).cos()).sum::<f32>()
    };
    let blows = [(0.0, 1.0), (0.0062, 0.5), (0.0351, 0.1), (0.4, 0.03)];
    let sound = second_of(|time| {
        let fade = (4.0 * (1.0 - time)).min(1.0);
        let begun = blows.iter().filter(|blow| time >= blow.0);
        fade * begun.map(|(at, size)| size * ring(time - at)).sum::<f32>()
    });
    let found = contact_times(&sound);
    assert_eq!(found.len(), 4, "{found:?}");
    assert!(found.iter().zip(blows).all(|(found, blow)| (found - blow.0).abs() < 0.001));
}

#[test]
fn another_take_is_nearer_than_another_sound_at_any_level() {
    for [name, other] in [
        ["Box slid across the floor", "Shovel on concrete"],
        ["Desk fan", "Sewing machine"],
        ["Window smash", "Crate smashed"],
    ] {
        let target = Target::of(&take(name, 0), false);
        let faint: Vec<_> = take(name, 0).iter().map(|sample| 0.01 * sample).collect();
        let [same, again, another] =
            [faint, take(name, 1), take(other, 0)].map(|sound| target.distance(&Heard::of(&sound)));
        assert!(same < 0.01 && 1.25 * again < another, "{name}: {same} {again} {another}");
    }
}

#[test]
fn the_weights_are_for_these_cues() {
    let cues = cues(&Target::of(&take("Cordless drill", 0), false));
    assert_eq!(WEIGHTS.lines().nth(1).unwrap().split(' ').count(), 1 + cues.len());
    assert!(likely_events(&cues).iter().all(|likely| likely.1 > 0.0), "an event has no weights");
    assert_eq!(likely_events(&cues)[0].0, Event::Motor);
}

#[test]
fn notes_of_a_scale_are_told_from_as_many_partials() {
    let is_music = |semitones_apart: f32| {
        let hz = |note: usize| 231.0 * (semitones_apart * note as f32 / 12.0).exp2();
        let sound = second_of(|time| (0..14).map(|note| (TAU * hz(note) * time).sin()).sum());
        is_in_tune(&Spectrum::sum(&Spectrum::moments(&sound)))
    };
    assert!(is_music(3.0) && !is_music(2.73));
}

#[test]
fn a_quiet_creak_before_a_slam_is_kept_but_a_steady_room_is_not() {
    let start = |creak_from: f32| {
        let tone = |time: f32| (TAU * 900.0 * time).sin();
        let level = |time: f32| {
            if (0.8..0.9).contains(&time) {
                1.0
            } else if time > creak_from {
                0.04
            } else {
                0.0
            }
        };
        let recording = Recording {
            samples: second_of(|time| level(time) * tone(time)),
            rate: RATE,
            ..<_>::default()
        };
        Excerpt::of(&recording, None).unwrap().start
    };
    assert!((start(0.2) - 0.2).abs() < 0.03 && (start(-1.0) - 0.8).abs() < 0.01);
}
