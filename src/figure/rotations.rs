//! Keeps rounding errors in the net rotations of subtrees from multiplying at every level.

use crate::turtle::TurtleState;
use glam::DMat3;

/// The cache is searched linearly, so it stays small.
const MAX_KNOWN: usize = 256;
/// Matrices whose entries are this close differ only by rounding.
const TOLERANCE: f64 = 1e-12;

/// The net rotations met so far, each with its drift.
pub struct RotationCache(Vec<(DMat3, f64)>);

impl Default for RotationCache {
    fn default() -> Self {
        Self(vec![(DMat3::IDENTITY, 0.0)])
    }
}

impl RotationCache {
    /// Snaps the final rotation of a subtree to a known one that differs only by rounding.
    /// A new rotation is orthonormalized and remembered.
    pub fn snap(&mut self, end: &mut TurtleState) {
        if end.drift == 0.0 {
            return;
        }
        let is_same = |known: &&(DMat3, f64)| known.0.abs_diff_eq(end.frame, TOLERANCE);
        if let Some(&known) = self.0.iter().find(is_same) {
            (end.frame, end.drift) = known;
            return;
        }
        let heading = end.frame.x_axis.normalize();
        let up = heading.cross(end.frame.y_axis).normalize();
        end.frame = DMat3::from_cols(heading, up.cross(heading), up);
        if self.0.len() < MAX_KNOWN {
            self.0.push((end.frame, end.drift));
        }
    }
}
