//! A grammar's text, and slices of it that know their line and column.

use super::surroundings::Surroundings;
use crate::error::{Diagnostic, Error, Result};
use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

pub const MAX_FILE_BYTES: usize = 4 << 20;
/// Ctrl+Z ends a DOS text file.
pub const END_OF_TEXT: char = '\x1a';
pub const PNG_SIGNATURE: [u8; 8] = *b"\x89PNG\r\n\x1a\n";
/// How files begin that people may take for a figure. Up to its first Ctrl+Z, such a file could pass for a word.
const SIGNATURES: [(&[u8], &str); 10] = [
    (&PNG_SIGNATURE, "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"GIF87a", "a GIF picture"),
    (b"GIF89a", "a GIF picture"),
    (b"glTF\x02\0", "a glTF model"),
    (b"<?xml ", "an SVG picture or other XML"),
    (b"<svg ", "an SVG picture"),
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a ZIP archive"),
    (b"\x1f\x8b\x08", "a gzip archive"),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    /// The name to use in messages.
    pub file: String,
    /// Lines end in `\n`.
    pub text: String,
    /// The number of the file's lines that come before `text`.
    pub lines_before: usize,
    /// What the file's name and the files beside it add to the text.
    pub surroundings: Surroundings,
}

/// A line and a column of a [`Source`], counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub line: u32,
    pub column: u32,
}

/// An error or a warning at a place. [`Source::diagnose`] adds the file and the line's text.
#[derive(Clone, Debug)]
pub struct Fault {
    pub place: Place,
    pub message: String,
    pub hint: String,
}

impl Place {
    pub fn fault(self, message: impl Into<String>, hint: impl Into<String>) -> Fault {
        Fault {
            place: self,
            message: message.into(),
            hint: hint.into(),
        }
    }
}

impl Source {
    pub fn new(file: &str, text: &str) -> Result<Self> {
        check_size(file, text.len())?;
        let text = text.trim_start_matches('\u{feff}');
        let text = text.split(END_OF_TEXT).next().unwrap_or_default();
        // A CR ends a line only in a file without any LF.
        let text = text.replace('\r', if text.contains('\n') { "" } else { "\n" });
        Ok(Self {
            file: file.to_owned(),
            text,
            lines_before: 0,
            surroundings: Surroundings::default(),
        })
    }

    /// The same file with another text.
    pub fn edited(&self, text: &str) -> Result<Self> {
        Ok(Self {
            surroundings: self.surroundings.clone(),
            ..Self::new(&self.file, text)?
        })
    }

    /// The text with the lines that its surroundings add. It gives the same grammar wherever it is taken.
    pub fn standalone_text(&self) -> Cow<'_, str> {
        self.surroundings.added_to(&self.text)
    }

    pub fn read(path: &Path) -> Result<Self> {
        Self::from_reader(path, std::fs::File::open(path).map_err(Error::file(path))?)
    }

    pub fn from_reader(path: &Path, file: impl Read) -> Result<Self> {
        let name = path.display().to_string();
        let bytes = bytes_of(file).map_err(Error::file(path))?;
        if let Some((_, kind)) = SIGNATURES
            .iter()
            .find(|(start, _)| bytes.starts_with(start))
        {
            return Err(Error::Data(format!("{name} is {kind}, not a grammar")));
        }
        check_size(&name, bytes.len())?;
        Self::new(&name, &super::encoding::decode(&bytes))
    }

    pub fn locate(&self, fault: Fault) -> Error {
        self.diagnose(fault).into()
    }

    pub fn diagnose(&self, fault: Fault) -> Diagnostic {
        let line = fault.place.line as usize;
        Diagnostic {
            file: self.file.clone(),
            line: self.lines_before + line + 1,
            column: fault.place.column as usize + 1,
            source_line: self.text.lines().nth(line).unwrap_or_default().to_owned(),
            message: fault.message,
            hint: fault.hint,
        }
    }
}

/// Reads no more than it takes to see that a file is too large.
pub fn bytes_of(file: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map(|_| bytes)
}

fn check_size(file: &str, bytes: usize) -> Result<()> {
    if bytes > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(Error::Limit(format!(
            "{file} is larger than {limit} MiB, the limit for a grammar file"
        )));
    }
    Ok(())
}

/// A line put together from anywhere in a text. Each character keeps its original place, for messages.
#[derive(Clone, Debug, Default)]
pub struct SplicedLine {
    chars: Vec<char>,
    places: Vec<Place>,
    start: Place,
}

