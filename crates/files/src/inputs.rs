//! What a job reads, and so must never write over.

use engine::error::{Result, fail};
use std::path::{Path, PathBuf};

#[derive(Debug, Clone, Default)]
pub struct Inputs(Vec<PathBuf>);

impl Inputs {
    /// Refuses an `output` that is one of them, under any name or through any link.
    pub fn check(&self, output: &Path) -> Result<()> {
        // Opening a pipe to compare it would wait for a writer.
        let is_output = |input: &&PathBuf| {
            output.is_file()
                && input.is_file()
                && same_file::is_same_file(input, output).unwrap_or(false)
        };
        if let Some(input) = self.0.iter().find(is_output) {
            fail!(
                Exists: "writing {} would destroy the input {}; choose another name",
                output.display(),
                input.display()
            );
        }
        Ok(())
    }
}

impl<P: Into<PathBuf>> Extend<P> for Inputs {
    fn extend<I: IntoIterator<Item = P>>(&mut self, paths: I) {
        self.0.extend(paths.into_iter().map(Into::into));
    }
}
