//! Maps indices to 0..1 by counting only what is in view. Colour and playback both use this map, so they work as well
//! in a view of 200 cells as over the whole of order 32.
//!
//! The view is covered by runs of consecutive segments. For an index `i` in run `k`:
//!
//! ```text
//!   weight[k]   = count[k] * (the fraction of the run's bounding box that is in view)
//!   fraction(i) = (sum(weight[..k]) + weight[k] * (i - first[k]) / count[k]) / sum(weight)
//! ```

use crate::figure::aabb::Aabb;
use crate::figure::tree::{Part, Tree};

/// A place along a figure.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Position {
    pub segment: u128,
    /// From 0 at the segment's start to 1 at its end.
    pub along: f64,
}

impl Position {
    pub fn advanced(self, segments: f64) -> Self {
        let total = self.along + segments;
        Self {
            segment: self.segment.saturating_add(total as u128),
            along: total.fract(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct WeightedRun {
    first: u128,
    count: f64,
    /// The total weight of all earlier runs.
    before: f64,
    weight: f64,
}

#[derive(Clone, Debug)]
pub struct Spread {
    runs: Vec<WeightedRun>,
    total: f64,
}

impl Spread {
    pub fn whole(count: u128) -> Self {
        let count = count.max(1) as f64;
        Self {
            runs: vec![WeightedRun {
                first: 0,
                count,
                before: 0.0,
                weight: count,
            }],
            total: count,
        }
    }

    /// Parts on the region's edge count by their fraction inside, so that colours glide as the view moves.
    pub fn within(tree: &Tree, region: Aabb) -> Self {
        /// Bounds the time that the walk takes.
        const MAX_VISITS: usize = 30_000;
        /// A subtree on the edge is split until this many fit across the region.
        const RESOLUTION_2D: f64 = 32.0;
        const RESOLUTION_3D: f64 = 8.0;
        let top = tree.top();
        let mut spread = Self {
            runs: Vec::new(),
            total: 0.0,
        };
        let resolution = if top.bounds.size().z > 0.0 {
            RESOLUTION_3D
        } else {
            RESOLUTION_2D
        };
        let min_size = region.size().min_element() / resolution;
        let mut visits = 0;
        if !region.contains(top.bounds) {
            tree.walk(tree.root(), 0, &mut |first, part| {
                visits += 1;
                match part {
                    Part::Stroke(stroke) => spread.add(
                        first,
                        1,
                        region
                            .clip(stroke.from, stroke.to)
                            .map_or(0.0, |(enter, leave)| leave - enter),
                    ),
                    Part::Child(child) => {
                        // Growing the box gives a flat one a volume to divide by.
                        let bounds = tree.bounds(child).grown(min_size * 1e-3);
                        let fraction = (bounds.intersection(region).size().max(glam::DVec3::ZERO)
                            / bounds.size())
                        .element_product();
                        if fraction > 0.0
                            && fraction < 1.0
                            && bounds.size().max_element() > min_size
                            && visits < MAX_VISITS
                        {
                            return true;
                        }
                        spread.add(first, tree.node(child).summary.count, fraction);
                    }
                    Part::Facet(_) | Part::Organ(_) => {}
                }
                false
            });
        }
        if spread.runs.is_empty() {
            Self::whole(top.summary.count)
        } else {
            spread
        }
    }

    fn add(&mut self, first: u128, count: u128, fraction: f64) {
        let count = count as f64;
        let weight = count * fraction;
        if weight > 0.0 {
            self.runs.push(WeightedRun {
                first,
                count,
                before: self.total,
                weight,
            });
            self.total += weight;
        }
    }

    /// The number of segments in view.
    pub fn total(&self) -> f64 {
        self.total
    }

    pub fn fraction(&self, position: Position) -> f64 {
        let run = &self.runs[self
            .runs
            .partition_point(|run| run.first <= position.segment)
            .saturating_sub(1)];
        let within = position
            .segment
            .checked_sub(run.first)
            .map_or(0.0, |whole| {
                ((whole as f64 + position.along) / run.count).min(1.0)
            });
        (run.before + run.weight * within) / self.total
    }

    pub fn position(&self, fraction: f64) -> Position {
        let weight = fraction.clamp(0.0, 1.0) * self.total;
        let run = &self.runs[self
            .runs
            .partition_point(|run| run.before <= weight)
            .saturating_sub(1)];
        Position {
            segment: run.first,
            along: 0.0,
        }
        .advanced(((weight - run.before) / run.weight).min(1.0) * run.count)
    }
}
