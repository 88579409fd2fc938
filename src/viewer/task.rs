//! Work that the host runs for the viewer, so that input never waits for it.

use super::effect::Effect;
use super::state::State;
use crate::file_system::FileSystem;
use crate::progress::Progress;
use std::sync::mpsc::{Receiver, Sender, channel};

/// Work shows its progress only after this many seconds, so that quick work causes no flicker.
pub const SLOW_SECONDS: f64 = 0.25;

/// The viewer's end of some work. Dropping it cancels the work.
pub struct Task<T> {
    result: Receiver<T>,
    /// The viewer's time when the work was asked for.
    started: f64,
    pub progress: Progress,
}

/// The host's end of a [`Task`].
pub struct Reply<T> {
    result: Sender<T>,
    pub progress: Progress,
}

impl<T> Task<T> {
    pub fn new(now: f64) -> (Self, Reply<T>) {
        let (sender, result) = channel();
        let progress = Progress::default();
        let reply = Reply {
            result: sender,
            progress: progress.clone(),
        };
        (
            Self {
                result,
                started: now,
                progress,
            },
            reply,
        )
    }

    pub fn poll(&self) -> Option<T> {
        self.result.try_recv().ok()
    }

    pub fn is_slow(&self, now: f64) -> bool {
        now - self.started > SLOW_SECONDS
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl<T> Reply<T> {
    /// The result is dropped if the task has been.
    pub fn send(self, result: T) {
        _ = self.result.send(result);
    }
}

/// Returns the result and empties the slot, if its task has finished.
pub fn take_finished<T>(slot: &mut Option<Task<T>>) -> Option<T> {
    slot.as_ref()?.poll().inspect(|_| *slot = None)
}

type Work = Box<dyn FnOnce(&dyn FileSystem) + Send>;

pub struct Job {
    /// Whether drawing should get the processor first.
    pub is_background: bool,
    /// What the job does, and how far it is. A host that cannot make frames meanwhile shows these itself.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
    pub status: (String, Progress),
    work: Work,
}

impl Job {
    pub fn run(self, files: &dyn FileSystem) {
        (self.work)(files);
    }
}

impl State {
    pub fn run<T: Send + 'static>(
        &mut self,
        label: &str,
        work: impl FnOnce(&dyn FileSystem, &Progress) -> T + Send + 'static,
    ) -> Task<T> {
        self.start_job(label, false, work)
    }

    pub fn run_in_background<T: Send + 'static>(
        &mut self,
        label: &str,
        work: impl FnOnce(&dyn FileSystem, &Progress) -> T + Send + 'static,
    ) -> Task<T> {
        self.start_job(label, true, work)
    }

    fn start_job<T: Send + 'static>(
        &mut self,
        label: &str,
        is_background: bool,
        work: impl FnOnce(&dyn FileSystem, &Progress) -> T + Send + 'static,
    ) -> Task<T> {
        let (task, reply) = Task::new(self.time);
        let work: Work = Box::new(move |files| {
            let result = work(files, &reply.progress);
            reply.send(result);
        });
        self.emit(Effect::Run(Job {
            is_background,
            status: (label.into(), task.progress.clone()),
            work,
        }));
        task
    }
}
