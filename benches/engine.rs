//! The speed of the engine and of the command, in stereo on one core.
//!
//! `cargo bench --bench engine -- BASELINE` also runs that program in turn with them. It must print
//! another bank's million partial-samples a second, and each figure is then given as a ratio to its best.

mod command;

use knockabout::{Engine, Preset};
use std::{fs, hint::black_box, process::Command, time::Instant};

const RATE: usize = 48_000;
const BLOCK: usize = 64;
const PARTIALS: usize = 256;
const TURNS: usize = 15;
const CASES: [(&str, &str, u8); 2] = [("ringing", "impact", 64), ("rolling", "roll", 16)];

/// Partials that are spread as the baseline's are, and ring for longer than a run lasts.
fn table(mode: &str) -> String {
    let rows: String =
        (0..PARTIALS).map(|index| format!("[{}, 60, 0],", 200 + 70 * index)).collect();
    format!("format = 1\nmode = '{mode}'\ntracking = 0\n[table]\npartials = [{rows}]")
}

/// Million partial-samples a second. A striker's partials are not counted.
fn speed(voices: u8, samples: usize, seconds: f64) -> f64 {
    (usize::from(voices) * PARTIALS * samples) as f64 / seconds / 1e6
}

/// The best of a few stretches of a chord.
fn of_engine(mode: &str, voices: u8) -> f64 {
    const STRETCH: usize = 200 * BLOCK;
    let preset: Preset = table(mode).parse().expect("the table is valid");
    let mut engine = Engine::new(&preset, RATE as f32).expect("the rate is valid");
    (0..voices).for_each(|key| engine.note_on(key, 1.0));
    let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
    let stretch = |_| {
        let start = Instant::now();
        for _ in 0..STRETCH / BLOCK {
            engine.process(black_box(&mut left), black_box(&mut right));
        }
        assert!(engine.partials() >= usize::from(voices) * PARTIALS, "some partials have died");
        speed(voices, STRETCH, start.elapsed().as_secs_f64())
    };
    (0..9).map(stretch).fold(0.0, f64::max)
}

/// The same chord from a MIDI file, with the command's start and its writing of a 24-bit file.
fn of_command(mode: &str, voices: u8) -> f64 {
    const SECONDS: usize = 10;
    const HEAD: &[u8] = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk";
    /// The keys are let go after 85 s.
    const END: [u8; 9] = [0xFF, 0x7F, 0xB0, 123, 0, 0, 0xFF, 0x2F, 0];
    let track: Vec<u8> = (0..voices).flat_map(|key| [0, 0x90, key, 127]).chain(END).collect();
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let midi = [HEAD, &(track.len() as u32).to_be_bytes(), &track].concat();
    fs::write(folder.path().join("chord.mid"), midi).expect("it has room");
    fs::write(folder.path().join("table.toml"), table(mode)).expect("it has room");
    let words =
        format!("render --preset table.toml --midi chord.mid --length {SECONDS} -o out.wav");
    speed(voices, SECONDS * RATE, command::measure(folder.path(), words.split(' ')).0)
}

fn of_baseline(program: &str) -> f64 {
    let said = Command::new(program).output().expect("the baseline runs").stdout;
    String::from_utf8_lossy(&said).trim().parse().expect("the baseline prints a number")
}

fn main() {
    let program = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let (mut baseline, mut best) = (0f64, [[0f64; 2]; CASES.len()]);
    for _ in 0..TURNS {
        baseline = baseline.max(program.as_deref().map_or(0.0, of_baseline));
        for ([engine, command], (_, mode, voices)) in best.iter_mut().zip(CASES) {
            *engine = engine.max(of_engine(mode, voices));
            *command = command.max(of_command(mode, voices));
        }
    }
    program
        .iter()
        .for_each(|_| println!("{:32}{baseline:6.0} million partial-samples a second", "baseline"));
    for (speeds, (doing, _, voices)) in best.into_iter().zip(CASES) {
        for (speed, front) in speeds.into_iter().zip(["engine", "command"]) {
            let ratio =
                program.as_ref().map(|_| format!(", {:.2} times the baseline", speed / baseline));
            let name = format!("{voices} {doing} voices, {front}");
            println!(
                "{name:32}{speed:6.0} million partial-samples a second{}",
                ratio.unwrap_or_default()
            );
        }
    }
}
