//! The VST3 front: one object that is both the processor and its controller.
//!
//! The unsafe methods here are called by hosts, with pointers that are null or as VST3 specifies.
#![allow(non_snake_case, reason = "VST3 names the methods")]
#![allow(clippy::unnecessary_cast, reason = "VST3's constants have other types on Windows")]

// Each module uses only those above it.
mod text;

mod expression;
mod proxies;

mod schedule;

mod handler;
#[cfg(feature = "editor")]
mod view;

mod component;

mod controller;
mod factory;
