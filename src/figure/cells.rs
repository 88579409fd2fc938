//! Indices and box queries on any figure that visits cells of the grid once each.

use super::Figure;
use super::aabb::Aabb;
use super::tree::{Item, Part, Placed, Tree};
use crate::error::{Error, Result};
use crate::hilbert::gaps::close_smallest_gaps;
use crate::stack::grow_if_needed;
use glam::{DVec3, I64Vec3};
use rustc_hash::FxHashSet;
use std::ops::{ControlFlow, RangeInclusive};

/// Only one subtree, of at most this many segments, is searched for a repeated cell.
const MAX_SEARCHED_SEGMENTS: u128 = 100_000;
/// How far rounding may move a point off the grid, in cells.
const TOLERANCE: f64 = 1e-6;

/// A figure used as a spatial index. Cell coordinates are the figure's own; z is 0 in 2D.
///
/// ```
/// use curvescope::{Cells, Figure, Grammar};
///
/// let mut gilbert = Grammar::preset("gilbert")?;
/// gilbert.set("width", 1920.0)?;
/// gilbert.set("height", 1080.0)?;
/// let cells = Cells::of(&Figure::new(&gilbert, 0)?)?;
/// assert_eq!(cells.index([1919, 0, 0])?, 1920 * 1080 - 1);
/// # Ok::<(), curvescope::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cells {
    figure: Figure,
    pub(crate) low: I64Vec3,
    pub(crate) high: I64Vec3,
}

/// Trades a walk's precision for its speed.
struct WalkLimits {
    /// A subtree on the box's boundary is taken whole if it has at most this many segments.
    granularity: u128,
    visits_left: usize,
}

impl Cells {
    /// Fails unless the figure is one path through integer coordinates that passes no cell twice.
    pub fn of(figure: &Figure) -> Result<Self> {
        if !figure.visits_cells() {
            return Err(Error::Argument(format!(
                "{} is no curve that visits cells of a grid once each; `points` lists the points of any path",
                figure.grammar().name()
            )));
        }
        let Aabb { min, max } = figure.tree.top().bounds;
        Ok(Self {
            figure: figure.clone(),
            low: min.round().as_i64vec3(),
            high: max.round().as_i64vec3(),
        })
    }

    /// The index of the last cell.
    pub fn last_index(&self) -> u128 {
        self.figure.segment_count()
    }

    /// The cell at `index`.
    pub fn cell(&self, index: u128) -> Result<[i64; 3]> {
        let order = self.figure.order();
        let last = self.last_index();
        if index > last {
            return Err(Error::Argument(format!(
                "index {index} is out of range: order {order} has indices 0 to {last}"
            )));
        }
        Ok(self.figure.point(index, 0.0).round().as_i64vec3().into())
    }

