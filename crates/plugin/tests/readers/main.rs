//! The fuzzer's seeds.

mod feed;

use feed::feed;

/// A seed's name begins with `bad` if it is to be refused. Those that once caused a fault say which.
#[test]
fn every_seed_is_read_or_refused_as_its_name_says() {
    let list = |folder: std::path::PathBuf| folder.read_dir().unwrap().flatten();
    for folder in list(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fuzz/seeds").into()) {
        for seed in list(folder.path()) {
            let taken =
                feed(&folder.file_name().to_string_lossy(), &std::fs::read(seed.path()).unwrap());
            let good = !seed.file_name().to_string_lossy().starts_with("bad");
            assert_eq!(taken, Some(good), "{:?}", seed.path());
        }
    }
}
