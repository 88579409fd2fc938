//! The roles in a file with chromosomes.

use super::{Doubt, Found, NEARLY_ALL, is_in_order, named_range, named_value, unused, with_value};
use crate::data::Kind;
use crate::data::read::format::Format;
use crate::data::read::position::PositionReader;
use crate::data::read::reading::Given;
use crate::table::{BLANKS, Columns, Role, Sample, header, numbers};

/// Columns of BED and its extensions, from 0, as UCSC and ENCODE specify them.
const BED_NAME: usize = 3;
pub const BED_SCORE: usize = 4;
const BED_STRAND: usize = 5;
const PEAK_SIGNAL: usize = 6;
/// Columns of GFF and GTF, from 0.
const GFF_TYPE: usize = 2;
const GFF_START: usize = 3;
const GFF_SCORE: usize = 5;

fn bases(chromosome: usize, position: usize) -> Columns {
    Columns::from_iter([(Role::Chromosome, chromosome), (Role::Position, position)])
}

/// The three columns that all BED files start with.
pub fn bed_columns(list: &[usize]) -> Columns {
    let column = |number: usize| list.get(number).copied().unwrap_or(number);
    bases(column(0), column(1)).with(Role::Last, column(2))
}

/// A region such as `chr1:100-200` is none.
fn is_a_chromosome(cell: &[u8]) -> bool {
    cell.starts_with(b"chr") && !cell.contains(&b':')
}

fn holds_bases(sample: &Sample, column: usize) -> bool {
    sample.is_mostly(column, |cell| {
        PositionReader::of(Kind::Table).single(cell).is_some()
    })
}

/// Whether the columns start with a name that could be a chromosome's, and two whole numbers.
pub fn has_intervals(sample: &Sample, list: &[usize]) -> bool {
    let &[name, start, end, ..] = list else {
        return false;
    };
    let is_usual = [b'\t', BLANKS].contains(&sample.layout.separator)
        || sample.is_mostly(name, is_a_chromosome);
    is_usual
        && !sample.is_mostly(name, numbers::is_a_value)
        && holds_bases(sample, start)
        && holds_bases(sample, end)
}

/// `None` if nothing suggests chromosomes.
pub fn inferred(sample: &Sample, given: &Given) -> Option<Found> {
    let filled = sample.filled_columns();
    let columns = match given.format {
        Some(Format::Vcf) => bases(0, 1),
        Some(Format::Gff) => {
            let has_scores = sample.share_of_rows(GFF_SCORE, numbers::is_a_number) >= NEARLY_ALL;
            let value = if given.reads_names {
                Some(GFF_TYPE)
            } else {
                has_scores.then_some(GFF_SCORE)
            };
            bases(0, GFF_START)
                .with(Role::Last, GFF_START + 1)
                .with(Role::Value, value)
        }
        _ if let Some(found) = by_header(sample, given) => return Some(found),
        Some(_) => with_bed_value(sample, given, bed_columns(&[])),
        None if given.kind == Some(Kind::Bed) => with_bed_value(sample, given, bed_columns(&[])),
        None if has_intervals(sample, &filled) && may_have_chromosomes(sample, &filled) => {
            return Some(unmarked(sample, given, &filled));
        }
        None => return without_ends(sample, given, &filled).map(Err),
    };
    Some(Ok((Kind::Bed, columns)))
}

/// Under a header that names no chromosomes, the first column may as well hold the names of places or of regions.
fn may_have_chromosomes(sample: &Sample, filled: &[usize]) -> bool {
    sample.layout.names.is_empty()
        || sample.is_mostly(filled[0], is_a_chromosome)
        || sample.has_runs(filled[0]) && named_range(sample, &filled[1..3]).is_some()
}

