//! What a surface adds to the cost of a sound: the factory's sounds with none, and on each of several.

use knockabout::{Engine, Preset};
use std::{collections::BTreeMap, hint::black_box, time::Instant};

const SURFACES: [&str; 5] = ["wood", "concrete", "steel", "carpet", "gravel"];
const TURNS: usize = 5;

/// The seconds that two seconds of a chord take.
fn cost(engine: &mut Engine) -> f64 {
    engine.reset();
    let start = Instant::now();
    (58..62).for_each(|key| engine.note_on(key, 1.0));
    for _ in 0..1500 {
        engine.process(black_box(&mut [0.0; 64]), black_box(&mut [0.0; 64]));
    }
    start.elapsed().as_secs_f64()
}

fn main() {
    let surfaces = SURFACES.map(|name| Preset::surface(name).expect("it is built in"));
    let mut modes: BTreeMap<String, Vec<[f64; 1 + SURFACES.len()]>> = BTreeMap::new();
    for path in xtask::factory::presets(&["sounds"]).expect("the factory's presets are there") {
        let text = std::fs::read_to_string(path).expect("it can be read");
        if text.contains("\nsurface =") || text.contains("\n[surface]") {
            continue;
        }
        let sound: Preset = text.parse().expect("it is valid");
        let mut engines: [_; 1 + SURFACES.len()] =
            std::array::from_fn(|_| Engine::new(&sound, 48_000.0).expect("the rate is valid"));
        engines[1..].iter_mut().zip(&surfaces).for_each(|(engine, surface)| engine.load(surface));
        let mut least = [f64::MAX; 1 + SURFACES.len()];
        for _ in 0..TURNS {
            least
                .iter_mut()
                .zip(&mut engines)
                .for_each(|(least, engine)| *least = least.min(cost(engine)));
        }
        let mode = text.split("\nmode = ").nth(1).and_then(|rest| rest.split('"').nth(1));
        modes.entry(mode.unwrap_or_default().into()).or_default().push(least);
    }
    println!("Times the cost with none, as a geometric mean and at worst");
    println!("{:8}{}", "", SURFACES.map(|name| format!("{name:>12}")).concat());
    for (mode, costs) in modes {
        let cell = |surface: usize| {
            let ratios = costs.iter().map(|own| own[surface] / own[0]);
            let mean = (ratios.clone().map(f64::ln).sum::<f64>() / costs.len() as f64).exp();
            format!("{mean:7.2}{:5.1}", ratios.fold(0.0, f64::max))
        };
        println!("{mode:8}{}", String::from_iter((1..=SURFACES.len()).map(cell)));
    }
}
