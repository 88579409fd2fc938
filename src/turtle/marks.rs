//! The marks that a turtle leaves.

use super::organ::Organ;
use super::pen::Pen;
use glam::DVec3;

#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub from: DVec3,
    pub to: DVec3,
    pub pen: Pen,
}

#[derive(Clone, Copy, Debug)]
pub struct Facet {
    pub corners: [DVec3; 3],
    /// Whether the edge from each corner to the next lies on the polygon's outline.
    pub on_outline: [bool; 3],
    pub pen: Pen,
}

impl Facet {
    /// A triangle cut from this one. Its edges are on the outline where they lie along this one's outline edges.
    pub fn piece(&self, corners: [DVec3; 3]) -> Self {
        /// How far rounding may move a corner off an edge, as a fraction of the edge's length.
        const TOLERANCE: f64 = 1e-14;
        let edge = |corners: [DVec3; 3], i: usize| [corners[i], corners[(i + 1) % 3]];
        let lies_along = |ends: [DVec3; 2], [from, to]: [DVec3; 2]| {
            let tolerance = TOLERANCE * from.distance(to);
            (ends.iter()).all(|&end| (end - from).reject_from(to - from).length() <= tolerance)
        };
        let is_on_outline = |ends| {
            (0..3).any(|own| self.on_outline[own] && lies_along(ends, edge(self.corners, own)))
        };
        Self {
            corners,
            on_outline: [0, 1, 2].map(|i| is_on_outline(edge(corners, i))),
            pen: self.pen,
        }
    }

    pub fn area(&self) -> f64 {
        let [a, b, c] = self.corners;
        (b - a).cross(c - a).length() / 2.0
    }
}

/// Receives the marks that a turtle draws.
pub trait MarkSink {
    fn stroke(&mut self, stroke: Stroke);
    fn facet(&mut self, facet: Facet);
    fn organ(&mut self, organ: Organ);
}
