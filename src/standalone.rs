//! The instrument in a window of its own.
#![windows_subsystem = "windows"]

fn main() -> std::process::ExitCode {
    knockabout::run_standalone()
}
