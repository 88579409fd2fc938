//! Names that overlap: at each position the narrowest record wins, as the longest prefix does in a router.

use super::records::Record;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

fn width(record: &Record) -> u64 {
    record.last - record.first
}

/// Cuts the named records into parts that do not overlap. Of equally narrow ones, the lowest value wins.
/// `None` if no record hides a part of a wider one. The records are sorted by their first position.
pub fn visible_parts(records: &[Record]) -> Option<Vec<Record>> {
    let named = || records.iter().filter(|record| !record.value.is_nan());
    if !has_nesting(named()) {
        return None;
    }
    let mut parts: Vec<Record> = Vec::new();
    let mut coming = named().peekable();
    let mut open = BinaryHeap::new();
    let mut position = 0;
    loop {
        while let Some(record) = coming.next_if(|record| record.first <= position) {
            open.push(Reverse((width(record), record.value as u32, record.last)));
        }
        while open
            .peek()
            .is_some_and(|&Reverse((.., last))| last < position)
        {
            open.pop();
        }
        let next_start = coming.peek().map(|record| record.first);
        let next = match open.peek() {
            None => next_start,
            Some(&Reverse((_, name, last))) => {
                let last = next_start.map_or(last, |start| last.min(start - 1));
                let value = f64::from(name);
                match parts.last_mut() {
                    Some(part) if part.value == value && part.last + 1 == position => {
                        part.last = last
                    }
                    _ => parts.push(Record {
                        first: position,
                        last,
                        value,
                    }),
                }
                last.checked_add(1)
            }
        };
        match next {
            Some(next) => position = next,
            None => return Some(parts),
        }
    }
}

/// It is enough to compare each record with the earlier one that reaches furthest, since that links all that overlap.
fn has_nesting<'a>(mut records: impl Iterator<Item = &'a Record>) -> bool {
    let Some(mut furthest) = records.next() else {
        return false;
    };
    records.any(|record| {
        let is_nested = record.first <= furthest.last && width(record) != width(furthest);
        if record.last > furthest.last {
            furthest = record;
        }
        is_nested
    })
}
