//! The files that the user has picked, dropped or pasted. They are read in place, and never leave the machine.

use crate::error::{Error, Result};
use crate::file_system::{FileSystem, OpenFile, ReadAt, Stream};
use crate::progress::Progress;
use js_sys::Uint8Array;
use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use wasm_bindgen::JsValue;
use web_sys::{Blob, FileReaderSync};

/// Each read from a blob is a round trip to another process, so a file up to this size is read once, whole.
const MAX_COPIED_BYTES: u64 = 32 << 20;

#[derive(Default)]
pub struct PickedFiles(HashMap<PathBuf, Blob>);

impl PickedFiles {
    /// A browser tells only a file's name. A later file of the same name replaces the earlier.
    pub fn add(&mut self, name: &Path, file: Blob) {
        self.0.insert(name.into(), file);
    }

    pub fn has(&self, name: &Path) -> bool {
        self.0.contains_key(name)
    }
}

impl FileSystem for PickedFiles {
    fn open(&self, path: &Path) -> Result<OpenFile> {
        let missing = || Error::file(path)(io::ErrorKind::NotFound.into());
        let blob = self.0.get(path).ok_or_else(missing)?;
        let length = blob.size() as u64;
        let file: Box<dyn ReadAt> = if length <= MAX_COPIED_BYTES {
            Box::new(read(blob).map_err(Error::file(path))?)
        } else {
            Box::new(blob.clone())
        };
        Ok(OpenFile::Seekable { file, length })
    }

    fn is_stream(&self, _: &Path) -> bool {
        false
    }

    fn spool(&self, _: Stream, _: u64, _: &Progress) -> Result<Box<dyn ReadAt>> {
        Err(Error::Unavailable("a browser has no pipes".into()))
    }
}

fn read(blob: &Blob) -> io::Result<Uint8Array> {
    let buffer = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(blob));
    Ok(Uint8Array::new(&buffer.map_err(unreadable)?.into()))
}

fn unreadable(_: JsValue) -> io::Error {
    io::Error::other(
        "the browser cannot read it. It may be a folder, or have changed since it was opened",
    )
}

impl ReadAt for Blob {
    fn length(&self) -> io::Result<u64> {
        Ok(self.size() as u64)
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<usize> {
        let end = offset + out.len() as u64;
        let part = self.slice_with_f64_and_f64(offset as f64, end as f64);
        read(&part.map_err(unreadable)?)?.read_at(0, out)
    }
}

impl ReadAt for Uint8Array {
    fn length(&self) -> io::Result<u64> {
        Ok(self.byte_length().into())
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<usize> {
        let length = u64::from(self.byte_length());
        let [start, end] = [offset, offset + out.len() as u64].map(|at| at.min(length) as u32);
        let count = (end - start) as usize;
        self.subarray(start, end).copy_to(&mut out[..count]);
        Ok(count)
    }
}
