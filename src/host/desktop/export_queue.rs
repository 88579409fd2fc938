//! Writes the viewer's exports on a thread, one after the other, so that two never pick the same free name.

use super::disk::check_not_an_input;
use super::export::Target;
use super::{Signal, Signals, atomic};
use crate::contain::contained;
use crate::error::{Error, Result};
use crate::export::Report;
use crate::render::gpu::{AdapterChoice, Gpu, describe};
use crate::viewer::ExportJob;
use std::path::PathBuf;
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;

type Queued = (ExportJob, AdapterChoice);

pub struct ExportQueue {
    adapter: AdapterChoice,
    /// `None` once the queue is finished.
    worker: Option<(Sender<Queued>, JoinHandle<()>)>,
}

impl ExportQueue {
    pub fn new(signals: Signals) -> Self {
        let (sender, jobs) = channel::<Queued>();
        let thread = std::thread::spawn(move || {
            for (job, adapter) in jobs {
                // A panic must not end the thread, or no later export would be written.
                let written = contained(|| write(&job, &adapter));
                job.reply
                    .send(written.unwrap_or_else(|reason| Err(Error::Unavailable(reason))));
                signals.send(Signal::Redraw);
            }
        });
        Self {
            adapter: AdapterChoice::default(),
            worker: Some((sender, thread)),
        }
    }

    /// Exports use the window's adapter, but open a device of their own on it.
    pub fn use_adapter_of(&mut self, gpu: &Gpu) {
        self.adapter = AdapterChoice {
            wanted: Some(describe(&gpu.adapter.get_info())),
            ..gpu.choice
        };
    }

    pub fn push(&self, job: ExportJob) {
        if let Some((sender, _)) = &self.worker {
            _ = sender.send((job, self.adapter.clone()));
        }
    }

    /// Waits until every export is written or cancelled.
    pub fn finish(&mut self) {
        if let Some((sender, thread)) = self.worker.take() {
            drop(sender);
            _ = thread.join();
        }
    }
}

fn write(job: &ExportJob, adapter: &AdapterChoice) -> Result<(PathBuf, Report)> {
    let path = atomic::resolve(&job.target)?;
    check_not_an_input(&path, job.inputs.iter().map(PathBuf::as_path))?;
    // Without a window, a GL driver may list its adapter under another name.
    let any_adapter = AdapterChoice {
        wanted: None,
        ..*adapter
    };
    let open_gpu = || Gpu::headless(adapter).or_else(|_| Gpu::headless(&any_adapter));
    let target = Target::new(&path)?;
    let export = job.export(target.format());
    let report = target.write(&export, open_gpu)?;
    Ok((path, report))
}
