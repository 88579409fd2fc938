//! Unsaved text, kept where it outlives the program.
//!
//! ```text
//!   draft-a1B2c3.lsys      the text
//!   draft-a1B2c3.origin    `file PATH`, `preset NAME` or nothing
//! ```
//! A viewer holds a lock on the second file of its draft. The system releases that however the
//! viewer ends, so a draft that can be locked has been left behind.

use super::scribe::Scribe;
use super::task::locked;
use crate::grammar::Grammar;
use crate::grammar::document::Origin;
use crate::host::desktop::atomic::{self, unused_path};
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, Weak};
use std::time::SystemTime;

/// For the handler of signals.
static KEEPER: Mutex<Weak<Keeper>> = Mutex::new(Weak::new());

pub fn usual_folder() -> Option<PathBuf> {
    let state = dirs::state_dir().or_else(dirs::data_local_dir)?;
    Some(state.join("curvescope").join("drafts"))
}

#[derive(Clone, PartialEq)]
pub struct Draft {
    pub origin: Origin,
    pub text: String,
}

/// A draft's two files, for as long as this viewer has them.
struct Slot {
    text_path: PathBuf,
    origin: File,
}

impl Slot {
    fn new(folder: &Path) -> io::Result<Self> {
        std::fs::create_dir_all(folder)?;
        let mut names = tempfile::Builder::new();
        let file = names
            .prefix("draft-")
            .suffix(".origin")
            .tempfile_in(folder)?;
        let (origin, path) = file.keep()?;
        // Without locks, another viewer may offer this draft too, which loses nothing.
        _ = origin.try_lock();
        Ok(Self {
            text_path: path.with_extension("lsys"),
            origin,
        })
    }

    fn write(&mut self, draft: &Draft) -> io::Result<()> {
        let origin = match &draft.origin {
            Origin::File(path) => format!("file {}", std::path::absolute(path)?.display()),
            Origin::Preset(name) => format!("preset {name}"),
            Origin::Typed => String::new(),
        };
        self.origin.rewind()?;
        self.origin.write_all(origin.as_bytes())?;
        self.origin.set_len(origin.len() as u64)?;
        atomic::write(&self.text_path, draft.text.as_bytes()).map_err(io::Error::other)
    }

    fn remove(self) {
        _ = std::fs::remove_file(&self.text_path);
        _ = std::fs::remove_file(self.text_path.with_extension("origin"));
    }
}

/// A draft whose viewer has ended. Dropped, it stays for another start.
pub struct LeftBehind {
    pub draft: Draft,
    pub written: SystemTime,
    slot: Slot,
}

impl LeftBehind {
    fn at(text_path: PathBuf) -> Option<Self> {
        let mut options = File::options();
        let options = options.read(true).write(true).create(true).truncate(false);
        let origin = options.open(text_path.with_extension("origin")).ok()?;
        if matches!(origin.try_lock(), Err(std::fs::TryLockError::WouldBlock)) {
            return None;
        }
        let described = io::read_to_string(&origin).unwrap_or_default();
        let preset = |name| Grammar::preset_names().find(|&known| known == name);
        Some(Self {
            draft: Draft {
                origin: match described.split_once(' ') {
                    Some(("file", path)) => Origin::File(path.into()),
                    Some(("preset", name)) => preset(name).map_or(Origin::Typed, Origin::Preset),
                    _ => Origin::Typed,
                },
                text: String::from_utf8_lossy(&std::fs::read(&text_path).ok()?).into(),
            },
            written: text_path.metadata().and_then(|file| file.modified()).ok()?,
            slot: Slot { text_path, origin },
        })
    }

    /// Oldest first.
    fn all_in(folder: &Path) -> Vec<Self> {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut all: Vec<Self> = (entries.map(|entry| entry.path()))
            .filter(|path| path.extension().is_some_and(|e| e == "lsys") && path.is_file())
            .filter_map(Self::at)
            .collect();
        all.sort_by_key(|left| left.written);
        all
    }

    pub fn discard(self) {
        self.slot.remove();
    }
}

/// Two locks, so that typing never waits for the disk.
struct Keeper {
    folder: Option<PathBuf>,
    newest: Mutex<Option<Draft>>,
    slot: Mutex<Option<Slot>>,
}

impl Keeper {
    /// Brings the disk up to date. Gives the draft's place, if there is one.
    fn flush(&self) -> io::Result<Option<PathBuf>> {
        let mut slot = locked(&self.slot);
        let newest = locked(&self.newest).clone();
        let Some(draft) = newest else {
            slot.take().into_iter().for_each(Slot::remove);
            return Ok(None);
        };
        let folder = self.folder.as_ref().ok_or(io::ErrorKind::NotFound)?;
        let slot = match &mut *slot {
            Some(slot) => slot,
            empty => empty.insert(Slot::new(folder)?),
        };
        slot.write(&draft).map(|()| Some(slot.text_path.clone()))
    }
}

/// Before the program ends without having asked: writes what is not yet on disk, and says where it is.
pub fn rescue_text() {
    let Some(keeper) = std::mem::take(&mut *locked(&KEEPER)).upgrade() else {
        return;
    };
    let message = match keeper.flush() {
        Ok(None) => return,
        Ok(Some(path)) => format!(
            "unsaved text is kept in {}, and the next start will offer it",
            path.display()
        ),
        Err(_) => {
            let text = locked(&keeper.newest).clone().map(|draft| draft.text);
            let (path, text) = (unused_path("unsaved", "lsys"), text.unwrap_or_default());
            match atomic::write(&path, text.as_bytes()) {
                Ok(()) => format!("unsaved text was written to {}", path.display()),
                Err(error) => format!("unsaved text cannot be kept ({error}). Here it is:\n{text}"),
            }
        }
    };
    _ = writeln!(io::stderr(), "{message}");
}

pub struct Drafts {
    keeper: Arc<Keeper>,
    scribe: Scribe,
    /// The last is on offer.
    pub left_behind: Vec<LeftBehind>,
}

impl Drafts {
    pub fn new(folder: Option<PathBuf>) -> Self {
        let left_behind = folder.as_deref().map_or(Vec::new(), LeftBehind::all_in);
        let keeper = Arc::new(Keeper {
            folder,
            newest: Mutex::default(),
            slot: Mutex::default(),
        });
        *locked(&KEEPER) = Arc::downgrade(&keeper);
        let writer = keeper.clone();
        Self {
            keeper,
            scribe: Scribe::new(move || _ = writer.flush()),
            left_behind,
        }
    }

    /// `None` if there is no unsaved text.
    pub fn follow(&self, unsaved: Option<(&Origin, &str)>) {
        let mut newest = locked(&self.keeper.newest);
        if newest.as_ref().map(|draft| (&draft.origin, &*draft.text)) != unsaved {
            *newest = unsaved.map(|(origin, text)| Draft {
                origin: origin.clone(),
                text: text.into(),
            });
            self.scribe.note_a_change();
        }
    }

    /// Makes it this viewer's own, so that it is never off the disk.
    pub fn adopt(&self, left: LeftBehind) {
        let mut slot = locked(&self.keeper.slot);
        *locked(&self.keeper.newest) = Some(left.draft);
        slot.replace(left.slot).into_iter().for_each(Slot::remove);
    }
}
