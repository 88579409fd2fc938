//! The roles in a file whose positions are plain numbers.

use super::genomic::bed_columns;
use super::{
    Doubt, Found, NEARLY_ALL, at, by_order, is_in_order, named_range, unused, with_likely_value,
    with_value,
};
use crate::data::Kind;
use crate::data::read::position::PositionReader;
use crate::data::read::reading::Given;
use crate::table::header::{self, Words};
use crate::table::{Columns, Role, Sample, numbers};

/// Names by which a column of positions says that a `size` beside it is a length.
const STARTS_OF_REGIONS: Words = &["offset", "address", "addr", "start", "first", "begin"];
const EXTREMES: Words = &["min", "low", "lo", "lower"];
const SIZE: Words = &["size"];
/// No species in Ensembl numbers more chromosomes than this.
const MAX_CHROMOSOME_NUMBER: i128 = 99;

pub fn inferred(sample: &Sample, given: &Given) -> Found {
    let kind = given.kind.unwrap_or(Kind::Table);
    let filled = sample.filled_columns();
    let mut candidates = filled.clone();
    candidates.retain(|&column| holds_positions(sample, column));
    if let Some(columns) = by_header(sample, &candidates) {
        let columns = with_value(sample, given, columns?);
        let only_other = Some(unused(sample, &columns))
            .filter(|others| others.len() == 1)
            .map(|others| others[0]);
        let value = columns.get(Role::Value).or(only_other);
        return Ok((kind, columns.with(Role::Value, value)));
    }
    let starts_with_positions = filled
        .first()
        .is_some_and(|first| candidates.contains(first));
    if sample.has_row_numbers() && filled.len() == 1 {
        return Ok((kind, with_value(sample, given, at(0))));
    }
    if sample.has_row_numbers() && starts_with_positions {
        let reason = "the position could be its unnamed first column, or the next";
        let position = if sample.counts_up(0) { filled[0] } else { 0 };
        return Err(Doubt::new(reason, with_likely_value(sample, at(position))));
    }
    // If the user has named the kind, the first bad line says more than a question would.
    if !starts_with_positions && given.kind.is_none() {
        let rises = |&&column: &&usize| sample.cells(column).map(numbers::whole).is_sorted();
        let position = candidates.iter().find(rises).copied();
        let suggestion =
            with_likely_value(sample, Columns::default().with(Role::Position, position));
        return Err(Doubt {
            fits_a_kind: false,
            ..Doubt::new("its rows start with no position", suggestion)
        });
    }
    let columns = by_order(sample, kind, &filled);
    match doubt_about(sample, given, &columns, &filled).filter(|_| starts_with_positions) {
        Some(doubt) => Err(doubt),
        None => Ok((kind, columns)),
    }
}

fn holds_positions(sample: &Sample, column: usize) -> bool {
    let fits =
        |cell: &[u8]| PositionReader::of(Kind::Table).fits(cell) || numbers::is_rounded(cell);
    2.0 * sample.share_of_rows(column, fits) >= 1.0
}

/// `None` if the header names no position.
fn by_header(sample: &Sample, candidates: &[usize]) -> Option<Result<Columns, Doubt>> {
    let reader = PositionReader::of(Kind::Table);
    if let Some([first, last]) =
        named_range(sample, candidates).filter(|&ends| is_in_order(sample, reader, ends))
    {
        // In `day,min,max` the last two are values.
        let is_a_position = |&column: &usize| {
            column < first && header::is_a_word(sample.name(column), header::BASE)
        };
        let has_extremes =
            first != candidates[0] && header::has_a_word(sample.name(first), EXTREMES);
        if !has_extremes && !candidates.iter().any(is_a_position) {
            return Some(Ok(at(first).with(Role::Last, last)));
        }
    }
    let leading = &candidates[..candidates.len().min(1)];
    let named = [
        (candidates, header::POSITION),
        (candidates, STARTS_OF_REGIONS),
        (leading, header::LEADING_POSITION),
    ]
    .map(|(candidates, words)| sample.named(candidates, words));
    let position = match named.iter().find(|columns| !columns.is_empty())?[..] {
        [position] => position,
        ref several => {
            let suggestion = with_likely_value(sample, at(several[0]));
            return Some(Err(Doubt::new(
                "several columns could hold the position",
                suggestion,
            )));
        }
    };
    let columns = at(position);
    let starts_regions = header::has_a_word(sample.name(position), STARTS_OF_REGIONS);
    let is_a_length = |column: &usize| {
        let name = sample.name(*column);
        candidates.contains(column)
            && (header::is_a_word(name, header::LENGTH)
                && header::has_a_word(sample.name(position), header::POSITION)
                || starts_regions
                    && [header::LENGTH, SIZE]
                        .iter()
                        .any(|words| header::has_a_word(name, words)))
    };
    let length = unused(sample, &columns).into_iter().find(is_a_length);
    Some(Ok(columns.with(Role::Length, length)))
}

/// Questions the roles that the order of the columns has given.
fn doubt_about(
    sample: &Sample,
    given: &Given,
    columns: &Columns,
    filled: &[usize],
) -> Option<Doubt> {
    let last = columns.get(Role::Last)?;
    let first = filled[0];
    let label = sample.layout.column_label(last);
    let reader = PositionReader::of(Kind::Table);
    if given.kind.is_none() && could_be_bed(sample, filled) {
        let reason = "its first column could hold positions, or numbered chromosomes, for which --as bed reads it";
        let value = filled
            .get(3)
            .copied()
            .filter(|&column| sample.holds_numbers(column));
        return Some(Doubt::new(
            reason,
            bed_columns(filled).with(Role::Value, value),
        ));
    }
    let reason = if !sample.layout.names.is_empty() {
        format!("the header does not name a position, or say that {label} ends a range")
    } else if !is_in_order(sample, reader, [first, last]) || !holds_positions(sample, last) {
        format!(
            "{label} does not end ranges, and there are more columns than a position and a value"
        )
    } else if filled.len() > 3 && sample.counts_up(first) {
        "its first column only numbers the rows".into()
    } else {
        return None;
    };
    Some(Doubt::new(reason, with_likely_value(sample, at(first))))
}

/// Ensembl calls its chromosomes 1, 2 and so on, so its intervals look like `FIRST,LAST,VALUE`.
fn could_be_bed(sample: &Sample, filled: &[usize]) -> bool {
    let &[name, start, end, ..] = filled else {
        return false;
    };
    let is_a_chromosome = |cell: &[u8]| {
        numbers::whole(cell).is_none_or(|number| (1..=MAX_CHROMOSOME_NUMBER).contains(&number))
    };
    (sample.has_runs(name) || filled.len() > 3)
        && sample.share(name, is_a_chromosome) >= NEARLY_ALL
        && holds_positions(sample, end)
        && is_in_order(sample, PositionReader::of(Kind::Table), [start, end])
}
