//! Threads that end with their work. A host may unload the plugin's code, so none may outlive it.

use engine::error::{Error, ErrorKind, Result};

/// Does `work` on so many `threads`, or with 0 on all cores.
pub fn on<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Result<T> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build_scoped(|thread| thread.run(), |pool| pool.install(work))
        .map_err(|error| {
            Error::of(ErrorKind::Io, format!("cannot start threads: {error}; ask for fewer"))
        })
}

/// Is told the share of a step that is done, and fails if the rest is not wanted.
pub type Watch<'a> = &'a (dyn Fn(f32) -> Result<()> + Sync);

/// A [`Watch`] from `progress`, which is told the share that is done and says whether to go on.
pub fn watching(progress: &(dyn Fn(f32) -> bool + Sync)) -> impl Fn(f32) -> Result<()> + Sync {
    |share| if progress(share) { Ok(()) } else { Err(Error::cancelled()) }
}
