//! Exports to a file on disk, which appears whole or not at all.

use super::atomic::{Access, PendingFile};
use super::mp4;
use crate::error::Result;
use crate::export::{Export, Format, Report};
use crate::render::gpu::Gpu;
use std::path::Path;

/// A file that is known to be writable, so that no work is done in vain.
pub struct Target {
    file: PendingFile,
    format: Format,
    /// Only MP4 has one.
    encoder: Option<mp4::Encoder>,
}

impl Target {
    /// The path's extension chooses the format.
    pub fn new(path: &Path) -> Result<Self> {
        let format = Format::of(path)?;
        Ok(Self {
            file: PendingFile::beside(path, Access::Usual)?,
            format,
            encoder: (format == Format::Mp4)
                .then(mp4::Encoder::find)
                .transpose()?,
        })
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// `open_gpu` is called only for formats that need a device.
    pub fn write(self, export: &Export, open_gpu: impl FnOnce() -> Result<Gpu>) -> Result<Report> {
        let report = match self.encoder {
            None => self
                .file
                .fill(|out| pollster::block_on(export.write(open_gpu, out)))?,
            Some(encoder) => {
                export.prepare()?;
                let film = export.film()?;
                let rasterizer = &mut export.rasterizer(open_gpu()?);
                let report = mp4::write(rasterizer, &film, encoder, &self.file, export.progress)?;
                export.finish()?;
                report
            }
        };
        self.file.publish()?;
        Ok(report)
    }
}
