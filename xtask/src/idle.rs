//! What an instance of the built CLAP costs a project while it does nothing.

use crate::{demo, heap};
use anyhow::Result;
use std::{
    fs,
    path::Path,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
    time::Instant,
};
use xtask::{Event, Host};

const MORE: usize = 20;

static NANOSECONDS: AtomicU64 = AtomicU64::new(0);

pub fn run(target: &Path) -> Result<()> {
    let megabytes = |bytes: usize| bytes as f64 / 1e6;
    let (resident, start) = (heap::resident()?, Instant::now());
    let mut host = demo::host(target)?;
    println!("The first instance loads and starts in {:.1?}", start.elapsed());
    work(&mut host)?;
    println!(
        "Having played 64 voices, it has {:.1} MB in memory",
        megabytes(heap::resident()? - resident)
    );

    host.watch = |process| {
        let start = Instant::now();
        process();
        NANOSECONDS.fetch_add(start.elapsed().as_nanos() as u64, Relaxed);
    };
    (0..100).try_for_each(|_| host.play(&[], demo::RATE, 64).map(drop))?;
    println!("Idle, it takes {:.3}% of a core", NANOSECONDS.load(Relaxed) as f64 / 1e9);

    let (heap, start) = (heap::in_use(), Instant::now());
    let more = (0..MORE).map(|_| demo::host(target)).collect::<Result<Vec<_>>>()?;
    let (time, each) = (start.elapsed() / MORE as u32, (heap::in_use() - heap) / more.len());
    println!("Each further one takes {time:.1?}, and allocates {:.1} MB", megabytes(each));

    for kind in ["sounds", "kits"] {
        let mut times = Vec::new();
        for path in xtask::factory::presets(&[kind])? {
            let (text, start) = (fs::read_to_string(&path)?, Instant::now());
            host.load(&text)?;
            times.push((start.elapsed(), path.file_name().unwrap_or_default().to_owned()));
        }
        times.sort();
        let (median, (longest, name)) = (times[times.len() / 2].0, &times[times.len() - 1]);
        println!(
            "Restoring {kind} takes {median:.1?}, and at most {longest:.1?}: {}",
            name.display()
        );
    }
    Ok(())
}

/// Uses every voice, and waits for silence.
fn work(host: &mut Host) -> Result<()> {
    let chord = (30..94).map(|key| Event::NoteOn(key, 1.0));
    let events: Vec<_> =
        [Event::Set("Mode", "break")].into_iter().chain(chord).map(|event| (0, event)).collect();
    host.play(&events, 512, 512)?;
    while host.is_wanted() {
        host.play(&[], 512, 512)?;
    }
    Ok(())
}