fn by_header(sample: &Sample, given: &Given) -> Option<Found> {
    let filled = sample.filled_columns();
    let is_a_name = |&column: &usize| {
        ![header::FIRST, header::LAST, header::POSITION]
            .iter()
            .any(|words| header::has_a_word(sample.name(column), words))
    };
    let chromosome = sample
        .named(&filled, header::CHROMOSOME)
        .into_iter()
        .find(is_a_name)?;
    let mut candidates = filled;
    candidates.retain(|&column| column != chromosome && holds_bases(sample, column));
    if let Some([first, last]) = named_range(sample, &candidates) {
        let columns = bases(chromosome, first).with(Role::Last, last);
        let is_plain_bed = columns == bed_columns(&[]);
        let columns = match named_value(sample, given, &columns) {
            None if is_plain_bed => with_bed_value(sample, given, columns),
            value => columns.with(Role::Value, value),
        };
        return Some(Ok((Kind::Bed, columns)));
    }
    let &[position] = &sample.named(&candidates, header::BASE)[..] else {
        return None;
    };
    let columns = bases(chromosome, position);
    let value = match unused(sample, &columns)[..] {
        [only] => Some(only),
        _ => named_value(sample, given, &columns),
    };
    Some(Ok((Kind::Bed, columns.with(Role::Value, value))))
}

/// With six columns the fourth is a name, even if it is a number. Numbers in place of the strand show that the
/// columns are no longer those of BED, as in the output of `bedtools coverage`.
fn with_bed_value(sample: &Sample, given: &Given, columns: Columns) -> Columns {
    let width = sample.filled_columns().last().map_or(0, |last| last + 1);
    let value = match given.format {
        _ if given.reads_names => Some(BED_NAME),
        Some(Format::BedGraph) => Some(BED_NAME),
        Some(Format::Peaks) if width > PEAK_SIGNAL => Some(PEAK_SIGNAL),
        _ if (width <= BED_STRAND || sample.holds_numbers(BED_STRAND))
            && sample.holds_numbers(BED_NAME) =>
        {
            Some(BED_NAME)
        }
        _ => sample.holds_numbers(BED_SCORE).then_some(BED_SCORE),
    };
    columns.with(Role::Value, value)
}

/// Rows that look like BED, in a file that does not say so.
fn unmarked(sample: &Sample, given: &Given, filled: &[usize]) -> Found {
    let [start, end] = [filled[1], filled[2]];
    let columns = bed_columns(filled);
    let label = sample.layout.column_label(end);
    // `samtools depth` writes one row for each base.
    let is_one_base = |start: i128, end: i128| end.checked_sub(start) == Some(1);
    let has_a_row_a_base = sample.counts_up(start)
        && sample.share_of_pairs((start, numbers::whole), (end, numbers::whole), is_one_base)
            < NEARLY_ALL;

    if has_a_row_a_base || !is_in_order(sample, PositionReader::of(Kind::Table), [start, end]) {
        let suggestion = bases(filled[0], start).with(Role::Value, end);
        let is_genomic = has_a_row_a_base || sample.is_mostly(filled[0], is_a_chromosome);
        Err(Doubt {
            fits_a_kind: is_genomic,
            ..Doubt::new(
                format!("{label} could hold values, or the ends of intervals"),
                suggestion,
            )
        })
    } else if sample.is_mostly(BED_NAME, is_a_chromosome)
        && holds_bases(sample, BED_SCORE)
        && holds_bases(sample, BED_STRAND)
    {
        Err(Doubt::new(
            "each row has two intervals, as in BEDPE",
            columns,
        ))
    } else if !sample.layout.names.is_empty() && named_range(sample, &[start, end]).is_none() {
        Err(Doubt::new(
            format!("the header does not say that {label} ends an interval"),
            columns,
        ))
    } else {
        Ok((Kind::Bed, with_bed_value(sample, given, columns)))
    }
}

/// Rows of a chromosome and one base do not say whether they count from 0 or from 1.
fn without_ends(sample: &Sample, given: &Given, filled: &[usize]) -> Option<Doubt> {
    let &[name, base, ..] = filled else {
        return None;
    };
    (sample.is_mostly(name, is_a_chromosome) && holds_bases(sample, base)).then(|| Doubt {
        fits_a_kind: false,
        ..Doubt::new(
            "its rows have chromosomes, but no intervals",
            with_value(sample, given, bases(name, base)),
        )
    })
}
