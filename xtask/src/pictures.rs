//! The manual's spectrograms, drawn from what the built CLAP plays.

use crate::{
    demo::{self, RATE},
    spectrogram,
};
use anyhow::Result;
use std::path::Path;
use xtask::measure::Signal;

const WIDTH: usize = 480;
const HEIGHT: usize = 200;

/// Each mode, and the seconds that its note is held and that its picture spans.
const MODES: [(&str, f32, f32); 7] = [
    ("Impact", 0.1, 1.0),
    ("Bounce", 0.1, 1.0),
    ("Break", 0.1, 1.0),
    ("Roll", 2.5, 3.0),
    ("Scrape", 2.0, 3.0),
    ("Drip", 1.0, 1.0),
    ("Machine", 2.0, 3.0),
];

pub fn run(target: &Path, folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    for (mode, held, seconds) in MODES {
        let channels = demo::play(&mut demo::host(target)?, mode, (held * RATE as f32) as usize)?;
        let middle = channels[0].iter().zip(&channels[1]).map(|(left, right)| left + right);
        let sound = Signal { samples: middle.collect(), rate: RATE as f32 };
        let path = folder.join(format!("{}.png", mode.to_lowercase()));
        std::fs::write(&path, spectrogram::png(&sound, seconds, WIDTH, HEIGHT)?)?;
        println!("Wrote {}", path.display());
    }
    Ok(())
}
