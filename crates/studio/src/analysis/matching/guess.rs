//! How likely each mode is, by a small network with one hidden layer.
//!
//! `tools/learn_modes.py` writes its weights, and says what it learns from.

use engine::params::Mode;

/// A line for each unit, with its bias and then its weights. The last seven are the modes.
pub const WEIGHTS: &str = include_str!("modes.txt");

/// Each mode and its probability, the likeliest first.
pub fn likely_modes(cues: &[f32]) -> Vec<(Mode, f32)> {
    let lines: Vec<_> = WEIGHTS.lines().filter(|line| !line.starts_with('#')).collect();
    let sum = |line: &str, inputs: &[f32]| {
        let weights = line.split(' ').filter_map(|number| number.parse::<f32>().ok());
        weights.zip([1.0].iter().chain(inputs)).map(|(weight, input)| weight * input).sum::<f32>()
    };
    let (hidden, outputs) = lines.split_at(lines.len() - Mode::ALL.len());
    let hidden: Vec<_> = hidden.iter().map(|line| sum(line, cues).max(0.0)).collect();
    let scores: Vec<_> = outputs.iter().map(|line| sum(line, &hidden)).collect();
    let odds = |own: f32| scores.iter().map(|score| (score - own).exp()).sum::<f32>();
    let mut modes: Vec<_> =
        Mode::ALL.into_iter().zip(scores.iter().map(|&score| odds(score).recip())).collect();
    modes.sort_by(|a, b| b.1.total_cmp(&a.1));
    modes
}
