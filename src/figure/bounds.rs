//! Bounds without expanding the tree: a best-first branch-and-bound search for the furthest point along each axis.
//!
//! No point of a node lies further along a direction `d` than
//!
//! ```text
//! min(max over its box's corners of dot(corner, d), reach * |d|)
//! ```

use super::aabb::Aabb;
use super::tree::{Item, Tree};
use glam::{DVec3, I64Vec3};
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;

/// How hard to search. Giving up early leaves the bounds too wide, never too narrow.
#[derive(Clone, Copy)]
struct SearchLimits {
    /// The accepted error, as a fraction of the node's size.
    tolerance: f64,
    max_items: usize,
    /// Whether to return the best point once it is within the tolerance. Culling needs the upper bound instead.
    accepts_near_point: bool,
}

const FOR_CULLING: SearchLimits = SearchLimits {
    tolerance: 0.02,
    max_items: 2_000,
    accepts_near_point: false,
};
const FOR_ROOT: SearchLimits = SearchLimits {
    tolerance: 1e-14,
    max_items: 300_000,
    accepts_near_point: true,
};

/// A relative margin that keeps a bounding sphere conservative despite rounding.
const SPHERE_MARGIN: f64 = 1e-12;
/// Offsets that differ by less than this fraction are equal but for rounding.
const TIE_TOLERANCE: f64 = 1e-15;

struct Candidate {
    /// No point of the node reaches further than this.
    upper_bound: f64,
    /// How far the node's origin lies along the search direction.
    offset: f64,
    node: usize,
    /// The search direction in the node's coordinates.
    direction: DVec3,
}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.upper_bound.total_cmp(&other.upper_bound)
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}

/// Whether the item is a child rotated off the axes, which makes its transformed box loose.
fn is_oblique(item: &Item) -> bool {
    let Item::Child(child) = item else {
        return false;
    };
    let entries = child.place.matrix3.to_cols_array();
    entries.iter().filter(|&&x| x != 0.0).count() > 3
}

/// Rounds a direction to 40 bits, so that directions which differ only by rounding usually share a key.
fn direction_key(direction: DVec3) -> (I64Vec3, u64) {
    let unit = (direction.normalize_or_zero() * 2f64.powi(40)).round();
    let length = direction.length().to_bits().wrapping_add(1 << 11) >> 12;
    (unit.as_i64vec3(), length)
}

impl Tree {
    /// Gives every node its bounds, and returns whether the root's are exact.
    /// The search may give up on a figure that overdraws itself in ever new directions, where every subtree reaches the rim.
    pub fn measure(&mut self) -> bool {
        self.measure_with(FOR_ROOT)
    }

    /// Gives every node bounds that are good enough for culling, which is quicker.
    pub fn measure_roughly(&mut self) {
        self.measure_with(FOR_CULLING);
    }

    fn measure_with(&mut self, for_root: SearchLimits) -> bool {
        let mut is_exact = true;
        let root = self.nodes.len() - 1;
        for node in 0..=root {
            let rough = self.union_of_items(node);
            self.nodes[node].bounds = rough;
            if self.nodes[node].items.is_empty() {
                self.nodes[node].bounds = Aabb::of([DVec3::ZERO]);
            } else if node == root || self.nodes[node].items.iter().any(is_oblique) {
                let limits = if node == root { for_root } else { FOR_CULLING };
                let mut side = |sign: f64| {
                    DVec3::from_array(DVec3::AXES.map(|axis| {
                        let (reach, is_proven) = self.furthest(node, sign * axis, limits);
                        is_exact &= is_proven || node != root;
                        sign * reach + 0.0
                    }))
                };
                self.nodes[node].bounds = Aabb {
                    min: side(-1.0),
                    max: side(1.0),
                };
            }
        }
        is_exact
    }

    pub fn union_of_items(&self, node: usize) -> Aabb {
        let boxes = self.nodes[node].items.iter().map(|item| match item {
            Item::Stroke(stroke) => Aabb::of([stroke.from, stroke.to]),
            Item::Facet(facet) => Aabb::of(facet.corners),
            Item::Organ(organ) => Aabb::of(organ.extremes()),
            Item::Child(child) => self.bounds(child),
        });
        boxes.fold(Aabb::EMPTY, Aabb::union)
    }

    fn upper_bound(&self, node: usize, direction: DVec3) -> f64 {
        let node = &self.nodes[node];
        let by_box = (direction * node.bounds.min)
            .max(direction * node.bounds.max)
            .element_sum();
        by_box.min(node.summary.reach * direction.length() * (1.0 + SPHERE_MARGIN))
    }

    /// Returns how far the node extends along `direction`, and whether that is an actual point rather than an upper bound.
    fn furthest(&self, node: usize, direction: DVec3, limits: SearchLimits) -> (f64, bool) {
        let slack = limits.tolerance * self.nodes[node].bounds.size().max_element();
        let mut open = BinaryHeap::from([Candidate {
            upper_bound: self.upper_bound(node, direction),
            offset: 0.0,
            node,
            direction,
        }]);
        let mut seen = FxHashMap::default();
        let mut best = f64::NEG_INFINITY;
        let mut items = 0;
        while let Some(Candidate {
            upper_bound,
            offset,
            node: current,
            direction,
        }) = open.pop()
        {
            if upper_bound <= best + slack && limits.accepts_near_point {
                break;
            }
            if upper_bound <= best + slack || items > limits.max_items {
                return (upper_bound.max(best), false);
            }
            // Of two copies of a node that face the same way, only the outer one matters. This prunes the 2^n ties along an edge.
            let furthest_out = seen
                .entry((current, direction_key(direction)))
                .or_insert(f64::NEG_INFINITY);
            if offset <= *furthest_out + offset.abs() * TIE_TOLERANCE {
                continue;
            }
            *furthest_out = offset;
            for item in &self.nodes[current].items {
                items += 1;
                let mut reach = |point: DVec3| best = best.max(offset + direction.dot(point));
                match item {
                    Item::Stroke(stroke) => [stroke.from, stroke.to].into_iter().for_each(reach),
                    Item::Facet(facet) => facet.corners.into_iter().for_each(reach),
                    Item::Organ(organ) => reach(organ.furthest(direction)),
                    Item::Child(child) => {
                        reach(child.point(self.node(child).summary.chord.from));
                        let offset = offset + direction.dot(child.place.translation);
                        let node = child.node as usize;
                        let direction = child.place.matrix3.transpose() * direction;
                        let upper_bound = offset + self.upper_bound(node, direction);
                        if upper_bound > best {
                            open.push(Candidate {
                                upper_bound,
                                offset,
                                node,
                                direction,
                            });
                        }
                    }
                }
            }
        }
        (best, true)
    }
}
