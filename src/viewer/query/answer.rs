//! The answer to a box query: the runs of indices that hold the box.

use crate::figure::{Cells, Figure};
use crate::view::scene::Runs;
use glam::I64Vec3;
use std::ops::ControlFlow;

/// More runs are neither counted nor told apart.
pub const MAX_RUNS: usize = 2000;
/// A cover, which also reads cells outside the box, has at most this many runs.
pub const MAX_COVER_RUNS: usize = 250;

pub struct Answer {
    pub figure: Figure,
    pub max_runs: Option<usize>,
    /// The box's lowest and highest cell.
    pub corners: [I64Vec3; 2],
    /// `None` if there are too many to count.
    pub exact_runs: Option<usize>,
    pub runs: Runs,
    pub cells: u128,
}

impl Answer {
    pub fn new(
        figure: &Figure,
        cells: &Cells,
        corners: [I64Vec3; 2],
        max_runs: Option<usize>,
    ) -> Option<Self> {
        let [low, high] = corners.map(Into::into);
        let mut exact = Vec::new();
        let collect = |run| {
            exact.push(run);
            if exact.len() > MAX_RUNS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        cells.for_each_range(low, high, collect).ok()?;
        let exact_runs = Some(exact.len()).filter(|&count| count <= MAX_RUNS);
        let sides = (corners[1] - corners[0] + 1).to_array();
        let volume = sides.into_iter().map(|side| side as u128).product();
        let cells_in_it = exact_runs.map_or(volume, |_| cells_in(&exact));
        let allowed = max_runs.unwrap_or(if exact_runs.is_some() {
            MAX_RUNS
        } else {
            MAX_COVER_RUNS
        });
        let runs = if exact.len() <= allowed {
            exact
        } else {
            cells.cover(low, high, allowed).ok()?
        };
        Some(Self {
            figure: figure.clone(),
            max_runs,
            corners,
            exact_runs,
            runs: runs.into(),
            cells: cells_in_it,
        })
    }

    /// The number of cells that the runs hold outside the box.
    pub fn read_in_vain(&self) -> u128 {
        cells_in(&self.runs).saturating_sub(self.cells)
    }

    /// The number of cells outside the box that a single run over all of it would hold.
    pub fn read_in_vain_at_once(&self) -> u128 {
        let ends = self.runs.first().zip(self.runs.last());
        ends.map_or(0, |(first, last)| {
            (last.end() - first.start() + 1).saturating_sub(self.cells)
        })
    }
}

fn cells_in(runs: &[std::ops::RangeInclusive<u128>]) -> u128 {
    runs.iter().map(|run| run.end() - run.start() + 1).sum()
}
