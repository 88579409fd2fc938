//! Plans in space. Points are measured from the eye along the world's axes, in eye distances.
//!
//! ```text
//!   a curve on a grid  --> grid/     --> lattices, and LOD boxes far away --+
//!   any other figure   --> branches/ --> tubes, hairlines, facets, organs --+--> one lighting model
//!   its projected area --> density   --> light volume ----------------------+
//! ```

pub mod branches;
mod density;
pub mod floor;
pub mod frustum;
pub mod grid;
pub mod guides;
pub mod light;
pub mod light_volume;
mod projected_area;
mod width_curve;

pub use branches::every_shape;

use super::layer::{Layer, Role};
use super::map::marks::Marks;
use super::memo::{Identity, Memo};
use super::{Canvas, Engine, Region, Simplification};
use crate::figure::Figure;
use crate::figure::aabb::Aabb;
use crate::figure::tree::Tree;
use crate::primitive::lattice::Shadows;
use crate::primitive::voxel::VoxelFace;
use crate::view::scene::Scene;
use branches::{BranchPlanner, Branches};
use density::{DensityGrid, ShadowCasters};
use floor::FloorPlan;
use frustum::{CameraUniforms, Frustum, REFERENCE_HEIGHT};
use grid::{Bricks, LatticePlan, PlacedGrid};
use light::LightUniforms;
use light_volume::{LightVolume, Medium};
use projected_area::ProjectedAreas;
use std::sync::Arc;

pub struct SpacePlan {
    pub camera: CameraUniforms,
    pub light: LightUniforms,
    pub volume: LightVolume,
    pub floor: Option<FloorPlan>,
    pub lattices: Vec<LatticePlan>,
    pub branches: Branches,
    /// Only a map has voxels and marks.
    pub voxels: Vec<VoxelFace>,
    pub marks: Option<Marks>,
    /// Nothing is drawn outside this region.
    pub scissor: Region,
    pub simplification: Simplification,
}

/// The figure, its taper, its rotation, and the parts that cast shadows.
type MediumKey = (Identity<Tree>, f64, f64, ShadowCasters);

/// Caches what takes too long to find for every frame.
#[derive(Default)]
pub struct SpacePlanner {
    /// The areas and the light of the latest stage of a growth. They are kept apart, so that they do not push out the others.
    growing_areas: Memo<(Identity<Tree>, f64), ProjectedAreas>,
    growing_media: Memo<MediumKey, Medium>,
    projected_areas: Memo<(Identity<Tree>, f64), ProjectedAreas>,
    media: Memo<MediumKey, Medium>,
    bricks: Memo<(Identity<Tree>, u32), Option<Arc<Bricks>>>,
    listed_bricks: Memo<Identity<Tree>, Option<Arc<Bricks>>>,
    /// The shadows of a picture that is drawn in parts. All parts get the same, so that they meet without a seam.
    shadows: Memo<(Scene, [u32; 2], Role), Shadows>,
}

impl SpacePlanner {
    pub fn plan(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        layers: &[Layer],
        engine: Engine,
    ) -> SpacePlan {
        let frustum = Frustum::new(&scene.camera, canvas);
        let main = &layers[0];
        let mut lattices = Vec::new();
        let mut branches = Branches::default();
        let mut simplification = Simplification::default();
        let mut needs_volume = false;
        for layer in layers {
            if let Some(lattice) = self.lattice(scene, canvas, layer, engine) {
                needs_volume |= lattice.features.filling.is_hollow();
                simplification.is_cut_short |= lattice.is_cut_short;
                branches.add(&lattice.bridges, &frustum);
                lattices.push(lattice);
            } else {
                needs_volume |= layer.role == Role::Main;
                simplification =
                    simplification.union(self.add_branches(scene, canvas, layer, &mut branches));
            }
        }
        if scene.aids.grid {
            branches.add(&guides::octant_borders(scene, &frustum), &frustum);
        }
        branches.hairlines.reverse();

        let sun = light::sun(&frustum);
        let volume = if needs_volume {
            self.medium(scene, main).lit_from(sun)
        } else {
            LightVolume::open()
        };
        let floor = scene.style.floor.then(|| {
            let zenith = scene.camera.zenith();
            let lowest = main
                .figure
                .hull()
                .iter()
                .map(|point| point.dot(zenith))
                .fold(f64::INFINITY, f64::min);
            let line_radius =
                main.brush.widest(&main.figure) / 2.0 * scene.camera.span / canvas.height();
            FloorPlan::new(
                scene,
                &frustum,
                &self.medium(scene, main),
                lowest - line_radius,
            )
        });
        let depths = frustum.depths_of(&main.figure);
        SpacePlan {
            camera: frustum.uniforms(depths[1]),
            light: LightUniforms::new(&frustum, &volume, depths, &scene.style),
            volume,
            floor: floor.flatten(),
            lattices,
            branches,
            voxels: Vec::new(),
            marks: None,
            scissor: scissor(scene, canvas, &frustum, layers),
            simplification,
        }
    }

