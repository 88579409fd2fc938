//! What kind of figure this is, found by looking at its geometry. Drawing takes its short cuts from these.

use super::tree::{Part, Placed, Tree};
use crate::turtle::Stroke;
use glam::{DVec3, I64Vec3};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    /// Whether subtrees repeat.
    pub is_shared: bool,
    /// Whether it may draw a segment more than once.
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

/// A point on a fine lattice, as a key. The odd offset keeps round coordinates away from the cell borders.
#[inline]
pub fn snapped(point: DVec3, spacing: f64) -> I64Vec3 {
    (point / spacing + 0.381_966).floor().as_i64vec3()
}

/// The same for a segment and its reverse.
pub fn segment_key(stroke: &Stroke, spacing: f64) -> [[i64; 3]; 2] {
    let [a, b] = [stroke.from, stroke.to].map(|end| snapped(end, spacing).to_array());
    [a.min(b), a.max(b)]
}

fn retraces(tree: &Tree) -> bool {
    let mut samples: Vec<_> = (0..)
        .zip(&tree.nodes)
        .filter(|(_, node)| node.summary.count <= 2000)
        .collect();
    samples.sort_by_key(|(_, node)| std::cmp::Reverse(node.summary.count));
    samples.iter().take(4).any(|&(id, node)| {
        let (mut seen, mut repeats) = (FxHashSet::default(), false);
        tree.walk(Placed::identity(id), 0, &mut |_, part| {
            if let Part::Stroke(stroke) = part {
                repeats |= !seen.insert(segment_key(stroke, node.summary.mean_step() / 1024.0));
            }
            !repeats
        });
        repeats
    })
}
