//! Aggregates records into a row of cells. The time depends on the numbers of cells and records, not on their overlap.

use super::commonest::Sweep;
use super::records::{Record, Records};
use super::{Show, Value};
use std::ops::Range;

/// Consecutive cells of one width.
struct CellRow {
    /// The first and the last position of the row.
    ends: [u64; 2],
    /// The width of a cell minus 1, so that a cell can hold all 2^64 positions.
    last_offset: u64,
    /// log2 of the width, if that is a power of two.
    shift: Option<u32>,
    count: usize,
}

impl CellRow {
    fn new(first: u64, width: u128, count: usize) -> Self {
        let narrowed = |x: u128| u64::try_from(x).unwrap_or(u64::MAX);
        let last_offset = narrowed(width - 1);
        Self {
            ends: [
                first,
                narrowed(u128::from(first) + width * count as u128 - 1),
            ],
            last_offset,
            shift: (last_offset & last_offset.wrapping_add(1) == 0)
                .then(|| last_offset.count_ones()),
            count,
        }
    }

    /// The cell at an offset from the row's first position, and the offset within that cell.
    #[inline(always)]
    fn place(&self, offset: u64) -> (usize, u64) {
        match self.shift {
            Some(shift) => (
                offset.unbounded_shr(shift) as usize,
                offset & self.last_offset,
            ),
            None => (
                (offset / (self.last_offset + 1)) as usize,
                offset % (self.last_offset + 1),
            ),
        }
    }

    /// Splits `first..=last` into a partial cell, full cells and another partial cell. `visit` gets each run of cells,
    /// and the number of positions covered in each of them, minus 1.
    #[inline(always)]
    fn split(&self, first: u64, last: u64, mut visit: impl FnMut(Range<usize>, u64)) {
        let (head, from) = self.place(first.saturating_sub(self.ends[0]));
        let (tail, to) = self.place(last.min(self.ends[1]) - self.ends[0]);
        if head == tail {
            return visit(head..head + 1, to - from);
        }
        visit(head..head + 1, self.last_offset - from);
        if head + 1 < tail {
            visit(head + 1..tail, self.last_offset);
        }
        visit(tail..tail + 1, to);
    }
}

/// A weight, which is 0 in a cell without data, and an amount.
type CellTally = [f64; 2];

/// A tally for each cell and for each aligned run of cells, so that a long record is added in O(log n) steps.
/// A difference array was rejected: in floating point, one huge value would wipe out its neighbours.
struct SegmentTree<M> {
    nodes: Vec<CellTally>,
    merge: M,
    has_runs: bool,
}

impl<M: Fn(f64, f64) -> f64> SegmentTree<M> {
    #[inline(always)]
    fn add_to(&mut self, node: usize, [weight, amount]: CellTally) {
        let own = &mut self.nodes[node];
        *own = [own[0] + weight, (self.merge)(own[1], amount)];
    }

    #[inline(always)]
    fn add(&mut self, cells: Range<usize>, tally: CellTally) {
        let leaves = self.nodes.len() / 2;
        let (mut low, mut end) = (leaves + cells.start, leaves + cells.end);
        if cells.len() == 1 {
            return self.add_to(low, tally);
        }
        self.has_runs = true;
        while low < end {
            if low % 2 == 1 {
                self.add_to(low, tally);
            }
            if end % 2 == 1 {
                self.add_to(end - 1, tally);
            }
            (low, end) = (low.div_ceil(2), end / 2);
        }
    }

    /// Pushes the tallies of runs down to their cells, and returns those of the cells.
    fn leaf_tallies(&mut self) -> &[CellTally] {
        if self.has_runs {
            (2..self.nodes.len()).for_each(|node| self.add_to(node, self.nodes[node / 2]));
        }
        &self.nodes[self.nodes.len() / 2..]
    }
}

/// Computes the values of consecutive cells of `width` positions. `out` must start as all [`Value::None`].
pub fn values(records: &Records, show: Show, first: u64, width: u128, out: &mut [Value]) {
    let cells = Aggregator {
        records,
        row: CellRow::new(first, width, out.len()),
        out,
    };
    let sum = (0.0, |a: f64, b: f64| a + b);
    let amount = |[_, amount]: CellTally| amount;
    let of_value = |record: &Record| (!record.value.is_nan()).then_some(record.first);
    let value = |record: &Record, _| [1.0, record.value];
    match show {
        Show::Coverage => {
            let mut covered = None;
            let uncovered = |record: &Record| {
                let from = covered
                    .map_or(Some(0), |last: u64| last.checked_add(1))?
                    .max(record.first);
                covered = covered.max(Some(record.last));
                (from <= record.last).then_some(from)
            };
            cells.tally(
                uncovered,
                |_, overlap| [1.0, overlap],
                sum,
                |[_, covered]| covered / width as f64,
            )
        }
        Show::Mean => cells.tally(
            of_value,
            |record, overlap| [overlap, record.value * overlap],
            sum,
            |[weight, total]| total / weight,
        ),
        Show::Sum => {
            let fraction =
                |record: &Record, overlap| overlap / ((record.last - record.first) as f64 + 1.0);
            cells.tally(
                of_value,
                |record, overlap| [1.0, record.value * fraction(record, overlap)],
                sum,
                amount,
            )
        }
        Show::Min => cells.tally(of_value, value, (f64::INFINITY, f64::min), amount),
        Show::Max => cells.tally(of_value, value, (f64::NEG_INFINITY, f64::max), amount),
        Show::Category => cells.commonest(),
        _ => cells.tally(|record| Some(record.first), |_, _| [1.0; 2], sum, amount),
    }
}

struct Aggregator<'a> {
    records: &'a Records,
    row: CellRow,
    out: &'a mut [Value],
}

impl Aggregator<'_> {
    /// `start` gives the position from which a record counts, or `None` to skip the record.
    /// `weigh` gives what a record adds to a cell, from the number of positions that they share.
    fn tally(
        self,
        mut start: impl FnMut(&Record) -> Option<u64>,
        weigh: impl Fn(&Record, f64) -> CellTally,
        (identity, merge): (f64, impl Fn(f64, f64) -> f64),
        result: impl Fn(CellTally) -> f64,
    ) {
        let row = &self.row;
        let mut tree = SegmentTree {
            nodes: vec![[0.0, identity]; 2 * row.count],
            merge,
            has_runs: false,
        };
        self.records.for_each_touching(row.ends, |record| {
            if let Some(first) = start(record).filter(|&first| first <= row.ends[1]) {
                row.split(first, record.last, |cells, overlap| {
                    tree.add(cells, weigh(record, overlap as f64 + 1.0))
                });
            }
        });
        for (value, &tally) in self.out.iter_mut().zip(tree.leaf_tallies()) {
            *value = if tally[0] > 0.0 {
                Value::Number(result(tally))
            } else {
                Value::None
            };
        }
    }

    /// Gives each cell the category that overlaps it most.
    fn commonest(self) {
        let width = u128::from(self.row.last_offset) + 1;
        let mut sweep = Sweep::new(self.records.categories.len(), width, self.out);
        self.records
            .named()
            .for_each_touching(self.row.ends, |record| {
                if record.value.is_nan() {
                    return;
                }
                sweep.advance_to(
                    self.row
                        .place(record.first.saturating_sub(self.row.ends[0]))
                        .0,
                );
                self.row.split(
                    record.first,
                    record.last,
                    #[inline(always)]
                    |cells, overlap| {
                        sweep.add(cells, record.value as u32, u128::from(overlap) + 1);
                    },
                );
            });
        sweep.advance_to(self.row.count);
    }
}
