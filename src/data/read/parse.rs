//! From a row to a record.

use crate::data::Kind;
use crate::data::genome::Genome;
use crate::data::notation::dotted;
use crate::error::{Error, Result};
use crate::table::{Row, RowChunk, Table, numbers, quoted};
use std::borrow::Cow;

/// The number of rows from which the meaning of the columns is guessed.
const SAMPLE_ROWS: usize = 500;
const MAX_FIELDS: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Values are numbers, unless most of the sampled ones are not.
    Values,
    Names,
    /// Values are names, and whatever lies outside the genome is dropped.
    Labels,
}

pub struct Parsed<'a> {
    /// Set if `ends` are still relative to this chromosome's start, and empty otherwise.
    pub chromosome: &'a [u8],
    pub ends: [u64; 2],
    pub is_range: bool,
    /// Empty if the row has no value.
    pub value: &'a [u8],
}

pub struct RecordParser<'a> {
    kind: Kind,
    separator: u8,
    columns: Vec<usize>,
    purpose: Purpose,
    genome: Option<&'a Genome>,
    /// Whether the second of two columns of decimal IPv4 addresses is the end of a range rather than a value.
    has_decimal_ends: bool,
    pub reads_names: bool,
}

/// Decodes a field as UTF-8, or else as Windows-1252, and unescapes doubled quotes.
pub fn text_of(field: &[u8]) -> Cow<'_, str> {
    let text = std::str::from_utf8(field).map_or_else(
        |_| {
            encoding_rs::WINDOWS_1252
                .decode_without_bom_handling(field)
                .0
        },
        Cow::from,
    );
    if text.contains("\"\"") {
        text.replace("\"\"", "\"").into()
    } else {
        text
    }
}

fn sample(table: &Table) -> impl Iterator<Item = Row<'_>> {
    table
        .first_chunk()
        .into_iter()
        .flat_map(RowChunk::rows)
        .filter(|row| !row.is_a_preamble())
        .take(SAMPLE_ROWS)
}

impl<'a> RecordParser<'a> {
    pub fn new(
        table: &Table,
        kind: Kind,
        columns: &[String],
        purpose: Purpose,
        genome: Option<&'a Genome>,
    ) -> Result<Self> {
        let (counts, form) = match kind {
            Kind::Bed => (3..=4, "CHROMOSOME,START,END and perhaps VALUE"),
            _ => (1..=3, "POSITION, or POSITION,VALUE, or FIRST,LAST,VALUE"),
        };
        if !columns.is_empty() && !counts.contains(&columns.len()) {
            return Err(Error::Argument(format!(
                "for {kind}, --columns takes {form}"
            )));
        }
        let separator = table.layout.separator;
        let columns = table.pick(columns)?;
        let reads_names = purpose != Purpose::Values;
        let mut parser = Self {
            kind,
            separator,
            columns,
            purpose,
            genome,
            has_decimal_ends: true,
            reads_names,
        };
        let bad = |parser: &Self| {
            sample(table)
                .filter(|row| parser.parse(row).is_err())
                .count()
        };
        // The second column ends a range, unless that reading spoils a further quarter of the sampled rows.
        let bad_as_ends = bad(&parser);
        parser.has_decimal_ends = false;
        parser.has_decimal_ends =
            4 * bad_as_ends.saturating_sub(bad(&parser)) < sample(table).count();
        let values = sample(table).filter_map(|row| Some(parser.parse(&row).ok()??.value));
        let are_numbers: Vec<bool> = values
            .filter(|value| !value.is_empty())
            .map(|value| numbers::real(value).is_some())
            .collect();
        parser.reads_names |=
            2 * are_numbers.iter().filter(|&&is_one| is_one).count() < are_numbers.len();
        Ok(parser)
    }

    /// Whether at least half of the sampled rows parse, and look like this kind rather than like plain numbers.
    pub fn recognizes(&self, table: &Table) -> bool {
        let is_distinctive = |row: &Row| {
            let first = row
                .fields(self.separator)
                .nth(self.columns.first().copied().unwrap_or(0))
                .unwrap_or_default();
            match self.kind {
                Kind::Ipv4 => first.iter().filter(|&&byte| byte == b'.').count() >= 3,
                Kind::Bed => {
                    numbers::real(first).is_none()
                        && (b"\t ".contains(&self.separator) || first.starts_with(b"chr"))
                }
                _ => true,
            }
        };
        let good = sample(table)
            .filter(|row| is_distinctive(row) && self.parse(row).is_ok())
            .count();
        good > 0 && 2 * good >= sample(table).count()
    }

