//! Names for the files that the viewer saves.

use std::path::{Path, PathBuf};

/// A longer stem is cut off, to stay well within every file system's limit.
const MAX_STEM_CHARS: usize = 60;

/// Where to save. A file is replaced only if the user has asked for that.
#[derive(Clone, Debug, PartialEq)]
pub enum SaveAs {
    /// The host picks a free name, as [`unused_name`] does.
    Unused {
        stem: String,
        extension: String,
    },
    /// Saving fails if the file exists.
    New(PathBuf),
    Replace(PathBuf),
}

impl SaveAs {
    pub fn unused(stem: &str, extension: &str) -> Self {
        Self::Unused {
            stem: stem.into(),
            extension: extension.into(),
        }
    }

    /// The path that saving would use now.
    pub fn path(&self, is_taken: fn(&Path) -> bool) -> PathBuf {
        match self {
            Self::Unused { stem, extension } => unused_name(stem, extension, is_taken),
            Self::New(path) | Self::Replace(path) => path.clone(),
        }
    }
}

/// Returns the first of `stem.extension`, `stem-2.extension` and so on that is not taken.
pub fn unused_name(stem: &str, extension: &str, is_taken: fn(&Path) -> bool) -> PathBuf {
    let safe = |c: char| if c.is_alphanumeric() { c } else { '-' };
    let stem: String = stem.chars().take(MAX_STEM_CHARS).map(safe).collect();
    let stem = match stem.trim_matches('-') {
        "" => "figure",
        stem => stem,
    };
    let named = |number: u32| match number {
        1 => PathBuf::from(format!("{stem}.{extension}")),
        _ => PathBuf::from(format!("{stem}-{number}.{extension}")),
    };
    let mut names = (1..u32::MAX).map(named);
    names
        .find(|path| !is_taken(path))
        .unwrap_or_else(|| named(u32::MAX))
}
