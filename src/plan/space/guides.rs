//! The grid in space: the borders of the octants.

use super::frustum::Frustum;
use crate::figure::aabb::Aabb;
use crate::plan::capsule::Capsule;
use crate::plan::colors::GUIDE_PALETTE_COORD;
use crate::view::scene::Scene;
use glam::DVec3;

pub fn grid_bounds(scene: &Scene) -> Aabb {
    let top = scene.figure.tree.top();
    let half_a_cell = top.summary.mean_step().min(top.bounds.size().max_element()) / 2.0;
    top.bounds.grown(half_a_cell)
}

pub fn octant_borders(scene: &Scene, frustum: &Frustum) -> Vec<Capsule> {
    let pixel = frustum.focal.recip();
    let bounds = frustum.relative(grid_bounds(scene)).grown(pixel);
    let point = |fractions: DVec3| bounds.min + bounds.size() * fractions;
    // Nine lines run along each axis.
    let border = |number: usize| {
        let [along, u, v] = [0, 1, 2].map(|turn| DVec3::AXES[(number / 9 + turn) % 3]);
        let start = (u * (number % 3) as f64 + v * (number / 3 % 3) as f64) / 2.0;
        let [from, to] = [start, start + along].map(point);
        let (enter, leave) = frustum
            .clip(from, to, pixel)
            .filter(|(enter, leave)| enter < leave)?;
        let [from, to] = [enter, leave].map(|fraction| from.lerp(to, fraction).as_vec3());
        Some(Capsule::standalone(from, to, pixel, GUIDE_PALETTE_COORD))
    };
    (0..27).filter_map(border).collect()
}
