//! How likely each event is, by a small network with one hidden layer.
//!
//! `tools/learn_events.py` writes its weights, and says what it learns from.

use engine::events::Event;

/// A line for each unit, with its bias and then its weights. Those of the events come last, and begin with their ids.
pub const WEIGHTS: &str = include_str!("events.txt");

/// Each event and its probability, the likeliest first. A rim is learned as a roll.
pub fn likely_events(cues: &[f32]) -> Vec<(Event, f32)> {
    const RIM_AGAINST_BALL: f32 = 0.35;
    let sum = |line: &str, inputs: &[f32]| {
        let weights = line.split(' ').filter_map(|number| number.parse::<f32>().ok());
        weights.zip([1.0].iter().chain(inputs)).map(|(weight, input)| weight * input).sum::<f32>()
    };
    let units = WEIGHTS.lines().filter(|line| !line.starts_with('#'));
    let (outputs, hidden): (Vec<_>, Vec<_>) =
        units.partition(|line| line.starts_with(char::is_alphabetic));
    let hidden = Vec::from_iter(hidden.iter().map(|line| sum(line, cues).max(0.0)));
    let scores = Vec::from_iter(outputs.iter().map(|line| sum(line, &hidden)));
    let probability = |event: Event| {
        let id = if event == Event::Rim { Event::Roll } else { event }.id();
        let own = outputs.iter().position(|line| line.split(' ').next() == Some(id));
        let odds = if event == Event::Rim { RIM_AGAINST_BALL } else { 1.0 };
        odds * own.map_or(0.0, |own| {
            scores.iter().map(|score| (score - scores[own]).exp()).sum::<f32>().recip()
        })
    };
    let mut events = Vec::from_iter(Event::ALL.iter().map(|&event| (event, probability(event))));
    events.sort_by(|a, b| b.1.total_cmp(&a.1));
    events
}
