//! Runs the system's own tools.

use anyhow::{Context, Result, ensure};
use std::process::Command;

pub fn finish(command: &mut Command) -> Result<()> {
    let name = command.get_program().display().to_string();
    let status =
        command.status().with_context(|| format!("cannot run {name}; is it installed?"))?;
    ensure!(status.success(), "{name} failed");
    Ok(())
}
