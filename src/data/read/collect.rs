//! Reads all the records of a file, parsing its chunks in parallel.

use super::parse::{RecordParser, text_of};
use crate::data::genome::{Genome, natural_order};
use crate::data::records::Record;
use crate::error::{Error, Result, grouped};
use crate::platform::{LIMIT_REMARK, limit};
use crate::progress::Progress;
use crate::table::{self, RowChunk, Table, numbers, quoted};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

const MAX_RECORDS: usize = limit(250_000_000, 20_000_000);
/// The limit for categories, and for chromosomes.
pub const MAX_NAMES: usize = 1_000_000;
/// Until chromosomes are laid end to end, a position holds its chromosome's index in the bits above this mask.
const BASE_MASK: u64 = (1 << Genome::BASE_BITS) - 1;

/// Numbers distinct strings in the order in which they first appear.
#[derive(Default)]
pub struct Interner {
    pub texts: Vec<String>,
    numbers: FxHashMap<String, usize>,
}

impl Interner {
    fn number(&mut self, text: &str) -> usize {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            self.numbers.insert(text.into(), self.texts.len());
            self.texts.push(text.into());
            self.texts.len() - 1
        })
    }

    /// Interns the strings of `other`, and returns the new number of each.
    fn merge(&mut self, other: &Self) -> Vec<usize> {
        other.texts.iter().map(|text| self.number(text)).collect()
    }
}

#[derive(Default)]
pub struct Collected {
    pub records: Vec<Record>,
    pub names: Interner,
    chromosomes: Interner,
    pub has_ranges: bool,
    pub skipped: Option<(u64, String)>,
}

pub fn add_skipped(skipped: &mut Option<(u64, String)>, later: Option<(u64, String)>) {
    if let Some((count, first)) = later {
        skipped.get_or_insert((0, first)).0 += count;
    }
}

pub fn collect(
    table: &mut Table,
    parser: &RecordParser,
    skips_bad: bool,
    progress: &Progress,
) -> Result<Collected> {
    let mut all = Collected::default();
    let file = table.input.name.clone();
    let mut chunks = table.next_chunks()?;
    let mut parts = Vec::<Collected>::new();
    while !chunks.is_empty() || !parts.is_empty() {
        // While these chunks are parsed, the previous ones' records are appended and the next chunks are read.
        let parse = |chunk| Collected::of(chunk, parser, &file, skips_bad);
        let (later, parsed) = rayon::join(
            || {
                parts.drain(..).for_each(|part| all.append(part));
                table.next_chunks()
            },
            || chunks.par_iter().map(parse).collect::<Vec<_>>(),
        );
        parts = parsed.into_iter().collect::<Result<_>>()?;
        chunks = later?;
        let counts = [
            (all.records.len(), MAX_RECORDS, "records"),
            (all.names.texts.len(), MAX_NAMES, "different names"),
            (all.chromosomes.texts.len(), MAX_NAMES, "chromosomes"),
        ];
        if let Some((_, limit, what)) = counts.into_iter().find(|(count, limit, _)| count > limit) {
            return Err(Error::Limit(format!(
                "{file} holds more than {} {what}, the limit{LIMIT_REMARK}",
                grouped(limit)
            )));
        }
        progress.report(table.input.fraction())?;
    }
    Ok(all)
}

impl Collected {
    fn of(chunk: &RowChunk, parser: &RecordParser, file: &str, skips_bad: bool) -> Result<Self> {
        let mut part = Self::default();
        for row in chunk.rows() {
            if let Err(what) = part.add(parser, &row) {
                let error = table::line_error(file, row.line, what);
                if !skips_bad {
                    return Err(Error::Data(format!(
                        "{error}. --skip-bad leaves such lines out"
                    )));
                }
                add_skipped(&mut part.skipped, Some((1, error.to_string())));
            }
        }
        Ok(part)
    }

    #[inline]
    fn add(&mut self, parser: &RecordParser, row: &table::Row) -> Result<(), String> {
        let Some(parsed) = parser.parse(row)? else {
            return Ok(());
        };
        let not_a_number = |value| {
            format!(
                "{} is not a number, as the other values are; --show category reads all as names",
                quoted(value)
            )
        };
        let value = match parsed.value {
            [] => f64::NAN,
            name if parser.reads_names => self.names.number(&text_of(name)) as f64,
            number => numbers::real(number).ok_or_else(|| not_a_number(number))?,
        };
        let offset = match parsed.chromosome {
            [] => 0,
            name => (self.chromosomes.number(&text_of(name)) as u64) << Genome::BASE_BITS,
        };
        let [first, last] = parsed.ends.map(|end| offset + end);
        self.records.push(Record { first, last, value });
        self.has_ranges |= parsed.is_range;
        Ok(())
    }

    fn append(&mut self, mut part: Self) {
        let names = self.names.merge(&part.names);
        if !names.is_empty() {
            let named = part
                .records
                .iter_mut()
                .filter(|record| !record.value.is_nan());
            named.for_each(|record| record.value = names[record.value as usize] as f64);
        }
        let numbers = self.chromosomes.merge(&part.chromosomes);
        part.move_chromosomes(&Vec::from_iter(
            numbers
                .into_iter()
                .map(|number| (number as u64) << Genome::BASE_BITS),
        ));
        self.records.append(&mut part.records);
        self.has_ranges |= part.has_ranges;
        add_skipped(&mut self.skipped, part.skipped);
    }

    fn move_chromosomes(&mut self, starts: &[u64]) {
        for record in self.records.iter_mut().take_while(|_| !starts.is_empty()) {
            let start = starts[(record.first >> Genome::BASE_BITS) as usize];
            (record.first, record.last) = (
                start + (record.first & BASE_MASK),
                start + (record.last & BASE_MASK),
            );
        }
    }

    /// Lays the chromosomes out in natural order. Each ends where its furthest record does.
    pub fn lay_chromosomes_end_to_end(&mut self) -> Genome {
        let names = std::mem::take(&mut self.chromosomes.texts);
        let mut genome = Genome::default();
        let mut lengths = vec![0; names.len()];
        let mut starts = vec![0; names.len()];
        for record in self.records.iter().take_while(|_| !names.is_empty()) {
            let length = &mut lengths[(record.last >> Genome::BASE_BITS) as usize];
            *length = ((record.last & BASE_MASK) + 1).max(*length);
        }
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by_cached_key(|&number| natural_order(&names[number]));
        for number in order {
            starts[number] = genome.length();
            genome.push(names[number].clone(), lengths[number]);
        }
        self.move_chromosomes(&starts);
        genome
    }
}