    /// `None` if the layer cannot be ray marched.
    fn lattice(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        layer: &Layer,
        engine: Engine,
    ) -> Option<LatticePlan> {
        let figure = base_figure(scene, layer);
        let listed = self.listed_bricks.get(Identity::of(&figure.tree), || {
            Bricks::of_box(figure).map(Arc::new)
        });
        let listed = Option::as_ref(&listed);
        let frustum = Frustum::new(&scene.camera, canvas);
        let whole_frustum = Frustum::new(&scene.camera, &canvas.uncropped());
        let placed = PlacedGrid::of(scene, &frustum, layer, listed)?;
        let decoded = || Bricks::new(layer.figure.grid.clone()?, placed.brick_levels).map(Arc::new);
        let bricks = match listed {
            Some(listed) => listed.clone(),
            None => Option::clone(
                &self
                    .bricks
                    .get((Identity::of(&figure.tree), placed.brick_levels), decoded),
            )?,
        };
        let mut plan = placed.plan(bricks.clone(), engine);
        if canvas.viewport != canvas.size {
            let whole = PlacedGrid::of(scene, &whole_frustum, layer, listed)?;
            let key = (scene.clone(), canvas.size, layer.role);
            plan.features.shadows = *self
                .shadows
                .get(key, || whole.plan(bricks, engine).features.shadows);
        }
        Some(plan)
    }

    fn add_branches(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        layer: &Layer,
        branches: &mut Branches,
    ) -> Simplification {
        let areas = self.projected_area(scene, layer);
        let layer = &Layer {
            brush: layer
                .brush
                .fading(scene, REFERENCE_HEIGHT, areas.reference_curve.power),
            ..layer.clone()
        };
        BranchPlanner::new(scene, canvas, layer, &areas).add_to(branches)
    }

    fn projected_area(&mut self, scene: &Scene, layer: &Layer) -> Arc<ProjectedAreas> {
        let figure = base_figure(scene, layer);
        let taper = layer.brush.taper;
        let areas = self
            .projected_areas
            .get((Identity::of(&figure.tree), taper), || {
                ProjectedAreas::of(figure, taper)
            });
        if scene.growth.is_none() || layer.role == Role::Ghost {
            return areas;
        }
        let grown = scene.grown_figure();
        self.growing_areas
            .get((Identity::of(&grown.tree), taper), || {
                areas.while_growing(grown)
            })
    }

    fn medium(&mut self, scene: &Scene, main: &Layer) -> Arc<Medium> {
        let areas = self.projected_area(scene, main);
        let key = (
            Identity::of(&scene.grown_figure().tree),
            main.brush.taper,
            scene.camera.rotation,
            ShadowCasters::of(scene),
        );
        let media = if scene.growth.is_some() {
            &mut self.growing_media
        } else {
            &mut self.media
        };
        media.get(key, || {
            Medium::new(
                &DensityGrid::of(scene, main, &areas),
                areas.reference_curve.power,
                scene.camera.zenith(),
            )
        })
    }
}

/// The layer's figure before any morph or pulling apart. Those keep its nodes but make a new tree for every
/// frame, which would defeat the caches.
fn base_figure<'a>(scene: &'a Scene, layer: &'a Layer) -> &'a Figure {
    match layer.role {
        Role::Ghost => &layer.figure,
        _ => &scene.figure,
    }
}

fn scissor(scene: &Scene, canvas: &Canvas, frustum: &Frustum, layers: &[Layer]) -> Region {
    /// A margin in pixels, for tubes that are thickened and for samples that are shifted within the pixel.
    const FRINGE: f64 = 4.0;
    let bounds = layers.iter().map(|layer| {
        let bounds = layer.figure.tree.bounds(&frustum.root(layer));
        bounds.grown(layer.brush.widest(&layer.figure) / frustum.focal)
    });
    match frustum.tight_footprint(bounds.fold(Aabb::EMPTY, Aabb::union)) {
        Some(footprint) if !scene.aids.grid && !scene.style.floor => {
            canvas.region(footprint.min - FRINGE, footprint.max + FRINGE)
        }
        _ => Region::all_of(canvas.viewport),
    }
}

#[cfg(test)]
mod tests;
