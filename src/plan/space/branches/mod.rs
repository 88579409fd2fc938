//! Any figure in space as tubes, hairlines and facets, in two walks.
//!
//! ```text
//!   tree --gather--> clusters in sight, front to back --expand--> instances
//!                       '--- a sample of them says how coarse the expansion must be
//! ```
//! The first walk is short and has an order, which finding hidden subtrees needs. The second has
//! most of the work, and runs on all cores.

mod expand;
mod gather;
mod instances;
mod occlusion;
mod view;

pub use instances::Branches;

use super::frustum::Frustum;
use super::mass::Mass;
use super::nib::Nib;
use crate::plan::Canvas;
use crate::plan::budget::{Attempt, Budget, as_fine_as_fits};
use crate::plan::capsule::{Capsule, Shapes};
use crate::plan::rounding::{self, rounded};
use crate::plan::subject::Subject;
use crate::turtle::Pen;
use crate::view::scene::Scene;
use expand::{Expansion, Specks};
use gather::{Cluster, Gathered};
use rayon::prelude::*;
use view::View;

/// In pixels at full detail: subtrees up to this size become one hairline.
const SPECK: f64 = 1.5;
/// Each step of coarseness makes specks so much larger.
const COARSER: f64 = 1.45;
/// In pixels: subtrees up to this size are drawn or hidden together.
const CLUSTER: f64 = 36.0;
/// So many clusters are expanded to learn what all would cost.
const SAMPLE: usize = 256;
/// The clusters are expanded in so many batches, whatever the number of cores.
const BATCHES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coarseness {
    /// In pixels.
    pub speck: f64,
    /// If not, only the front of the figure is drawn.
    pub fits: bool,
}

struct Batch {
    branches: Branches,
    /// A corner may lie between two batches, so rounding must wait for all.
    unrounded: Vec<Capsule>,
    is_whole: bool,
}

pub struct Walker<'a> {
    view: View<'a>,
    mass: &'a Mass,
    budget: Budget,
    /// With the cluster size that it was made for.
    gathered: Option<(f64, Gathered)>,
}

impl<'a> Walker<'a> {
    pub fn new(scene: &Scene, canvas: &Canvas, subject: &'a Subject, mass: &'a Mass) -> Self {
        let frustum = Frustum::new(&scene.camera, canvas);
        let brush = &subject.brush;
        let widest = subject
            .figure
            .tree
            .top()
            .summary
            .widest(Pen::INHERITED)
            .into();
        let power = mass.usual_nib.power;
        let nib = Nib::new(
            brush.own_width(1.0, 0),
            widest,
            brush.thinnest,
            power,
            frustum.relative_height(),
        );
        Self {
            view: View::new(scene, frustum, subject, nib),
            mass,
            budget: Budget::in_space(canvas),
            gathered: None,
        }
    }

    /// The finest that fits the budget, for a canvas that is drawn in so many viewports.
    pub fn coarseness(&mut self, viewports: f64) -> Coarseness {
        let budget = self.budget.times(viewports);
        let chosen = as_fine_as_fits(|step| {
            let speck = SPECK * COARSER.powi(step);
            self.gather(speck);
            self.estimate(speck, budget)
        });
        Coarseness {
            speck: chosen.result,
            fits: chosen.fits,
        }
    }

    fn gather(&mut self, speck: f64) {
        let size = (CLUSTER * self.view.frustum.enlargement()).max(3.0 * speck);
        if self
            .gathered
            .as_ref()
            .is_none_or(|(known, _)| *known != size)
        {
            self.gathered = Some((size, gather::gather(&self.view, self.mass, size)));
        }
    }

    fn clusters(&self) -> (&[Cluster], bool) {
        let (_, gathered) = self.gathered.as_ref().expect("gathering comes first");
        (&gathered.clusters, gathered.is_complete)
    }

    fn expansion(&self, speck: f64, budget: Budget) -> Expansion<'_> {
        Expansion::new(
            &self.view,
            Some(Specks {
                size: speck,
                mass: self.mass,
            }),
            budget,
        )
    }

    fn estimate(&self, speck: f64, budget: Budget) -> Attempt<f64> {
        let (clusters, is_complete) = self.clusters();
        let stride = clusters.len().div_ceil(SAMPLE) | 1;
        let fraction = budget.times((stride as f64).recip());
        let mut sample = self.expansion(speck, fraction);
        clusters
            .iter()
            .step_by(stride)
            .for_each(|cluster| sample.cluster(cluster));
        Attempt {
            result: speck,
            fits: is_complete && !sample.budget.is_spent(),
            instances: sample.shapes.count() * stride,
        }
    }

    /// Tells whether nothing had to be left out.
    pub fn add_to(&mut self, branches: &mut Branches, coarseness: Coarseness) -> bool {
        self.gather(coarseness.speck);
        let (clusters, is_complete) = self.clusters();
        // An estimate can be off, and a poster's densest pane has several times the mean.
        // What cannot fit anyway only heaps more on the same pixels.
        let slack = if coarseness.fits { 8.0 } else { 0.3 };
        let budget = self
            .budget
            .times(slack / clusters.len().clamp(1, BATCHES) as f64);
        let batches: Vec<Batch> = clusters
            .par_chunks(clusters.len().div_ceil(BATCHES).max(1))
            .map(|clusters| self.batch(clusters, coarseness.speck, budget))
            .collect();
        let is_whole = is_complete && batches.iter().all(|batch| batch.is_whole);
        branches.hairlines.reserve(
            batches
                .iter()
                .map(|batch| batch.branches.hairlines.len())
                .sum(),
        );
        let mut unrounded = Vec::new();
        for batch in batches {
            branches.append(batch.branches);
            unrounded.extend(batch.unrounded);
        }
        if unrounded.len() <= rounding::MAX_CAPSULES {
            unrounded = self.rounded(unrounded);
        }
        branches.add(&unrounded, &self.view.frustum);
        branches.truncate();
        is_whole
    }

    /// Shapes become instances cluster by cluster, so that they never all lie in memory.
    fn batch(&self, clusters: &[Cluster], speck: f64, budget: Budget) -> Batch {
        let mut expansion = self.expansion(speck, budget);
        let mut branches = Branches::default();
        for cluster in clusters {
            expansion.cluster(cluster);
            let shapes = &mut expansion.shapes;
            branches.add_patches(&shapes.patches);
            shapes.patches.clear();
            if self.view.rounding == 0.0 {
                branches.add(&shapes.capsules, &self.view.frustum);
                shapes.capsules.clear();
            }
        }
        Batch {
            branches,
            is_whole: !expansion.budget.is_spent(),
            unrounded: expansion.shapes.capsules,
        }
    }

    /// Rounding needs the curve's order, and drawing that of depth.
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

/// All that is in view, in the curve's order and without any short cut.
pub fn every_shape(
    scene: &Scene,
    frustum: &Frustum,
    subject: &Subject,
    budget: &mut Budget,
) -> Shapes {
    let nib = Nib::plain(subject.brush.own_width(1.0, 0));
    let view = View::new(scene, frustum.clone(), subject, nib);
    let mut expansion = Expansion::new(&view, None, *budget);
    expansion.part(0, &view.whole(), false);
    *budget = expansion.budget;
    expansion.shapes
}
