//! The grammar's text: what is typed, what is on disk, and how the two meet.

use super::task::Wake;
use crate::error::Result;
use crate::grammar::document::{Document, Origin};
use crate::grammar::source::Source;
use crate::host::desktop::atomic;
use notify::{RecommendedWatcher, RecursiveMode, Watcher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub struct Editor {
    pub text: String,
    pub path: Option<PathBuf>,
    /// The text as it was last read or written.
    saved: String,
    /// Whether another program changed the file while there was unsaved text.
    pub has_conflict: bool,
    touched: Arc<AtomicBool>,
    _watcher: Option<RecommendedWatcher>,
}

impl Editor {
    pub fn new(document: &Document, wake: &Wake) -> Self {
        let path = if let Origin::File(path) = &document.origin {
            Some(path.clone())
        } else {
            None
        };
        let (text, touched) = (document.source.text.clone(), Arc::default());
        let watcher = path
            .as_ref()
            .and_then(|path| watch(path, Arc::clone(&touched), wake.clone()));
        Self {
            saved: text.clone(),
            text,
            path,
            has_conflict: false,
            touched,
            _watcher: watcher,
        }
    }

    pub fn is_unsaved(&self) -> bool {
        self.text != self.saved
    }

    /// Takes in a change made by another program, unless that would lose typing. Tells whether the text changed.
    pub fn follow_disk(&mut self) -> bool {
        let on_disk = self
            .path
            .as_ref()
            .filter(|_| self.touched.swap(false, Relaxed))
            .and_then(|path| Source::read(path).ok());
        let Some(text) = on_disk
            .map(|source| source.text)
            .filter(|text| *text != self.saved)
        else {
            return false;
        };
        self.has_conflict = self.is_unsaved() && text != self.text;
        self.saved = text;
        if !self.has_conflict {
            self.revert();
        }
        !self.has_conflict
    }

    pub fn revert(&mut self) {
        (self.text, self.has_conflict) = (self.saved.clone(), false);
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        atomic::write(path, self.text.as_bytes())
    }
}

/// Watches the folder, because many editors save by renaming a new file over the old.
fn watch(path: &Path, touched: Arc<AtomicBool>, wake: Wake) -> Option<RecommendedWatcher> {
    let path = path.canonicalize().ok()?;
    let name = path.file_name()?.to_owned();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        if event.is_ok_and(|event| {
            !event.kind.is_access()
                && event
                    .paths
                    .iter()
                    .any(|path| path.file_name() == Some(&name))
        }) {
            touched.store(true, Relaxed);
            wake();
        }
    })
    .ok()?;
    watcher
        .watch(path.parent()?, RecursiveMode::NonRecursive)
        .ok()?;
    Some(watcher)
}
