//! Properties of a figure's geometry that let drawing take short cuts.

use super::tree::{Part, Placed, Tree};
use crate::turtle::Stroke;
use glam::{DVec3, I64Vec3};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    /// Whether subtrees repeat.
    pub is_shared: bool,
    /// Whether the figure may draw a segment more than once.
    pub retraces: bool,
}

impl Traits {
    pub fn of(tree: &Tree, is_shared: bool) -> Self {
        Self {
            is_shared,
            retraces: !is_shared || retraces(tree),
        }
    }
}

/// Quantizes a point to a lattice, for use as a hash key.
#[inline]
pub fn snapped(point: DVec3, spacing: f64) -> I64Vec3 {
    /// 2 minus the golden ratio. It is far from any simple fraction, so round coordinates stay off the cell borders.
    const OFFSET: f64 = 0.381_966;
    (point / spacing + OFFSET).floor().as_i64vec3()
}

/// A hash key that is equal for a segment and its reverse.
pub fn segment_key(stroke: &Stroke, spacing: f64) -> [[i64; 3]; 2] {
    let [a, b] = [stroke.from, stroke.to].map(|end| snapped(end, spacing).to_array());
    [a.min(b), a.max(b)]
}

fn retraces(tree: &Tree) -> bool {
    /// Only the few largest subtrees up to this size are searched, so that the cost is the same at any order.
    const MAX_SEGMENTS: u128 = 2000;
    const SAMPLES: usize = 4;
    /// Ends are compared on a lattice this much finer than the mean step.
    const CELLS_PER_STEP: f64 = 1024.0;
    let mut samples: Vec<_> = (0..)
        .zip(&tree.nodes)
        .filter(|(_, node)| node.summary.count <= MAX_SEGMENTS)
        .collect();
    samples.sort_by_key(|(_, node)| std::cmp::Reverse(node.summary.count));
    samples.iter().take(SAMPLES).any(|&(id, node)| {
        let mut seen = FxHashSet::default();
        let mut repeats = false;
        tree.walk(Placed::identity(id), 0, &mut |_, part| {
            if let Part::Stroke(stroke) = part {
                repeats |= !seen.insert(segment_key(
                    stroke,
                    node.summary.mean_step() / CELLS_PER_STEP,
                ));
            }
            !repeats
        });
        repeats
    })
}
