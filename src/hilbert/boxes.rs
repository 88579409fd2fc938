//! Box queries: the runs of consecutive indices that cover a box of cells.
//!
//! Each step of the walk splits a block into 64 descendants, held as the bits of a `u64` in curve order.
//! ANDing one mask per axis selects those in the box, and the walk enters only those that straddle its boundary.

use super::gaps::close_smallest_gaps;
use super::states::{CurveKind, PerKind};
use std::ops::RangeInclusive;

/// The index bits that one step of the walk consumes: three levels in 2D, two in 3D.
const STEP_BITS: u32 = 6;
/// The highest orders take 11 steps.
const MAX_DEPTH: usize = 12;

/// The 64 descendants of a block in one state, in curve order.
struct Descendants {
    /// `below[axis][n]` is the mask of descendants whose coordinate on that axis is less than `n`.
    below: [[u64; 9]; 3],
    corners: [[u8; 3]; 64],
    states: [u8; 64],
}

struct DescendantTable {
    states: Vec<Descendants>,
    /// `starts[n]` caches `Machine::state_before_zeros(n)`.
    starts: [u8; 3],
}

fn table(kind: CurveKind) -> &'static DescendantTable {
    static TABLES: PerKind<DescendantTable> = PerKind::new();
    TABLES.get(kind, || {
        let machine = kind.machine();
        let of_state = |state: u32| {
            let all: [_; 64] = std::array::from_fn(|digits| {
                machine.descend(state, digits as u64, STEP_BITS / machine.dimensions)
            });
            let below = |axis: usize, limit: usize| {
                (0..64).fold(0, |mask, i| {
                    mask | u64::from(all[i].0[axis] < limit as u32) << i
                })
            };
            Descendants {
                below: [0, 1, 2].map(|axis| std::array::from_fn(|limit| below(axis, limit))),
                corners: all.map(|(corner, _)| corner.map(|x| x as u8)),
                states: all.map(|(_, next)| next as u8),
            }
        };
        DescendantTable {
            states: (0..machine.state_count()).map(of_state).collect(),
            starts: [0, 1, 2].map(|zeros| machine.state_before_zeros(zeros) as u8),
        }
    })
}

/// A block that the walk has entered and not yet finished.
#[derive(Clone, Copy, Debug)]
struct OpenBlock<const D: usize> {
    state: u8,
    corner: [i64; D],
    first: u64,
    /// The mask of unvisited descendants that overlap the box.
    overlapping: u64,
    /// The mask of descendants that lie wholly inside the box.
    inside: u64,
}

/// The fewest runs of indices that hold exactly the cells of a box, in ascending order.
#[derive(Clone, Debug)]
pub struct Ranges<const D: usize> {
    kind: CurveKind,
    low: [i64; D],
    /// The box's upper corner, exclusive.
    end: [i64; D],
    path: [OpenBlock<D>; MAX_DEPTH],
    /// The number of blocks now on `path`.
    depth: usize,
    /// The depth at which descendants are single cells.
    steps: usize,
    /// A span that was read ahead and did not continue the previous run.
    pending: Option<[u64; 2]>,
}

impl<const D: usize> Ranges<D> {
    const LEVELS: u32 = STEP_BITS / D as u32;

    pub(super) fn new(kind: CurveKind, order: u32, low: [u32; D], high: [u32; D]) -> Self {
        let steps = order.div_ceil(Self::LEVELS).max(1);
        let table = table(kind);
        let zeros = steps * Self::LEVELS - order;
        let state = (table.starts.get(zeros as usize).copied())
            .unwrap_or_else(|| kind.machine().state_before_zeros(zeros) as u8);
        let root = OpenBlock {
            state,
            corner: [0; D],
            first: 0,
            overlapping: 0,
            inside: 0,
        };
        let mut ranges = Self {
            kind,
            low: low.map(i64::from),
            end: high.map(|last| i64::from(last) + 1),
            path: [root; MAX_DEPTH],
            depth: 0,
            steps: steps as usize,
            pending: None,
        };
        ranges.enter(table, state, [0; D], 0);
        ranges
    }

