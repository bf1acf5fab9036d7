//! The time that fitting a strike takes, against the time that the strike lasts.

use instrument::Engine;
use preset::Preset;
use std::time::Instant;
use studio::{analysis::Fit, import::audio::Recording};

const SECONDS: f32 = 3.0;

fn main() -> Result<(), engine::error::Error> {
    for name in ["Spoon on wine glass", "Hammer on steel pipe", "Baking sheet bash"] {
        let mut engine = Engine::new(&Preset::named(name)?, 48_000.0)?;
        let mut left = vec![0.0; (SECONDS * 48_000.0) as usize];
        engine.note_on(60, 1.0);
        engine.process(&mut left, &mut vec![0.0; (SECONDS * 48_000.0) as usize]);
        let start = Instant::now();
        let recording = Recording { samples: left, rate: 48_000.0, ..Recording::default() };
        let fit = Fit::new(&recording, None, &|_| true)?;
        let partials = fit.partials();
        std::hint::black_box(fit.gap(&fit.render(&fit.preset(partials))?));
        let share = start.elapsed().as_secs_f32() / SECONDS;
        println!("{name:22}{partials:4} partials in {share:.2} of the time that it lasts");
    }
    Ok(())
}
