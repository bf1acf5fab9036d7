//! Finds the factory's presets, which are built into the binaries.

fn main() {
    // A package holds them behind the link, which a checkout on Windows does not follow.
    let folder = if std::path::Path::new("factory").is_dir() { "factory" } else { "../../presets" };
    println!("cargo::rerun-if-changed={folder}");
    println!("cargo::rustc-env=FACTORY={folder}");
}
