//! What the command writes to the terminal.

use engine::error::{Error, ErrorKind, Result};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// One line on standard error.
pub fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "knockabout: {}", Error::new(message.to_string()));
}

/// Writes to standard output. A reader that has seen enough, like `head`, is no mistake.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::of(ErrorKind::Io, format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Shows a bar while it `works`. The work tells it the share that is done, and is told whether to go
/// on, which it is not after Ctrl-C.
pub fn with_progress<T>(
    works: impl FnOnce(&(dyn Fn(f32) -> bool + Sync)) -> Result<T>,
) -> Result<T> {
    static STOPPED: AtomicBool = AtomicBool::new(false);
    // It fails only in a program that has a handler of its own.
    let _ = ctrlc::set_handler(|| STOPPED.store(true, Relaxed));
    let style = ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left");
    let bar = ProgressBar::new(1000).with_style(style.unwrap_or(ProgressStyle::default_bar()));
    let result = works(&|share| {
        bar.set_position((1000.0 * share) as u64);
        !STOPPED.load(Relaxed)
    });
    bar.finish_and_clear();
    result
}
