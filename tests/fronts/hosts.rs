//! The plugin in a real CLAP host, which fails a test if the audio thread allocates.

use crate::support::*;
use assert_no_alloc::{assert_no_alloc, violation_count};
use clack_host::prelude::PluginEntry;

use xtask::{Event::*, Host};

pub fn inactive() -> Host {
    unsafe extern "C" {
        static clap_entry: clack_host::entry::EntryDescriptor;
    }
    // SAFETY: It is the entry that the crate exports, and it lives as long as the program.
    let entry = unsafe { PluginEntry::load_from_raw(&clap_entry, c"Knockabout.clap") };
    let mut host = Host::new(&entry.unwrap()).unwrap();
    // The plugin's logger would put a failure's message under a whole backtrace.
    drop(std::panic::take_hook());
    host.watch = |process| {
        assert_no_alloc(process);
        assert_eq!(violation_count(), 0, "the audio thread allocated or freed");
    };
    host
}

pub fn host() -> Host {
    let mut host = inactive();
    host.activate(RATE.into()).unwrap();
    host
}

pub fn middle(channels: Vec<Vec<f32>>, rate: f32) -> Signal {
    let samples = channels[0].iter().zip(&channels[1]).map(|(l, r)| 0.5 * (l + r)).collect();
    Signal { samples, rate }
}

pub fn note(host: &mut Host) -> Signal {
    middle(host.play(&[(0, NoteOn(60, 1.0))], 24_000, 512).unwrap(), RATE)
}

pub fn host_of(preset: &knockabout::Preset) -> Host {
    let mut host = host();
    host.load(&preset.to_string()).unwrap();
    host
}
