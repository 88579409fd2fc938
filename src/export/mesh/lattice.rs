//! One watertight solid for a figure on the grid: a cube at each point, a square bar along each segment.
//!
//! Cubes and bars are cells of one uneven lattice, and only faces between a full and an empty cell are kept.
//! So the surface is closed and cannot cut itself, even where the curve touches itself or branches.

use super::Model;
use crate::error::{Error, Result};

use crate::progress::Progress;
use glam::{DMat3, DVec3, IVec3};
use std::collections::BTreeMap;
use std::io;

/// As a fraction of the step. Wider bars would close the gaps between them.
const MAX_WIDTH: f64 = 0.98;

pub struct BarLattice {
    /// For each point, bit `2 axis + side` is set if a segment leaves it that way.
    connections: BTreeMap<[i32; 3], u8>,
    step: f64,
    origin: DVec3,
    turn: DMat3,
    half_width: f64,
}

impl BarLattice {
    /// `None` unless all segments are equal steps along the axes, between points of one grid.
    pub fn of(model: &Model) -> Result<Option<Self>> {
        let lengths =
            (model.runs.iter().flatten()).map(|segment| segment.from.distance(segment.to));
        let step = lengths.fold(0.0, f64::max);
        let Some(connections) = connections_of(model, step)
            .filter(|_| model.plates.is_empty() && model.organs.is_empty())
        else {
            return Ok(None);
        };
        if model.width > MAX_WIDTH * step {
            let [width, spacing] = [model.width, step].map(|x| x * model.mm_per_unit);
            return Err(Error::Argument(format!(
                "tubes of {width:.3} mm would merge, as the cells are {spacing:.3} mm apart; lower --tube-width or raise --model-size"
            )));
        }
        Ok(Some(Self {
            connections,
            step,
            origin: model.bounds.min,
            turn: model.turn,
            half_width: model.width.max(step / 100.0) / step / 2.0,
        }))
    }

    /// The corners run anticlockwise as seen from outside.
    pub fn for_each_triangle(
        &self,
        progress: &Progress,
        mut visit: impl FnMut([DVec3; 3]) -> io::Result<()>,
    ) -> io::Result<()> {
        for (i, (&point, &connections)) in self.connections.iter().enumerate() {
            progress
                .report(i as f64 / self.connections.len() as f64)
                .map_err(io::Error::other)?;
            let cube = 2 * IVec3::from(point);
            for face in 0..6 {
                if connections & 1 << face == 0 {
                    self.face(cube, face, &mut visit)?;
                } else if face % 2 == 1 {
                    let bar = cube + IVec3::AXES[face / 2];
                    (0..6)
                        .filter(|side| side / 2 != face / 2)
                        .try_for_each(|side| self.face(bar, side, &mut visit))?;
                }
            }
        }
        Ok(())
    }

    /// On each axis, even cells are as thick as a bar and odd ones are the gaps.
    fn face(
        &self,
        cell: IVec3,
        face: usize,
        visit: &mut impl FnMut([DVec3; 3]) -> io::Result<()>,
    ) -> io::Result<()> {
        let [outwards, u, v] = [0, 1, 2].map(|turn| IVec3::AXES[(face / 2 + turn) % 3]);
        let (start, u, v) = if face % 2 == 1 {
            (cell + outwards, u, v)
        } else {
            (cell, v, u)
        };
        let border = |i: i32| {
            f64::from(i >> 1)
                + if i % 2 == 0 {
                    -self.half_width
                } else {
                    self.half_width
                }
        };
        let [a, b, c, d] = [start, start + u, start + u + v, start + v].map(|corner| {
            self.turn * (self.origin + DVec3::from(corner.to_array().map(border)) * self.step)
        });
        visit([a, b, c]).and_then(|()| visit([a, c, d]))
    }
}

fn connections_of(model: &Model, step: f64) -> Option<BTreeMap<[i32; 3], u8>> {
    let point = |at: DVec3| {
        Some((at - model.bounds.min) / step)
            .filter(|p| p.abs_diff_eq(p.round(), 1e-4) && p.max_element() < 1e5)
            .map(|p| p.round().as_ivec3())
    };
    let mut connections = BTreeMap::new();
    for segment in model.runs.iter().flatten() {
        let ends = point(segment.from).zip(point(segment.to));
        let (from, to) = ends.filter(|(from, to)| from.manhattan_distance(*to) == 1)?;
        let axis = (to - from).abs().max_position();
        *connections.entry(from.min(to).to_array()).or_default() |= 2 << (2 * axis);
        *connections.entry(from.max(to).to_array()).or_default() |= 1 << (2 * axis);
    }
    Some(connections)
}
