use super::*;
use engine::random::Random;
use std::f64::consts::TAU;

const RATE: f32 = 48_000.0;

/// Strikes at these times and levels, on partials of Hz, T60 and amplitude with random phases, in
/// hum, and in noise 40 dB below the first 100 ms of the ring.
fn recording(partials: &[[f32; 3]], strikes: &[(f32, f32)], seconds: f32, seed: u64) -> Recording {
    let (mut random, mut samples) = (Random::keyed(seed), vec![0.0; (seconds * RATE) as usize]);
    for &[hz, t60, amplitude] in partials {
        let phase = f64::from(random.unit());
        for &(start, level) in strikes {
            for (index, sample) in samples[(start * RATE) as usize..].iter_mut().enumerate() {
                let time = index as f32 / RATE;
                *sample += level
                    * amplitude
                    * (-T60_DECAY * time / t60).exp()
                    * (TAU * (f64::from(hz) * index as f64 / 48e3 + phase)).sin() as f32;
            }
        }
    }
    let power = strikes.first().map_or(1.0, |first| {
        samples[(first.0 * RATE) as usize..][..4800].iter().map(|x| x * x).sum::<f32>() / 4800.0
    });
    for (index, sample) in samples.iter_mut().enumerate() {
        *sample += 0.01
            * power.sqrt()
            * (3f32.sqrt() * random.signed()
                + 3.0 * (TAU * 100.0 * index as f64 / 48e3).sin() as f32);
    }
    Recording { samples, rate: RATE, ..Recording::default() }
}

const PARTIALS: [[f32; 3]; 8] = [
    [311.3, 3.0, 0.2],
    [880.0, 2.0, 0.3],
    [882.0, 1.6, 0.2],
    [2417.7, 0.6, 0.25],
    [4100.0, 0.9, 0.1],
    [4102.0, 1.1, 0.1],
    [7333.3, 0.12, 0.2],
    [12_001.0, 0.3, 0.05],
];

fn rows(fit: &Fit) -> Vec<Row> {
    fit.preset(fit.partials()).design().table.as_ref().unwrap().rows.clone()
}

#[test]
fn known_partials_are_found_in_noise_with_their_twins_and_without_the_hum() {
    for seed in 0..6 {
        let start = 0.4 * (seed % 2) as f32;
        let rows = rows(
            &Fit::new(&recording(&PARTIALS, &[(start, 1.0)], 2.5, seed), None, &|_| true).unwrap(),
        );
        let loudest = rows.iter().map(|row| row.gain_db).fold(f32::MIN, f32::max);
        let strong: Vec<_> = rows.iter().filter(|row| row.gain_db > loudest - 35.0).collect();
        assert_eq!(strong.len(), PARTIALS.len(), "seed {seed}: {strong:?}");
        for (row, [hz, t60, amplitude]) in strong.into_iter().zip(PARTIALS) {
            assert!(
                (1200.0 * (row.hz / hz).log2()).abs() < 1.0 && (row.t60 / t60 - 1.0).abs() < 0.1,
                "seed {seed}: {row:?}"
            );
            assert!(
                (row.gain_db - loudest - 20.0 * (amplitude / 0.3).log10()).abs() < 4.0,
                "seed {seed}: {row:?}"
            );
        }
        assert!(rows.iter().all(|row| (row.hz - 100.0).abs() > 1.0));
    }
}

#[test]
fn twins_that_start_opposed_swell_as_they_were_recorded() {
    let sample = |index: usize| {
        let time = index as f64 / 48e3;
        let tone = |hz: f64| (TAU * hz * time).sin();
        ((tone(1000.0) - tone(1004.0) + 0.3 * tone(5000.0)) * (-3.0 * time).exp()) as f32
    };
    let recording = Recording {
        samples: (0..96_000).map(sample).collect(),
        rate: RATE,
        ..Recording::default()
    };
    let fit = Fit::new(&recording, None, &|_| true).unwrap();
    let preset: Preset = fit.preset(fit.partials()).to_string().parse().unwrap();
    let heard = xtask::measure::Signal { samples: fit.render(&preset).unwrap(), rate: RATE };
    let [start, swell, trough] =
        [0.0, 0.115, 0.24].map(|at| heard.part(at, at + 0.02).tone(1002.0));
    assert!(swell > 3.0 * start.max(trough), "{start}, {swell}, {trough}");
}

#[test]
fn the_cleanest_strike_is_used_unless_another_is_asked_for() {
    let three = recording(
        &[[900.0, 0.6, 0.5], [3000.0, 0.5, 0.5]],
        &[(0.1, 0.7), (0.3, 0.9), (1.3, 0.8)],
        2.5,
        0,
    );
    let fit = |number| Fit::new(&three, number, &|_| true).map(|fit| (fit.number, fit.strikes));
    assert_eq!((fit(None), fit(Some(1))), (Ok((3, 3)), Ok((1, 3))));
    assert!(fit(Some(4)).unwrap_err().to_string().contains("has 3"));
}

#[test]
fn silence_a_scrap_and_a_sound_with_no_ring_are_each_named() {
    let mut random = Random::keyed(1);
    let puff = (0..24_000).map(|index| random.signed() * (index as f32 / -2000.0).exp()).collect();
    for (samples, words) in [
        (vec![0.0; 48_000], "silent"),
        (vec![0.5; 100], "too short"),
        (Vec::new(), "too short"),
        (puff, "no ring"),
    ] {
        let message =
            Fit::new(&Recording { samples, rate: RATE, ..Recording::default() }, None, &|_| true)
                .err()
                .unwrap()
                .to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn what_too_few_partials_leave_is_kept_as_noise() {
    let mut random = Random::keyed(2);
    let crowd: Vec<_> = (0..120)
        .map(|_| [random.log_between(300.0, 9000.0), random.log_between(0.3, 0.6), 0.05])
        .collect();
    let fit = Fit::new(&recording(&crowd, &[(0.0, 1.0)], 1.0, 0), None, &|_| true).unwrap();
    for count in [5, fit.partials()] {
        let preset: Preset = fit.preset(count).to_string().parse().unwrap();
        let gap = fit.gap(&fit.render(&preset).unwrap());
        assert!(gap < 4.0, "{count} partials are {gap} dB off");
    }
}

#[test]
fn a_partial_that_hardly_dies_or_lies_on_the_mains_is_no_hum() {
    for (lead_in, partials) in [
        (0.5, [[120.0, 25.0, 0.5], [240.0, 18.0, 0.02], [287.0, 4.0, 0.2]]),
        (0.0, [[120.0, 25.0, 0.5], [240.0, 18.0, 0.3], [287.0, 4.0, 0.2]]),
        (0.05, [[512.0, 200.0, 0.05], [3200.0, 1.0, 0.5], [8950.0, 0.3, 0.2]]),
        (0.0, [[512.0, 200.0, 0.5], [3200.0, 1.0, 0.2], [8950.0, 0.3, 0.1]]),
    ] {
        let fit = Fit::new(&recording(&partials, &[(lead_in, 1.0)], 2.5, 1), None, &|_| true);
        let rows = rows(&fit.unwrap());
        for [hz, t60, _] in partials {
            let is_found =
                |row: &Row| (row.hz - hz).abs() < 0.5 && (row.t60 / t60 - 1.0).abs() < 0.3;
            assert!(rows.iter().any(is_found), "{hz} Hz after {lead_in} s: {rows:?}");
        }
        assert!(rows.iter().all(|row| (row.hz - 100.0).abs() > 1.0 || row.t60 < 5.0));
    }
}
