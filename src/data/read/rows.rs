//! A file of rows that is being read as records.

use super::Request;
use super::collect::{Collected, collect};
use super::format::{self, Format};
use super::parse::RecordParser;
use super::reading::{Given, Reading};
use super::roles::{self, Doubt};
use crate::data::Kind;
use crate::data::genome::Genome;
use crate::error::Result;
use crate::progress::Progress;
use crate::table::{Choice, Columns, Excerpt, OnBadRow, Role, RowReader, Table, Top};

/// The viewer shows this many rows of a file.
const PREVIEW_ROWS: usize = 4;

/// The first rows of a file, and the roles that its columns have or might have.
#[derive(Clone, Debug, PartialEq)]
pub struct Preview {
    pub excerpt: Excerpt,
    pub columns: Columns,
    /// Why the roles are only a suggestion, if they are.
    pub doubt: Option<String>,
}

pub struct RowFile {
    pub table: Table,
    given: Given,
    /// The chromosomes that the file itself lists, with their lengths.
    pub contigs: Vec<(String, u64)>,
}

impl RowFile {
    pub fn open(input: RowReader, request: &Request) -> Result<Self> {
        let top = Top::read(input)?;
        let is_of_the_kind = |format: &Format| match request.kind {
            None => true,
            Some(Kind::Ipv4 | Kind::Ipv6) => *format == Format::AccessLog,
            Some(kind) => kind == Kind::Bed && *format != Format::AccessLog,
        };
        let format = Format::of(&request.path, &top.text).filter(is_of_the_kind);
        let contigs = if format == Some(Format::Vcf) {
            format::contigs(&top.text)
        } else {
            Vec::new()
        };
        let separator = format.and_then(|format| format.separator(&top.text));
        let mut table = top.into_table(1, &request.columns, separator);
        let choice = table.choice(&request.columns, &Role::OF_RECORDS)?;
        let kind = request.kind.or(request.genome.as_ref().map(|_| Kind::Bed));
        table.layout.has_strict_comments = format.is_some() || kind == Some(Kind::Bed);
        table.layout.joins_ranges =
            !table.layout.has_strict_comments && !matches!(choice, Choice::List(_));
        let given = Given {
            kind,
            choice,
            format,
            reads_names: request.reads_names,
        };
        Ok(Self {
            table,
            given,
            contigs,
        })
    }

    pub fn has_a_format(&self) -> bool {
        self.given.format.is_some()
    }

    pub fn decide(&self) -> Result<Result<Reading, Doubt>> {
        Reading::decide(&self.table.sample(), &self.given)
    }

    /// There is no option for the columns of labels, so where they are in doubt their order decides.
    pub fn decide_for_labels(&self, kind: Kind) -> Result<Reading> {
        let sample = self.table.sample();
        let by_order = |_| {
            Reading::new(
                &sample,
                &self.given,
                kind,
                roles::by_order(&sample, kind, &sample.filled_columns()),
            )
        };
        Ok(self.decide()?.unwrap_or_else(by_order))
    }

    pub fn preview(&self, decision: Result<&Reading, &Doubt>) -> Preview {
        Preview {
            excerpt: self.table.sample().excerpt(PREVIEW_ROWS),
            columns: decision
                .map_or_else(|doubt| &doubt.suggestion, |reading| &reading.columns)
                .clone(),
            doubt: decision.err().map(|doubt| doubt.reason.clone()),
        }
    }

    /// The preview for roles that could not be used.
    pub fn preview_of_choice(&self) -> Preview {
        Preview {
            excerpt: self.table.sample().excerpt(PREVIEW_ROWS),
            columns: match &self.given.choice {
                Choice::Roles(columns) => columns.clone(),
                Choice::Nothing | Choice::List(_) => Columns::default(),
            },
            doubt: None,
        }
    }

    pub fn collect(
        &mut self,
        reading: &Reading,
        genome: Option<&Genome>,
        reads_labels: bool,
        skips_bad: bool,
        progress: &Progress,
    ) -> Result<Collected> {
        let mut layout = self.table.layout.clone();
        layout.has_strict_comments |= reading.kind == Kind::Bed;
        let parser = RecordParser::new(reading, &layout, genome, reads_labels);
        let sample = self.table.sample();
        let good_rows = sample
            .first_rows()
            .iter()
            .filter(|row| parser.parse(row).is_ok())
            .count();
        let policy = OnBadRow::of(skips_bad, good_rows, sample.first_rows().len());
        collect(&mut self.table, &parser, policy, progress)
    }
}

impl Preview {
    /// Shows the first row under numbered columns, and a `--columns` to try.
    pub fn advice(&self) -> String {
        let option = self.columns.to_option().join(",");
        if option.is_empty() {
            return "; --columns or --as says what it holds".into();
        }
        format!(
            ":\n{}\nSay what the columns hold, for example with --columns {option}",
            self.excerpt
        )
    }
}
