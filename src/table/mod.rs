//! Files of rows, as people and spreadsheets save them.
//!
//! ```text
//!   bytes --input--> chunks of whole rows --layout--> the separator, a title, a header --> fields --> numbers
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

/// A file whose layout has been guessed from its first chunk.
pub struct Table {
    pub input: RowReader,
    pub layout: TableLayout,
    /// The first chunk without its title and header, until it is handed out.
    first: Option<RowChunk>,
}

impl Table {
    /// A row of data holds at least `min_values` numbers or addresses.
    pub fn new(mut input: RowReader, min_values: usize) -> Result<Self> {
        let mut first = input.next_chunk()?;
        let layout = TableLayout::of(first.as_ref(), min_values);
        if let Some(chunk) = &mut first {
            chunk.skip_to(layout.first_line);
        }
        Ok(Self {
            input,
            layout,
            first,
        })
    }

    /// Reads enough chunks to keep all threads busy. The result is empty at the end of the file.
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

    /// Peeks at the data without consuming it.
    pub fn first_chunk(&self) -> Option<&RowChunk> {
        self.first.as_ref()
    }

    /// The indices of columns that are given by header name, or by number from 1.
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

/// Quotes and shortens a field for an error message.
pub fn quoted(field: &[u8]) -> String {
    const MAX_BYTES: usize = 40;
    let text = printable(&String::from_utf8_lossy(
        &field[..field.len().min(MAX_BYTES)],
    ));
    format!("`{text}{}`", if field.len() > MAX_BYTES { "…" } else { "" })
}
