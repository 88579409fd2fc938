//! How users' files are reached. The host implements these traits, so nothing else opens a data file.

use crate::error::{Result, printable};
use crate::progress::Progress;
use std::io::{self, Read};
use std::path::Path;

/// The path that stands for standard input.
pub const STANDARD_INPUT: &str = "-";

pub type Stream = Box<dyn Read + Send>;

pub trait FileSystem: Sync {
    fn open(&self, path: &Path) -> Result<OpenFile>;

    /// Whether reading the file might use it up, as reading a pipe does.
    fn is_stream(&self, path: &Path) -> bool;

    /// Stores up to `limit` bytes of a stream where they can be read in any order.
    fn spool(&self, stream: Stream, limit: u64, progress: &Progress) -> Result<Box<dyn ReadAt>>;
}

/// A file that several threads can read at any offset.
pub trait ReadAt: Send + Sync {
    /// The length in bytes now. Another program may have changed it since the file was opened.
    fn length(&self) -> io::Result<u64>;

    /// Reads some bytes from `offset` on, and returns their number: 0 at the end of the file.
    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<usize>;
}

pub enum OpenFile {
    Seekable { file: Box<dyn ReadAt>, length: u64 },
    Stream(Stream),
}

impl OpenFile {
    pub fn length(&self) -> Option<u64> {
        match self {
            Self::Seekable { length, .. } => Some(*length),
            Self::Stream(_) => None,
        }
    }

    pub fn into_stream(self) -> Stream {
        match self {
            Self::Seekable { file, .. } => Box::new(OffsetReader { file, offset: 0 }),
            Self::Stream(stream) => stream,
        }
    }
}

/// Reads a [`ReadAt`] in order, from an offset on.
pub struct OffsetReader<F> {
    pub file: F,
    pub offset: u64,
}

impl<F: std::ops::Deref<Target = dyn ReadAt>> Read for OffsetReader<F> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read_at(self.offset, out)?;
        self.offset += count as u64;
        Ok(count)
    }
}

/// The path as messages give it.
pub fn path_label(path: &Path) -> String {
    if path == Path::new(STANDARD_INPUT) {
        "standard input".into()
    } else {
        printable(&path.display().to_string())
    }
}

/// The file's name as messages give it, without its folders.
pub fn file_label(path: &Path) -> String {
    path_label(path.file_name().map_or(path, Path::new))
}
