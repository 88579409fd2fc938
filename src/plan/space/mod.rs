//! Plans in space. Points are measured from the eye along the world's axes, in eye distances.
//!
//! ```text
//!   a curve on a grid --> grid/     --> lattices, and blocks far away --+
//!   any other figure  --> branches/ --> tubes, hairlines and facets --------+--> one light
//!   where the ink is  --> density   --> light volume -------------------+
//! ```

pub mod branches;
mod density;
pub mod frustum;
pub mod grid;
pub mod guides;
pub mod light;
pub mod light_volume;
mod mass;
mod nib;

pub use branches::every_shape;

use super::map::marks::Marks;
use super::memo::{Identity, Memo};
use super::subject::{Role, Subject};
use super::{Canvas, Engine, Region};
use crate::figure::Figure;
use crate::figure::aabb::Aabb;
use crate::figure::tree::Tree;
use crate::primitive::block::Filling;
use crate::primitive::voxel::VoxelFace;
use crate::view::scene::Scene;
use branches::{Branches, Walker};
use density::{Density, Portion};
use frustum::{CameraUniforms, Frustum, USUAL_HEIGHT};
use grid::{Bricks, LatticePlan, Layout};
use light::LightUniforms;
use light_volume::{LightVolume, Medium};
use mass::Mass;
use std::sync::Arc;

pub struct SpacePlan {
    pub camera: CameraUniforms,
    pub light: LightUniforms,
    pub volume: LightVolume,
    pub lattices: Vec<LatticePlan>,
    pub branches: Branches,
    /// Of a map.
    pub voxels: Vec<VoxelFace>,
    pub marks: Option<Marks>,
    /// Nothing is drawn outside it.
    pub scissor: Region,
    pub is_cut_short: bool,
}

/// What does not depend on the camera, and takes too long to find for every frame.
#[derive(Default)]
pub struct SpacePlanner {
    masses: Memo<(Identity<Tree>, f64), Mass>,
    media: Memo<(Identity<Tree>, f64, Portion), Medium>,
    bricks: Memo<(Identity<Tree>, u32), Option<Arc<Bricks>>>,
    /// All panes of a poster get the same, so that they meet without a seam.
    coarseness: Memo<(Scene, [u32; 2], Role), branches::Coarseness>,
}

impl SpacePlanner {
    pub fn plan(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        subjects: &[Subject],
        engine: Engine,
    ) -> SpacePlan {
        let frustum = Frustum::new(&scene.camera, canvas);
        let main = &subjects[0];
        let mut lattices = Vec::new();
        let mut branches = Branches::default();
        let mut is_cut_short = false;
        let mut needs_volume = false;
        for subject in subjects {
            if let Some(lattice) = self.lattice(scene, &frustum, subject, engine) {
                needs_volume |= lattice.features.filling == Filling::Hollow;
                is_cut_short |= lattice.is_cut_short;
                branches.add(&lattice.bridges, &frustum);
                lattices.push(lattice);
            } else {
                needs_volume |= subject.role == Role::Main;
                is_cut_short |= !self.add_branches(scene, canvas, subject, &mut branches);
            }
        }
        if scene.aids.grid {
            branches.add(&guides::octant_borders(scene, &frustum), &frustum);
        }
        branches.hairlines.reverse();

        let sun = light::sun(&frustum);
        let volume = match needs_volume {
            true => self.medium(scene, main).lit_from(sun),
            false => LightVolume::open(),
        };
        let depths = frustum.depths_of(&main.figure);
        SpacePlan {
            camera: frustum.uniforms(depths[1]),
            light: LightUniforms::new(&frustum, &volume, depths, &scene.style),
            volume,
            lattices,
            branches,
            voxels: Vec::new(),
            marks: None,
            scissor: scissor(scene, canvas, &frustum, subjects),
            is_cut_short,
        }
    }

    /// `None` if the subject cannot be marched.
    fn lattice(
        &mut self,
        scene: &Scene,
        frustum: &Frustum,
        subject: &Subject,
        engine: Engine,
    ) -> Option<LatticePlan> {
        let layout = Layout::of(scene, frustum, subject)?;
        let key = (
            Identity::of(&settled(scene, subject).tree),
            layout.brick_levels,
        );
        let bricks = self.bricks.get(key, || {
            Bricks::new(subject.figure.grid.clone()?, layout.brick_levels).map(Arc::new)
        });
        Some(layout.plan(Option::clone(&bricks)?, engine))
    }

    /// Tells whether all of them fit the budget.
    fn add_branches(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        subject: &Subject,
        branches: &mut Branches,
    ) -> bool {
        let mass = self.mass(settled(scene, subject), subject.brush.taper);
        let subject = &Subject {
            brush: subject
                .brush
                .fading(scene, USUAL_HEIGHT, mass.usual_nib.power),
            ..subject.clone()
        };
        let mut walker = Walker::new(scene, canvas, subject, &mass);
        let coarseness = if canvas.viewport == canvas.size {
            walker.coarseness(1.0)
        } else {
            let whole = canvas.uncropped();
            let viewports = (whole.viewport_size() / canvas.viewport_size()).element_product();
            let key = (scene.clone(), canvas.size, subject.role);
            *(self.coarseness).get(key, || {
                Walker::new(scene, &whole, subject, &mass).coarseness(viewports)
            })
        };
        walker.add_to(branches, coarseness)
    }

    fn mass(&mut self, figure: &Figure, taper: f64) -> Arc<Mass> {
        let key = (Identity::of(&figure.tree), taper);
        self.masses.get(key, || Mass::of(figure, taper))
    }

    fn medium(&mut self, scene: &Scene, main: &Subject) -> Arc<Medium> {
        let taper = main.brush.taper;
        let mass = self.mass(&scene.figure, taper);
        let key = (Identity::of(&scene.figure.tree), taper, Portion::of(scene));
        self.media.get(key, || {
            Medium::new(&Density::of(scene, main, &mass), mass.usual_nib.power)
        })
    }
}

/// The subject's figure before any morph or pulling apart, which keep its nodes but make a new tree
/// for every frame.
fn settled<'a>(scene: &'a Scene, subject: &'a Subject) -> &'a Figure {
    match subject.role {
        Role::Ghost => &subject.figure,
        _ => &scene.figure,
    }
}

fn scissor(scene: &Scene, canvas: &Canvas, frustum: &Frustum, subjects: &[Subject]) -> Region {
    /// In pixels: tubes are never thinner than a few, and samples stray from the centre.
    const FRINGE: f64 = 4.0;
    let bounds = subjects.iter().map(|subject| {
        let bounds = subject.figure.tree.bounds(&frustum.root(subject));
        bounds.grown(subject.brush.widest(&subject.figure) / frustum.focal)
    });
    match frustum.tight_footprint(bounds.fold(Aabb::EMPTY, Aabb::union)) {
        Some(footprint) if !scene.aids.grid => {
            canvas.region(footprint.min - FRINGE, footprint.max + FRINGE)
        }
        _ => Region::all_of(canvas.viewport),
    }
}

#[cfg(test)]
mod tests;
