//! What a plan has left out to stay within its budget.

use std::fmt;

/// The default is a plan that has left nothing out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Simplification {
    /// At level 0 only subtrees of about a pixel are merged, which cannot be seen.
    pub lod_level: i32,
    /// Subtrees up to this size, in pixels, are drawn as one stroke each. It is 0 at level 0.
    pub merged_size: f64,
    /// Whether a part of the figure is missing.
    pub is_cut_short: bool,
    /// Whether there were too many corners to round.
    pub has_sharp_corners: bool,
}

impl Simplification {
    pub fn at_level(lod_level: i32, merged_size: f64) -> Self {
        Self {
            lod_level,
            merged_size: if lod_level > 0 { merged_size } else { 0.0 },
            ..Self::default()
        }
    }

    pub fn is_whole(self) -> bool {
        self == Self::default()
    }

    /// All that either has left out.
    pub fn union(self, other: Self) -> Self {
        Self {
            lod_level: self.lod_level.max(other.lod_level),
            merged_size: self.merged_size.max(other.merged_size),
            is_cut_short: self.is_cut_short || other.is_cut_short,
            has_sharp_corners: self.has_sharp_corners || other.has_sharp_corners,
        }
    }

    /// A sentence for the user, unless nothing is left out.
    pub fn warning(self) -> Option<String> {
        (!self.is_whole()).then(|| format!("the figure is too dense to be drawn whole, so {self}"))
    }
}

impl fmt::Display for Simplification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let merged = format!(
            "parts up to {} pixels across are drawn as single strokes",
            self.merged_size.ceil()
        );
        let clauses = [
            (self.lod_level > 0).then_some(merged.as_str()),
            self.is_cut_short.then_some("a part of it is missing"),
            self.has_sharp_corners
                .then_some("its corners are not rounded"),
        ];
        f.write_str(&Vec::from_iter(clauses.into_iter().flatten()).join(", and "))
    }
}
