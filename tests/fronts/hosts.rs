//! The plugin in a CLAP or a VST3 host, which fails a test if the audio thread allocates, or if it is
//! called from a wrong thread.
//!
//! `KNOCKABOUT_BUNDLES` may name a folder of built bundles, to be tested in place of this build.

use crate::support::*;
use assert_no_alloc::{assert_no_alloc, violation_count};
use clack_host::prelude::PluginEntry;
use knockabout::Preset;
use xtask::{Event, Event::*, Format, Host, Product};

fn linked(format: Format, product: Product) -> Host {
    unsafe extern "C" {
        static clap_entry: clack_host::entry::EntryDescriptor;
    }
    unsafe extern "system" {
        fn GetPluginFactory() -> *mut std::ffi::c_void;
    }
    // SAFETY: It is the entry that the crate exports, and it lives as long as the program.
    let entry = || unsafe { PluginEntry::load_from_raw(&clap_entry, c"Knockabout.clap") };
    match format {
        Format::Clap => Host::of_clap(&entry().unwrap(), product).unwrap(),
        Format::Vst3 => Host::of_vst3(GetPluginFactory, product).unwrap(),
    }
}

pub fn inactive(format: Format) -> Host {
    inactive_one(format, Product::Instrument)
}

pub fn inactive_one(format: Format, product: Product) -> Host {
    let mut host = match std::env::var_os("KNOCKABOUT_BUNDLES") {
        Some(folder) => Host::open(format, product, folder.as_ref()).unwrap(),
        None => linked(format, product),
    };
    host.watch = |process| {
        assert_no_alloc(process);
        assert_eq!(violation_count(), 0, "the audio thread allocated or freed");
    };
    host
}

pub fn host(format: Format) -> Host {
    let mut host = inactive(format);
    host.activate(RATE.into()).unwrap();
    host
}

pub fn host_of(format: Format, preset: &Preset) -> Host {
    let mut host = host(format);
    host.load(&preset.to_string()).unwrap();
    host
}

pub fn middle(channels: Vec<Vec<f32>>, rate: f32) -> Signal {
    let samples = channels[0].iter().zip(&channels[1]).map(|(l, r)| 0.5 * (l + r)).collect();
    Signal { samples, rate }
}

/// Left and right, after events that all come at once.
pub fn sides(host: &mut Host, events: &[Event], seconds: f32) -> [Signal; 2] {
    let events: Vec<_> = events.iter().map(|&event| (0, event)).collect();
    let channels = host.play(&events, (seconds * RATE) as usize, 512).unwrap();
    [0, 1].map(|side| Signal { samples: channels[side].clone(), rate: RATE })
}

pub fn heard(host: &mut Host, events: &[Event], seconds: f32) -> Signal {
    middle(sides(host, events, seconds).map(|side| side.samples).into(), RATE)
}

pub fn note(host: &mut Host) -> Signal {
    heard(host, &[NoteOn(60, 1.0)], 0.5)
}

/// How far two sounds are apart, in decibels against the second.
pub fn gap(one: &Signal, other: &Signal) -> f32 {
    let samples = one.samples.iter().zip(&other.samples).map(|(a, b)| a - b).collect();
    Signal { samples, rate: RATE }.level() - other.level()
}

/// Makes two tests of each function of a [`Format`].
macro_rules! in_both_formats {
    ($($name:ident),* $(,)?) => {$(
        mod $name {
            #[test]
            fn clap() {
                super::$name(xtask::Format::Clap);
            }

            #[test]
            fn vst3() {
                super::$name(xtask::Format::Vst3);
            }
        }
    )*};
}
pub(crate) use in_both_formats;
