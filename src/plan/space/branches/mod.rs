//! Any figure in space as tubes, hairlines, facets and organs, in two walks.
//!
//! ```text
//!   tree --gather--> clusters in sight, front to back --expand--> instances
//!                       '--- a sample of them decides the LOD level
//! ```
//! The first walk is short and sequential, because occlusion culling needs the order of depth. The second has
//! most of the work, and runs on all cores.

pub mod bins;
mod coverage;
mod expand;
mod gather;
mod instances;
mod layer_view;
mod occlusion;
mod organs;
mod thinning;

pub use instances::Branches;
pub use layer_view::LayerView;
pub use thinning::thin_out;

use super::frustum::{Frustum, Outlook};
use super::projected_area::{ProjectedAreas, mean_projected_area};
use super::width_curve::WidthCurve;
use crate::plan::budget::{Attempt, Budget, chosen_attempt};
use crate::plan::capsule::{Capsule, Shapes};
use crate::plan::layer::Layer;
use crate::plan::rounding::{self, rounded};
use crate::plan::{Detail, Simplification};
use crate::view::scene::Scene;
use expand::{ClusterExpansion, Impostors};
use gather::{Cluster, Gathered, OCCLUSION_THRESHOLD};
use rayon::prelude::*;

/// Subtrees up to this size, in pixels, become impostors at LOD level 0.
const IMPOSTOR_SIZE: f64 = 1.5;
/// Each LOD level multiplies the size of impostors by this, which about doubles their area.
const IMPOSTOR_GROWTH: f64 = 1.45;
/// Subtrees up to this size, in pixels, are drawn or culled as a whole.
const CLUSTER_SIZE: f64 = 36.0;
/// About this many clusters are expanded to estimate what all of them would cost.
const SAMPLE_SIZE: usize = 256;
/// The clusters are expanded in this many chunks, so that the result does not depend on the number of cores.
const CHUNKS: usize = 16;
/// A cluster is at least this many impostors across, so that clusters grow once impostors near their size.
const MIN_IMPOSTORS_PER_CLUSTER: f64 = 3.0;
/// The budget is multiplied by this if the estimate fits. An estimate can be off, and the densest chunk has
/// several times the mean.
const SLACK_IF_FITTING: f64 = 8.0;
/// The budget is multiplied by this if no LOD level fits. More would only pile onto the same pixels.
const SLACK_IF_OVERDRAWN: f64 = 0.3;

/// Subtrees up to this size, in pixels, become impostors.
fn impostor_size(lod_level: i32) -> f64 {
    IMPOSTOR_SIZE * IMPOSTOR_GROWTH.powi(lod_level)
}

struct Chunk {
    branches: Branches,
    /// A corner may lie between two chunks, so rounding must wait for all.
    unrounded: Vec<Capsule>,
    is_whole: bool,
}

pub struct BranchPlanner<'a> {
    view: LayerView<'a>,
    areas: &'a ProjectedAreas,
    budget: Budget,
    detail: Detail,
    /// The latest clusters, with the cluster size that they were gathered for.
    gathered: Option<(f64, Gathered)>,
}

impl<'a> BranchPlanner<'a> {
    pub fn new(
        view: LayerView<'a>,
        areas: &'a ProjectedAreas,
        budget: Budget,
        detail: Detail,
    ) -> Self {
        Self {
            view,
            areas,
            budget,
            detail,
            gathered: None,
        }
    }

    fn gather(&mut self, impostor_size: f64) {
        let size = (CLUSTER_SIZE * self.view.frustum.enlargement())
            .max(MIN_IMPOSTORS_PER_CLUSTER * impostor_size);
        if self
            .gathered
            .as_ref()
            .is_none_or(|(known, _)| *known != size)
        {
            self.gathered = Some((size, gather::gather(&self.view, self.areas, size)));
        }
    }

    fn clusters(&self) -> (&[Cluster], bool) {
        let (_, gathered) = self.gathered.as_ref().expect("gathering comes first");
        (&gathered.clusters, gathered.is_complete)
    }

