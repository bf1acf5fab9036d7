//! What the command writes to the terminal.

use crate::error::{Error, Result};
use std::io::{self, Write};

/// One line on standard error.
pub fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "knockabout: {}", Error::new(message.to_string()));
}

/// Writes to standard output. A reader that has seen enough, like `head`, is no mistake.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
