//! The roles in a file with a column of IP addresses.

use super::{
    Doubt, Found, NEARLY_ALL, at, by_order, holds_masks, is_in_order, named_range, named_value,
    unused, with_likely_value, with_value,
};
use crate::data::Kind;
use crate::data::notation::prefix_of_mask;
use crate::data::read::format::Format;
use crate::data::read::position::{PositionReader, is_an_address};
use crate::data::read::reading::Given;
use crate::table::{Columns, Role, Sample, header, numbers};

/// A column is worth a question if this share of the rows has an address in it, and is read from the second share on.
const SOME_ROWS: f64 = 0.1;
const MOST_ROWS: f64 = 0.5;
/// A number this large before an address is a time, not a count.
const MIN_TIME: i128 = 1_000_000_000;

/// The commoner family in a column of addresses.
pub fn family(sample: &Sample, column: usize) -> Option<Kind> {
    let share = |test: &dyn Fn(&[u8]) -> bool| sample.share_of_rows(column, test);
    let of_all = share(&is_an_address);
    let of_ipv4 = share(&|cell| PositionReader::of(Kind::Ipv4).fits(cell));
    (of_all >= SOME_ROWS).then_some(if 2.0 * of_ipv4 >= of_all {
        Kind::Ipv4
    } else {
        Kind::Ipv6
    })
}

/// `None` if no column holds addresses.
pub fn inferred(sample: &Sample, given: &Given) -> Option<Found> {
    let mut candidates = sample.filled_columns();
    candidates.retain(|&column| family(sample, column).is_some());
    let &first = candidates.first()?;
    let kind = given.kind.or_else(|| family(sample, first))?;
    if given.format == Some(Format::AccessLog) {
        return Some(Ok((kind, at(first))));
    }
    let columns = match sample.layout.names.is_empty() {
        true => without_header(sample, given, kind, &candidates),
        false => by_header(sample, given, kind, &candidates),
    };
    let checked = columns.and_then(|columns| check(sample, given, kind, columns));
    Some(checked.map(|columns| (kind, columns)))
}

fn several_columns(sample: &Sample, given: &Given, kind: Kind, first: usize) -> Doubt {
    let reason =
        "it has several columns of addresses, and nothing says that they are the ends of ranges";
    // The ranges of a table follow one another, as the ends of connections do not.
    let ends = sample
        .cells(first)
        .zip(sample.cells(first + 1))
        .flat_map(<[_; 2]>::from);
    let is_a_table = ends
        .map(|cell| PositionReader::of(kind).single(cell))
        .is_sorted();
    let mask = unused(sample, &at(first))
        .into_iter()
        .find(|&column| holds_masks(sample, column));
    let suggestion = match mask {
        Some(mask) => at(first).with(Role::Mask, mask),
        None if is_a_table => with_value(sample, given, at(first).with(Role::Last, first + 1)),
        None => with_likely_value(sample, at(first)),
    };
    Doubt::new(reason, suggestion)
}

fn without_header(
    sample: &Sample,
    given: &Given,
    kind: Kind,
    candidates: &[usize],
) -> Result<Columns, Doubt> {
    let first = candidates[0];
    let (before, from_first): (Vec<usize>, Vec<usize>) = sample
        .filled_columns()
        .into_iter()
        .partition(|&column| column < first);
    let columns = by_order(sample, kind, &from_first);
    let is_plain = match columns.extent() {
        Some((Role::Last, last)) => {
            is_in_order(sample, PositionReader::of(kind), [first, last])
                && sample.share(last, is_an_address) >= NEARLY_ALL
        }
        Some(_) => true,
        None => candidates.len() == 1 || holds_blocks(sample, kind, first),
    };
    if !is_plain {
        return Err(several_columns(sample, given, kind, first));
    }
    // `uniq -c` writes its count first. Otherwise a value is looked for only in a row that starts with its address.
    let is_a_count = |column: usize| {
        let is_small = |cell: &[u8]| numbers::whole(cell).is_some_and(|count| count < MIN_TIME);
        sample.is_mostly(column, is_small) && !sample.counts_up(column)
    };
    Ok(
        match (
            &before[..],
            unused(sample, &columns.clone().with(Role::Value, None)).len(),
        ) {
            ([], _) => columns,
            (&[count], 1) if is_a_count(count) => columns.with(Role::Value, count),
            ([_], 2) if !given.reads_names => columns,
            _ => columns.with(Role::Value, None),
        },
    )
}

fn by_header(
    sample: &Sample,
    given: &Given,
    kind: Kind,
    candidates: &[usize],
) -> Result<Columns, Doubt> {
    let (masks, addresses): (Vec<usize>, Vec<usize>) = candidates
        .iter()
        .partition(|&&column| column > candidates[0] && holds_masks(sample, column));
    let range = named_range(sample, &addresses)
        .filter(|&ends| is_in_order(sample, PositionReader::of(kind), ends));
    let columns = match (
        range,
        &addresses[..],
        &sample.named(&addresses, header::ADDRESS)[..],
    ) {
        (Some([first, last]), ..) => at(first).with(Role::Last, last),
        (_, &[position], _) | (_, _, &[position]) => match masks.first() {
            Some(&mask) => at(position).with(Role::Mask, mask),
            None => with_named_extent(sample, kind, position)?,
        },
        _ => return Err(several_columns(sample, given, kind, addresses[0])),
    };
    // In a wide table that starts with something else, the column after the address is no likelier than another.
    let starts_the_row = columns.role_of(sample.filled_columns()[0]).is_some();
    if starts_the_row || unused(sample, &columns).len() <= 2 {
        return Ok(with_value(sample, given, columns));
    }
    let value = named_value(sample, given, &columns);
    Ok(columns.with(Role::Value, value))
}

