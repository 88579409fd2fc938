//! Occlusion culling, with a coarse map of how much is already drawn over each part of the screen.
//!
//! Hairlines and leaves cover a pixel only by chance, so the map keeps optical depth, as for smoke:
//!
//! ```text
//!   optical depth = sum over clusters of min(projected area / footprint area, MAX_CLUSTER_DEPTH)
//!   transmittance = exp(-optical depth)
//! ```

use crate::plan::space::frustum::{Footprint, Frustum};
use std::ops::RangeInclusive;

/// The side of a cell in pixels, at the reference height.
const CELL_SIZE: f64 = 8.0;
/// Nothing is drawn behind this optical depth, which lets one line of sight in 400 through.
const OPAQUE_DEPTH: f32 = 6.0;
/// One cluster adds no more than this, since its segments may be heaped in a corner of its box.
const MAX_CLUSTER_DEPTH: f64 = 1.2;
/// A fainter cluster is left out of the map. It hides next to nothing, and may be spread over all cells, as a run of
/// seeds in a sunflower's head is.
const MIN_CLUSTER_DEPTH: f64 = 0.002;

#[derive(Clone, Copy)]
struct Cell {
    optical_depth: f32,
    /// The distance to the middle of the furthest cluster that has added to this cell.
    furthest: f32,
}

pub struct Occlusion {
    /// The side of a cell, in pixels.
    cell: f64,
    size: [usize; 2],
    cells: Vec<Cell>,
}

impl Occlusion {
    pub fn new(frustum: &Frustum) -> Self {
        let cell = CELL_SIZE * frustum.enlargement();
        let size = frustum
            .viewport
            .to_array()
            .map(|side| (side / cell).ceil() as usize);
        let empty = Cell {
            optical_depth: 0.0,
            furthest: 0.0,
        };
        Self {
            cell,
            size,
            cells: vec![empty; size[0] * size[1]],
        }
    }

    fn span(&self, footprint: &Footprint, axis: usize, margin: f64) -> RangeInclusive<usize> {
        let cell = |pixel: f64| ((pixel / self.cell) as usize).min(self.size[axis] - 1);
        cell(footprint.min[axis] - margin)..=cell(footprint.max[axis] + margin)
    }

    pub fn hides(&self, footprint: &Footprint) -> bool {
        let hides = |cell: &Cell| {
            cell.optical_depth >= OPAQUE_DEPTH && cell.furthest <= footprint.near as f32
        };
        // The test takes one more cell on each side, because a cell on a silhouette is covered only in part.
        let columns = self.span(footprint, 0, self.cell);
        (self.span(footprint, 1, self.cell)).all(|y| {
            self.cells[y * self.size[0]..][columns.clone()]
                .iter()
                .all(hides)
        })
    }

    /// Spreads a projected area, in pixels, evenly over the footprint.
    pub fn add(&mut self, footprint: &Footprint, coverage: f64) {
        let area = (footprint.max - footprint.min).element_product();
        let depth = (coverage / area.max(1e-9)).min(MAX_CLUSTER_DEPTH);
        if depth < MIN_CLUSTER_DEPTH {
            return;
        }
        let side = self.cell;
        let overlap = |axis: usize, cell: usize| {
            let start = cell as f64 * side;
            ((footprint.max[axis].min(start + side) - footprint.min[axis].max(start)) / side)
                .max(0.0)
        };
        for y in self.span(footprint, 1, 0.0) {
            let in_this_row = depth * overlap(1, y);
            for x in self.span(footprint, 0, 0.0) {
                let cell = &mut self.cells[y * self.size[0] + x];
                if cell.optical_depth < OPAQUE_DEPTH {
                    cell.optical_depth += (in_this_row * overlap(0, x)) as f32;
                    cell.furthest = cell
                        .furthest
                        .max(footprint.near.midpoint(footprint.far) as f32);
                }
            }
        }
    }
}