    /// The number of levels in each descendant of `path[depth]`.
    #[inline(always)]
    fn levels_below(&self, depth: usize) -> u32 {
        (self.steps - 1 - depth) as u32 * Self::LEVELS
    }

    #[inline(always)]
    fn enter(&mut self, table: &DescendantTable, state: u8, corner: [i64; D], first: u64) {
        let levels = self.levels_below(self.depth);
        let masks = &table.states[usize::from(state)].below;
        let mut overlapping = u64::MAX;
        let mut inside = u64::MAX;
        for axis in 0..D {
            let below = |offset: i64| masks[axis][(offset >> levels).clamp(0, 8) as usize];
            let low = self.low[axis] - corner[axis];
            let end = self.end[axis] - corner[axis];
            let round_up = (1 << levels) - 1;
            overlapping &= below(end + round_up) & !below(low);
            inside &= below(end) & !below(low + round_up);
        }
        self.path[self.depth] = OpenBlock {
            state,
            corner,
            first,
            overlapping,
            inside,
        };
        self.depth += 1;
    }

    /// Returns the first and last index of the next consecutive siblings inside the box. Successive spans may touch.
    #[inline(always)]
    fn next_span(&mut self, table: &DescendantTable) -> Option<[u64; 2]> {
        loop {
            let top = self.depth.checked_sub(1)?;
            let levels = self.levels_below(top);
            let block = &mut self.path[top];
            if block.overlapping == 0 {
                self.depth = top;
                continue;
            }
            let number = block.overlapping.trailing_zeros();
            let first = block.first + (u64::from(number) << (levels * D as u32));
            let whole = (block.inside >> number).trailing_ones();
            block.overlapping &= u64::MAX << (number + whole.max(1) - 1) << 1;
            if whole > 0 {
                let length = u64::from(whole) << (levels * D as u32);
                return Some([first, first.wrapping_add(length).wrapping_sub(1)]);
            }
            self.enter_descendant(table, number, first);
        }
    }

    /// Enters a descendant of the last block on the path.
    #[inline(always)]
    fn enter_descendant(&mut self, table: &DescendantTable, number: u32, first: u64) {
        let levels = self.levels_below(self.depth - 1);
        let block = &self.path[self.depth - 1];
        let descendants = &table.states[usize::from(block.state)];
        let offset = descendants.corners[number as usize];
        let corner =
            std::array::from_fn(|axis| block.corner[axis] + (i64::from(offset[axis]) << levels));
        self.enter(table, descendants.states[number as usize], corner, first);
    }

    /// Moves the first or last index of an aligned block inwards, to the block's nearest cell in the box. The block
    /// must meet the box. The path is kept, because the next index shares most of it.
    #[inline(always)]
    fn nearest_inside<const IS_LAST: bool>(
        &mut self,
        table: &DescendantTable,
        mut index: u64,
    ) -> u64 {
        let bits_below = |walk: &Self| walk.levels_below(walk.depth - 1) * D as u32;
        while (index ^ self.path[self.depth - 1].first) >> bits_below(self) >> STEP_BITS != 0 {
            self.depth -= 1;
        }
        loop {
            let bits = bits_below(self);
            let block = &self.path[self.depth - 1];
            let own = ((index - block.first) >> bits) as u32;
            let number = if IS_LAST {
                own - (block.overlapping << (u64::BITS - 1 - own)).leading_zeros()
            } else {
                own + (block.overlapping >> own).trailing_zeros()
            };
            let first = block.first + (u64::from(number) << bits);
            index = first | index & ((1 << bits) - 1);
            if block.inside >> number & 1 == 1 {
                return index;
            }
            self.enter_descendant(table, number, first);
        }
    }

    /// Returns false, leaving `runs` incomplete, if there are more than `max_runs`.
    fn collect_into(mut self, runs: &mut Vec<[u64; 2]>, max_runs: usize) -> bool {
        let table = table(self.kind);
        runs.clear();
        let Some(mut run) = self.next_span(table) else {
            return true;
        };
        while let Some([first, last]) = self.next_span(table) {
            if first - 1 != run[1] {
                runs.push(run);
                run[0] = first;
                if runs.len() >= max_runs {
                    return false;
                }
            }
            run[1] = last;
        }
        runs.push(run);
        true
    }
}