    /// Returns `None` for a valid row that holds no position.
    #[inline]
    pub fn parse<'r>(&self, row: &Row<'r>) -> Result<Option<Parsed<'r>>, String> {
        let single = |at: u64| Parsed {
            chromosome: &[],
            ends: [at; 2],
            is_range: false,
            value: &[],
        };
        if self.kind == Kind::Ipv4
            && self.columns.is_empty()
            && let Some(address) = dotted(row.text)
        {
            return Ok(Some(single(address)));
        }
        if row.is_a_preamble() {
            return Ok(None);
        }
        let row = row.without_trailing_comment();
        let (mut fields, mut count) = ([&[][..]; MAX_FIELDS], 0);
        let mut keep = |field| (fields[count], count) = (field, count + 1);
        if self.columns.is_empty() {
            let is_a_dash =
                |field: &&[u8]| self.separator == b' ' && self.kind != Kind::Bed && *field == b"-";
            row.fields(self.separator)
                .filter(|field| !is_a_dash(field))
                .take(MAX_FIELDS)
                .for_each(&mut keep);
        }
        for &column in &self.columns {
            keep(
                row.fields(self.separator)
                    .nth(column)
                    .ok_or_else(|| format!("there is no column {}", column + 1))?,
            );
        }
        if self.kind == Kind::Bed {
            return self.interval(fields, count);
        }
        let (ends, used) = self.ends(fields, count)?;
        let value = match fields[used] {
            // In a file separated by blanks, a name runs to the end of the line.
            first
                if self.separator == b' '
                    && self.reads_names
                    && self.columns.is_empty()
                    && count > used + 1 =>
            {
                row.rest_from(first)
            }
            value => value,
        };
        match ends {
            [first, last] if first > last => Err("this range ends before it starts".into()),
            _ => Ok(Some(Parsed {
                ends,
                is_range: used > 1 || ends[0] < ends[1],
                value,
                ..single(0)
            })),
        }
    }

    #[inline]
    fn position(&self, field: &[u8]) -> Option<u64> {
        let quick = match self.kind {
            Kind::Ipv4 => {
                dotted(field).or_else(|| Some(u32::try_from(numbers::whole(field)?).ok()?.into()))
            }
            Kind::Ipv6 => None,
            _ => numbers::whole(field).and_then(|number| number.try_into().ok()),
        };
        quick.or_else(|| self.kind.position(std::str::from_utf8(field).ok()?))
    }

    /// Returns the first and the last position, and the number of fields that they take.
    #[inline]
    fn ends(
        &self,
        [one, two, ..]: [&[u8]; MAX_FIELDS],
        count: usize,
    ) -> Result<([u64; 2], usize), String> {
        let wrong = |field: &[u8]| {
            let what = match self.kind {
                Kind::Ipv4 => "an IPv4 address, block or range",
                Kind::Ipv6 => "an IPv6 address, block or range",
                _ => "a whole number from 0 to 2^64 - 1",
            };
            format!("{} is not {what}", quoted(field))
        };
        let Some(first) = self.position(one) else {
            let range = std::str::from_utf8(one)
                .ok()
                .and_then(|text| self.kind.range(text));
            return range.map(|ends| (ends, 1)).ok_or_else(|| wrong(one));
        };
        let looks_like = |mark: u8, min_count: usize| {
            two.iter().filter(|&&byte| byte == mark).count() >= min_count
        };
        let has_last = match self.kind {
            Kind::Ipv4 if looks_like(b'.', 3) && two[0].is_ascii_digit() => true,
            Kind::Ipv4 if one.contains(&b'.') => {
                count >= 3 && self.position(two).is_some_and(|last| last >= first)
            }
            Kind::Ipv4 => (count >= 3 || self.has_decimal_ends) && self.position(two).is_some(),
            Kind::Ipv6 => looks_like(b':', 2),
            _ => {
                count >= 3
                    && (self.separator != b' '
                        || numbers::real(two).is_some()
                        || self.position(two).is_some())
            }
        };
        match has_last {
            true if two.is_empty() => Ok(([first; 2], 2)),
            true => Ok(([first, self.position(two).ok_or_else(|| wrong(two))?], 2)),
            false => Ok(([first; 2], 1)),
        }
    }

    fn interval<'r>(
        &self,
        [chromosome, start, end, fourth, score]: [&'r [u8]; MAX_FIELDS],
        count: usize,
    ) -> Result<Option<Parsed<'r>>, String> {
        if count < 3 || chromosome.is_empty() {
            return Err("BED needs a chromosome, a start and an end".into());
        }
        let base = |field: &[u8]| {
            let base =
                numbers::whole(field).filter(|base| (0..1 << Genome::BASE_BITS).contains(base));
            base.map(|base| base as u64).ok_or_else(|| {
                format!(
                    "{} is not a base from 0 to 2^{}",
                    quoted(field),
                    Genome::BASE_BITS
                )
            })
        };
        let (start, mut end) = (base(start)?, base(end)?);
        if end < start {
            return Err("this interval ends before it starts".into());
        }
        let value = match self.purpose != Purpose::Values || !self.columns.is_empty() {
            true => fourth,
            false => [fourth, score]
                .into_iter()
                .find(|field| numbers::real(field).is_some())
                .unwrap_or_default(),
        };
        let (chromosome, offset) =
            match self.genome.map(|genome| genome.named(&text_of(chromosome))) {
                None => (chromosome, 0),
                Some(None) if self.purpose == Purpose::Labels => return Ok(None),
                Some(None) => {
                    return Err(format!(
                        "the genome has no chromosome {}",
                        quoted(chromosome)
                    ));
                }
                Some(Some(known)) if end > known.length && self.purpose != Purpose::Labels => {
                    return Err(format!(
                        "{} ends at {}, before {end}",
                        quoted(chromosome),
                        known.length
                    ));
                }
                Some(Some(known)) => {
                    end = end.min(known.length);
                    (&[][..], known.start)
                }
            };
        Ok((start < end).then(|| Parsed {
            chromosome,
            ends: [offset + start, offset + end - 1],
            is_range: true,
            value,
        }))
    }
}
