//! Plays each mode through the built CLAP, as a host would.

use anyhow::{Context, Result, ensure};
use std::{io::BufWriter, path::Path};
use xtask::{Event, Format, Host, Product};

pub const RATE: usize = 48_000;

/// Each mode, and how many seconds its note is held. Nothing but Speed is touched.
const MODES: [(&str, usize); 7] = [
    ("Impact", 1),
    ("Bounce", 1),
    ("Break", 1),
    ("Roll", 3),
    ("Scrape", 2),
    ("Drip", 3),
    ("Machine", 3),
];

/// The CLAP that was just built, ready to play.
pub fn host(target: &Path) -> Result<Host> {
    host_of(Format::Clap, target)
}

pub fn host_of(format: Format, target: &Path) -> Result<Host> {
    let mut host = Host::open(format, Product::Instrument, &target.join("bundled"))?;
    host.activate(RATE as f64)?;
    Ok(host)
}

pub fn run(target: &Path) -> Result<()> {
    let mut host = host(target)?;

    let mut file =
        tempfile::Builder::new().make_in(target, |path| std::fs::File::create_new(path))?;
    let spec = hound::WavSpec {
        channels: 2,
        sample_rate: RATE as u32,
        bits_per_sample: 24,
        sample_format: hound::SampleFormat::Int,
    };
    let mut writer = hound::WavWriter::new(BufWriter::new(file.as_file_mut()), spec)?;
    for (mode, seconds) in MODES {
        let start = host.position as f32 / RATE as f32;
        let channels = play(&mut host, mode, seconds * RATE)?;
        let peak = channels.iter().flatten().fold(0f32, |peak, sample| peak.max(sample.abs()));
        ensure!(peak > 0.0, "{mode} was silent");
        println!("{start:5.1} s  {mode:8} peak {:5.1} dBFS", 20.0 * peak.log10());
        for (left, right) in channels[0].iter().zip(&channels[1]) {
            [left, right]
                .iter()
                .try_for_each(|&sample| writer.write_sample((sample * 8_388_607.0) as i32))?;
        }
    }
    writer.finalize()?;
    let path = target.join("demo.wav");
    file.persist(&path).with_context(|| format!("cannot write {}", path.display()))?;
    println!("Wrote {}", path.display());
    Ok(())
}

pub fn play(host: &mut Host, mode: &str, held: usize) -> Result<Vec<Vec<f32>>> {
    const POINTS: usize = 150;
    // A ball that gathers speed and comes to rest.
    let speed = |point: usize| {
        format!("{}", 0.1 + 1.5 * (std::f32::consts::PI * point as f32 / POINTS as f32).sin())
    };
    let curve: Vec<_> =
        if mode == "Roll" { (0..POINTS).map(speed).collect() } else { vec!["1 m/s".into()] };
    let mut events = vec![
        (0, Event::Set("Mode", mode)),
        (0, Event::NoteOn(60, 1.0)),
        (held, Event::NoteOff(60)),
    ];
    events.extend(
        curve
            .iter()
            .enumerate()
            .map(|(point, speed)| (point * held / POINTS, Event::Set("Speed", speed))),
    );
    events.sort_by_key(|event| event.0);
    host.play(&events, held + 3 * RATE / 2, 512)
}
