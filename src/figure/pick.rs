//! The segment under a ray, at any order.

use super::aabb::Aabb;
use super::tree::{MIN_SQUARED_LENGTH, Part, Placed, Tree};
use crate::stack::grow_if_needed;
use glam::DVec3;
use std::ops::Range;

/// This cap keeps a pick instant even in a figure that overdraws itself without end.
const MAX_VISITS: usize = 50_000;

pub struct Probe {
    pub origin: DVec3,
    /// A unit vector.
    pub direction: DVec3,
    /// How far from the ray a segment may be.
    pub reach: f64,
    /// Whether to take the first segment within reach, as in a solid, instead of the one closest to the ray.
    pub frontmost: bool,
    /// Only points in this box, on segments in `indices`, can be hit.
    pub within: Aabb,
    pub indices: Range<u128>,
}

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub segment: u128,
    /// The position on the segment, from 0 at its start to 1 at its end.
    pub along: f64,
    pub point: DVec3,
}

struct PickSearch<'a> {
    tree: &'a Tree,
    probe: &'a Probe,
    best: Option<Hit>,
    score: f64,
    visits: usize,
}

impl Probe {
    pub fn pick(&self, tree: &Tree) -> Option<Hit> {
        let mut search = PickSearch {
            tree,
            probe: self,
            best: None,
            score: f64::INFINITY,
            visits: 0,
        };
        search.node(tree.root(), 0);
        search.best
    }

    fn offset_from_ray(&self, point: DVec3) -> DVec3 {
        (point - self.origin).reject_from_normalized(self.direction)
    }

    /// The best score that a point within `radius` of `center` can have, or `None` if all are out of reach.
    /// Lower is better: the score is the depth along the ray if `frontmost`, and otherwise the distance from it.
    fn score(&self, center: DVec3, radius: f64) -> Option<f64> {
        let miss = self.offset_from_ray(center).length() - radius;
        let depth = (center - self.origin).dot(self.direction);
        (miss <= self.reach && depth + radius >= 0.0).then_some(if self.frontmost {
            depth - radius
        } else {
            miss
        })
    }
}

impl PickSearch<'_> {
    fn node(&mut self, at: Placed, first: u128) {
        let tree = self.tree;
        let probe = self.probe;
        let mut children = Vec::new();
        for (index, part) in tree.parts(at, first) {
            self.visits += 1;
            match part {
                Part::Stroke(stroke) if probe.indices.contains(&index) => {
                    let start = probe.offset_from_ray(stroke.from);
                    let run = probe.offset_from_ray(stroke.to) - probe.offset_from_ray(stroke.from);
                    let along = (-start.dot(run) / run.length_squared().max(MIN_SQUARED_LENGTH))
                        .clamp(0.0, 1.0);
                    let point = stroke.from.lerp(stroke.to, along);
                    if let Some(score) = probe.score(point, 0.0).filter(|&score| {
                        score < self.score && probe.within.meets(Aabb::of([point]))
                    }) {
                        self.score = score;
                        self.best = Some(Hit {
                            segment: index,
                            along,
                            point,
                        });
                    }
                }
                Part::Child(child)
                    if index < probe.indices.end
                        && index + tree.node(&child).summary.count > probe.indices.start =>
                {
                    let bounds = tree.bounds(&child).intersection(probe.within);
                    let score = probe
                        .score(bounds.center(), bounds.size().length() / 2.0)
                        .filter(|_| !bounds.is_empty());
                    children.extend(score.map(|score| (score, index, child)));
                }
                _ => {}
            }
        }
        children.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (score, index, child) in children {
            if score < self.score && self.visits < MAX_VISITS {
                grow_if_needed(|| self.node(child, index));
            }
        }
    }
}
