//! Rendered sound, checked against physics and against what the manual promises.

#[path = "../support/mod.rs"]
mod support;

mod bodies;
mod causes;
mod controls;
mod errors;
mod events;
mod families;
mod faults;
mod foley;
mod gestures;
mod grains;
mod invariance;
mod level;
mod physics;
mod pool;
mod space;
mod storms;
mod surfaces;
mod takes;

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;
