//! Guesses a file's separator, its header and where its data starts, from its first rows.
//!
//! 1. The separator is the candidate that yields the most values (numbers or addresses).
//! 2. The first row with enough values gives the number of columns.
//! 3. The header is the last row of plain text above that row, and the data starts below the header.
//! 4. Without a header, the data starts at the first row that resembles data. A comment just above may name the columns.

use super::input::RowChunk;
use super::numbers::is_a_value;
use super::row::{BLANKS, Row};

/// In a tie, the first wins: in `1,5;2,5` the commas are decimal.
const SEPARATORS: [u8; 5] = [b'\t', b';', b',', b'|', BLANKS];
const SAMPLE_ROWS: usize = 200;

#[derive(Clone)]
pub struct TableLayout {
    pub separator: u8,
    /// The header row verbatim. It is empty, like `names`, if the file has no header.
    pub header: Vec<u8>,
    pub names: Vec<String>,
    /// The line of the first row of data.
    pub first_line: u64,
    /// The number of fields in a row of data.
    pub width: usize,
}

impl TableLayout {
    pub fn of(chunk: Option<&RowChunk>, min_values: usize) -> Self {
        let rows: Vec<Row> = chunk
            .into_iter()
            .flat_map(RowChunk::rows)
            .take(SAMPLE_ROWS)
            .collect();
        let separator = separator(&rows);
        let values = |row: &Row| {
            row.fields(separator)
                .filter(|field| is_a_value(field))
                .count()
        };
        let width = |row: &Row| row.fields(separator).count();
        let first_good = rows
            .iter()
            .position(|row| values(row) >= min_values && !row.is_a_preamble());
        let above = &rows[..first_good.unwrap_or(rows.len().min(1))];
        let full_width = first_good.map_or(min_values, |at| width(&rows[at]));
        let expected_numbers = first_good.map_or(min_values, |at| values(&rows[at]));
        let has_bad_numbers = |row: &Row| {
            let numeric = row.fields(separator).filter(|field| looks_numeric(field));
            width(row) == full_width && numeric.count() >= expected_numbers
        };
        let is_text = |row: &Row| values(row) == 0 && !row.is_a_preamble() && !has_bad_numbers(row);
        let header = above
            .iter()
            .rposition(|row| is_text(row) && width(row) >= min_values.max(full_width.min(2)));
        // Without a header, a row that looks like the data is bad data, and any other is a title.
        let is_data = |row: &Row| {
            (values(row) > 0 && width(row) == full_width || has_bad_numbers(row))
                && !row.is_a_preamble()
                || starts_with_a_digit(row)
        };
        let first = header.map_or_else(
            || {
                above
                    .iter()
                    .position(is_data)
                    .unwrap_or(first_good.unwrap_or(0))
            },
            |at| at + 1,
        );
        let first_line = rows
            .get(first)
            .map_or(rows.last().map_or(1, |row| row.line + 1), |row| row.line);
        let header = header
            .map(|at| rows[at])
            .or_else(|| commented_header(chunk?, first_line, separator, full_width));
        let name = |field| String::from_utf8_lossy(field).replace("\"\"", "\"");
        Self {
            separator,
            header: header.map_or(Vec::new(), |row| row.text.to_vec()),
            names: header
                .into_iter()
                .flat_map(|row| row.fields(separator))
                .map(name)
                .collect(),
            first_line,
            width: full_width,
        }
    }

    /// Ignores letter case.
    pub fn column_named(&self, name: &str) -> Option<usize> {
        let name = name.trim().to_lowercase();
        self.names.iter().position(|own| own.to_lowercase() == name)
    }
}

/// Whether a field has digits and no letters, like `(78.5)` or `$5`. It is then meant as a number, even if it does not
/// parse.
fn looks_numeric(field: &[u8]) -> bool {
    // Bytes that are not UTF-8 may be another code page's letters.
    std::str::from_utf8(field)
        .is_ok_and(|text| text.contains(char::is_numeric) && !text.contains(char::is_alphabetic))
}

fn starts_with_a_digit(row: &Row) -> bool {
    row.text.first().is_some_and(u8::is_ascii_digit) && !row.text.contains(&b' ')
}

fn separator(rows: &[Row]) -> u8 {
    let score = |separator: u8| -> (usize, bool) {
        let values = |row: &Row| {
            row.fields(separator)
                .filter(|field| is_a_value(field))
                .count()
                .min(3)
        };
        let splits = rows
            .iter()
            .filter(|row| row.fields(separator).nth(1).is_some())
            .count();
        (rows.iter().map(values).sum(), 2 * splits > rows.len())
    };
    let best = SEPARATORS
        .into_iter()
        .rev()
        .max_by_key(|&separator| score(separator));
    // If the best separator does not split most rows, a comma is assumed: `1,2` is more likely two numbers than one.
    best.filter(|&best| score(best).1).unwrap_or(b',')
}

/// Finds a header in a comment just above the data, such as `#x,y`.
fn commented_header(
    chunk: &RowChunk,
    first_line: u64,
    separator: u8,
    width: usize,
) -> Option<Row<'_>> {
    let row = chunk
        .all_rows()
        .take_while(|row| row.line < first_line)
        .last()?;
    let names = Row {
        text: row.text.strip_prefix(b"#")?.trim_ascii_start(),
        ..row
    };
    (width > 1 && separator != BLANKS && names.fields(separator).count() == width).then_some(names)
}
