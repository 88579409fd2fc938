//! Work that goes on beside the caller's, where there are threads.

use crate::platform::IS_BROWSER;
use std::thread::JoinHandle;

pub enum Background<T> {
    Running(JoinHandle<T>),
    Done(T),
}

impl<T: Send + 'static> Background<T> {
    /// In a browser the work is done at once.
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        if IS_BROWSER {
            Self::Done(work())
        } else {
            Self::Running(std::thread::spawn(work))
        }
    }

    pub fn join(self) -> T {
        match self {
            Self::Running(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Self::Done(result) => result,
        }
    }
}
