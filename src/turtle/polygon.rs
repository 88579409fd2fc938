//! Filled polygons: `{`, `.` and `}`.

use super::marks::Facet;
use super::pen::Pen;
use crate::grammar::chance::mix;
use crate::grammar::model::Corners;
use glam::DVec3;
use rustc_hash::FxHashSet;
use spade::handles::FixedVertexHandle;
use spade::{
    ConstrainedDelaunayTriangulation, HierarchyHintGenerator, Point2, Triangulation,
    mitigate_underflow,
};

/// Polygons are limited because an outline that crosses itself takes quadratic time.
pub const MAX_CORNERS: usize = 100_000;
/// Clipping ears is the fastest way for small polygons, but quadratic for concave ones.
const MAX_CLIPPED_CORNERS: usize = 500;

type Mesh = ConstrainedDelaunayTriangulation<Point2<f64>, (), (), (), HierarchyHintGenerator<f64>>;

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

/// Projects the corners onto the plane of their largest fan triangle, and triangulates them there.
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
    let flat = Vec::from_iter(
        corners
            .iter()
            .map(|&corner| [u, v].map(|axis| (corner - first).dot(axis))),
    );
    let large = (corners.len() > MAX_CLIPPED_CORNERS).then(|| delaunay(&flat));
    large.flatten().unwrap_or_else(|| {
        let indices = earcutr::earcut(flat.as_flattened(), &[], 2).unwrap_or_default();
        indices.as_chunks().0.to_vec()
    })
}

/// The inner triangles of the constrained Delaunay triangulation. `None` if the outline meets itself between corners.
fn delaunay(corners: &[[f64; 2]]) -> Option<Vec<[usize; 3]>> {
    let mut mesh = Mesh::new();
    let mut handles = vec![FixedVertexHandle::from_index(0); corners.len()];
    // In a scrambled order, inserting takes n log n time whatever the shape.
    let mut scrambled = Vec::from_iter(0..corners.len());
    scrambled.sort_by_key(|&corner| mix(corner as u64));
    for corner in scrambled {
        handles[corner] = mesh
            .insert(mitigate_underflow(corners[corner].into()))
            .ok()?;
    }
    let mut corner_of = vec![0; mesh.num_vertices()];
    // An edge that the outline runs along twice has the same on both sides.
    let mut borders = FxHashSet::default();
    for (corner, &from) in handles.iter().enumerate() {
        corner_of[from.index()] = corner;
        let to = handles[(corner + 1) % handles.len()];
        let edges = mesh.try_add_constraint(from, to);
        if edges.is_empty() && from != to {
            return None;
        }
        for edge in edges.into_iter().map(|edge| edge.as_undirected()) {
            if !borders.insert(edge) {
                borders.remove(&edge);
            }
        }
    }
    let mut is_seen = vec![false; mesh.num_all_faces()];
    let mut triangles = Vec::new();
    let mut crossings = Vec::from_iter(mesh.convex_hull().map(|edge| (edge, false)));
    while let Some((edge, was_inside)) = crossings.pop() {
        let is_inside = was_inside != borders.contains(&edge.fix().as_undirected());
        if let Some(face) = edge.rev().face().as_inner()
            && !std::mem::replace(&mut is_seen[face.index()], true)
        {
            triangles
                .extend(is_inside.then(|| face.vertices().map(|vertex| corner_of[vertex.index()])));
            crossings.extend(face.adjacent_edges().map(|edge| (edge, is_inside)));
        }
    }
    Some(triangles)
}

#[test]
fn a_large_comb_is_filled_exactly() {
    const TEETH: u32 = 2000;
    let tooth = |x: f64| [[x, 1.0], [x, 10.0], [x + 1.0, 10.0], [x + 1.0, 1.0]];
    let teeth = (0..TEETH).flat_map(|number| tooth(2.0 * f64::from(number)));
    let width = 2.0 * f64::from(TEETH) - 1.0;
    let corners = teeth
        .chain([[width, 0.0], [0.0, 0.0]])
        .map(|[x, y]| DVec3::new(x, y, 0.0));
    let facets = facets(corners.collect(), Pen::INHERITED);
    let area: f64 = facets.iter().map(Facet::area).sum();
    assert!(
        (area - (width + 9.0 * f64::from(TEETH))).abs() < 1e-6,
        "{area}"
    );
    let edges = facets
        .iter()
        .flat_map(|facet| facet.on_outline)
        .filter(|&is_on| is_on);
    assert_eq!(edges.count(), 4 * TEETH as usize + 2);
}
