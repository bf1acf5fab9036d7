//! Threads that end with their work. A host may unload the plugin's code, so none may outlive it.

use crate::error::{Error, Result};
use std::{
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread::{Builder, available_parallelism, scope},
};

/// Does `work` for each of a few slow `items`, on as many cores as there are.
pub fn side_by_side<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let share = || {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        Vec::from_iter(taken.map_while(|index| Some((index, work(items.get(index)?)))))
    };
    let threads = if items.len() > 1 { available_parallelism().map_or(1, usize::from) } else { 1 };
    let mut done = scope(|scope| {
        // Where no thread can be started, this one does it all.
        let start = |_| Builder::new().spawn_scoped(scope, share).ok();
        let helpers: Vec<_> = (1..threads.min(items.len())).filter_map(start).collect();
        let mut done = share();
        for helper in helpers {
            done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        done
    });
    done.sort_by_key(|done| done.0);
    done.into_iter().map(|done| done.1).collect()
}

/// Does `work` on so many `threads`, or with 0 on all cores.
#[cfg(feature = "files")]
pub fn on<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Result<T> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build_scoped(|thread| thread.run(), |pool| pool.install(work))
        .map_err(|error| Error::new(format!("cannot start threads: {error}; ask for fewer")))
}

/// Is told the share of a step that is done, and fails if the rest is not wanted.
pub type Watch<'a> = &'a (dyn Fn(f32) -> Result<()> + Sync);

/// A [`Watch`] from `progress`, which is told the share that is done and says whether to go on.
pub fn watching(progress: &(dyn Fn(f32) -> bool + Sync)) -> impl Fn(f32) -> Result<()> + Sync {
    |share| if progress(share) { Ok(()) } else { Err(Error::new("cancelled")) }
}