fn with_named_extent(sample: &Sample, kind: Kind, position: usize) -> Result<Columns, Doubt> {
    let columns = at(position);
    if holds_blocks(sample, kind, position) {
        return Ok(columns);
    }
    let mut numeric = unused(sample, &columns);
    numeric.retain(|&column| {
        sample.is_mostly(column, |cell| {
            prefix_length(cell).is_some() || numbers::whole(cell).is_some()
        })
    });
    let is_a_prefix =
        |&column: &usize| sample.share(column, |cell| prefix_length(cell).is_some()) >= NEARLY_ALL;
    if let Some(prefix) = sample
        .named(&numeric, header::PREFIX)
        .into_iter()
        .find(is_a_prefix)
    {
        return Ok(columns.with(Role::Prefix, prefix));
    }
    let is_a_length = |&column: &usize| header::is_a_word(sample.name(column), header::LENGTH);
    match numeric.into_iter().find(is_a_length) {
        None => Ok(columns),
        Some(length) if could_be_prefixes(sample, kind, [position, length]) => {
            Ok(columns.with(Role::Prefix, length))
        }
        Some(length)
            if header::has_a_word(sample.name(position), header::FIRST)
                || are_networks(sample, kind, position) =>
        {
            Ok(columns.with(Role::Length, length))
        }
        Some(length) => Err(Doubt::new(
            format!(
                "{} could be a number of addresses, or a value such as the length of a packet",
                sample.layout.column_label(length)
            ),
            columns.with(Role::Value, length),
        )),
    }
}

/// Asks if addresses are rare in their column, or if it is unclear whether they stand for blocks.
fn check(sample: &Sample, given: &Given, kind: Kind, columns: Columns) -> Result<Columns, Doubt> {
    let position = columns.get(Role::Position).unwrap_or(0);
    let next = position + 1;
    let label = |column| sample.layout.column_label(column);
    let may_be_a_size = columns.extent().is_none()
        && !header::has_a_word(sample.name(next), header::VALUE)
        && sample.is_mostly(next, |cell| numbers::whole(cell).is_some())
        && are_networks(sample, kind, position);
    if may_be_a_size && could_be_prefixes(sample, kind, [position, next]) {
        let reason = format!("{} could hold prefix lengths or values", label(next));
        Err(Doubt::new(
            reason,
            with_value(sample, given, at(position).with(Role::Prefix, next)),
        ))
    } else if may_be_a_size && position > 0 && sample.layout.names.is_empty() {
        let reason = format!("{} could hold the sizes of blocks, or values", label(next));
        let size = if kind == Kind::Ipv6 {
            Role::Prefix
        } else {
            Role::Length
        };
        Err(Doubt::new(reason, at(position).with(size, next)))
    } else if let Some((Role::Mask | Role::Prefix, size)) = columns.extent()
        && !could_be_prefixes(sample, kind, [position, size])
    {
        let reason = "its addresses do not start their blocks, so they could stand for single hosts or for whole networks";
        Err(Doubt::new(
            reason,
            at(position).with(Role::Value, columns.get(Role::Value)),
        ))
    } else if given.kind.is_none() && sample.share_of_rows(position, is_an_address) < MOST_ROWS {
        let reason = format!("only some rows have an address in {}", label(position));
        Err(Doubt {
            fits_a_kind: false,
            ..Doubt::new(reason, columns)
        })
    } else {
        Ok(columns)
    }
}

fn holds_blocks(sample: &Sample, kind: Kind, column: usize) -> bool {
    sample.share(column, |cell| {
        PositionReader::of(kind).range(cell).is_some()
    }) >= NEARLY_ALL
}

/// Whether the addresses look like the starts of blocks, as those of hosts do not.
fn are_networks(sample: &Sample, kind: Kind, column: usize) -> bool {
    /// Nearly all blocks that are given out or routed have at least this many IPv4 addresses.
    const MIN_BLOCK: u64 = 8;
    let reader = PositionReader::of(kind);
    let is_round = |cell: &[u8], address: u64| match kind {
        Kind::Ipv6 => cell.ends_with(b"::"),
        _ => address.is_multiple_of(MIN_BLOCK),
    };
    let with_text = |cell: &[u8]| reader.single(cell).map(|address| is_round(cell, address));
    sample.share_of_pairs(
        (column, with_text),
        (column, |_| Some(())),
        |is_round, ()| is_round,
    ) >= NEARLY_ALL
}

fn prefix_length(cell: &[u8]) -> Option<u32> {
    let length = numbers::whole(cell.strip_prefix(b"/").unwrap_or(cell))?;
    u32::try_from(length)
        .ok()
        .filter(|&length| length <= u128::BITS)
}

/// Whether each address starts the block that the number or the netmask beside it would give.
fn could_be_prefixes(sample: &Sample, kind: Kind, [position, prefix]: [usize; 2]) -> bool {
    let reader = PositionReader::of(kind);
    let starts_its_block = |address: u64, length: Option<u32>| {
        length
            .and_then(|length| kind.block(address, length))
            .is_some_and(|[first, _]| first == address)
    };
    let lengths = (prefix, |cell: &[u8]| {
        Some(prefix_length(cell).or_else(|| prefix_of_mask(cell)))
    });
    sample.share_of_pairs(
        (position, |cell| reader.single(cell)),
        lengths,
        starts_its_block,
    ) >= NEARLY_ALL
}
