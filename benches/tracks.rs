//! Whether reading a track costs in proportion to its rows, through the command.

use std::{fmt::Write, path::Path, process::Command, time::Instant};

/// Two things at 240 frames a second, with a tracker's noise.
fn track(frames: usize) -> String {
    let mut text = String::from("fps: 240\nframe,particle,x (mm),y (mm)\n");
    for (frame, particle) in (0..frames).flat_map(|frame| [(frame, 0), (frame, 1)]) {
        let (time, noise) =
            (frame as f64 / 240.0, (frame as f64 * 12.9898).sin() * 43_758.545 % 1.0);
        let (x, y) = (500.0 * time.sin() + noise, 300.0 * time.cos() - noise);
        let _ = writeln!(text, "{frame},{particle},{x:.3},{y:.3}");
    }
    text
}

fn least_seconds(folder: &Path, frames: usize) -> f64 {
    std::fs::write(folder.join("track.csv"), track(frames)).expect("there is room");
    let time = |_| {
        let (start, mut command) = (Instant::now(), Command::new(env!("CARGO_BIN_EXE_knockabout")));
        command.args("render --automate track.csv --pick 1 --length 0.01 -o out.wav".split(' '));
        assert!(command.current_dir(folder).output().expect("it runs").status.success());
        start.elapsed().as_secs_f64()
    };
    (0..3).map(time).fold(f64::MAX, f64::min)
}

fn main() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let [start_up, usual, tenfold] =
        [100, 30_000, 300_000].map(|frames| least_seconds(folder.path(), frames));
    let ratio = (tenfold - start_up) / (usual - start_up);
    println!("600,000 rows cost {ratio:.1} times what 60,000 do, and take {tenfold:.1} s");
}
