//! A file appears whole or not at all: it is written beside its place, then renamed into it.

use crate::error::{Error, Result};
use crate::export::WriteError;
use crate::viewer::{SaveAs, unused_name};
use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use tempfile::NamedTempFile;

struct Unfinished {
    path: PathBuf,
    writer: Option<Writer>,
}

static UNFINISHED: Mutex<Vec<Unfinished>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<Unfinished>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes all unfinished files and ends the process. The lock stays held, so that no thread starts or finishes another.
pub fn abandon_all_and_exit(code: i32) -> ! {
    let files = unfinished();
    for file in files.iter() {
        // A writer that is still starting would make the file again.
        file.writer.iter().for_each(Writer::stop);
        _ = std::fs::remove_file(&file.path);
    }
    // `exit` would run a driver's destructors under the threads that are still drawing, which can crash.
    #[cfg(unix)]
    // SAFETY: nothing is left to clean up.
    unsafe {
        libc::_exit(code)
    }
    #[cfg(not(unix))]
    std::process::exit(code)
}

/// Another program that fills a pending file, such as ffmpeg.
#[derive(Clone)]
pub struct Writer(Arc<Mutex<Child>>);

impl Writer {
    /// Hold the guard only briefly, because the signal handler needs it too.
    pub fn process(&self) -> MutexGuard<'_, Child> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn stop(&self) {
        let mut process = self.process();
        _ = process.kill();
        _ = process.wait();
    }
}

/// A temporary file beside its target. If it is dropped without [`PendingFile::publish`], it is removed.
pub struct PendingFile {
    file: NamedTempFile,
    target: PathBuf,
    access: Access,
    listed: Listed,
}

/// Who may read a file once it is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// Whoever could read the file that it replaces. A new file has the usual permissions.
    Usual,
    Private,
}

/// Takes a path off the list of unfinished files when it is dropped.
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        unfinished().retain(|file| file.path != self.0);
    }
}

impl PendingFile {
    pub fn beside(path: &Path, access: Access) -> Result<Self> {
        let refuse = |kind, why: String| Err(Error::file(path)(io::Error::new(kind, why)));
        // A link stays a link: the file behind it is the one replaced.
        let target = path
            .canonicalize()
            .or_else(|_| std::path::absolute(path))
            .map_err(Error::file(path))?;
        let folder = target.parent().unwrap_or(&target);
        if !folder.is_dir() {
            return refuse(
                io::ErrorKind::NotFound,
                format!(
                    "the folder {} does not exist; create it first",
                    folder.display()
                ),
            );
        }
        if target.exists() && !target.is_file() {
            return refuse(
                io::ErrorKind::InvalidInput,
                "this is a folder or a device, not a file; choose another name".into(),
            );
        }
        let old = target.metadata().ok();
        // Renaming needs no right to the old file, so that right is tested here.
        let is_denied = |error: io::Error| error.kind() == io::ErrorKind::PermissionDenied;
        if let Some(old) = &old
            && (old.permissions().readonly()
                || File::options()
                    .write(true)
                    .open(&target)
                    .is_err_and(is_denied))
        {
            return refuse(
                io::ErrorKind::PermissionDenied,
                "the file is read-only; choose another name, or allow writing to it".into(),
            );
        }
        let mut files = unfinished();
        let is_private = access == Access::Private || old.is_some();
        let file = tempfile::Builder::new()
            .prefix(".curvescope-")
            .make_in(folder, |path| create(path, is_private))
            .map_err(Error::file(path))?;
        files.push(Unfinished {
            path: file.path().to_owned(),
            writer: None,
        });
        Ok(Self {
            listed: Listed(file.path().to_owned()),
            file,
            target,
            access,
        })
    }

    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// Starts a program that will fill the file.
    pub fn start_writer(&self, command: &mut Command) -> io::Result<Writer> {
        let mut files = unfinished();
        let writer = Writer(Arc::new(Mutex::new(command.spawn()?)));
        for file in files.iter_mut().filter(|file| file.path == self.path()) {
            file.writer = Some(writer.clone());
        }
        Ok(writer)
    }

    /// Lets `write` fill the file through a buffer.
    pub fn fill<T>(
        &self,
        write: impl FnOnce(&mut BufWriter<&File>) -> Result<T, WriteError>,
    ) -> Result<T> {
        let mut out = BufWriter::with_capacity(1 << 18, self.file.as_file());
        let result = write(&mut out).map_err(|error| match error {
            WriteError::Export(error) => error,
            WriteError::Writer(error) => Error::file(&self.target)(error),
        })?;
        out.flush().map_err(Error::file(&self.target))?;
        Ok(result)
    }

    pub fn publish(self) -> Result<()> {
        let Self {
            file,
            target,
            access,
            listed,
        } = self;
        file.as_file().sync_all().map_err(Error::file(&target))?;
        if let (Ok(old), Access::Usual) = (target.metadata(), access) {
            copy_permissions(&old, file.as_file()).map_err(Error::file(&target))?;
        }
        let renamed = {
            let _not_abandoned_meanwhile = unfinished();
            file.persist(&target)
        };
        drop(listed);
        renamed
            .map(drop)
            .map_err(|failure| Error::file(&target)(failure.error))
    }
}

#[cfg(unix)]
fn create(path: &Path, is_private: bool) -> io::Result<File> {
    use std::os::unix::fs::OpenOptionsExt;
    let mode = if is_private { 0o600 } else { 0o666 };
    let mut options = File::options();
    options.write(true).create_new(true).mode(mode).open(path)
}

/// On Windows, a file takes its permissions from its folder.
#[cfg(not(unix))]
fn create(path: &Path, _is_private: bool) -> io::Result<File> {
    File::create_new(path)
}

fn copy_permissions(old: &Metadata, file: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
        const OF_THE_GROUP: u32 = 0o070;
        // The old group's rights must not pass to another group.
        if file.metadata()?.gid() != old.gid() && fchown(file, None, Some(old.gid())).is_err() {
            return file.set_permissions(PermissionsExt::from_mode(old.mode() & !OF_THE_GROUP));
        }
    }
    file.set_permissions(old.permissions())
}

/// Replaces a file with a few bytes, or leaves it as it was.
pub fn write(path: &Path, bytes: &[u8], access: Access) -> Result<()> {
    let file = PendingFile::beside(path, access)?;
    file.fill(|out| Ok(out.write_all(bytes)?))?;
    file.publish()
}

/// Returns `stem.extension` in the working folder, with a number added if that name is taken.
pub fn unused_path(stem: &str, extension: &str) -> PathBuf {
    unused_name(stem, extension, |path| path.symlink_metadata().is_ok())
}

/// The path that the viewer means. Fails if a new file's name is taken.
pub fn resolve(target: &SaveAs) -> Result<PathBuf> {
    match target {
        SaveAs::Unused { stem, extension } => Ok(unused_path(stem, extension)),
        SaveAs::New(path) if path.exists() => Err(Error::Argument(format!(
            "{} exists already. Choose another name.",
            path.display()
        ))),
        SaveAs::New(path) | SaveAs::Replace(path) => Ok(path.clone()),
    }
}
