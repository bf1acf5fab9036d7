//! The share of a core that the effect takes, in stereo at 48 kHz in blocks of 64.

use instrument::{Effect, Engine};
use preset::Preset;
use std::{hint::black_box, time::Instant};

const RATE: f32 = 48_000.0;
const BLOCK: usize = 64;
const SECONDS: f32 = 4.0;
const RUNS: usize = 9;

/// The time that it takes against the time that it lasts, at best. `level` is the input's at each second.
fn share(settings: &str, level: fn(f32) -> f32) -> f32 {
    let rows: String = (0..256).map(|index| format!("[{}, 6, 0],", 200 + 70 * index)).collect();
    let sound: Preset = format!("format = 3\n{settings}\n[table]\npartials = [{rows}]")
        .parse()
        .expect("it is valid");
    let mut noise = 1u32;
    let input = [(); 2].map(|()| {
        let sample = |index: usize| {
            noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            level(index as f32 / RATE) * noise as i32 as f32 / i32::MAX as f32
        };
        (0..(SECONDS * RATE) as usize).map(sample).collect::<Vec<_>>()
    });
    let run = |_| {
        let mut engine = Engine::new(&sound, RATE).expect("the rate is valid");
        let (mut effect, [mut left, mut right]) = (Effect::new(&engine), input.clone());
        let start = Instant::now();
        for (left, right) in left.chunks_mut(BLOCK).zip(right.chunks_mut(BLOCK)) {
            effect.process(&mut engine, black_box(left), black_box(right));
        }
        start.elapsed().as_secs_f32() / SECONDS
    };
    (0..RUNS).map(run).fold(f32::MAX, f32::min)
}

fn main() {
    for (case, share) in [
        ("a Ring of 256 partials", share("as = 'ring'", |_| 0.2)),
        ("silence", share("as = 'ring'", |_| 0.0)),
        ("listening for hits", share("as = 'hit'", |_| 0.001)),
        (
            "a Move that scrapes 256 partials",
            share("as = 'move'\nmode = 'scrape'", |time| 0.2 * time.sin()),
        ),
    ] {
        println!("{case}: {:.2}% of a core", 100.0 * share);
    }
}