impl<const D: usize> Iterator for Ranges<D> {
    type Item = RangeInclusive<u64>;

    fn next(&mut self) -> Option<Self::Item> {
        let table = table(self.kind);
        let [first, mut last] = self.pending.take().or_else(|| self.next_span(table))?;
        loop {
            self.pending = self.next_span(table);
            match self.pending.take_if(|next| next[0] - 1 == last) {
                Some([_, further]) => last = further,
                None => return Some(first..=last),
            }
        }
    }
}

impl<const D: usize> std::iter::FusedIterator for Ranges<D> {}

/// Covers the box with at most `max_runs` runs.
///
/// It rounds the box outwards to whole blocks, shrinks the blocks until there are spare runs, then closes the smallest gaps.
/// At last each run is trimmed, so that it starts and ends inside the box.
pub fn cover<const D: usize>(
    kind: CurveKind,
    order: u32,
    low: [u32; D],
    high: [u32; D],
    max_runs: usize,
) -> Vec<RangeInclusive<u64>> {
    /// One level finer can have any number of runs, so a walk gives up at this multiple of `max_runs`.
    const MAX_RUNS_FACTOR: usize = 32;
    /// Refining stops above this multiple of `max_runs`, which leaves enough gaps to choose from.
    const ENOUGH_RUNS_FACTOR: usize = 2;
    /// The first allocation holds this multiple of `max_runs`, up to a cap, so that a typical walk never regrows it.
    const CAPACITY_FACTOR: usize = 6;
    const MAX_CAPACITY: usize = 1024;
    let limit = max_runs.saturating_mul(MAX_RUNS_FACTOR);
    let walk = |levels: u32, runs: &mut Vec<[u64; 2]>| {
        let [low, high] = [low, high].map(|corner| corner.map(|x| x.unbounded_shr(levels)));
        Ranges::new(kind, order - levels, low, high).collect_into(runs, limit)
    };
    let mut levels = estimate_block_levels(low, high, max_runs).min(order);
    let mut runs = Vec::with_capacity(max_runs.saturating_mul(CAPACITY_FACTOR).min(MAX_CAPACITY));
    let mut may_refine = true;
    while !walk(levels, &mut runs) {
        levels += 1;
        may_refine = false;
    }
    let mut finer = Vec::new();
    while may_refine
        && levels > 0
        && runs.len() <= max_runs.saturating_mul(ENOUGH_RUNS_FACTOR)
        && walk(levels - 1, &mut finer)
    {
        std::mem::swap(&mut runs, &mut finer);
        levels -= 1;
    }
    close_smallest_gaps(&mut runs, max_runs);
    let bits = levels * D as u32;
    let table = table(kind);
    let mut exact = Ranges::new(kind, order, low, high);
    let in_cells = |[first, last]: [u64; 2]| {
        exact.nearest_inside::<false>(table, first.unbounded_shl(bits))
            ..=exact.nearest_inside::<true>(table, !(!last).unbounded_shl(bits))
    };
    runs.into_iter().map(in_cells).collect()
}

/// Estimates the block size, in levels, at which the box has about `TARGET_RUNS_FACTOR * max_runs` runs.
///
/// In single cells a box has about `sum(volume / side) / D` runs. Each level of blocks divides that by `2^(D - 1)`.
fn estimate_block_levels<const D: usize>(low: [u32; D], high: [u32; D], max_runs: usize) -> u32 {
    /// This is a little above where `cover` stops refining, so that its first walk is usually its last.
    const TARGET_RUNS_FACTOR: f64 = 2.4;
    let sides: [f64; D] = std::array::from_fn(|axis| f64::from(high[axis] - low[axis]) + 1.0);
    let volume: f64 = sides.iter().product();
    let runs = sides.iter().map(|side| volume / side).sum::<f64>() / D as f64;
    let excess = (runs / (TARGET_RUNS_FACTOR * max_runs as f64)) as u64;
    excess.checked_ilog2().unwrap_or(0) / (D as u32 - 1)
}
