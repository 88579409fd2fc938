//! A few points whose convex hull is nearly the figure's, for fitting a view to it.
//!
//! Boxes are too loose, because the box of a rotated subtree grows at every level above it. So each
//! node keeps its own outermost points, which remain points of the figure under any rotation.

use super::aabb::Aabb;
use super::tree::{Item, Part, Tree};
use glam::DVec3;

/// The walk does not enter subtrees below this fraction of the figure's size, nor any once it has `MAX_POINTS`.
const MIN_SIZE_FRACTION: f64 = 1.0 / 12.0;
const MAX_POINTS: usize = 60_000;
/// The `reach` for `outermost`: 26 directions for a node, and 218 for the whole figure.
const COARSE: i32 = 1;
const FINE: i32 = 3;

impl Tree {
    /// An unshared tree uses its nodes' box corners: its boxes are never rotated, and it has too many nodes for a hull each.
    pub fn hull(&self, is_shared: bool) -> Vec<DVec3> {
        let of_nodes = is_shared.then(|| self.hulls_of_nodes());
        let points_of = |node: u32| match &of_nodes {
            Some(hulls) => hulls[node as usize].clone(),
            None => self.nodes[node as usize].bounds.corners().to_vec(),
        };
        let size = |points: &[DVec3]| Aabb::of(points.iter().copied()).size().max_element();
        let min_size = MIN_SIZE_FRACTION * size(&points_of(self.root().node));
        let mut points = vec![self.top().summary.chord.from];
        self.walk(self.root(), 0, &mut |_, part| {
            match part {
                Part::Stroke(stroke) => points.extend([stroke.from, stroke.to]),
                Part::Facet(facet) => points.extend(facet.corners),
                Part::Organ(organ) => points.extend(organ.extremes()),
                Part::Child(child) => {
                    let own = points_of(child.node);
                    if size(&own) * child.scale > min_size && points.len() < MAX_POINTS {
                        return true;
                    }
                    points.extend(own.into_iter().map(|point| child.point(point)));
                }
            }
            false
        });
        outermost(&points, FINE)
    }

    fn hulls_of_nodes(&self) -> Vec<Vec<DVec3>> {
        let mut hulls: Vec<Vec<DVec3>> = Vec::new();
        for node in &self.nodes {
            let mut points = Vec::new();
            for item in &node.items {
                match item {
                    Item::Stroke(stroke) => points.extend([stroke.from, stroke.to]),
                    Item::Facet(facet) => points.extend(facet.corners),
                    Item::Organ(organ) => points.extend(organ.extremes()),
                    Item::Child(child) => {
                        let own = hulls[child.node as usize].iter();
                        points.extend(own.map(|&point| child.point(point)));
                    }
                }
            }
            hulls.push(outermost(&points, COARSE));
        }
        hulls
    }
}

/// Keeps the furthest point in each of a set of directions: the integer points on the surface of the cube `[-reach, reach]^3`.
fn outermost(points: &[DVec3], reach: i32) -> Vec<DVec3> {
    let range = || -reach..=reach;
    let lattice = range().flat_map(|x| range().flat_map(move |y| range().map(move |z| [x, y, z])));
    let furthest = |direction: DVec3| {
        let reaches = points.iter().map(|point| point.dot(direction)).enumerate();
        reaches.reduce(|best, next| if next.1 > best.1 { next } else { best })
    };
    let mut found: Vec<usize> = lattice
        .filter(|point| point.iter().any(|x| x.abs() == reach))
        .filter_map(|point| Some(furthest(point.map(f64::from).into())?.0))
        .collect();
    found.sort_unstable();
    found.dedup();
    found.into_iter().map(|index| points[index]).collect()
}
