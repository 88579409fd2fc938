//! Rows from the start of a file, from which the meaning of its columns is decided.

use super::header::{self, Words};
use super::input::RowChunk;
use super::layout::TableLayout;
use super::numbers::{self, DecimalMark};
use super::row::Row;
use super::text_of;
use crate::error::printable;

/// The sample has this many consecutive rows, and about this many more from all over the first chunk.
const CONSECUTIVE_ROWS: usize = 100;
const SPREAD_ROWS: usize = 900;
const MAX_COLUMNS: usize = 256;
/// A column has a type if at least this share of its cells do. The rest are then bad lines.
const MAJORITY: f64 = 0.5;

pub struct Sample<'a> {
    pub layout: &'a TableLayout,
    /// The fields of each row.
    pub rows: Vec<Vec<&'a [u8]>>,
    whole_chunk: Vec<Row<'a>>,
}

impl<'a> Sample<'a> {
    pub fn of(layout: &'a TableLayout, chunk: Option<&'a RowChunk>) -> Self {
        let is_data = |row: &Row| !layout.is_comment(row) && !row.is_a_preamble();
        let whole_chunk: Vec<Row> = chunk
            .into_iter()
            .flat_map(RowChunk::rows)
            .filter(is_data)
            .collect();
        let (first, later) = whole_chunk.split_at(whole_chunk.len().min(CONSECUTIVE_ROWS));
        let spread = later
            .iter()
            .step_by(later.len().div_ceil(SPREAD_ROWS).max(1));
        let rows = first
            .iter()
            .chain(spread)
            .map(|row| layout.fields(row).collect())
            .collect();
        Self {
            layout,
            rows,
            whole_chunk,
        }
    }

    pub fn width(&self) -> usize {
        let widest = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        widest.max(self.layout.names.len()).min(MAX_COLUMNS)
    }

    pub fn first_rows(&self) -> &[Row<'a>] {
        &self.whole_chunk[..self.whole_chunk.len().min(CONSECUTIVE_ROWS)]
    }

    /// Whole numbers in an unnamed first column number the rows.
    pub fn has_row_numbers(&self) -> bool {
        let is_unnamed = self.layout.names.len() > 1 && ["", "Unnamed: 0"].contains(&self.name(0));
        is_unnamed
            && self
                .cells(0)
                .all(|cell| numbers::whole(cell).is_some() || numbers::is_missing(cell))
    }

    /// The columns that hold anything, except for row numbers under an empty name.
    pub fn filled_columns(&self) -> Vec<usize> {
        let is_filled = |&column: &usize| {
            self.rows.is_empty() || self.cells(column).any(|cell| !cell.is_empty())
        };
        (usize::from(self.has_row_numbers())..self.width())
            .filter(is_filled)
            .collect()
    }

