//! Fuzzes the reader that `READER` names. `run` lists them.
#![no_main]

#[path = "../crates/plugin/tests/readers/feed.rs"]
mod feed;

use libfuzzer_sys::{Corpus, fuzz_target};
use std::sync::LazyLock;

static READER: LazyLock<String> = LazyLock::new(|| std::env::var("READER").expect("READER is set"));

fuzz_target!(|bytes: &[u8]| -> Corpus {
    feed::feed(&READER, bytes).map_or(Corpus::Reject, |_| Corpus::Keep)
});