    fn expansion(&self, impostor_size: f64, budget: Budget) -> ClusterExpansion<'_> {
        ClusterExpansion::new(
            &self.view,
            Some(Impostors {
                size: impostor_size,
                areas: self.areas,
            }),
            budget,
        )
    }

    fn estimate(&mut self, lod_level: i32) -> Attempt<i32> {
        let impostor_size = impostor_size(lod_level);
        self.gather(impostor_size);
        let (clusters, is_complete) = self.clusters();
        let stride = clusters.len().div_ceil(SAMPLE_SIZE) | 1;
        let sample_budget = self.budget.times((stride as f64).recip());
        let mut sample = self.expansion(impostor_size, sample_budget);
        for cluster in clusters.iter().step_by(stride) {
            sample.cluster(cluster);
        }
        Attempt {
            result: lod_level,
            fits: is_complete && !sample.budget.is_spent(),
            instances: sample.shapes.count() * stride,
        }
    }

    /// The layer's instances, front to back.
    pub fn plan(&mut self) -> (Branches, Simplification) {
        let mut branches = Branches::default();
        let lod = chosen_attempt(self.detail, |lod_level| self.estimate(lod_level));
        let impostor_size = impostor_size(lod.result);
        self.gather(impostor_size);
        let (clusters, is_complete) = self.clusters();
        let slack = if lod.fits {
            SLACK_IF_FITTING
        } else {
            SLACK_IF_OVERDRAWN
        };
        let budget = self
            .budget
            .times(slack / clusters.len().clamp(1, CHUNKS) as f64);
        let chunks: Vec<Chunk> = clusters
            .par_chunks(clusters.len().div_ceil(CHUNKS).max(1))
            .map(|clusters| self.chunk(clusters, impostor_size, budget))
            .collect();
        let is_whole = is_complete && chunks.iter().all(|chunk| chunk.is_whole);
        branches.hairlines.reserve(
            chunks
                .iter()
                .map(|chunk| chunk.branches.hairlines.len())
                .sum(),
        );
        let mut unrounded = Vec::new();
        for chunk in chunks {
            branches.append(chunk.branches);
            unrounded.extend(chunk.unrounded);
        }
        let has_sharp_corners = unrounded.len() > rounding::MAX_CAPSULES;
        if !has_sharp_corners {
            unrounded = self.rounded(unrounded);
        }
        let frustum = &self.view.frustum;
        branches.add(&unrounded, frustum, &self.view.width_curve);
        if frustum.outlook == Outlook::Exact {
            coverage::drop_hidden(&mut branches, frustum);
        }
        let is_truncated = branches.truncate();
        let simplification = Simplification {
            is_cut_short: is_truncated || !is_whole,
            has_sharp_corners,
            ..Simplification::at_level(lod.result, impostor_size)
        };
        (branches, simplification)
    }

    /// Shapes become instances cluster by cluster, so that they never all lie in memory.
    fn chunk(&self, clusters: &[Cluster], impostor_size: f64, budget: Budget) -> Chunk {
        let mut expansion = self.expansion(impostor_size, budget);
        let mut branches = Branches::default();
        for cluster in clusters {
            expansion.cluster(cluster);
            let shapes = &mut expansion.shapes;
            branches.add_patches(&shapes.patches);
            shapes.patches.clear();
            for organ in shapes.organs.drain(..) {
                branches.organs.add(&organ, &self.view.frustum);
            }
            if self.view.rounding == 0.0 {
                branches.add(&shapes.capsules, &self.view.frustum, &self.view.width_curve);
                shapes.capsules.clear();
            }
        }
        Chunk {
            branches,
            is_whole: !expansion.budget.is_spent(),
            unrounded: expansion.shapes.capsules,
        }
    }

    /// Rounding needs the capsules in the curve's order, and drawing needs them front to back.
    fn rounded(&self, mut capsules: Vec<Capsule>) -> Vec<Capsule> {
        let frustum = &self.view.frustum;
        capsules.sort_by_key(|capsule| capsule.serial);
        let mut pieces = rounded(&capsules, self.view.rounding, frustum.focal.recip() as f32);
        pieces.sort_by(|a, b| {
            frustum
                .depth(a.from.into())
                .total_cmp(&frustum.depth(b.from.into()))
        });
        pieces
    }
}

/// Whether culling for one camera would spare much: the figure is large, and hides most of itself.
pub fn is_worth_culling(view: &LayerView, areas: &ProjectedAreas) -> bool {
    /// Such a figure covers the outline of its box at least this many times over.
    const MIN_OVERDRAW: f64 = 2.5;
    let root = view.frustum.root(view.layer);
    let top = view.layer.figure.tree.top();
    let focal = view.frustum.focal;
    let outline = mean_projected_area(top.bounds.size() * root.scale * focal);
    let summary = &top.summary;
    // Where fine branches fade, the figure is see-through by design.
    let fades = view.width_curve.power > 1.0 && !summary.has_one_pen && summary.surfaces() == 0;
    summary.marks() > OCCLUSION_THRESHOLD
        && !fades
        && view.covered_pixels(areas, &root, focal) > MIN_OVERDRAW * outline
}

/// Every shape in view, in the curve's order and with no level of detail.
pub fn every_shape(scene: &Scene, frustum: &Frustum, layer: &Layer, budget: &mut Budget) -> Shapes {
    let width_curve = WidthCurve::plain(layer.brush.own_width(1.0, 0));
    let view = LayerView::new(scene, frustum.clone(), layer, width_curve);
    let mut expansion = ClusterExpansion::new(&view, None, *budget);
    expansion.part(0, &view.whole(), false);
    *budget = expansion.budget;
    expansion.shapes
}
