//! The whole engine's speed, in stereo on one core.
//!
//! `cargo bench --bench engine -- BASELINE` also gives each figure as a ratio to another bank's
//! million partial-samples a second, measured on the same machine.

use knockabout::{Engine, Preset};
use std::{hint::black_box, time::Instant};

const RATE: f32 = 48_000.0;
const BLOCK: usize = 64;
const RUNS: usize = 9;

/// 256 partials, spread as the baseline's are, that ring for longer than a run lasts.
fn table(mode: &str) -> Preset {
    let rows: String = (0..256).map(|index| format!("[{}, 60, 0],", 200 + 70 * index)).collect();
    let text = format!("format = 1\nmode = '{mode}'\ntracking = 0\n[table]\npartials = [{rows}]");
    text.parse().expect("the table is valid")
}

/// Plays for a while, and gives the seconds that took and the partial-samples computed.
fn play(engine: &mut Engine, seconds: f32) -> (f64, f64) {
    let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
    let (mut elapsed, mut computed) = (0.0, 0);
    for _ in 0..(seconds * RATE) as usize / BLOCK {
        let start = Instant::now();
        engine.process(black_box(&mut left), black_box(&mut right));
        elapsed += start.elapsed().as_secs_f64();
        computed += engine.partials() * BLOCK;
    }
    (elapsed, computed as f64)
}

fn chord(preset: &Preset, voices: u8) -> Engine {
    let mut engine = Engine::new(preset, RATE).expect("the rate is valid");
    engine.set(knockabout::Control::Tracking, 0.0);
    (0..voices).for_each(|key| engine.note_on(key, 1.0));
    engine
}

/// Million partial-samples a second, at best.
fn throughput(mode: &str, voices: u8) -> f64 {
    let mut engine = chord(&table(mode), voices);
    play(&mut engine, 0.5);
    let run = |_| {
        let (seconds, computed) = play(&mut engine, 0.5);
        computed / seconds / 1e6
    };
    (0..RUNS).map(run).fold(0.0, f64::max)
}

fn main() {
    let baseline = std::env::args().find_map(|argument| argument.parse::<f64>().ok());
    if let Some(baseline) = baseline {
        println!("{:24}{baseline:6.0} million partial-samples a second", "baseline");
    }
    for (name, mode, voices) in
        [("64 ringing voices", "impact", 64), ("16 rolling voices", "roll", 16)]
    {
        let speed = throughput(mode, voices);
        let ratio =
            baseline.map(|baseline| format!(", {:.2} times the baseline", speed / baseline));
        println!(
            "{name:24}{speed:6.0} million partial-samples a second{}",
            ratio.unwrap_or_default()
        );
    }
}
