//! Finds the kind of a file of records, and the role of each column.

mod addresses;
mod genomic;
mod plain;

pub use genomic::BED_SCORE;

use super::format::Format;
use super::position::PositionReader;
use super::reading::{Given, wrong_columns};
use crate::data::Kind;
use crate::data::notation::prefix_of_mask;
use crate::error::Result;
use crate::table::header::{self, Words};
use crate::table::{Columns, Role, Sample};

/// A rule holds for a column if it does in this share of the rows. The rest are then bad lines.
const NEARLY_ALL: f64 = 0.9;

pub type Found = Result<(Kind, Columns), Doubt>;

/// Why the rows do not tell how they are to be read.
#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    pub reason: String,
    /// Roles that are worth a try.
    pub suggestion: Columns,
    /// If the rows fit no kind at all, the file can still be drawn as bytes.
    pub fits_a_kind: bool,
}

impl Doubt {
    fn new(reason: impl Into<String>, suggestion: Columns) -> Self {
        Self {
            reason: reason.into(),
            suggestion,
            fits_a_kind: true,
        }
    }
}

/// The roles where the user has said nothing about columns.
pub fn inferred(sample: &Sample, given: &Given) -> Found {
    let may_be = |kinds: &[Kind]| given.kind.is_none_or(|kind| kinds.contains(&kind));
    let of_addresses =
        || addresses::inferred(sample, given).filter(|_| may_be(&[Kind::Ipv4, Kind::Ipv6]));
    let genomic = || genomic::inferred(sample, given).filter(|_| may_be(&[Kind::Bed]));
    let found = match given.format {
        None | Some(Format::AccessLog) if given.kind != Some(Kind::Bed) => {
            of_addresses().or_else(genomic)
        }
        _ => genomic().or_else(of_addresses),
    };
    found.unwrap_or_else(|| plain::inferred(sample, given))
}

/// The roles of the columns in a `--columns` list.
pub fn of_list(sample: &Sample, given: &Given, list: &[usize]) -> Result<(Kind, Columns)> {
    let is_genomic = given
        .format
        .is_some_and(|format| format != Format::AccessLog);
    let kind = given.kind.or(is_genomic.then_some(Kind::Bed));
    let kind = kind.or_else(|| addresses::family(sample, list[0]));
    let kind = kind.unwrap_or(if genomic::has_intervals(sample, list) {
        Kind::Bed
    } else {
        Kind::Table
    });
    let columns = match (kind, list.len()) {
        (Kind::Bed, 3 | 4) => [Role::Chromosome, Role::Position, Role::Last, Role::Value]
            .into_iter()
            .zip(list.iter().copied())
            .collect(),
        (Kind::Bed, _) => {
            return Err(wrong_columns(
                kind,
                "CHROMOSOME,START,END and perhaps VALUE",
            ));
        }
        (_, 1..4) => by_order(sample, kind, list),
        _ => {
            return Err(wrong_columns(
                kind,
                "POSITION, or POSITION,VALUE, or FIRST,LAST,VALUE",
            ));
        }
    };
    Ok((kind, columns))
}

/// Checks the roles that the user has given. If they lack a position, the file's own is taken where it is certain.
pub fn completed(sample: &Sample, given: &Given, chosen: &Columns) -> Result<(Kind, Columns)> {
    let mut columns = chosen.clone();
    if !chosen.has(Role::Position)
        && let Ok((_, own)) = inferred(sample, given)
    {
        for (role, column) in own.iter() {
            let is_taken = chosen.has(role)
                || chosen.role_of(column).is_some()
                || role.is_an_extent() && chosen.extent().is_some();
            if !is_taken && role != Role::Value {
                columns = columns.with(role, column);
            }
        }
    }
    let by_roles = || match columns.has(Role::Chromosome) {
        true => Some(Kind::Bed),
        false => addresses::family(sample, columns.get(Role::Position)?),
    };
    let kind = given.kind.or_else(by_roles).unwrap_or(Kind::Table);
    let needs = if (kind == Kind::Bed) != columns.has(Role::Chromosome) {
        if kind == Kind::Bed {
            "a chromosome"
        } else {
            "no chromosome"
        }
    } else if !columns.has(Role::Position) && (kind != Kind::Table || columns.extent().is_some()) {
        "a position"
    } else if columns.has(Role::Mask) && kind != Kind::Ipv4 {
        "no mask"
    } else if columns.has(Role::Prefix) && kind.address_bits().is_none() {
        "no prefix"
    } else if columns.has(Role::Length) && kind == Kind::Ipv6 {
        "a prefix in place of a length"
    } else {
        return Ok((kind, columns));
    };
    Err(wrong_columns(kind, needs))
}

