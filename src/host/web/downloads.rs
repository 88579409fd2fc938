//! Writes exports and saved text, and hands each to the browser as a download once it is whole.

use super::{blocking, page};
use crate::error::{Error, Result};
use crate::export::{Format, Report, WriteError};
use crate::file_system::file_label;
use crate::platform::LIMIT_REMARK;
use crate::progress::Progress;
use crate::render::gpu::Gpu;
use crate::viewer::{ExportJob, SaveAs};
use js_sys::{Array, Uint8Array};
use std::collections::VecDeque;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::task::{Context, Waker};
use web_sys::Blob;

/// A download is held in memory until it is whole.
const MAX_BYTES: u64 = 1 << 30;
const PART_BYTES: usize = 1 << 20;

/// Exports are written one after the other.
#[derive(Default)]
pub struct ExportQueue(VecDeque<Queued>);

struct Queued {
    label: String,
    progress: Progress,
    writing: Pin<Box<dyn Future<Output = ()>>>,
}

impl ExportQueue {
    /// With one thread, an export can share the screen's device.
    pub fn push(&mut self, job: ExportJob, gpu: Gpu) {
        let name = name_of(&job.target);
        self.0.push_back(Queued {
            label: format!("Writing {}…", file_label(&name)),
            progress: job.reply.progress.clone(),
            writing: Box::pin(async move {
                let written = write(&job, &name, gpu).await;
                job.reply.send(written.map(|report| (name, report)));
            }),
        });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Writes until the export has to wait for the device. Returns whether it has ended.
    pub fn step(&mut self) -> bool {
        let has_ended = |queued: &mut Queued| {
            let poll = || {
                queued
                    .writing
                    .as_mut()
                    .poll(&mut Context::from_waker(Waker::noop()))
            };
            blocking::run(&queued.label, &queued.progress, poll).is_ready()
        };
        self.0.pop_front_if(has_ended).is_some()
    }
}

async fn write(job: &ExportJob, name: &Path, gpu: Gpu) -> Result<Report> {
    let mut out = BufWriter::with_capacity(PART_BYTES, Parts::default());
    let export = job.export(Format::of(name)?);
    let report = export.write(|| Ok(gpu), &mut out).await;
    let report = report.map_err(|error| match error {
        WriteError::Export(error) => error,
        WriteError::Writer(why) => Error::file(name)(why),
    })?;
    out.flush().map_err(Error::file(name))?;
    out.get_ref().download(name)?;
    Ok(report)
}

/// Returns the file's name, and the file.
pub fn save_text(target: &SaveAs, text: &[u8]) -> Result<(PathBuf, Blob)> {
    let name = name_of(target);
    let mut parts = Parts::default();
    parts.write_all(text).map_err(Error::file(&name))?;
    parts.download(&name).map(|file| (name, file))
}

/// The browser picks the folder, and another name if this one is taken.
fn name_of(target: &SaveAs) -> PathBuf {
    file_label(&target.path(|_| false)).into()
}

/// A file's bytes, outside WebAssembly's memory.
#[derive(Default)]
struct Parts {
    arrays: Array,
    length: u64,
}

impl Parts {
    fn download(&self, name: &Path) -> Result<Blob> {
        let file = Blob::new_with_u8_array_sequence(&self.arrays)
            .map_err(|_| Error::file(name)(io::ErrorKind::OutOfMemory.into()))?;
        page::download(&name.to_string_lossy(), &file);
        Ok(file)
    }
}

impl Write for Parts {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.length += bytes.len() as u64;
        if self.length > MAX_BYTES {
            return Err(io::Error::other(format!(
                "it would pass {} GiB, the limit for a file{LIMIT_REMARK}",
                MAX_BYTES >> 30
            )));
        }
        self.arrays.push(&Uint8Array::from(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
