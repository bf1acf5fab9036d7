//! The plugin and the command, used as hosts and people use them.
#![cfg(all(feature = "plugin", feature = "cli"))]

mod home;
mod hosts;
#[path = "../support/mod.rs"]
mod support;

mod automation;
mod command;
mod controllers;
mod cues;
mod curves;
mod delivery;
mod effect;
mod expression;
mod faults;
mod gestures;
mod kits;
mod layers;
mod library;
mod loops;
mod manual;
mod midi_files;
mod models;
mod notes;
mod plugin;
mod projects;
mod props;
mod recordings;
mod released;
mod safety;
mod surfaces;
mod takes;
mod twins;
mod windows;

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;
