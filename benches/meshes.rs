//! The time and the memory that importing a 3D model takes: a bumpy scan at several counts of faces, and
//! every model in any folder that is named.

mod command;

use std::{fs, path::Path};
use xtask::models::Model;

/// The seconds that it takes, and its first partials.
fn import(folder: &Path, model: &Path) -> (f64, Vec<f64>) {
    let words =
        ["import", &model.to_string_lossy(), "--force", "-o", "body.toml"].map(String::from);
    let (seconds, kilobytes) = command::measure(folder, words.iter().map(String::as_str));
    println!("{}: {seconds:.1} s and {} MB", model.display(), kilobytes / 1000);
    let text = fs::read_to_string(folder.join("body.toml")).expect("it was saved");
    let hz = |line: &str| line.strip_prefix("  [")?.split(',').next()?.parse().ok();
    (seconds, text.lines().filter_map(hz).take(10).collect())
}

/// A bowl of 0.2 m with a lumpy wall.
fn scan(steps: usize) -> Model {
    let arc = |radius: f64| {
        (1..=steps / 4)
            .map(move |step| 6.0 * step as f64 / steps as f64)
            .map(move |angle| [radius * angle.sin(), -radius * angle.cos()])
    };
    let lump = |[x, y, z]: [f64; 3]| 1.0 + 0.02 * (70.0 * x).sin() * (50.0 * y + 90.0 * z).cos();
    let bowl = Model::lathe(&Vec::from_iter(arc(0.1).chain(arc(0.094).rev())), steps);
    bowl.mapped(|point| point.map(|part| part * lump(point))).askew()
}

fn main() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let mut last: Option<(f64, Vec<f64>)> = None;
    for steps in [140, 444, 1404] {
        let path = folder.path().join(format!("scan of {} faces.obj", steps * steps));
        fs::write(&path, scan(steps).to_string()).expect("it has room");
        let (seconds, partials) = import(folder.path(), &path);
        if let Some((fewer, theirs)) = last.replace((seconds, partials.clone())) {
            let apart = partials
                .iter()
                .zip(theirs)
                .map(|(own, other)| (own / other - 1.0).abs())
                .fold(0.0, f64::max);
            println!(
                "Ten times the faces: {:.2} times the time, and partials {:.2}% apart",
                seconds / fewer,
                100.0 * apart
            );
        }
    }
    for models in std::env::args().skip(1).filter_map(|name| fs::canonicalize(name).ok()) {
        let paths =
            fs::read_dir(models).expect("it is a folder").flatten().map(|entry| entry.path());
        paths
            .filter(|path| path.extension().is_some_and(|end| end != "bin"))
            .for_each(|path| drop(import(folder.path(), &path)));
    }
}
