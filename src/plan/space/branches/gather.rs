//! The first walk: front to back, down to clusters, dropping those that are out of sight or hidden.

use super::occlusion::Occlusion;
use super::view::{Repeats, Sighting, View};
use crate::figure::tree::{Part, Placed};
use crate::plan::space::frustum::Footprint;
use crate::plan::space::mass::Mass;
use crate::plan::subject::Coverage;
use crate::view::camera::NEAR;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Subtrees with so few segments and triangles are clusters at any size.
const FEW: u128 = 32;
/// Figures with fewer are drawn without looking for hidden ones.
const CROWDED: u128 = 60_000;
/// Past either of these, a figure overdraws itself, and its clusters must be larger.
const MAX_VISITS: usize = 100_000;
const MAX_CLUSTERS: usize = 700_000;
/// In pixels: a subtree this close to its twin is left out.
const SAME_PLACE: f64 = 0.25;

/// A small subtree, or a stroke or a facet of a large one.
pub struct Cluster {
    pub part: Part,
    pub first: u128,
    pub is_inside: bool,
    depth: f64,
}

pub struct Gathered {
    /// Front to back.
    pub clusters: Vec<Cluster>,
    pub is_complete: bool,
}

/// Clusters are up to `size` pixels across.
pub fn gather(view: &View, mass: &Mass, size: f64) -> Gathered {
    let mut walk = Walk {
        view,
        mass,
        size,
        occlusion: may_hide_itself(view, mass).then(|| Occlusion::new(&view.frustum)),
        repeats: Repeats::default(),
        met: Vec::new(),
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

/// Looking for hidden subtrees takes time, which only a large figure wins back, and only if it is
/// dense or seen from close by.
fn may_hide_itself(view: &View, mass: &Mass) -> bool {
    let root = view.frustum.root(view.subject);
    let tree = &view.subject.figure.tree;
    let summary = &tree.top().summary;
    let is_airy = |footprint: Footprint| {
        let magnification = view
            .frustum
            .magnification(footprint.near.midpoint(footprint.far));
        let cover = mass.cover(
            &root,
            &view.nib,
            view.pen_pixels(magnification),
            magnification,
        );
        view.frustum.holds(&footprint) && cover < (footprint.max - footprint.min).element_product()
    };
    summary.count.saturating_add(summary.facets) > CROWDED
        && !view
            .frustum
            .tight_footprint(tree.bounds(&root))
            .is_some_and(is_airy)
}

/// The bits of floats that are not negative sort as the floats do.
fn sortable(depth: f64) -> u64 {
    (depth.max(0.0) + 0.0).to_bits()
}

/// A subtree in sight.
#[derive(Clone, Copy)]
struct Met {
    at: Placed,
    first: u128,
    coverage: Coverage,
    sighting: Sighting,
}

struct Walk<'a> {
    view: &'a View<'a>,
    mass: &'a Mass,
    size: f64,
    occlusion: Option<Occlusion>,
    repeats: Repeats,
    met: Vec<Met>,
    /// Those not yet visited. Going depth first would not do, since branches reach through each other.
    nearest_first: BinaryHeap<(Reverse<u64>, usize)>,
    clusters: Vec<Cluster>,
}

impl Walk<'_> {
    fn is_spent(&self) -> bool {
        self.met.len() > MAX_VISITS || self.clusters.len() > MAX_CLUSTERS
    }

    fn add(&mut self, part: Part, first: u128) {
        let point = match part {
            Part::Child(child) => return self.meet(child, first),
            Part::Stroke(stroke) => stroke.from.midpoint(stroke.to),
            Part::Facet(facet) => facet.corners[0],
        };
        self.clusters.push(Cluster {
            part,
            first,
            is_inside: false,
            depth: self.view.frustum.depth(point),
        });
    }

    fn meet(&mut self, at: Placed, first: u128) {
        let subject = self.view.subject;
        let coverage = subject.coverage(first, subject.figure.tree.node(&at).summary.count);
        if coverage == Coverage::None
            || coverage == Coverage::Whole && self.repeats.has(self.view, &at, SAME_PLACE)
        {
            return;
        }
        if let Some(sighting) = self.view.sighting(&at) {
            self.nearest_first
                .push((Reverse(sortable(sighting.footprint.near)), self.met.len()));
            self.met.push(Met {
                at,
                first,
                coverage,
                sighting,
            });
        }
    }

    fn visit(&mut self, number: usize) {
        let met = self.met[number];
        let footprint = &met.sighting.footprint;
        if self
            .occlusion
            .as_ref()
            .is_some_and(|map| map.hides(footprint))
        {
            return;
        }
        let tree = &*self.view.subject.figure.tree;
        let node = tree.node(&met.at);
        let size = node.bounds.size().max_element()
            * met.at.scale
            * self.view.frustum.magnification(footprint.near);
        let is_small =
            size <= self.size || node.summary.count.saturating_add(node.summary.facets) <= FEW;
        if is_small || self.is_spent() {
            self.add_cluster(&met);
        } else {
            tree.parts(met.at, met.first)
                .for_each(|(index, part)| self.add(part, index));
        }
    }

    fn add_cluster(&mut self, met: &Met) {
        let view = self.view;
        let footprint = &met.sighting.footprint;
        let depth = footprint.near.midpoint(footprint.far);
        let is_all_there = met.coverage == Coverage::Whole
            && footprint.near > NEAR
            && view.kept.contains(view.subject.figure.tree.bounds(&met.at));
        if let Some(map) = self.occlusion.as_mut().filter(|_| is_all_there) {
            let magnification = view.frustum.magnification(depth);
            map.add(
                footprint,
                self.mass.cover(
                    &met.at,
                    &view.nib,
                    view.pen_pixels(magnification),
                    magnification,
                ),
            );
        }
        self.clusters.push(Cluster {
            part: Part::Child(met.at),
            first: met.first,
            is_inside: met.sighting.is_inside,
            depth,
        });
    }
}
