//! Whether cost grows in proportion: each case at its usual size, and at ten times that.

use knockabout::{Control, Engine, Preset};
use std::{hint::black_box, time::Instant};

fn table(rows: usize, mode: &str) -> String {
    let rows: String = (0..rows).map(|row| format!("[{}, 60, 0],", 200 + 16 * row)).collect();
    format!("format = 1\nmode = '{mode}'\ntracking = 0\n[table]\npartials = [{rows}]")
}

fn parse(text: &str) -> Preset {
    text.parse().expect("the preset is valid")
}

fn least_seconds(mut work: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..5).map(time).fold(f64::MAX, f64::min)
}

fn play(preset: &Preset, density: f32, voices: usize, seconds: usize) -> f64 {
    let mut engine = Engine::new(preset, 48_000.0).expect("the rate is valid");
    engine.set(Control::Density, density);
    least_seconds(|| {
        engine.reset();
        (0..voices).for_each(|key| engine.note_on(60 + key as u8, 1.0));
        for _ in 0..seconds * 750 {
            engine.process(black_box(&mut [0.0; 64]), black_box(&mut [0.0; 64]));
        }
    })
}

fn compare(name: &str, usual: usize, cost: impl Fn(usize) -> f64) {
    println!(
        "{} {name} cost {:.1} times what {usual} do",
        10 * usual,
        cost(10 * usual) / cost(usual)
    );
}

fn main() {
    let (roll, smash) = (parse(&table(100, "roll")), parse("format = 1\nmode = 'break'"));
    // A break has 2·256^√Density pieces.
    let density = |pieces: usize| (pieces as f32 / 2.0).log(256.0).powi(2);
    compare("rows read", 100, |rows| least_seconds(|| drop(parse(&table(rows, "roll")))));
    compare("partials rolled", 100, |rows| play(&parse(&table(rows, "roll")), 0.0, 1, 2));
    compare("voices", 6, |voices| play(&roll, 0.0, voices, 1));
    compare("pieces", 50, |pieces| play(&smash, density(pieces), 1, 3));
    compare("seconds", 6, |seconds| play(&roll, 0.0, 1, seconds));
}
