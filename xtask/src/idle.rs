//! What an instance of the built CLAP costs a project while it does nothing.

use crate::{demo, heap};
use anyhow::Result;
use std::{
    fs,
    path::Path,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
    time::{Duration, Instant},
};
use xtask::{Event, Host, factory};

const INSTANCES: usize = 50;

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

    project(target)?;
    restore(&mut host)
}

/// Restores every sound and kit in turn. The plugin has forgotten their shapes by the next round.
fn restore(host: &mut Host) -> Result<()> {
    const KINDS: [&str; 2] = ["sounds", "kits"];
    /// Each one's least time leaves out what the system took.
    const ROUNDS: usize = 5;
    let paths = factory::presets(&KINDS)?;
    let mut least = vec![Duration::MAX; paths.len()];
    for _ in 0..ROUNDS {
        for (path, least) in paths.iter().zip(&mut least) {
            let (text, start) = (fs::read_to_string(path)?, Instant::now());
            host.load(&text)?;
            *least = start.elapsed().min(*least);
        }
    }
    for kind in KINDS {
        let mut times = Vec::from_iter(least.iter().zip(&paths));
        times.retain(|(_, path)| path.parent().is_some_and(|folder| folder.ends_with(kind)));
        times.sort();
        let (median, (longest, path)) = (times[times.len() / 2].0, times[times.len() - 1]);
        let name = path.file_name().unwrap_or_default().display();
        println!("Restoring {kind} takes {median:.1?}, and at most {longest:.1?}: {name}");
    }
    Ok(())
}

/// Many instances, each of which has played a note of a sound of its own.
fn project(target: &Path) -> Result<()> {
    const BLOCK: usize = 64;
    const SECONDS: usize = 10;
    let (resident, start) = (heap::resident()?, Instant::now());
    let mut hosts = (0..INSTANCES).map(|_| demo::host(target)).collect::<Result<Vec<_>>>()?;
    println!("Each further one starts in {:.1?}", start.elapsed() / INSTANCES as u32);
    for (host, path) in hosts.iter_mut().zip(factory::presets(&["sounds"])?.iter().step_by(4)) {
        host.load(&fs::read_to_string(path)?)?;
        host.play(&[(0, Event::NoteOn(60, 1.0)), (511, Event::NoteOff(60))], 512, 512)?;
        fall_silent(host)?;
        host.watch = |process| {
            let start = Instant::now();
            process();
            NANOSECONDS.fetch_add(start.elapsed().as_nanos() as u64, Relaxed);
        };
    }
    for _ in 0..SECONDS * demo::RATE / BLOCK {
        hosts.iter_mut().try_for_each(|host| host.play(&[], BLOCK, BLOCK).map(drop))?;
    }
    println!(
        "{INSTANCES} idle instances take {:.2}% of a core, and have {:.0} MB in memory",
        100.0 * NANOSECONDS.load(Relaxed) as f64 / 1e9 / SECONDS as f64,
        (heap::resident()? - resident) as f64 / 1e6
    );
    Ok(())
}

/// Uses every voice, and waits for silence.
fn work(host: &mut Host) -> Result<()> {
    let chord = (30..94).map(|key| Event::NoteOn(key, 1.0));
    let events: Vec<_> =
        [Event::Set("Mode", "break")].into_iter().chain(chord).map(|event| (0, event)).collect();
    host.play(&events, 512, 512)?;
    fall_silent(host)
}

fn fall_silent(host: &mut Host) -> Result<()> {
    while host.is_wanted() {
        host.play(&[], 512, 512)?;
    }
    Ok(())
}
