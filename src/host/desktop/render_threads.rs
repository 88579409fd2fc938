//! Drives the display's two workers, each on a thread of its own. All waiting for the device happens here.

use super::{Signal, Signals};
use crate::contain::contained;
use crate::display::{Display, Step};
use crate::error::Result;
use crate::render::gpu::Gpu;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle, Thread};
use std::time::Instant;

pub struct RenderThreads {
    shared: Arc<Shared>,
    handles: [Option<JoinHandle<()>>; 2],
}

struct Shared {
    gpu: Gpu,
    signals: Signals,
    threads: OnceLock<[Thread; 2]>,
    should_stop: AtomicBool,
    failure: OnceLock<String>,
}

impl Shared {
    fn wake(&self) {
        self.threads
            .get()
            .into_iter()
            .flatten()
            .for_each(Thread::unpark);
    }

    /// Takes steps until the threads are stopped, and records why if a step fails or panics.
    fn drive(&self, mut step: impl FnMut() -> Result<Step>) {
        let run = || -> Result<()> {
            while !self.should_stop.load(Relaxed) {
                match step()? {
                    Step::Progress => self.wake(),
                    Step::Redraw => {
                        self.signals.send(Signal::Redraw);
                        self.wake();
                    }
                    Step::AwaitDevice => self.gpu.wait()?,
                    Step::Sleep(None) => thread::park(),
                    Step::Sleep(Some(due)) => {
                        thread::park_timeout(due.saturating_duration_since(Instant::now()))
                    }
                }
            }
            Ok(())
        };
        if let Err(reason) = contained(run).and_then(|ran| ran.map_err(|error| error.to_string())) {
            _ = self.failure.set(reason);
            self.signals.send(Signal::Redraw);
        }
    }
}

impl RenderThreads {
    pub fn start(display: &Display, signals: &Signals) -> Self {
        let shared = Arc::new(Shared {
            gpu: display.gpu().clone(),
            signals: signals.clone(),
            threads: OnceLock::new(),
            should_stop: AtomicBool::new(false),
            failure: OnceLock::new(),
        });
        let planning = {
            let mut worker = display.plan_worker();
            let shared = shared.clone();
            thread::spawn(move || shared.drive(|| Ok(worker.step())))
        };
        let painting = {
            let mut worker = display.paint_worker();
            let shared = shared.clone();
            thread::spawn(move || {
                shared.drive(|| shared.gpu.guarded(|| worker.step()));
                // wgpu can panic when it frees what belongs to a lost device.
                _ = contained(|| drop(worker));
            })
        };
        _ = shared
            .threads
            .set([planning.thread().clone(), painting.thread().clone()]);
        Self {
            shared,
            handles: [Some(planning), Some(painting)],
        }
    }

    pub fn wake(&self) {
        self.shared.wake();
    }

    /// Why a worker has given up, if one has.
    pub fn failure(&self) -> Option<&str> {
        self.shared.failure.get().map(String::as_str)
    }
}

impl Drop for RenderThreads {
    /// Waiting for the threads is safe on the window's thread, because they never touch the window.
    fn drop(&mut self) {
        self.shared.should_stop.store(true, Relaxed);
        self.wake();
        for handle in self.handles.iter_mut().filter_map(Option::take) {
            _ = handle.join();
        }
    }
}
