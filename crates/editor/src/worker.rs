//! A thread for work that is too slow for a frame.

use atomic_float::AtomicF32;
use std::{
    sync::{
        Arc,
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
    cancelled_before: Arc<AtomicU64>,
}

impl Wanted {
    pub fn still(&self) -> bool {
        self.number >= self.cancelled_before.load(Relaxed)
    }

    /// Is told the share that is done, shows it in `progress`, and says whether to go on.
    pub fn reporting(&self, progress: &AtomicF32) -> impl Fn(f32) -> bool + Sync {
        |share| {
            progress.store(share, Relaxed);
            self.still()
        }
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
    context: egui::Context,
    submitted: u64,
    taken: u64,
    cancelled_before: Arc<AtomicU64>,
}

impl<T: Send + 'static> Worker<T> {
    pub fn new(context: &egui::Context) -> Self {
        let (context, cancelled_before) = (context.clone(), Arc::default());
        Self { jobs: None, results: channel(), context, submitted: 0, taken: 0, cancelled_before }
    }

    pub fn submit(&mut self, job: impl FnOnce(&Wanted) -> T + Send + 'static) {
        let (jobs, _) = self.jobs.get_or_insert_with(|| {
            let (jobs, queue) = channel::<(u64, Job<T>)>();
            let (results, context) = (self.results.0.clone(), self.context.clone());
            let cancelled_before = self.cancelled_before.clone();
            let work = move || {
                for (number, job) in queue {
                    let wanted = Wanted { number, cancelled_before: cancelled_before.clone() };
                    if wanted.still() {
                        let _ = results.send((number, job(&wanted)));
                        context.request_repaint();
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
        self.cancelled_before.store(self.submitted + 1, Relaxed);
        self.taken = self.submitted;
    }

    /// The next result that is still wanted.
    pub fn take(&mut self) -> Option<T> {
        let (number, result) = self.results.1.try_iter().find(|result| result.0 > self.taken)?;
        self.taken = number;
        Some(result)
    }

    pub fn is_busy(&self) -> bool {
        self.taken < self.submitted
    }
}

/// The host may unload the plugin's code next, so no thread may outlive its worker. Jobs that have
/// not been cancelled, such as a save, are finished.
impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        if let Some((jobs, thread)) = self.jobs.take() {
            drop(jobs);
            let _ = thread.join();
        }
    }
}