/// The shapes that need no header: `POSITION`, `POSITION,VALUE` and `FIRST,LAST,VALUE`. Two addresses are a range too.
pub fn by_order(sample: &Sample, kind: Kind, list: &[usize]) -> Columns {
    let reader = PositionReader::of(kind);
    let numbers = PositionReader::of(Kind::Table);
    let first = list.first().copied().unwrap_or(0);
    let extent = list.get(1).and_then(|&second| {
        let holds = |column, reader: PositionReader| {
            sample.is_mostly(column, |cell| reader.single(cell).is_some())
        };
        let is_a_range = if kind.address_bits().is_some()
            && sample.share(first, |cell| reader.fits(cell)) > 0.0
        {
            holds(second, reader)
                && sample.share_of_pairs(
                    (first, |cell| reader.ends(cell)),
                    (second, |cell| reader.single(cell)),
                    |[from, to], _| from == to,
                ) > 0.0
        } else {
            let has_room = list.len() > 2
                || kind == Kind::Ipv4 && is_in_order(sample, numbers, [first, second]);
            has_room && holds(first, numbers) && sample.holds_numbers(second)
        };
        if kind == Kind::Ipv4 && holds_masks(sample, second) {
            Some((Role::Mask, second))
        } else {
            is_a_range.then_some((Role::Last, second))
        }
    });
    let value = list.get(1 + usize::from(extent.is_some())).copied();
    Columns::from_iter(extent)
        .with(Role::Position, first)
        .with(Role::Value, value)
}

fn holds_masks(sample: &Sample, column: usize) -> bool {
    // A range may end at 224.0.0.0, so only masks of whole networks are taken for what they seem.
    const MIN_PREFIX: u32 = 8;
    sample.is_mostly(column, |cell| {
        prefix_of_mask(cell).is_some_and(|prefix| prefix >= MIN_PREFIX)
    })
}

/// Whether the second column could end ranges that the first starts.
fn is_in_order(sample: &Sample, reader: PositionReader, [first, last]: [usize; 2]) -> bool {
    /// A short file may have one bad row.
    const MOST: f64 = 0.75;
    let read = |cell: &[u8]| reader.single(cell);
    sample.share_of_pairs((first, read), (last, read), |first, last| first <= last) >= MOST
}

/// The two candidates that the header calls the ends of a range, such as `ip_from` and `ip_to`.
fn named_range(sample: &Sample, candidates: &[usize]) -> Option<[usize; 2]> {
    let subject = |column: usize, words: Words| {
        let all = header::words_of(sample.name(column));
        let rest = Vec::from_iter(
            all.iter()
                .filter(|word| !words.contains(&word.as_str()))
                .cloned(),
        );
        (rest.len() < all.len()).then_some(rest)
    };
    let is_a_range = |&[first, last]: &[usize; 2]| match subject(last, header::LAST) {
        Some(of_last) if of_last.is_empty() => [header::FIRST, header::POSITION, header::ADDRESS]
            .iter()
            .any(|words| header::has_a_word(sample.name(first), words)),
        Some(of_last) => subject(first, header::FIRST) == Some(of_last),
        None => false,
    };
    let pairs = candidates
        .iter()
        .flat_map(|&last| candidates.iter().rev().map(move |&first| [first, last]));
    let pairs = Vec::from_iter(pairs.filter(|pair| pair[0] != pair[1] && is_a_range(pair)));
    let starts = |pair: &&[usize; 2]| header::has_a_word(sample.name(pair[0]), header::FIRST);
    pairs.iter().find(starts).or(pairs.first()).copied()
}

/// The filled columns that have no role yet.
fn unused(sample: &Sample, columns: &Columns) -> Vec<usize> {
    let mut all = sample.filled_columns();
    all.retain(|&column| columns.role_of(column).is_none());
    all
}

/// The column that the header calls a value.
fn named_value(sample: &Sample, given: &Given, columns: &Columns) -> Option<usize> {
    let unused = unused(sample, columns);
    let named = |words| sample.named(&unused, words).first().copied();
    if given.reads_names {
        named(header::NAME)
    } else {
        named(header::VALUE)
    }
}

/// Adds the value: the column that the header calls so, or else the one after the record's own.
fn with_value(sample: &Sample, given: &Given, columns: Columns) -> Columns {
    let last_used = columns.iter().map(|(_, column)| column).max();
    let next = || {
        unused(sample, &columns)
            .into_iter()
            .find(|&column| Some(column) > last_used)
    };
    let value = named_value(sample, given, &columns).or_else(next);
    columns.with(Role::Value, value)
}

/// Suggests the last column of numbers as the value.
fn with_likely_value(sample: &Sample, columns: Columns) -> Columns {
    let value = unused(sample, &columns)
        .into_iter()
        .rfind(|&column| sample.holds_numbers(column));
    columns.with(Role::Value, value)
}

fn at(position: usize) -> Columns {
    Columns::default().with(Role::Position, position)
}
