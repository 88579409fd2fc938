//! Reads a file or a pipe, perhaps gzipped or in UTF-16, as chunks of whole rows.

use super::line_error;
use super::row::{Row, row_length};
use crate::error::{Error, Result};
use crate::file_system::{FileSystem, Stream, path_label};
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub const MAX_LINE_BYTES: usize = 1 << 20;
const READ_BYTES: usize = 1 << 20;
/// Guards against gzip bombs. Real text expands about tenfold.
const MAX_EXPANSION_RATIO: u64 = 200;
/// This many decoded bytes are allowed on top of the ratio.
const EXPANSION_ALLOWANCE: u64 = 64 << 20;

pub struct RowReader {
    pub name: String,
    bytes: Stream,
    /// The length before decoding, if it is known. `bytes_read` counts the same raw bytes.
    length: Option<u64>,
    bytes_read: Arc<AtomicU64>,
    bytes_decoded: u64,
    rest: Vec<u8>,
    next_line: u64,
    /// Whether lines end with a carriage return alone.
    has_bare_returns: Option<bool>,
}

/// Whole rows, each with its line end.
pub struct RowChunk {
    pub text: Vec<u8>,
    start: usize,
    first_line: u64,
}

struct CountingReader(Stream, Arc<AtomicU64>);

impl Read for CountingReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0
            .read(buffer)
            .inspect(|&count| _ = self.1.fetch_add(count as u64, Relaxed))
    }
}

/// Returns the first four bytes, and a reader that still yields them.
fn peeked(mut bytes: Stream) -> io::Result<(Vec<u8>, Stream)> {
    let mut head = Vec::new();
    bytes.by_ref().take(4).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(bytes))))
}

impl RowReader {
    pub fn open(files: &dyn FileSystem, path: &Path) -> Result<Self> {
        let file = files.open(path)?;
        let length = file.length();
        Self::of(&path_label(path), file.into_stream(), length)
    }

    /// Decodes up to `max_bytes` of text from a file's first bytes.
    pub fn decode_head(head: &[u8], max_bytes: usize) -> Vec<u8> {
        let mut text = Vec::new();
        // A truncated gzip stream fails, but only after it has yielded what it can.
        _ = Self::decoded(Box::new(Cursor::new(head.to_vec())))
            .and_then(|bytes| bytes.take(max_bytes as u64).read_to_end(&mut text));
        text
    }

    pub fn of(name: &str, bytes: Stream, length: Option<u64>) -> Result<Self> {
        let bytes_read = Arc::new(AtomicU64::new(0));
        let decoded = Self::decoded(Box::new(CountingReader(bytes, bytes_read.clone())));
        Ok(Self {
            bytes: decoded.map_err(Error::file(Path::new(name)))?,
            name: name.into(),
            length,
            bytes_read,
            bytes_decoded: 0,
            rest: Vec::new(),
            next_line: 1,
            has_bare_returns: None,
        })
    }

    fn decoded(bytes: Stream) -> io::Result<Stream> {
        let (mut head, mut bytes) = peeked(bytes)?;
        if head.starts_with(&[0x1f, 0x8b]) {
            (head, bytes) = peeked(Box::new(flate2::read::MultiGzDecoder::new(bytes)))?;
        }
        let encoding = match head[..] {
            [0xef, 0xbb, 0xbf, ..] => return bytes.read_exact(&mut [0; 3]).map(|()| bytes),
            [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0] => encoding_rs::UTF_16LE,
            [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255] => encoding_rs::UTF_16BE,
            _ => return Ok(bytes),
        };
        let mut decoder = encoding_rs_io::DecodeReaderBytesBuilder::new();
        Ok(Box::new(
            decoder
                .encoding(Some(encoding))
                .strip_bom(true)
                .build(bytes),
        ))
    }

    /// The fraction of the file that has been read, or 0 if its length is unknown.
    pub fn fraction(&self) -> f64 {
        (self.length).map_or(0.0, |length| {
            self.bytes_read.load(Relaxed) as f64 / length.max(1) as f64
        })
    }

