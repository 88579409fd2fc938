//! A text that holds grammars: any number if it is a Fractint file, and otherwise one.
//!
//! A text is read in the first of these formats that fits. docs/other-tools.md has the same list.
//!
//! 1. Fractint: a file named `.l`, or a text that holds an entry and that the plain notation refuses.
//! 2. A tool's model: the text has a heading that only cpfg, L-Py or Lparser writes.
//! 3. Plain notation: every line is a key, a rule, a word or a comment.
//! 4. Literals: JSON, JavaScript or Python that gives an axiom and rules.
//! 5. Free form: anything else. `lsys::free_form` lists how its lines are classified.
//!
//! [`is_fractint`] is step 1, and [`lsys::read`] takes the others.

use super::fractint::{self, Entry};
use super::presets::PRESETS;
use super::source::{Place, Source};
use super::surroundings::{Surroundings, is_for_cpfg};
use super::{Grammar, lsys};
use crate::error::{Error, Result, suggestion};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    Preset(&'static str),
    File(PathBuf),
    Typed,
}

#[derive(Clone, Debug)]
pub struct Document {
    pub origin: Origin,
    pub source: Source,
    /// `None` unless it is a Fractint file.
    entries: Option<Vec<Entry>>,
}

impl Document {
    pub fn new(origin: Origin, source: Source) -> Self {
        Self {
            entries: is_fractint(&origin, &source).then(|| fractint::entries(&source.text)),
            origin,
            source,
        }
    }

    /// Reads a text as Fractint's, even if it would pass for the plain notation too.
    pub fn into_fractint(self) -> Self {
        Self {
            entries: Some(fractint::entries(&self.source.text))
                .filter(|entries| !entries.is_empty()),
            ..self
        }
    }

    pub fn open(path: &Path) -> Result<Self> {
        // Reading a pipe that merely has a view file's name could wait for ever.
        let read = |path: &Path| path.is_file().then(|| Source::read(path).ok())?;
        Ok(Self::of_file(path, Source::read(path)?, read))
    }

    /// `read` gives another file, if there is one. A model may keep some of its settings in such a file.
    pub fn of_file(
        path: &Path,
        mut source: Source,
        read: impl Fn(&Path) -> Option<Source>,
    ) -> Self {
        source.surroundings = Surroundings::of(path, &source.text, |path| Some(read(path)?.text));
        Self::new(Origin::File(path.to_owned()), source)
    }

    pub fn preset(name: &str) -> Result<Self> {
        let Some(&(name, text)) = PRESETS
            .iter()
            .find(|preset| preset.0.eq_ignore_ascii_case(name))
        else {
            let guess = suggestion(name, Grammar::preset_names());
            return Err(Error::Argument(format!(
                "there is no preset or file named `{name}`; {guess}`curvescope list` shows all presets"
            )));
        };
        Ok(Self::new(Origin::Preset(name), Source::new(name, text)?))
    }

    /// A repeated name ends in `#2`, `#3` and so on.
    pub fn entry_names(&self) -> impl Iterator<Item = &str> {
        self.entries
            .iter()
            .flatten()
            .map(|entry| entry.name.as_str())
    }

    /// An entry's lines as a text of their own, unless they hold part of another entry too.
    pub fn entry_alone(&self, entry: usize) -> Option<Self> {
        let text = self.entries.as_ref()?.get(entry)?.lines_in(&self.source);
        let alone = Self::new(Origin::Typed, Source::new("", text).ok()?).into_fractint();
        (alone.entry_names().count() == 1).then_some(alone)
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        let wanted = name.to_lowercase();
        self.entry_names()
            .position(|entry| entry.to_lowercase() == wanted)
            .ok_or_else(|| {
                let file = &self.source.file;
                let guess = suggestion(name, self.entry_names());
                Error::Argument(match self.entries {
                    Some(_) => format!(
                        "{file} has no entry `{name}`; {guess}`curvescope list FILE` shows them all"
                    ),
                    None => {
                        format!("{file} has no entry `{name}`: only Fractint .l files have entries")
                    }
                })
            })
    }

    pub fn grammar(&self, entry: usize) -> Result<Grammar> {
        let Some(entries) = &self.entries else {
            let name = match &self.origin {
                Origin::Preset(name) => (*name).into(),
                Origin::File(path) => path.file_stem().unwrap_or_default().to_string_lossy(),
                Origin::Typed => "custom".into(),
            };
            return lsys::read(self.source.clone(), &name, &Default::default());
        };
        let missing = || {
            Place::default().fault(
                "this Fractint file has no entries",
                "an entry is `Name {`, its lines, and `}`",
            )
        };
        fractint::read(
            &self.source,
            entries
                .get(entry)
                .ok_or_else(|| self.source.locate(missing()))?,
        )
    }
}

fn is_fractint(origin: &Origin, source: &Source) -> bool {
    let text = &source.text;
    if let Origin::File(path) = origin
        && path
            .extension()
            .is_some_and(|e| e.eq_ignore_ascii_case("l"))
    {
        fractint::holds_an_entry(text) || !is_for_cpfg(text)
    } else {
        fractint::holds_an_entry(text) && !lsys::is_plain_notation(source)
    }
}
