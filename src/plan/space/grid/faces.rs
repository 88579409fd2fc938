//! The openings through which the eye can look into a box: its sides, and where the near plane cuts it.

use crate::figure::aabb::Aabb;
use crate::plan::clip::clipped;
use crate::plan::space::frustum::{Frustum, Outlook};
use crate::view::camera::NEAR;
use glam::DVec3;

/// Faces overlap by this many pixels, so that rounding leaves no crack between them.
const OVERLAP: f64 = 0.05;

/// One of the six sides of a box.
#[derive(Clone, Copy)]
pub struct Side {
    pub axis: usize,
    pub is_high: bool,
}

impl Side {
    /// The side's coordinate along its axis.
    pub fn of(self, bounds: &Aabb) -> f64 {
        if self.is_high {
            bounds.max[self.axis]
        } else {
            bounds.min[self.axis]
        }
    }
}

/// A parallelogram, or the triangle on the same three corners. It winds anticlockwise as the eye sees it.
pub struct Opening {
    pub corner: DVec3,
    pub across: DVec3,
    pub upward: DVec3,
}

pub fn facing_sides(frustum: &Frustum, bounds: Aabb) -> impl Iterator<Item = Side> {
    let towards_low = frustum.sight_line(bounds.min);
    let towards_high = frustum.sight_line(bounds.max);
    let is_all_round = frustum.outlook == Outlook::AllRound;
    let faces_the_eye = move |side: &Side| match side.is_high {
        true => towards_high[side.axis] < 0.0,
        false => towards_low[side.axis] > 0.0,
    };
    (0..3)
        .flat_map(|axis| [false, true].map(|is_high| Side { axis, is_high }))
        .filter(move |side| is_all_round || faces_the_eye(side))
}

/// `far` is the box's greatest depth, where the overlap must still hold.
pub fn side_opening(frustum: &Frustum, bounds: Aabb, side: Side, far: f64) -> Opening {
    let grown = bounds.grown(OVERLAP / frustum.magnification(far));
    let turns = if side.is_high { [1, 2] } else { [2, 1] };
    let [across, upward] = turns.map(|turn| DVec3::AXES[(side.axis + turn) % 3] * grown.size());
    let mut corner = grown.min;
    corner[side.axis] = side.of(&bounds);
    Opening {
        corner,
        across,
        upward,
    }
}

/// The near plane's section through a box, as triangles.
pub fn section(frustum: &Frustum, bounds: Aabb) -> Vec<Opening> {
    /// The section lies just behind the near plane, so that the rasteriser does not clip it.
    const DEPTH: f64 = NEAR * 1.000_01;
    let middle = bounds.center() + frustum.forward * (DEPTH - frustum.depth(bounds.center()));
    let reach = bounds.size().length();
    let square = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
        .map(|(x, y)| middle + (frustum.right * x + frustum.up * y) * reach);
    let within = bounds.grown(OVERLAP / frustum.magnification(NEAR));
    (clipped(&square, within).into_iter())
        .map(|[a, b, c]| Opening {
            corner: a,
            across: b - a,
            upward: c - a,
        })
        .collect()
}
