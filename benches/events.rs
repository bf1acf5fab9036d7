//! What each event costs against a scrape: the factory's sounds of each, as chords, in their busiest quarter second.

use knockabout::{Engine, Preset};
use std::{collections::BTreeMap, hint::black_box, time::Instant};

const TURNS: usize = 5;
const QUARTERS: usize = 8;
const BLOCKS_A_QUARTER: usize = 188;

/// The seconds that the busiest quarter takes, where each has the least of several turns.
fn cost(sound: &Preset) -> f64 {
    let mut engine = Engine::new(sound, 48_000.0).expect("the rate is valid");
    let mut least = [f64::MAX; QUARTERS];
    for _ in 0..TURNS {
        engine.reset();
        (58..62).for_each(|key| engine.note_on(key, 1.0));
        for least in &mut least {
            let start = Instant::now();
            for _ in 0..BLOCKS_A_QUARTER {
                engine.process(black_box(&mut [0.0; 64]), black_box(&mut [0.0; 64]));
            }
            *least = least.min(start.elapsed().as_secs_f64());
        }
    }
    least.into_iter().fold(0.0, f64::max)
}

fn main() {
    let mut events: BTreeMap<String, Vec<f64>> = BTreeMap::new();
    for path in xtask::factory::presets(&["sounds"]).expect("the factory's presets are there") {
        let text = std::fs::read_to_string(path).expect("it can be read");
        let word = |key: &str| text.split(&format!("\n{key} = \"")).nth(1)?.split('"').next();
        let event = word("event").or(word("mode")).unwrap_or_default();
        events.entry(event.into()).or_default().push(cost(&text.parse().expect("it is valid")));
    }
    let mean =
        |costs: &[f64]| (costs.iter().map(|own| own.ln()).sum::<f64>() / costs.len() as f64).exp();
    let scrape = mean(&events["scrape"]);
    println!("Times the cost of a usual scrape, as a geometric mean and at worst");
    for (event, costs) in &events {
        let worst = costs.iter().copied().fold(0.0, f64::max);
        println!("{event:10}{:6.2}{:6.2}", mean(costs) / scrape, worst / scrape);
    }
}
