//! Sutherland-Hodgman clipping of a convex polygon to a box.

use crate::figure::aabb::Aabb;
use glam::DVec3;

/// Returns the part inside `bounds` as a fan of triangles.
pub fn clipped(corners: &[DVec3], bounds: Aabb) -> Vec<[DVec3; 3]> {
    let mut outline = corners.to_vec();
    for (inwards, limits) in [(1.0, bounds.min), (-1.0, bounds.max)] {
        for axis in 0..3 {
            outline = inside(&outline, |point| (point[axis] - limits[axis]) * inwards);
        }
    }
    (2..outline.len())
        .map(|i| [outline[0], outline[i - 1], outline[i]])
        .collect()
}

/// The part of a convex outline where `depth` is not negative.
fn inside(outline: &[DVec3], depth: impl Fn(DVec3) -> f64) -> Vec<DVec3> {
    let mut kept = Vec::new();
    for (i, &from) in outline.iter().enumerate() {
        let to = outline[(i + 1) % outline.len()];
        if depth(from) >= 0.0 {
            kept.push(from);
        }
        if (depth(from) >= 0.0) != (depth(to) >= 0.0) {
            kept.push(from.lerp(to, depth(from) / (depth(from) - depth(to))));
        }
    }
    kept
}
