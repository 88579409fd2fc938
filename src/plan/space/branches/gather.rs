//! The first walk: front to back, down to clusters, dropping those that are out of sight or hidden.

use super::layer_view::{CullResult, LayerView, Repeats};
use super::occlusion::Occlusion;
use crate::figure::tree::{Part, Placed};
use crate::plan::layer::Inclusion;
use crate::plan::space::frustum::{Footprint, Outlook};
use crate::plan::space::projected_area::ProjectedAreas;
use crate::view::camera::NEAR;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A subtree with no more marks than this is a cluster at any size.
const MAX_SMALL_COUNT: u128 = 32;
/// Only figures with more marks than this get occlusion culling.
pub const OCCLUSION_THRESHOLD: u128 = 60_000;
/// Past either of these, a figure overdraws itself, and its clusters must be larger.
const MAX_VISITS: usize = 100_000;
const MAX_CLUSTERS: usize = 700_000;
/// A subtree within this many pixels of an identical one is left out.
const SAME_PLACE: f64 = 0.25;

/// A small subtree, or one mark of a large one.
pub struct Cluster {
    pub part: Part,
    pub first: u128,
    pub is_inside: bool,
    depth: f64,
}

pub struct Gathered {
    /// The nearest cluster is first.
    pub clusters: Vec<Cluster>,
    pub is_complete: bool,
}

/// Finds the visible clusters, which are up to `size` pixels across.
pub fn gather(view: &LayerView, areas: &ProjectedAreas, size: f64) -> Gathered {
    let mut walk = ClusterWalk {
        view,
        areas,
        size,
        occlusion: may_hide_itself(view, areas).then(|| Occlusion::new(&view.frustum)),
        repeats: Repeats::default(),
        candidates: Vec::new(),
        nearest_first: BinaryHeap::new(),
        clusters: Vec::new(),
    };
    walk.add(view.whole(), 0);
    while let Some((_, number)) = walk.nearest_first.pop() {
        walk.visit(number);
    }
    walk.clusters
        .sort_by_cached_key(|cluster| sortable(cluster.depth));
    Gathered {
        is_complete: !walk.is_spent(),
        clusters: walk.clusters,
    }
}

/// Whether occlusion culling is worth its time. It is for a large figure that is dense or seen from close by.
fn may_hide_itself(view: &LayerView, areas: &ProjectedAreas) -> bool {
    let root = view.frustum.root(view.layer);
    let tree = &view.layer.figure.tree;
    let summary = &tree.top().summary;
    let is_see_through = |footprint: Footprint| {
        let magnification = view
            .frustum
            .magnification(footprint.near.midpoint(footprint.far));
        let coverage = view.covered_pixels(areas, &root, magnification);
        view.frustum.holds(&footprint)
            && coverage < (footprint.max - footprint.min).element_product()
    };
    summary.marks() > OCCLUSION_THRESHOLD
        && view.frustum.outlook != Outlook::AllRound
        && !view
            .frustum
            .tight_footprint(tree.bounds(&root))
            .is_some_and(is_see_through)
}

/// The bits of floats that are not negative sort as the floats do.
fn sortable(depth: f64) -> u64 {
    (depth.max(0.0) + 0.0).to_bits()
}

/// A subtree that has passed frustum culling.
#[derive(Clone, Copy)]
struct SubtreeInSight {
    at: Placed,
    first: u128,
    inclusion: Inclusion,
    cull_result: CullResult,
}

struct ClusterWalk<'a> {
    view: &'a LayerView<'a>,
    areas: &'a ProjectedAreas,
    size: f64,
    occlusion: Option<Occlusion>,
    repeats: Repeats,
    candidates: Vec<SubtreeInSight>,
    /// The indices of the candidates not yet visited. Depth-first order would not do, since branches reach
    /// through each other.
    nearest_first: BinaryHeap<(Reverse<u64>, usize)>,
    clusters: Vec<Cluster>,
}

impl ClusterWalk<'_> {
    fn is_spent(&self) -> bool {
        self.candidates.len() > MAX_VISITS || self.clusters.len() > MAX_CLUSTERS
    }

    fn add(&mut self, part: Part, first: u128) {
        let point = match part {
            Part::Child(child) => return self.enqueue(child, first),
            Part::Stroke(stroke) => stroke.from.midpoint(stroke.to),
            Part::Facet(facet) => facet.corners[0],
            Part::Organ(organ) => organ.origin,
        };
        self.clusters.push(Cluster {
            part,
            first,
            is_inside: false,
            depth: self.view.frustum.depth(point),
        });
    }

    fn enqueue(&mut self, at: Placed, first: u128) {
        let layer = self.view.layer;
        let inclusion = layer.inclusion(first, layer.figure.tree.node(&at).summary.count);
        if inclusion == Inclusion::None
            || inclusion == Inclusion::Whole && self.repeats.is_repeat(self.view, &at, SAME_PLACE)
        {
            return;
        }
        if let Some(cull_result) = self.view.cull(&at) {
            self.nearest_first.push((
                Reverse(sortable(cull_result.footprint.near)),
                self.candidates.len(),
            ));
            self.candidates.push(SubtreeInSight {
                at,
                first,
                inclusion,
                cull_result,
            });
        }
    }

    fn visit(&mut self, number: usize) {
        let candidate = self.candidates[number];
        let footprint = &candidate.cull_result.footprint;
        if self
            .occlusion
            .as_ref()
            .is_some_and(|map| footprint.coarseness == 1.0 && map.hides(footprint))
        {
            return;
        }
        let tree = &*self.view.layer.figure.tree;
        let node = tree.node(&candidate.at);
        let size = node.bounds.size().max_element()
            * candidate.at.scale
            * self.view.frustum.magnification(footprint.near);
        let is_small =
            size <= self.size * footprint.coarseness || node.summary.marks() <= MAX_SMALL_COUNT;
        if is_small || self.is_spent() {
            self.add_cluster(&candidate);
        } else {
            for (index, part) in tree.parts(candidate.at, candidate.first) {
                self.add(part, index);
            }
        }
    }

    fn add_cluster(&mut self, candidate: &SubtreeInSight) {
        let view = self.view;
        let footprint = &candidate.cull_result.footprint;
        let depth = footprint.near.midpoint(footprint.far);
        let is_all_there = candidate.inclusion == Inclusion::Whole
            && footprint.near > NEAR
            && footprint.coarseness == 1.0
            && view
                .cut_box
                .contains(view.layer.figure.tree.bounds(&candidate.at));
        if let Some(map) = self.occlusion.as_mut().filter(|_| is_all_there) {
            let magnification = view.frustum.magnification(depth);
            map.add(
                footprint,
                view.covered_pixels(self.areas, &candidate.at, magnification),
            );
        }
        self.clusters.push(Cluster {
            part: Part::Child(candidate.at),
            first: candidate.first,
            is_inside: candidate.cull_result.is_inside,
            depth,
        });
    }
}
