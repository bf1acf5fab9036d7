//! Plays both built CLAPs for a long time, with random notes, input, automation, presets, rates and blocks.

use crate::{demo, heap};
use anyhow::{Result, ensure};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg32;
use std::{
    fs,
    path::Path,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};
use xtask::{Event, Format, Host, Product, factory};

/// Each ends with the plugin as it began, where its memory is read.
const ROUNDS: usize = 12;
/// A shorter round may have no note in it, and its silence would pass for a fault.
const SHORTEST_ROUND_SECONDS: f64 = 5.0;
const RATES: [usize; 9] =
    [22_050, 44_100, 44_100, 48_000, 48_000, 48_000, 96_000, 192_000, 384_000];
/// The plugin remembers the last few shapes that it solved, and they differ in size.
const SLACK: usize = 3 << 20;

static HEAP_CALLS: AtomicU64 = AtomicU64::new(0);

/// Each plugin plays for half of the `seconds`.
pub fn run(target: &Path, seconds: f64) -> Result<()> {
    let least = 2.0 * ROUNDS as f64 * SHORTEST_ROUND_SECONDS;
    ensure!(seconds >= least, "a soak takes {least} seconds or more");
    soak(demo::host(target)?, 0.5 * seconds)?;
    soak(Host::open(Format::Clap, Product::Effect, &target.join("bundled"))?, 0.5 * seconds)
}

fn soak(mut host: Host, seconds: f64) -> Result<()> {
    let before = heap::calls();
    host.activate(48_000.0)?;
    ensure!(heap::calls() > before + 64, "the plugin's allocations cannot be seen");
    host.watch = |process| {
        let before = heap::calls();
        process();
        HEAP_CALLS.fetch_add(heap::calls() - before, Relaxed);
    };

    let (fresh, presets, mut random) = (host.save()?, presets()?, Pcg32::seed_from_u64(1));
    presets.iter().try_for_each(|preset| host.load(preset))?;
    let (mut played, mut first) = (0.0, None);
    for round in 1..=ROUNDS {
        let (mut rate, mut peak) = (demo::RATE, 0f32);
        while played < seconds * round as f64 / ROUNDS as f64 {
            if random.random_bool(0.1) {
                rate = *RATES.choose(&mut random).unwrap_or(&rate);
                host.activate(rate as f64)?;
            }
            if let Some(preset) = presets.choose(&mut random).filter(|_| random.random_bool(0.4)) {
                host.load(preset)?;
            }
            let length = random.random_range(0..rate);
            let channels = play(&mut host, &mut random, length)?;
            played += length as f64 / rate as f64;
            for sample in channels.iter().flatten() {
                ensure!(sample.abs() <= 1.0, "a sample is {sample}, after {played:.1} s");
                peak = peak.max(sample.abs());
            }
            let calls = HEAP_CALLS.load(Relaxed);
            ensure!(
                calls == 0,
                "the audio thread used the heap {calls} times, after {played:.1} s"
            );
        }
        ensure!(peak > 0.01, "it has been silent, up to {played:.1} s");
        // The last bodies wait to be freed until others take their places.
        for preset in &presets[presets.len() / 2..][..3] {
            host.load(preset)?;
            host.play(&[], 64, 64)?;
        }
        host.restore(&fresh)?;
        host.activate(demo::RATE as f64)?;
        let (heap, resident) = (heap::in_use(), heap::resident()?);
        println!(
            "{played:6.0} s: peak {peak:.3}, heap {} kB, resident {} kB",
            heap >> 10,
            resident >> 10
        );
        ensure!(heap < *first.get_or_insert(heap) + SLACK, "its memory has grown");
    }
    println!("ok: finite, in bounds, in flat memory, and off the heap on the audio thread");
    Ok(())
}

fn presets() -> Result<Vec<String>> {
    let paths = factory::presets(&["sounds", "materials", "kits", "layers"])?;
    Ok(paths.iter().map(fs::read_to_string).collect::<Result<_, _>>()?)
}

fn play(host: &mut Host, random: &mut Pcg32, length: usize) -> Result<Vec<Vec<f32>>> {
    let parameters = host.parameters()?;
    let mut events = Vec::new();
    for _ in 0..random.random_range(0..6) {
        let (at, key) = (random.random_range(0..=length), random.random_range(30..90));
        let id = parameters[random.random_range(0..parameters.len())].id;
        let (from, to) = (random.random::<f64>(), random.random::<f64>());
        match random.random_range(0..100) {
            0 => events.extend((20..100).map(|key| (at, Event::NoteOn(key, from)))),
            1..50 => events.push((at, Event::NoteOn(key, from))),
            50..60 => {
                events.push((at, Event::Midi([random.random(), random.random(), random.random()])))
            }
            60..65 => events.push((at, Event::Turn(parameters[0].id, (7.0 * from).floor()))),
            65..75 => events.push((at, Event::Turn(id, from.round()))),
            _ => events.extend((0..50).map(|step| {
                (length * step / 50, Event::Turn(id, from + (to - from) * step as f64 / 50.0))
            })),
        }
    }
    if random.random_bool(0.5) {
        let at = random.random_range(0..=length);
        events.extend((0..128).map(|key| (at, Event::NoteOff(key))));
    }
    events.sort_by_key(|event| event.0);
    let block = 2f64.powf(random.random_range(0.0..12.0)) as usize;
    if host.product == Product::Instrument {
        return host.play(&events, length, block);
    }
    host.feed(&events, vec![input(random, length), input(random, length)], block)
}

/// Bursts of noise at any level, some with an offset or with samples that are no numbers.
fn input(random: &mut Pcg32, length: usize) -> Vec<f32> {
    let (level, offset) =
        (0.5 * random.random::<f32>().powi(3), 0.5 * random.random::<f32>().powi(8));
    let (burst, faults) =
        (random.random_range(200..20_000), if random.random_bool(0.1) { 0.01 } else { 0.0 });
    let sample = |index: usize| match random.random_bool(faults) {
        true => [f32::NAN, f32::INFINITY][index % 2],
        false => {
            offset
                + level
                    * random.random_range(-1.0..1.0)
                    * (1.0 - (index % burst) as f32 / burst as f32).powi(8)
        }
    };
    (0..length).map(sample).collect()
}
