//! Filled polygons: `{`, `.` and `}`.

use super::marks::Facet;
use super::pen::Pen;
use crate::grammar::model::Corners;
use glam::DVec3;

/// Polygons are limited because triangulation is quadratic at worst.
pub const MAX_CORNERS: usize = 100_000;

/// Why a place that the turtle has passed may be a corner.
#[derive(Clone, Copy, PartialEq)]
pub enum Waypoint {
    Start,
    Dot,
    /// The end of a step by a symbol that marks corners, such as `F`.
    MarkingStep,
    OtherStep,
}

pub struct OpenPolygon(pub Vec<(DVec3, Waypoint)>);

impl OpenPolygon {
    pub fn corners(self, rule: Corners) -> Vec<DVec3> {
        use Waypoint::{Dot, MarkingStep, OtherStep, Start};
        let dots = self
            .0
            .iter()
            .filter(|(_, waypoint)| *waypoint == Dot)
            .count();
        let wanted: &[Waypoint] = match (rule, dots) {
            (Corners::Book, 0) => &[Start, MarkingStep, OtherStep],
            (Corners::Book, 3..) => &[Dot],
            (Corners::Book | Corners::Marked, _) => &[Dot, MarkingStep],
            (Corners::StartAndMarked, _) => &[Start, Dot, MarkingStep],
        };
        let corners = self
            .0
            .into_iter()
            .filter(|(_, waypoint)| wanted.contains(waypoint));
        corners.map(|(place, _)| place).collect()
    }
}

/// Triangulates a polygon. Each edge of its outline is flagged on exactly one facet.
pub fn facets(mut corners: Vec<DVec3>, pen: Pen) -> Vec<Facet> {
    drop_repeats(&mut corners);
    let triangles = triangulated(&corners);
    if triangles.is_empty() {
        return Vec::new();
    }
    let next = |corner: usize| (corner + 1) % corners.len();
    let mut is_missing = vec![true; corners.len()];
    let mut claim = |a: usize, b: usize| {
        let start = [(a, b), (b, a)].into_iter().find(|&(a, b)| next(a) == b);
        start.is_some_and(|(start, _)| std::mem::take(&mut is_missing[start]))
    };
    let mut facets: Vec<Facet> = (triangles.into_iter())
        .map(|[a, b, c]| Facet {
            corners: [a, b, c].map(|i| corners[i]),
            on_outline: [claim(a, b), claim(b, c), claim(c, a)],
            pen,
        })
        .collect();
    // Triangulation skips spikes and collinear corners, so their edges get degenerate triangles.
    let skipped = (0..corners.len()).filter(|&start| is_missing[start]);
    facets.extend(skipped.map(|start| Facet {
        corners: [start, next(start), next(start)].map(|i| corners[i]),
        on_outline: [true, false, false],
        pen,
    }));
    facets
}

/// Merges consecutive corners that coincide, including the last with the first.
fn drop_repeats(corners: &mut Vec<DVec3>) {
    /// Corners within this fraction of the polygon's size differ only by rounding.
    const TOLERANCE: f64 = 1e-12;
    let Some(&first) = corners.first() else {
        return;
    };
    let tolerance =
        TOLERANCE * (corners.iter()).fold(0.0, |max, corner| corner.distance(first).max(max));
    corners.dedup_by(|a, b| a.distance(*b) <= tolerance);
    corners.pop_if(|last| last.distance(first) <= tolerance);
}

/// Projects the corners onto the plane of their largest fan triangle, and clips ears there.
fn triangulated(corners: &[DVec3]) -> Vec<[usize; 3]> {
    let [first, ref rest @ ..] = corners[..] else {
        return Vec::new();
    };
    let spans = rest
        .windows(2)
        .map(|pair| (pair[0] - first).cross(pair[1] - first));
    let widest = spans.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let Some(normal) = widest
        .and_then(DVec3::try_normalize)
        .filter(|_| corners.iter().all(|c| c.is_finite()))
    else {
        return Vec::new();
    };
    let (u, v) = normal.any_orthonormal_pair();
    let flat: Vec<f64> = corners
        .iter()
        .flat_map(|&corner| [(corner - first).dot(u), (corner - first).dot(v)])
        .collect();
    let indices = earcutr::earcut(&flat, &[], 2).unwrap_or_default();
    indices.as_chunks().0.to_vec()
}
