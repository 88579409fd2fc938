//! A handle through which a long task reports its progress and learns that it was cancelled.

use crate::error::{Error, Result};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

/// Loops over a word report once per this many modules, so that reporting costs next to nothing.
pub const REPORT_INTERVAL: usize = 1 << 16;

#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<ProgressState>);

#[derive(Debug, Default)]
struct ProgressState {
    fraction: AtomicU32,
    cancelled: AtomicBool,
    observer: OnceLock<fn(&Progress)>,
}

impl Progress {
    /// Records the fraction done, and fails if the work has been cancelled.
    pub fn report(&self, fraction: f64) -> Result<()> {
        self.0.fraction.store((fraction as f32).to_bits(), Relaxed);
        if let Some(observer) = self.0.observer.get() {
            observer(self);
        }
        if self.is_cancelled() {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }

    /// Has `observer` called at each report. A host without threads can show progress and cancel only from there.
    #[cfg(target_arch = "wasm32")]
    pub fn observe(&self, observer: fn(&Progress)) {
        _ = self.0.observer.set(observer);
    }

    pub fn fraction(&self) -> f32 {
        f32::from_bits(self.0.fraction.load(Relaxed))
    }

    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }
}