    /// The index of `cell`.
    pub fn index(&self, cell: [i64; 3]) -> Result<u128> {
        let region = self.region(cell, cell)?;
        if let Some(grid) = self
            .figure
            .grid
            .as_deref()
            .filter(|grid| grid.spacing == 1.0)
            && let Some(index) = grid.index(I64Vec3::from(cell) - self.low)
        {
            return Ok(index);
        }
        let mut found = Vec::new();
        self.walk(region, WalkLimits::EXACT, &mut |run| {
            found.push(run);
            if found.len() > 1 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let how = match found[..] {
            [[first, last]] if first == last => return Ok(first),
            [] => "does not visit",
            _ => "comes more than once to",
        };
        let name = self.figure.grammar().name();
        let cell = &cell[..self.figure.dimensions()];
        Err(Error::Argument(format!("{name} {how} the cell {cell:?}")))
    }

    /// Calls `visit`, until it breaks, with the fewest runs of indices that hold exactly the cells of a box, in ascending order.
    /// The corners are inclusive. The time is proportional to the number of runs.
    pub fn for_each_range(
        &self,
        corner: [i64; 3],
        opposite: [i64; 3],
        mut visit: impl FnMut(RangeInclusive<u128>) -> ControlFlow<()>,
    ) -> Result<()> {
        let region = self.region(corner, opposite)?;
        self.walk(region, WalkLimits::EXACT, &mut |[first, last]| {
            visit(first..=last)
        });
        Ok(())
    }

    /// At most `max_runs` runs that hold the box and few other cells. Each starts and ends inside the box. The cover is
    /// exact if that many runs suffice.
    pub fn cover(
        &self,
        corner: [i64; 3],
        opposite: [i64; 3],
        max_runs: usize,
    ) -> Result<Vec<RangeInclusive<u128>>> {
        /// Refining stops above this multiple of `max_runs`, which leaves enough gaps to choose from.
        const TARGET_RUNS_FACTOR: usize = 6;
        /// A walk gives up after this many tree items per requested run, and the previous result stands.
        const MAX_VISITS_PER_RUN: usize = 6000;
        /// Each pass divides the granularity by this.
        const REFINEMENT: u128 = 3;
        crate::hilbert::check_max_runs(max_runs)?;
        let region = self.region(corner, opposite)?;
        let mut runs = vec![[0, self.last_index()]];
        let mut granularity = self.last_index().max(1);
        while granularity > 0 && runs.len() <= max_runs.saturating_mul(TARGET_RUNS_FACTOR) {
            granularity /= REFINEMENT;
            let mut finer = Vec::new();
            let visits_left = max_runs.saturating_mul(MAX_VISITS_PER_RUN);
            let is_complete = self.walk(
                region,
                WalkLimits {
                    granularity,
                    visits_left,
                },
                &mut |run| {
                    finer.push(run);
                    ControlFlow::Continue(())
                },
            );
            if !is_complete {
                break;
            }
            runs = finer;
        }
        let root = self.figure.tree.root();
        let last = self.last_index();
        let ends_inside = region.contains(Aabb::of([self.figure.tree.top().summary.chord.to]));
        let trimmed = |run: [u128; 2]| {
            // The last point starts no segment, so no search finds it.
            let end = (ends_inside && run[1] == last).then_some(last);
            let search = |is_backwards| self.first_inside(root, 0, run, region, is_backwards);
            Some([search(false).or(end)?, end.or_else(|| search(true))?])
        };
        let mut runs = runs.into_iter().filter_map(trimmed).collect();
        close_smallest_gaps(&mut runs, max_runs);
        Ok(runs.into_iter().map(|[first, last]| first..=last).collect())
    }

    /// The first segment of `run`, from either end, that starts in `region`. Only the subtree `at` is searched.
    fn first_inside(
        &self,
        at: Placed,
        first: u128,
        run: [u128; 2],
        region: Aabb,
        is_backwards: bool,
    ) -> Option<u128> {
        let tree = &self.figure.tree;
        let mut parts = Vec::from_iter(
            tree.parts(at, first)
                .take_while(|&(index, _)| index <= run[1]),
        );
        if is_backwards {
            parts.reverse();
        }
        parts.into_iter().find_map(|(index, part)| match part {
            Part::Stroke(stroke) if index >= run[0] && region.contains(Aabb::of([stroke.from])) => {
                Some(index)
            }
            Part::Child(child)
                if index + tree.node(&child).summary.count > run[0]
                    && region.meets(tree.bounds(&child)) =>
            {
                grow_if_needed(|| self.first_inside(child, index, run, region, is_backwards))
            }
            _ => None,
        })
    }

    /// Checks the corners, and returns their box grown by half a cell.
    fn region(&self, corner: [i64; 3], opposite: [i64; 3]) -> Result<Aabb> {
        for (axis, coordinate) in corner
            .into_iter()
            .enumerate()
            .chain(opposite.into_iter().enumerate())
        {
            let low = self.low[axis];
            let high = self.high[axis];
            if !(low..=high).contains(&coordinate) {
                let name = ["x", "y", "z"][axis];
                let order = self.figure.order();
                return Err(Error::Argument(format!(
                    "coordinate {coordinate} is out of range: at order {order}, {name} runs from {low} to {high}"
                )));
            }
        }
        Ok(Aabb::of([corner, opposite].map(|cell| I64Vec3::from(cell).as_dvec3())).grown(0.5))
    }

    /// Visits the runs of points in `region`, and returns whether the walk finished.
    /// A point has the index of the segment that starts at it.
    fn walk(
        &self,
        region: Aabb,
        mut limits: WalkLimits,
        visit: &mut dyn FnMut([u128; 2]) -> ControlFlow<()>,
    ) -> bool {
        let tree = &self.figure.tree;
        let mut run = None::<[u128; 2]>;
        let mut goes_on = true;
        let mut add = |first: u128, last: u128| match &mut run {
            Some(run) if run[1] + 1 == first => {
                run[1] = last;
                true
            }
            _ => run
                .replace([first, last])
                .is_none_or(|done| visit(done).is_continue()),
        };
        let holds = |point: DVec3| region.contains(Aabb::of([point]));
        tree.walk(tree.root(), 0, &mut |first, part| {
            limits.visits_left = limits.visits_left.saturating_sub(1);
            goes_on &= limits.visits_left > 0;
            match part {
                Part::Stroke(stroke) if goes_on && holds(stroke.from) => {
                    goes_on = add(first, first)
                }
                Part::Child(child) if goes_on && region.meets(tree.bounds(child)) => {
                    let count = tree.node(child).summary.count;
                    if count > limits.granularity && !region.contains(tree.bounds(child)) {
                        return true;
                    }
                    goes_on = add(first, first + count - 1);
                }
                _ => {}
            }
            false
        });
        let last = self.last_index();
        goes_on &= !goes_on || !holds(tree.top().summary.chord.to) || add(last, last);
        goes_on && run.is_none_or(|run| visit(run).is_continue())
    }
}

impl WalkLimits {
    const EXACT: Self = Self {
        granularity: 0,
        visits_left: usize::MAX,
    };
}

/// Whether the tree is one path through integer coordinates. The test for repeated cells is partial, to stay fast.
pub(super) fn visits_cells(tree: &Tree) -> bool {
    let is_whole = |point: DVec3| point.abs_diff_eq(point.round(), TOLERANCE);
    let is_on_the_grid = |item: &Item| match item {
        Item::Stroke(stroke) => is_whole(stroke.from) && is_whole(stroke.to),
        Item::Child(child) => child
            .place
            .to_cols_array_2d()
            .into_iter()
            .all(|column| is_whole(column.into())),
        Item::Facet(_) | Item::Organ(_) => false,
    };
    let top = tree.top();
    let sides = (top.bounds.size().round() + 1.0).to_array();
    let capacity = sides.into_iter().fold(1u128, |capacity, side| {
        capacity.saturating_mul(side as u128)
    });
    top.summary.is_path
        && top.summary.count < capacity
        && tree
            .nodes
            .iter()
            .flat_map(|node| &node.items)
            .all(is_on_the_grid)
        && !repeats_a_cell(tree)
}

fn repeats_a_cell(tree: &Tree) -> bool {
    let small = (0..)
        .zip(&tree.nodes)
        .filter(|(_, node)| node.summary.count <= MAX_SEARCHED_SEGMENTS);
    let Some((largest, node)) = small.max_by_key(|(_, node)| node.summary.count) else {
        return false;
    };
    let mut seen = FxHashSet::from_iter([node.summary.chord.from.round().as_i64vec3()]);
    let mut repeats = false;
    tree.walk(Placed::identity(largest), 0, &mut |_, part| {
        if let Part::Stroke(stroke) = part {
            repeats |= !seen.insert(stroke.to.round().as_i64vec3());
        }
        !repeats
    });
    repeats
}
