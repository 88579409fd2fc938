//! Finds the category that overlaps each cell of a row most, in one sweep over records sorted by first position.
//! In a tie, the first by name wins.

use super::Value;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::ops::Range;

/// With up to this many categories, their totals are kept in an array, which is several times quicker than a map.
const MAX_IN_ARRAY: usize = 4096;
const NONE: (u128, Reverse<u32>) = (0, Reverse(0));

/// What a record that began in an earlier cell does in a later one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    /// With 1, it starts to fill whole cells here. With -1, it stops. These sort first, as `add_part` needs.
    Whole(i64),
    /// It overlaps this cell by this many positions.
    Part(u128),
}

/// The positions that a category's records cover in a cell, apart from the records that fill it.
#[derive(Clone, Copy, Default)]
struct Covered {
    cell: usize,
    positions: u128,
}

pub struct Sweep<'a> {
    /// The cells before `cell` have their values.
    out: &'a mut [Value],
    cell: usize,
    width: u128,
    /// What each category covers in the last cell in which it was met.
    in_array: Vec<Covered>,
    in_map: FxHashMap<u32, Covered>,
    /// The most positions that one of those covers in the current cell, and that category.
    best: (u128, Reverse<u32>),
    /// The number of records that fill the current cell, by category, and the same sorted by number.
    fillers: FxHashMap<u32, i64>,
    leaders: BTreeSet<(i64, Reverse<u32>)>,
    /// The cell, the category and the change. The earliest is on top.
    later: BinaryHeap<Reverse<(usize, u32, Change)>>,
}

impl<'a> Sweep<'a> {
    /// `out` must start as all [`Value::None`], with cells of `width` positions.
    pub fn new(categories: usize, width: u128, out: &'a mut [Value]) -> Self {
        Self {
            out,
            cell: 0,
            width,
            in_array: vec![Covered::default(); categories.min(MAX_IN_ARRAY)],
            in_map: FxHashMap::default(),
            best: NONE,
            fillers: FxHashMap::default(),
            leaders: BTreeSet::new(),
            later: BinaryHeap::new(),
        }
    }

    /// Adds a record's overlap with the current cell, or with some later ones. It fills them if they are several.
    #[inline(always)]
    pub fn add(&mut self, cells: Range<usize>, category: u32, overlap: u128) {
        if cells.end == self.cell + 1 {
            self.add_part(category, overlap)
        } else {
            self.add_later(cells, category, overlap)
        }
    }

    #[inline(never)]
    fn add_later(&mut self, cells: Range<usize>, category: u32, overlap: u128) {
        if cells.len() > 1 {
            self.later
                .push(Reverse((cells.start, category, Change::Whole(1))));
            self.later
                .push(Reverse((cells.end, category, Change::Whole(-1))));
        } else {
            self.later
                .push(Reverse((cells.start, category, Change::Part(overlap))));
        }
    }

    /// Settles the cells before `cell`. No record may be added to them afterwards.
    #[inline(always)]
    pub fn advance_to(&mut self, cell: usize) {
        while self.cell < cell {
            self.advance();
        }
    }

    #[inline(never)]
    fn advance(&mut self) {
        self.settle();
        self.cell += 1;
        while let Some(&Reverse((due, category, change))) = self.later.peek()
            && due == self.cell
        {
            self.later.pop();
            match change {
                Change::Part(overlap) => self.add_part(category, overlap),
                Change::Whole(step) => self.count_filler(category, step),
            }
        }
    }

    #[inline(always)]
    fn add_part(&mut self, category: u32, overlap: u128) {
        let covered = (self.in_array.get_mut(category as usize))
            .unwrap_or_else(|| self.in_map.entry(category).or_default());
        // A branch would be mispredicted often.
        let before =
            std::hint::select_unpredictable(covered.cell == self.cell, covered.positions, 0);
        let mut total = before + overlap;
        *covered = Covered {
            cell: self.cell,
            positions: total,
        };
        if !self.leaders.is_empty() {
            total += self
                .fillers
                .get(&category)
                .map_or(0, |&count| count as u128 * self.width);
        }
        if total >= self.best.0 {
            self.best = self.best.max((total, Reverse(category)));
        }
    }

    fn count_filler(&mut self, category: u32, step: i64) {
        let count = self.fillers.entry(category).or_default();
        self.leaders.remove(&(*count, Reverse(category)));
        *count += step;
        if *count > 0 {
            self.leaders.insert((*count, Reverse(category)));
        }
    }

    fn settle(&mut self) {
        let leader = self.leaders.last().map_or(NONE, |&(count, category)| {
            (count as u128 * self.width, category)
        });
        let best = std::mem::replace(&mut self.best, NONE).max(leader);
        if let (1.., Reverse(category)) = best {
            self.out[self.cell] = Value::Category(category);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn categories_beyond_the_array_are_counted_too() {
        let rare = MAX_IN_ARRAY as u32 + 7;
        let mut values = [Value::None; 3];
        let mut sweep = Sweep::new(2 * MAX_IN_ARRAY, 10, &mut values);
        for (cell, category, overlap) in [
            (0, rare, 3),
            (0, 1, 5),
            (0, rare, 3),
            (2, rare, 4),
            (2, 1, 4),
        ] {
            sweep.advance_to(cell);
            sweep.add(cell..cell + 1, category, overlap);
        }
        sweep.advance_to(3);
        assert_eq!(
            values,
            [Value::Category(rare), Value::None, Value::Category(1)]
        );
    }
}