    pub fn next_chunk(&mut self) -> Result<Option<RowChunk>> {
        let mut text = std::mem::take(&mut self.rest);
        loop {
            let has_ended = self.read_more(&mut text)?;
            if has_ended && text.last().is_some_and(|&last| last != b'\n') {
                text.push(b'\n');
            }
            let end = if has_ended {
                text.len()
            } else {
                end_of_rows(&text)
            };
            if end > 0 || has_ended {
                self.rest = text.split_off(end);
                let first_line = self.next_line;
                self.next_line += memchr::memchr_iter(b'\n', &text).count() as u64;
                return Ok((end > 0).then_some(RowChunk {
                    text,
                    start: 0,
                    first_line,
                }));
            }
            if text.len() > MAX_LINE_BYTES {
                let what = format!(
                    "it is longer than {} MiB, the limit for a line",
                    MAX_LINE_BYTES >> 20
                );
                return Err(line_error(&self.name, self.next_line, what));
            }
        }
    }

    /// Appends to `text`, and returns whether the input has ended.
    fn read_more(&mut self, text: &mut Vec<u8>) -> Result<bool> {
        let name = &self.name;
        let start = text.len();
        text.reserve(READ_BYTES + 1);
        let count = self
            .bytes
            .by_ref()
            .take(READ_BYTES as u64)
            .read_to_end(text);
        let count = count.map_err(|why| {
            line_error(
                name,
                self.next_line,
                format!("reading has failed after this line ({why})"),
            )
        })?;
        self.bytes_decoded += count as u64;
        let bytes_read = self.bytes_read.load(Relaxed);
        if self.bytes_decoded > EXPANSION_ALLOWANCE + MAX_EXPANSION_RATIO * bytes_read {
            return Err(Error::Limit(format!(
                "{name} swells to more than {MAX_EXPANSION_RATIO} times its packed size, the limit; unpack it first"
            )));
        }
        if count == 0 && self.length.is_some_and(|length| bytes_read < length) {
            return Err(Error::Data(format!(
                "{name} has shrunk while it was being read; open it again"
            )));
        }
        if *self
            .has_bare_returns
            .get_or_insert_with(|| text.contains(&b'\r') && !text.contains(&b'\n'))
        {
            text[start..]
                .iter_mut()
                .filter(|byte| **byte == b'\r')
                .for_each(|byte| *byte = b'\n');
        }
        Ok(count == 0)
    }
}

/// The offset after the last whole row. A newline inside quotes does not end a row.
fn end_of_rows(text: &[u8]) -> usize {
    if memchr::memchr(b'"', text).is_none() {
        return memchr::memrchr(b'\n', text).map_or(0, |last| last + 1);
    }
    let mut end = 0;
    while let Some(length) = row_length(&text[end..]) {
        end += length + 1;
    }
    end
}

impl RowChunk {
    /// Skips empty rows.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.all_rows().filter(|row| !row.is_blank())
    }

    pub(super) fn all_rows(&self) -> impl Iterator<Item = Row<'_>> {
        let (mut rest, mut line) = (&self.text[self.start..], self.first_line);
        let has_quotes = memchr::memchr(b'"', rest).is_some();
        std::iter::from_fn(move || {
            let quoted = has_quotes.then(|| row_length(rest)).flatten();
            let (text, later) = rest.split_at(quoted.or_else(|| memchr::memchr(b'\n', rest))?);
            let row = Row {
                line,
                text: text.strip_suffix(b"\r").unwrap_or(text),
            };
            line += 1 + quoted.map_or(0, |_| memchr::memchr_iter(b'\n', text).count() as u64);
            rest = &later[1..];
            Some(row)
        })
    }

    pub(super) fn skip_to(&mut self, line: u64) {
        let skipped = line.saturating_sub(self.first_line) as usize;
        let ends = memchr::memchr_iter(b'\n', &self.text).map(|end| end + 1);
        self.start = [0]
            .into_iter()
            .chain(ends)
            .nth(skipped)
            .unwrap_or(self.text.len());
        self.first_line = line;
    }
}
