use super::{
    cues::cues,
    draft::render,
    guess::{WEIGHTS, likely_modes},
    target::{Heard, Target},
};
use crate::{
    analysis::hearing::{BANDS, Cochleagram, FRAME_RATE, RATE, band_hz, onsets},
    controls::Mode,
    preset::Preset,
};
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
        assert!(same < 0.01 && 1.5 * again < another, "{name}: {same} {again} {another}");
    }
}

#[test]
fn the_weights_are_for_these_cues() {
    let cues = cues(&Target::of(&take("Desk fan", 0), false));
    assert_eq!(WEIGHTS.lines().nth(1).unwrap().split(' ').count(), 1 + cues.len());
    assert_eq!(likely_modes(&cues)[0].0, Mode::Machine);
}
