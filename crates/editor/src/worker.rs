//! A thread for work that is too slow for a frame.

use crate::theme::LIVE;
use atomic_float::AtomicF32;
use egui::{Context, ProgressBar, Response, Ui};
use std::{
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU64, Ordering::Relaxed},
        mpsc::{Receiver, Sender, channel},
    },
    thread::JoinHandle,
};

type Job<T> = Box<dyn FnOnce(&Wanted) -> T + Send>;

/// With the number of its job, from 1.
type Numbered<T> = (u64, T);

type Queue<T> = Sender<Numbered<Job<T>>>;

/// Tells a job whether anyone still waits for it.
pub struct Wanted {
    number: u64,
    shared: Arc<Shared>,
}

#[derive(Default)]
struct Shared {
    cancelled_before: AtomicU64,
    /// The share of the present job that is done.
    progress: AtomicF32,
    /// The window that asks for the results.
    window: OnceLock<Context>,
}

impl Wanted {
    pub fn still(&self) -> bool {
        self.number >= self.shared.cancelled_before.load(Relaxed)
    }

    /// Is told the `share` that is done, and says whether to go on.
    pub fn goes_on(&self, share: f32) -> bool {
        self.still().then(|| self.shared.progress.store(share, Relaxed)).is_some()
    }
}

/// How many threads a job may use. One core is left to the host.
pub fn spare_cores() -> usize {
    std::thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1))
}

/// Runs jobs in order, and wakes the window as each ends. Its thread starts with the first job.
pub struct Worker<T> {
    jobs: Option<(Queue<T>, JoinHandle<()>)>,
    results: (Sender<Numbered<T>>, Receiver<Numbered<T>>),
    submitted: u64,
    taken: u64,
    shared: Arc<Shared>,
    /// Whether its jobs are finished even when the window closes, as a save must be.
    finishes: bool,
}

impl<T> Default for Worker<T> {
    fn default() -> Self {
        let (shared, results) = (Arc::default(), channel());
        Self { jobs: None, results, submitted: 0, taken: 0, shared, finishes: false }
    }
}

impl<T: Send + 'static> Worker<T> {
    pub fn finishing(mut self) -> Self {
        self.finishes = true;
        self
    }

    pub fn submit(&mut self, job: impl FnOnce(&Wanted) -> T + Send + 'static) {
        let (jobs, _) = self.jobs.get_or_insert_with(|| {
            let (jobs, queue) = channel::<(u64, Job<T>)>();
            let (results, shared) = (self.results.0.clone(), self.shared.clone());
            let work = move || {
                for (number, job) in queue {
                    let wanted = Wanted { number, shared: shared.clone() };
                    if wanted.still() {
                        let _ = results.send((number, job(&wanted)));
                        shared.window.get().into_iter().for_each(Context::request_repaint);
                    }
                }
            };
            (jobs, std::thread::spawn(work))
        });
        self.submitted += 1;
        let _ = jobs.send((self.submitted, Box::new(job)));
    }

    /// Submits a job in place of all earlier ones.
    pub fn replace(&mut self, job: impl FnOnce(&Wanted) -> T + Send + 'static) {
        self.cancel();
        self.submit(job);
    }

    pub fn cancel(&mut self) {
        self.shared.cancelled_before.store(self.submitted + 1, Relaxed);
        self.shared.progress.store(0.0, Relaxed);
        self.taken = self.submitted;
    }

    /// The next result that is still wanted.
    pub fn take(&mut self, window: &Context) -> Option<T> {
        self.shared.window.get_or_init(|| window.clone());
        let (number, result) = self.results.1.try_iter().find(|result| result.0 > self.taken)?;
        self.taken = number;
        Some(result)
    }

    pub fn is_busy(&self) -> bool {
        self.taken < self.submitted
    }

    /// Draws how far its job has come.
    pub fn show_progress(&self, ui: &mut Ui, width: f32) -> Response {
        const REDRAW_SECONDS: f32 = 0.05;
        ui.ctx().request_repaint_after_secs(REDRAW_SECONDS);
        let bar = ProgressBar::new(self.shared.progress.load(Relaxed)).fill(LIVE);
        ui.add(bar.desired_width(width).desired_height(8.0))
    }
}

/// The host may unload the plugin's code next, so no thread may outlive its worker.
impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        if !self.finishes {
            self.shared.cancelled_before.store(u64::MAX, Relaxed);
        }
        if let Some((jobs, thread)) = self.jobs.take() {
            drop(jobs);
            let _ = thread.join();
        }
    }
}
