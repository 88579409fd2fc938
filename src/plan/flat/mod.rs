//! Plans in the plane, in pixels from the viewport's bottom left corner.

mod atlas;
pub mod guides;
pub mod instances;
pub mod tile;
mod walk;

use super::budget::{Attempt, Budget, as_fine_as_fits};
use super::capsule::Shapes;
use super::subject::Subject;
use super::{Canvas, Engine, Region};
use crate::figure::aabb::Aabb;
use crate::figure::tree::Placed;
use crate::plan::brush::Coloring;
use crate::primitive::ColorOutput;
use crate::view::scene::Scene;
use atlas::Atlas;
use glam::DVec3;
use instances::LayerInstances;
use tile::Tables;
use walk::{LevelOfDetail, Walk};

/// Half the width of a smoothed edge, in pixels: close to the softness of a sprite, so that the
/// switch does not show.
pub const EDGE: f64 = 0.7;
/// In pixels at full detail: subtrees up to this size become dots. Each step of coarseness doubles it.
const DOT: f64 = 0.7;
/// In pixels: how far soft edges and sprites' margins reach past a line.
const FRINGE: f64 = 6.0;

#[derive(Default)]
pub struct FlatPlan {
    /// Topmost first.
    pub layers: Vec<LayerInstances>,
    /// Subtrees that are drawn once and placed many times.
    pub atlas: Option<AtlasPlan>,
    /// The state tables that tiles refer to.
    pub tables: Vec<u32>,
    /// Nothing is drawn outside it.
    pub scissor: Region,
    pub is_cut_short: bool,
}

pub struct AtlasPlan {
    pub layer: LayerInstances,
    pub size: [u32; 2],
    /// How far apart the blur's taps are, in texels.
    pub blur: f32,
    pub output: ColorOutput,
}

pub fn plan(scene: &Scene, canvas: &Canvas, subjects: &[Subject], engine: Engine) -> FlatPlan {
    let tables = Tables::of(subjects, engine);
    let finest = as_fine_as_fits(|step| attempt(scene, canvas, subjects, &tables, 2f64.powi(step)));
    let (mut layers, atlas) = finest.result;
    if scene.aids.grid {
        layers.push(LayerInstances::of_capsules(&guides::cell_borders(
            scene, canvas,
        )));
    }
    let output = match subjects[0].brush.coloring {
        Coloring::Numbered => ColorOutput::Color,
        _ => ColorOutput::Fraction,
    };
    FlatPlan {
        layers,
        atlas: (atlas.layer.count() > 0).then(|| AtlasPlan {
            size: atlas.size(),
            blur: atlas.blur(),
            layer: atlas.layer,
            output,
        }),
        tables: tables.packed,
        scissor: scissor(scene, canvas, subjects),
        is_cut_short: !finest.fits,
    }
}

fn attempt(
    scene: &Scene,
    canvas: &Canvas,
    subjects: &[Subject],
    tables: &Tables,
    coarseness: f64,
) -> Attempt<(Vec<LayerInstances>, Atlas)> {
    let mut budget = Budget::in_the_plane(canvas);
    let mut atlas = Atlas::new(coarseness, Budget::of(budget.left / 2.0));
    let mut layers = Vec::new();
    for (number, subject) in subjects.iter().enumerate() {
        let detail = LevelOfDetail {
            dot: DOT * coarseness,
            tiler: tables.tiler(number, subject),
            atlas: subject
                .figure
                .traits
                .is_shared
                .then_some((&mut atlas, number)),
        };
        let walk = walked(scene, canvas, subject, Some(detail), budget);
        budget = walk.budget;
        layers.push(walk.into_layer());
    }
    Attempt {
        fits: !budget.is_spent(),
        instances: layers[0].count(),
        result: (layers, atlas),
    }
}

/// All that is in view, without any short cut.
pub fn every_shape(
    scene: &Scene,
    canvas: &Canvas,
    subject: &Subject,
    budget: &mut Budget,
) -> Shapes {
    let walk = walked(scene, canvas, subject, None, *budget);
    *budget = walk.budget;
    walk.shapes
}

fn root(scene: &Scene, canvas: &Canvas, subject: &Subject) -> Placed {
    let pixels_a_unit = canvas.height() / scene.camera.span;
    subject.root(
        scene.camera.center,
        pixels_a_unit,
        canvas.middle().extend(0.0),
    )
}

fn walked<'a>(
    scene: &Scene,
    canvas: &Canvas,
    subject: &'a Subject,
    detail: Option<LevelOfDetail<'a>>,
    budget: Budget,
) -> Walk<'a> {
    /// In pixels. The widest keeps the viewport within the precision of f32.
    const NARROWEST_MARGIN: f64 = 2.0;
    const WIDEST_MARGIN: f64 = 1e4;
    let root = root(scene, canvas, subject);
    // A corner is rounded only if both its segments are there.
    let longest = subject.figure.tree.top().summary.longest * root.scale;
    let for_corners = if scene.style.rounding > 0.0 {
        longest.min(WIDEST_MARGIN)
    } else {
        0.0
    };
    let viewport = Aabb::of([DVec3::ZERO, canvas.viewport_size().extend(0.0)]);
    let mut walk = Walk::new(
        subject,
        viewport.grown(NARROWEST_MARGIN + for_corners),
        detail,
        budget,
    );
    walk.rounding = scene.style.rounding;
    walk.figure(root);
    walk
}

fn scissor(scene: &Scene, canvas: &Canvas, subjects: &[Subject]) -> Region {
    match subjects {
        [subject] if !scene.aids.grid => {
            let brush = &subject.brush;
            let widest = brush.widest(&subject.figure).max(brush.width(1.0, 0));
            let bounds = subject.figure.tree.bounds(&root(scene, canvas, subject));
            let Aabb { min, max } = bounds.grown(widest + FRINGE);
            canvas.region(min.truncate(), max.truncate())
        }
        _ => Region::all_of(canvas.viewport),
    }
}

#[cfg(test)]
mod tests;
