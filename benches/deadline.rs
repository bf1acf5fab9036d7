//! How long single blocks take, with eight voices of each factory sound.
//!
//! `cargo bench --bench deadline -- WORD` plays only the sounds with that word in their names. All of them
//! take about seven minutes.

use knockabout::{Control, Engine, Preset};
use std::{f32::consts::TAU, hint::black_box, time::Instant};

const RATE: f32 = 48_000.0;
const BLOCK: usize = 64;
const A_SECOND: usize = RATE as usize / BLOCK;
const VOICES: usize = 8;
/// Every run does the same work, so a block's least time leaves out what the system took.
const RUNS: usize = 3;

/// Each block's time as a share of its length. Eight notes start at once, and each that ends is
/// replaced. After 4 s, Size sweeps an octave either way for 4 s more.
fn play(preset: &Preset) -> Vec<f64> {
    let mut engine = Engine::new(preset, RATE).expect("the rate is valid");
    let (size, mut keys) = (engine.get(Control::Size), (56..64).cycle());
    let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
    let time = |block: usize| {
        let start = Instant::now();
        if let Some(swept) = block.checked_sub(4 * A_SECOND) {
            let octaves = (TAU * swept as f32 / (2 * A_SECOND) as f32).sin();
            engine.set(Control::Size, size * octaves.exp2());
        }
        if block % A_SECOND == A_SECOND - 1 {
            engine.note_off(56 + (block / A_SECOND) as u8);
        }
        keys.by_ref().take(VOICES - engine.voices()).for_each(|key| engine.note_on(key, 1.0));
        engine.process(black_box(&mut left), black_box(&mut right));
        start.elapsed().as_secs_f64() * A_SECOND as f64
    };
    (0..8 * A_SECOND).map(time).collect()
}

/// Each sound's least time for each block. The sounds take turns, since a machine is busy for seconds on end.
fn least_times(sounds: &[Preset]) -> Vec<Vec<f64>> {
    let mut least = Vec::from_iter(sounds.iter().map(play));
    for _ in 1..RUNS {
        for (sound, least) in sounds.iter().zip(&mut least) {
            least.iter_mut().zip(play(sound)).for_each(|(least, time)| *least = least.min(time));
        }
    }
    least
}

/// The time that 99.9% of blocks keep within, the longest, and the mean of the busiest second
/// before the sweep.
fn shares(mut times: Vec<f64>) -> [f64; 3] {
    let seconds = times.chunks(A_SECOND).take(4).map(|second| second.iter().sum::<f64>());
    let busiest = seconds.fold(0.0, f64::max) / A_SECOND as f64;
    times.sort_by(f64::total_cmp);
    [times[times.len() * 999 / 1000], times[times.len() - 1], busiest]
}

fn main() {
    let word = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    let paths = xtask::factory::presets(&["sounds"]).expect("the factory sounds are there");
    let sounds = paths.iter().map(|path| Preset::open(path).expect("a factory sound opens"));
    let sounds = Vec::from_iter(sounds.filter(|sound| sound.name().contains(&word)));
    let mut results = Vec::from_iter(least_times(&sounds).into_iter().map(shares).zip(&sounds));
    let titles = ["99.9% of blocks", "the longest block", "the busiest second"];
    for (index, title) in titles.into_iter().enumerate() {
        println!("The share of the deadline taken by {title}, at worst:");
        results.sort_by(|a, b| b.0[index].total_cmp(&a.0[index]));
        for (shares, sound) in results.iter().take(8) {
            println!("{:6.1}%  {}", 100.0 * shares[index], sound.name());
        }
    }
}
