//! A path that fills a box in unit steps without repeating a pattern, such as the generalised Hilbert curve.
//!
//! It has no state table, so all its bricks differ and each cell is listed. Rays march through them as through any.

use super::bricks::{LINK_BITS, MAX_SIDE, MAX_SLOTS, cell_code};
use crate::figure::Figure;
use crate::figure::grid::GridCurve;
use glam::{DVec3, I64Vec3};
use std::ops::RangeInclusive;

/// Fewer cells are drawn quickly enough as tubes. A cell's code has no room for a higher index.
const CELL_COUNTS: RangeInclusive<u128> = 2000..=1 << (u32::BITS - 2 * LINK_BITS);
/// How far rounding may move a point off the grid, in cells.
const TOLERANCE: f64 = 1e-6;

pub struct BoxPath {
    /// The position of the lowest cell in the figure, and the distance between neighbouring cells.
    origin: DVec3,
    spacing: f64,
    /// The number of bricks along each axis.
    bricks: I64Vec3,
    /// The content of the brick texture. Indices count from the start of the path, not of the brick.
    pub cells: Vec<u32>,
}

impl BoxPath {
    pub fn of(figure: &Figure) -> Option<Self> {
        let top = figure.tree.top();
        let summary = &top.summary;
        let count = summary.count.saturating_add(1);
        if figure.grid.is_some()
            || !summary.is_path
            || !summary.has_one_pen
            || !CELL_COUNTS.contains(&count)
        {
            return None;
        }
        let spacing = summary.mean_step();
        let sides = (top.bounds.size() / spacing).round() + 1.0;
        // In a box one cell thick nothing is hidden, so tubes are as quick.
        if sides.element_product() != count as f64 || sides.min_element() < 2.0 {
            return None;
        }
        let bricks = (sides / MAX_SIDE as f64).ceil().as_i64vec3();
        if bricks.element_product() > MAX_SLOTS as i64 {
            return None;
        }
        let cells = vec![0; (bricks.element_product() * MAX_SIDE.pow(3)) as usize];
        let mut path = Self {
            origin: top.bounds.min,
            spacing,
            bricks,
            cells,
        };
        path.list_cells(figure).map(|()| path)
    }

    /// Fails if a step does not lead to a neighbouring cell, or leads to one that was visited before.
    fn list_cells(&mut self, figure: &Figure) -> Option<()> {
        let mut cell = self.cell_at(figure.tree.top().summary.chord.from)?;
        let mut back = I64Vec3::ZERO;
        let ends = figure
            .segments()
            .map(|segment| Some(segment.to))
            .chain([None]);
        for (index, end) in (0..).zip(ends) {
            let next = end.map_or(Some(cell), |end| self.cell_at(end.into()))?;
            let within = (cell % MAX_SIDE).dot(I64Vec3::new(1, MAX_SIDE, MAX_SIDE.pow(2)));
            let texel = (i64::from(self.slot(cell)) * MAX_SIDE.pow(3) + within) as usize;
            if self.cells[texel] != 0 || next.manhattan_distance(cell) > 1 {
                return None;
            }
            self.cells[texel] = cell_code([back, next - cell], index);
            back = cell - next;
            cell = next;
        }
        Some(())
    }

    fn cell_at(&self, point: DVec3) -> Option<I64Vec3> {
        let place = (point - self.origin) / self.spacing;
        place
            .abs_diff_eq(place.round(), TOLERANCE)
            .then(|| place.round().as_i64vec3())
    }

    /// The slot of the brick that holds a cell. A cell beyond the box, which no ray enters, gets the nearest.
    pub fn slot(&self, cell: I64Vec3) -> u32 {
        let brick = (cell / MAX_SIDE).min(self.bricks - 1);
        (brick.x + self.bricks.x * (brick.y + self.bricks.y * brick.z)) as u32
    }

    pub fn slots(&self) -> u32 {
        self.bricks.element_product() as u32
    }

    /// The smallest cube of whole bricks around the box.
    pub fn octree(&self) -> GridCurve {
        let side = (self.bricks.max_element() * MAX_SIDE) as u64;
        GridCurve::octree(side.next_power_of_two().ilog2(), self.origin, self.spacing)
    }
}
