//! Plans in the plane, in pixels from the viewport's bottom left corner.

mod atlas;
pub mod guides;
pub mod instances;
mod sprites;
pub mod tile;
mod walk;

use super::budget::{Attempt, Budget, chosen_attempt};
use super::capsule::Shapes;
use super::layer::Layer;
use super::{Canvas, Engine, Region, Simplification};
use crate::figure::aabb::Aabb;
use crate::figure::tree::Placed;

use crate::primitive::ColorOutput;
use crate::view::scene::Scene;
use atlas::Atlas;
use glam::{DAffine3, DVec3};
use instances::LayerInstances;
use tile::StateTables;
use walk::{FlatWalk, LevelOfDetail};

/// Half the width of a smoothed edge, in pixels: close to the softness of a sprite, so that the
/// switch does not show.
pub const EDGE: f64 = 0.7;
/// Subtrees up to this size, in pixels, become dots. Each LOD level doubles it.
const DOT_SIZE: f64 = 0.7;
/// How far soft edges and the margins of sprites reach past a line, in pixels.
const FRINGE: f64 = 6.0;
/// The atlas has a budget of its own, this fraction of the picture's.
const ATLAS_BUDGET_FRACTION: f64 = 0.5;

#[derive(Default)]
pub struct FlatPlan {
    /// The topmost layer is first.
    pub layers: Vec<LayerInstances>,
    /// Subtrees that are drawn once and placed many times.
    pub atlas: Option<AtlasPlan>,
    /// The state tables that tiles refer to.
    pub tables: Vec<u32>,
    /// Nothing is drawn outside this region.
    pub scissor: Region,
    pub simplification: Simplification,
}

pub struct AtlasPlan {
    pub layer: LayerInstances,
    pub size: [u32; 2],
    /// How far apart the blur's taps are, in texels.
    pub blur: f32,
    pub output: ColorOutput,
}

pub fn plan(scene: &Scene, canvas: &Canvas, layers: &[Layer], engine: Engine) -> FlatPlan {
    let tables = StateTables::of(layers, engine);
    let chosen = chosen_attempt(canvas.detail, |lod_level| {
        attempt(scene, canvas, layers, &tables, lod_level)
    });
    let (mut instances, atlas, simplification) = chosen.result;
    if scene.aids.grid {
        instances.push(LayerInstances::of_capsules(&guides::cell_borders(
            scene, canvas,
        )));
    }
    let output = if layers[0].brush.coloring.follows_the_pen() {
        ColorOutput::Color
    } else {
        ColorOutput::Fraction
    };
    FlatPlan {
        layers: instances,
        atlas: (atlas.instances.count() > 0).then(|| AtlasPlan {
            size: atlas.size(),
            blur: atlas.blur(),
            layer: atlas.instances,
            output,
        }),
        tables: tables.packed,
        scissor: scissor(scene, canvas, layers),
        simplification,
    }
}

fn attempt(
    scene: &Scene,
    canvas: &Canvas,
    layers: &[Layer],
    tables: &StateTables,
    lod_level: i32,
) -> Attempt<(Vec<LayerInstances>, Atlas, Simplification)> {
    let lod_scale = 2f64.powi(lod_level);
    let mut simplification = Simplification::at_level(lod_level, DOT_SIZE * lod_scale);
    let mut budget = Budget::in_the_plane(canvas);
    let mut atlas = Atlas::new(lod_scale, Budget::of(budget.left * ATLAS_BUDGET_FRACTION));
    let mut instances = Vec::new();
    for (layer_index, layer) in layers.iter().enumerate() {
        let detail = LevelOfDetail {
            dot_size: DOT_SIZE * lod_scale,
            tiler: tables.tiler(layer_index, layer),
            atlas: layer
                .figure
                .traits
                .is_shared
                .then_some((&mut atlas, layer_index)),
        };
        let walk = walked(scene, canvas, layer, Some(detail), budget);
        budget = walk.budget;
        simplification.has_sharp_corners |= walk.has_too_many_corners();
        instances.push(walk.into_instances());
    }
    simplification.is_cut_short = budget.is_spent();
    Attempt {
        fits: !budget.is_spent(),
        instances: instances[0].count(),
        result: (instances, atlas, simplification),
    }
}

/// Every shape in view, with no level of detail.
pub fn every_shape(scene: &Scene, canvas: &Canvas, layer: &Layer, budget: &mut Budget) -> Shapes {
    let walk = walked(scene, canvas, layer, None, *budget);
    *budget = walk.budget;
    walk.shapes
}

fn root(scene: &Scene, canvas: &Canvas, layer: &Layer) -> Placed {
    let pixels_per_unit = canvas.height() / scene.camera.span;
    let root = layer.root(scene.camera.center, pixels_per_unit);
    Placed {
        place: onto_canvas(scene, canvas) * root.place,
        ..root
    }
}

/// Takes offsets in pixels from the camera's centre, along the figure's axes, to pixels of the viewport.
fn onto_canvas(scene: &Scene, canvas: &Canvas) -> DAffine3 {
    DAffine3::from_mat3_translation(scene.camera.turn(), canvas.middle().extend(0.0))
}

fn walked<'a>(
    scene: &Scene,
    canvas: &Canvas,
    layer: &'a Layer,
    detail: Option<LevelOfDetail<'a>>,
    budget: Budget,
) -> FlatWalk<'a> {
    /// The margin around the viewport, in pixels. The maximum keeps coordinates precise in f32.
    const MIN_MARGIN: f64 = 2.0;
    const MAX_MARGIN: f64 = 1e4;
    let root = root(scene, canvas, layer);
    // A corner is rounded only if both its segments are there.
    let longest = layer.figure.tree.top().summary.longest * root.scale;
    let for_corners = if scene.style.rounding > 0.0 {
        longest.min(MAX_MARGIN)
    } else {
        0.0
    };
    let viewport = Aabb::of([DVec3::ZERO, canvas.viewport_size().extend(0.0)]);
    let mut walk = FlatWalk::new(
        layer,
        viewport.grown(MIN_MARGIN + for_corners),
        detail,
        budget,
    );
    walk.rounding = scene.style.rounding;
    walk.figure(root);
    walk
}

fn scissor(scene: &Scene, canvas: &Canvas, layers: &[Layer]) -> Region {
    match layers {
        [layer] if !scene.aids.grid => {
            let brush = &layer.brush;
            let widest = brush.widest(&layer.figure).max(brush.width(1.0, 0));
            let bounds = layer.figure.tree.bounds(&root(scene, canvas, layer));
            let Aabb { min, max } = bounds.grown(widest + FRINGE);
            canvas.region(min.truncate(), max.truncate())
        }
        _ => Region::all_of(canvas.viewport),
    }
}

#[cfg(test)]
mod tests;
