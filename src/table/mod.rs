//! Files of rows, as people and spreadsheets save them.
//!
//! ```text
//!   bytes --input--> blocks of whole rows --layout--> the separator, a title, a header --> fields --> numbers
//! ```
//! Rows stay bytes, so that what a file holds in any code page is passed on as it came.

mod input;
mod layout;
pub mod numbers;
mod row;

pub use input::{RowChunk, RowReader};
pub use layout::TableLayout;
pub use row::Row;

use crate::error::{Error, Result, printable};

/// A file whose beginning has been looked at.
pub struct Table {
    pub input: RowReader,
    pub layout: TableLayout,
    /// What is left of that beginning.
    first: Option<RowChunk>,
}

impl Table {
    /// A row of data has at least `min_values` numbers or addresses in it.
    pub fn new(mut input: RowReader, min_values: usize) -> Result<Self> {
        let mut first = input.next_chunk()?;
        let layout = TableLayout::of(first.as_ref(), min_values);
        first
            .iter_mut()
            .for_each(|chunk| chunk.skip_to(layout.first_line));
        Ok(Self {
            input,
            layout,
            first,
        })
    }

    /// Enough to keep all threads busy. None at the end.
    pub fn next_chunks(&mut self) -> Result<Vec<RowChunk>> {
        const MAX_THREADS: usize = 8;
        let count = 2 * rayon::current_num_threads().min(MAX_THREADS);
        std::iter::from_fn(|| self.next_chunk().transpose())
            .take(count)
            .collect()
    }

    pub fn next_chunk(&mut self) -> Result<Option<RowChunk>> {
        self.first
            .take()
            .map_or_else(|| self.input.next_chunk(), |chunk| Ok(Some(chunk)))
    }

    /// For a look at the data before it is read.
    pub fn first_chunk(&self) -> Option<&RowChunk> {
        self.first.as_ref()
    }

    /// The places of columns that are given by header, or by number from 1.
    pub fn pick(&self, wanted: &[String]) -> Result<Vec<usize>> {
        let place = |name: &String| {
            let by_number = || name.trim().parse::<usize>().ok()?.checked_sub(1);
            self.layout
                .column_named(name)
                .or_else(by_number)
                .ok_or_else(|| {
                    let known = if self.layout.names.is_empty() {
                        "it has no header, so give numbers from 1".into()
                    } else {
                        format!("it has: {}", printable(&self.layout.names.join(", ")))
                    };
                    Error::Argument(format!(
                        "{} has no column `{name}`; {known}",
                        self.input.name
                    ))
                })
        };
        wanted.iter().map(place).collect()
    }
}

/// An error that names the file and the line.
pub fn line_error(file: &str, line: u64, what: impl std::fmt::Display) -> Error {
    Error::Data(format!("{file}, line {line}: {what}"))
}

/// A field as a message shows it.
pub fn quoted(field: &[u8]) -> String {
    const MAX_BYTES: usize = 40;
    let text = printable(&String::from_utf8_lossy(
        &field[..field.len().min(MAX_BYTES)],
    ));
    format!("`{text}{}`", if field.len() > MAX_BYTES { "…" } else { "" })
}
