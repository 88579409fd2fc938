//! The computer's own files, disks and pipes.

use crate::error::{Error, Result};
use crate::file_system::{FileSystem, OpenFile, ReadAt, STANDARD_INPUT, Stream, path_label};
use crate::progress::Progress;
use same_file::Handle;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

pub struct Disk;

impl FileSystem for Disk {
    fn open(&self, path: &Path) -> Result<OpenFile> {
        if path == Path::new(STANDARD_INPUT) {
            return Ok(OpenFile::Stream(Box::new(io::stdin())));
        }
        if path.is_dir() {
            let name = path_label(path);
            return Err(Error::Data(format!(
                "{name} is a folder; name a file in it"
            )));
        }
        let file = File::open(path).map_err(Error::file(path))?;
        // Pipes cannot seek, and the files in /proc claim to be empty.
        Ok(match file.length() {
            Ok(length @ 1..) => OpenFile::Seekable {
                file: Box::new(file),
                length,
            },
            _ => OpenFile::Stream(Box::new(file)),
        })
    }

    fn is_stream(&self, path: &Path) -> bool {
        path == Path::new(STANDARD_INPUT)
            || path
                .metadata()
                .is_ok_and(|entry| !entry.is_file() && !entry.is_dir())
    }

    fn spool(&self, stream: Stream, limit: u64, progress: &Progress) -> Result<Box<dyn ReadAt>> {
        /// Cancelling is noticed after each piece of this many bytes.
        const PIECE: u64 = 16 << 20;
        let folder = std::env::temp_dir();
        let mut copy = tempfile::tempfile().map_err(Error::file(&folder))?;
        let mut stream = stream.take(limit);
        loop {
            progress.report(0.0)?;
            let copied = io::copy(&mut stream.by_ref().take(PIECE), &mut copy);
            if copied.map_err(Error::file(&folder))? == 0 {
                return Ok(Box::new(copy));
            }
        }
    }
}

impl ReadAt for File {
    /// Seeking also finds the length of a whole disk, for which the metadata say 0.
    fn length(&self) -> io::Result<u64> {
        { self }.seek(SeekFrom::End(0))
    }

    #[cfg(unix)]
    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<usize> {
        std::os::unix::fs::FileExt::read_at(self, out, offset)
    }

    #[cfg(windows)]
    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<usize> {
        std::os::windows::fs::FileExt::seek_read(self, out, offset)
    }
}

/// Fails if writing to `output` would replace one of the inputs, under whatever name that is read.
pub fn check_not_an_input<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<()> {
    // Opening a pipe could wait for ever.
    let identify = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok())?;
    let Some(target) = identify(output) else {
        return Ok(());
    };
    let mut inputs =
        inputs
            .into_iter()
            .filter_map(|input| match input == Path::new(STANDARD_INPUT) {
                true => Handle::stdin().ok(),
                false => identify(input),
            });
    if inputs.any(|input| input == target) {
        return Err(Error::Argument(format!(
            "{} is being read as an input; write to another file",
            path_label(output)
        )));
    }
    Ok(())
}