    /// A row that is too short has an empty cell.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a [u8]> + '_ {
        self.rows
            .iter()
            .map(move |row| row.get(column).copied().unwrap_or_default())
    }

    /// The share of all rows whose cell passes the test.
    pub fn share_of_rows(&self, column: usize, test: impl Fn(&[u8]) -> bool) -> f64 {
        share(self.cells(column).map(test))
    }

    /// The share of the cells that pass the test, among those that are not missing.
    pub fn share(&self, column: usize, test: impl Fn(&[u8]) -> bool) -> f64 {
        share(
            self.cells(column)
                .filter(|cell| !numbers::is_missing(cell))
                .map(test),
        )
    }

    pub fn is_mostly(&self, column: usize, test: impl Fn(&[u8]) -> bool) -> bool {
        self.share(column, test) >= MAJORITY
    }

    pub fn holds_numbers(&self, column: usize) -> bool {
        self.is_mostly(column, numbers::is_a_number)
    }

    /// The share of rows that pass the test, among those whose two cells can be read.
    pub fn share_of_pairs<A, B>(
        &self,
        (one, read_one): (usize, impl Fn(&[u8]) -> Option<A>),
        (other, read_other): (usize, impl Fn(&[u8]) -> Option<B>),
        test: impl Fn(A, B) -> bool,
    ) -> f64 {
        let pairs = self.cells(one).zip(self.cells(other));
        share(pairs.filter_map(|(a, b)| Some(test(read_one(a)?, read_other(b)?))))
    }

    /// Whether the column goes up by 1 from row to row.
    pub fn counts_up(&self, column: usize) -> bool {
        const MIN_ROWS: usize = 3;
        let first = Vec::from_iter(
            self.cells(column)
                .take(CONSECUTIVE_ROWS)
                .map(numbers::whole),
        );
        let is_a_step = |pair: &[Option<i128>]| {
            pair[0].is_some() && pair[0].map(|x| x.saturating_add(1)) == pair[1]
        };
        first.len() >= MIN_ROWS && share(first.windows(2).map(is_a_step)) > MAJORITY
    }

    /// Whether some cell is the same as the one above it.
    pub fn has_runs(&self, column: usize) -> bool {
        self.cells(column)
            .zip(self.cells(column).skip(1))
            .any(|(one, next)| one == next)
    }

    pub fn name(&self, column: usize) -> &str {
        self.layout.names.get(column).map_or("", String::as_str)
    }

    /// The one candidate whose whole name is one of the words, or else all that have one of them in their name.
    pub fn named(&self, candidates: &[usize], words: Words) -> Vec<usize> {
        let is_named = |word: &&str| {
            candidates
                .iter()
                .copied()
                .find(|&column| self.name(column).eq_ignore_ascii_case(word))
        };
        let has_a_word = |&column: &usize| header::has_a_word(self.name(column), words);
        match words.iter().find_map(is_named) {
            Some(column) => vec![column],
            None => candidates.iter().copied().filter(has_a_word).collect(),
        }
    }

    /// How the column writes fractions. If that had to be assumed, a warning is added.
    pub fn decimal_mark(&self, column: usize, warnings: &mut Vec<String>) -> DecimalMark {
        let cells = self
            .whole_chunk
            .iter()
            .filter_map(|row| self.layout.fields(row).nth(column));
        let (mark, doubtful) = DecimalMark::of(cells, self.layout.separator);
        warnings.extend(doubtful.map(|cell| {
            let text = printable(&text_of(cell));
            format!(
                "in {}, a comma or a point could be decimal or could group thousands; {text} is read as {}",
                self.layout.column_label(column),
                mark.real(cell).unwrap_or_default()
            )
        }));
        mark
    }

    /// The column numbers, the header if there is one, and the first rows, as text that is safe to print.
    pub fn excerpt(&self, rows: usize) -> Excerpt {
        const MAX_CHARS: usize = 24;
        let shown = |text: &str| {
            let start: String = text.chars().take(MAX_CHARS).collect();
            printable(&start) + if start.len() < text.len() { "…" } else { "" }
        };
        let column = |column: usize| ExcerptColumn {
            name: shown(self.name(column)),
            cells: self
                .cells(column)
                .take(rows)
                .map(|cell| shown(&text_of(cell)))
                .collect(),
        };
        Excerpt((0..self.width()).map(column).collect())
    }
}

/// 0 if there is nothing to count.
fn share(outcomes: impl Iterator<Item = bool>) -> f64 {
    let (passed, all) = outcomes.fold((0, 0), |(passed, all), passes| {
        (passed + u32::from(passes), all + 1u32)
    });
    f64::from(passed) / f64::from(all.max(1))
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Excerpt(pub Vec<ExcerptColumn>);

#[derive(Clone, Debug, PartialEq)]
pub struct ExcerptColumn {
    /// Empty without a header.
    pub name: String,
    pub cells: Vec<String>,
}

/// Shows the first row under numbered columns.
impl std::fmt::Display for Excerpt {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        const MAX_PRINTED_COLUMNS: usize = 12;
        let mut lines = [const { String::new() }; 3];
        for (number, column) in (1..=MAX_PRINTED_COLUMNS).zip(&self.0) {
            let texts: [&str; 3] = [
                &number.to_string(),
                &column.name,
                column.cells.first().map_or("", String::as_str),
            ];
            let width = texts
                .iter()
                .map(|text| text.chars().count())
                .max()
                .unwrap_or(0);
            for (line, text) in lines.iter_mut().zip(texts) {
                *line += &format!("  {text:width$}");
            }
        }
        let filled = lines
            .iter()
            .map(|line| line.trim_end())
            .filter(|line| !line.is_empty());
        f.write_str(&Vec::from_iter(filled).join("\n"))
    }
}
