//! How the command's time goes with threads, and its memory with the number and length of takes.

use std::{process::Command, time::Instant};

/// Seconds, and the most memory in kB where the system tells it.
fn render(words: &str) -> (f64, u64) {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let start = Instant::now();
    let mut child = Command::new(env!("CARGO_BIN_EXE_knockabout"))
        .args(format!("render -o take.wav {words}").split(' '))
        .current_dir(folder.path())
        .spawn()
        .expect("the command starts");
    let mut memory = 0;
    while child.try_wait().expect("it can be asked").is_none() {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let most = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim_matches([' ', '\t', 'k', 'B']).parse().ok()
        });
        memory = most.unwrap_or(memory);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    assert!(child.wait().expect("it has ended").success());
    (start.elapsed().as_secs_f64(), memory)
}

fn main() {
    let [one, two] = [1, 2].map(|threads| {
        let run = |_| render(&format!("--set mode=break --takes 100 --threads {threads}")).0;
        (0..5).map(run).fold(f64::MAX, f64::min)
    });
    println!(
        "100 breaks take {one:.2} s on one thread, and two are {:.2} times as fast",
        one / two
    );
    for (few, many) in [
        ("--set mode=break --takes 20", "--set mode=break --takes 1000"),
        (
            "--set mode=roll --loudness -30 --length 6",
            "--set mode=roll --loudness -30 --length 600",
        ),
    ] {
        let (few_kb, many_kb) = (render(few).1, render(many).1);
        println!(
            "{many}: {many_kb} kB, {:.2} times the memory of {few}",
            many_kb as f64 / few_kb as f64
        );
    }
}
