//! How a file of records is read. It is decided once, from a sample, by the first of these that gives an answer:
//!
//! 1. what the user said, 2. the format's own mark, 3. the header's words, 4. the cells' types, 5. a question.

use super::format::Format;
use super::position::PositionReader;
use super::roles::{self, Doubt};
use crate::data::Kind;
use crate::error::{Error, Result};
use crate::table::numbers::{self, DecimalMark};
use crate::table::{BLANKS, Choice, Columns, Role, Sample, TableLayout, header};

/// What is known of a file before its rows are looked at.
pub struct Given {
    pub kind: Option<Kind>,
    pub choice: Choice,
    pub format: Option<Format>,
    /// Whether values are names even if they look like numbers.
    pub reads_names: bool,
}

/// How bases are numbered in a file.
#[derive(Clone, Copy, PartialEq)]
pub enum Counting {
    /// From 0, with the end left out, as in BED.
    FromZero,
    /// From 1, with the end included, as in GFF and VCF.
    FromOne,
}

pub struct Reading {
    pub kind: Kind,
    pub format: Option<Format>,
    /// Without a position, the rows are numbered from 0.
    pub columns: Columns,
    pub positions: PositionReader,
    pub counting: Counting,
    /// `None` if the values are names.
    pub values: Option<DecimalMark>,
    /// Whether a name among blanks runs to the end of its line.
    pub has_long_names: bool,
    /// Whether the value is a score, which is dropped if it never changes.
    pub has_score: bool,
    pub warnings: Vec<String>,
}

impl Reading {
    /// The outer error is one in the user's options.
    pub fn decide(sample: &Sample, given: &Given) -> Result<Result<Self, Doubt>> {
        let found = match &given.choice {
            Choice::List(list) => Ok(roles::of_list(sample, given, list)?),
            Choice::Roles(columns) => Ok(roles::completed(sample, given, columns)?),
            Choice::Nothing => roles::inferred(sample, given),
        };
        Ok(found.map(|(kind, columns)| Self::new(sample, given, kind, columns)))
    }

    pub fn new(sample: &Sample, given: &Given, kind: Kind, columns: Columns) -> Self {
        let mut warnings = Vec::from_iter(sample.layout.warning());
        let is_inferred = given.choice == Choice::Nothing;
        let mut positions = PositionReader::of(kind);
        if let Some(column) = columns.get(Role::Position) {
            positions.takes_decimal_addresses = given.kind.is_some();
            // A position is whole, so a comma in it can only group thousands, unless the cells say otherwise.
            let is_exact = |cell: &[u8]| positions.ends(cell).is_some();
            if kind.address_bits().is_none() && sample.share(column, is_exact) < 1.0 {
                positions.mark = sample.decimal_mark(column, &mut warnings);
            }
        }
        let value = columns.get(Role::Value);
        let is_all_missing = |column: usize| sample.cells(column).all(numbers::is_missing);
        let has_numbers = |&column: &usize| {
            is_inferred && given.format == Some(Format::BedGraph)
                || sample.holds_numbers(column)
                || is_all_missing(column)
        };
        let of_numbers = value.filter(|column| !given.reads_names && has_numbers(column));
        let values = of_numbers.map(|column| sample.decimal_mark(column, &mut warnings));
        let has_other_code_page = |&column: &usize| {
            sample
                .cells(column)
                .any(|cell| std::str::from_utf8(cell).is_err())
        };
        if values.is_none() && value.filter(has_other_code_page).is_some() {
            warnings.push("some names are not in UTF-8, and are read as Windows-1252; if they look wrong, save the file as UTF-8".into());
        }
        let counts_from_one = matches!(given.format, Some(Format::Gff | Format::Vcf))
            || columns.extent().is_none()
            || given.format.is_none() && has_inclusive_widths(sample, &columns);
        let is_last_named = |column: usize| {
            columns.iter().all(|(_, other)| other <= column)
                && sample.layout.names.len() <= column + 1
        };

        Self {
            kind,
            format: given.format,
            positions,
            counting: if counts_from_one {
                Counting::FromOne
            } else {
                Counting::FromZero
            },
            values,
            has_long_names: sample.layout.separator == BLANKS
                && kind != Kind::Bed
                && is_inferred
                && value.is_some_and(is_last_named),
            has_score: kind == Kind::Bed
                && is_inferred
                && given.format != Some(Format::BedGraph)
                && matches!(value, Some(roles::BED_SCORE)),
            columns,
            warnings,
        }
    }

    /// The kind and each column's role.
    pub fn describe(&self, layout: &TableLayout) -> String {
        let row_numbers =
            (!self.columns.has(Role::Position)).then_some("position: the row's number from 0");
        let roles = layout.describe(&self.columns);
        let counting = (self.kind == Kind::Bed).then_some(match self.counting {
            Counting::FromZero => "bases from 0, end left out",
            Counting::FromOne => "bases from 1",
        });
        let names =
            (self.columns.has(Role::Value) && self.values.is_none()).then_some("values are names");
        let parts = [
            self.format.map(Format::name),
            row_numbers,
            Some(&roles),
            names,
            counting,
        ];
        format!(
            "{} ({})",
            self.kind,
            Vec::from_iter(parts.into_iter().flatten()).join("; ")
        )
    }
}

/// Tables from Bioconductor and MACS count from 1, which shows in a column of widths that include both ends.
fn has_inclusive_widths(sample: &Sample, columns: &Columns) -> bool {
    let widths = (0..sample.width())
        .find(|&column| header::is_a_word(sample.name(column), &["width", "length"]));
    let (Some(start), Some(end), Some(width)) =
        (columns.get(Role::Position), columns.get(Role::Last), widths)
    else {
        return false;
    };
    let is_inclusive = |row: &Vec<&[u8]>| {
        let number = |column: usize| numbers::whole(row.get(column)?);
        Some(number(end)?.checked_sub(number(start)?)? == number(width)?.checked_sub(1)?)
    };
    sample
        .rows
        .iter()
        .all(|row| is_inclusive(row) == Some(true))
}

pub fn wrong_columns(kind: Kind, form: &str) -> Error {
    Error::Argument(format!("for {kind}, --columns takes {form}"))
}
