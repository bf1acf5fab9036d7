//! Running the command, with a watch on its time and its memory.

use std::{path::Path, process::Command, time::Instant};

/// Seconds, and the most memory in kB where the system tells it. The user's presets are in `folder` too.
pub fn measure<'a>(folder: &Path, words: impl IntoIterator<Item = &'a str>) -> (f64, u64) {
    let start = Instant::now();
    let mut child = Command::new(env!("CARGO_BIN_EXE_knockabout"))
        .args(words)
        .current_dir(folder)
        .envs(["XDG_DATA_HOME", "APPDATA"].map(|name| (name, folder)))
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
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    assert!(child.wait().expect("it has ended").success());
    (start.elapsed().as_secs_f64(), memory)
}