impl SplicedLine {
    pub fn at(start: Place) -> Self {
        Self {
            start,
            ..Self::default()
        }
    }

    pub fn span(&self) -> Span<'_> {
        Span {
            chars: &self.chars,
            places: &self.places,
            place: self.places.first().copied().unwrap_or(self.start),
        }
    }

    pub fn push(&mut self, c: char, place: Place) {
        self.chars.push(c);
        self.places.push(place);
    }

    pub fn append(&mut self, span: Span) {
        for (i, &c) in span.chars.iter().enumerate() {
            self.push(c, span.from(i).place);
        }
    }

    /// Text that is not in the source. Messages about it point to `place`.
    pub fn synthetic(text: &str, place: Place) -> Self {
        let mut line = Self::at(place);
        for c in text.chars() {
            line.push(c, place);
        }
        line
    }
}

impl From<Span<'_>> for SplicedLine {
    fn from(span: Span) -> Self {
        let mut line = Self::at(span.place);
        line.append(span);
        line
    }
}

/// A slice of one line.
#[derive(Clone, Copy, Debug)]
pub struct Span<'a> {
    pub chars: &'a [char],
    /// Each character's place. Empty if the characters are consecutive in the text.
    pub places: &'a [Place],
    pub place: Place,
}

impl<'a> Span<'a> {
    pub fn line(number: usize, chars: &'a [char]) -> Self {
        Self {
            chars,
            places: &[],
            place: Place {
                line: number as u32,
                column: 0,
            },
        }
    }

    pub fn len(self) -> usize {
        self.chars.len()
    }

    pub fn is_empty(self) -> bool {
        self.chars.is_empty()
    }

    pub fn at(self, index: usize) -> Option<char> {
        self.chars.get(index).copied()
    }

    pub fn text(self) -> String {
        self.chars.iter().collect()
    }

    pub fn before(self, end: usize) -> Self {
        Self {
            chars: &self.chars[..end],
            ..self
        }
    }

    pub fn from(self, start: usize) -> Self {
        let places = self.places.get(start..).unwrap_or_default();
        let counted = Place {
            column: self.place.column + start as u32,
            ..self.place
        };
        Self {
            chars: &self.chars[start..],
            places,
            place: places
                .first()
                .or(self.places.last())
                .copied()
                .unwrap_or(counted),
        }
    }

    /// How many characters at the start pass the test.
    pub fn leading(self, test: impl Fn(char) -> bool) -> usize {
        self.chars.iter().take_while(|&&c| test(c)).count()
    }

    pub fn trim_start(self) -> Self {
        self.from(self.leading(char::is_whitespace))
    }

    pub fn trim(self) -> Self {
        let trailing = self
            .chars
            .iter()
            .rev()
            .take_while(|c| c.is_whitespace())
            .count();
        self.before(self.len() - trailing).trim_start()
    }

    /// The rest of the span, if it starts with `prefix` in any letter case.
    pub fn after_prefix(self, prefix: &str) -> Option<Self> {
        let matches = prefix
            .chars()
            .enumerate()
            .all(|(i, c)| self.at(i).is_some_and(|own| own.eq_ignore_ascii_case(&c)));
        matches.then(|| self.from(prefix.chars().count()))
    }

    /// The characters outside all parentheses, with their indices. The `)` that closes an outermost pair is among them.
    pub fn outside_parentheses(self) -> impl Iterator<Item = (usize, char)> + 'a {
        let mut depth = 0usize;
        self.chars
            .iter()
            .copied()
            .enumerate()
            .filter(move |&(_, c)| {
                depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
                depth == 0
            })
    }

    /// Splits at the first `separator` outside parentheses, trimming both sides.
    pub fn split_once(self, separator: char) -> Option<(Self, Self)> {
        let (at, _) = self.outside_parentheses().find(|&(_, c)| c == separator)?;
        Some((self.before(at).trim(), self.from(at + 1).trim()))
    }

    pub fn split(mut self, separator: char) -> Vec<Self> {
        let mut parts = Vec::new();
        while let Some((part, rest)) = self.split_once(separator) {
            parts.push(part);
            self = rest;
        }
        parts.push(self.trim());
        parts
    }

    pub fn fault(self, message: impl Into<String>, hint: impl Into<String>) -> Fault {
        self.place.fault(message, hint)
    }
}
