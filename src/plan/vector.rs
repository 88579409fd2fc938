//! Every segment in view, unsimplified and in the curve's order. Vector files are made from this.

use super::budget::Budget;
use super::capsule::Shapes;
use super::layer::Layer;
use super::rounding::rounded;
use super::space::frustum::Frustum;
use super::widths::min_vector_width;
use super::{Canvas, Detail, colors, flat, space};
use crate::view::scene::Scene;
use glam::Vec3;

pub struct VectorPlan {
    /// The topmost layer is first. Coordinates are pixels from the bottom left corner in the plane, and eye
    /// distances from the eye in space.
    pub layers: Vec<Shapes>,
    /// The frustum and the figure's range of depths. `None` in the plane.
    pub frustum: Option<(Frustum, [f64; 2])>,
    /// In pixels. Lines in the plane are at least this wide already.
    pub min_width: f64,
    /// The colour table, in linear light.
    pub colors: Vec<Vec3>,
}

impl VectorPlan {
    /// `None` if the view takes more than about `max_shapes` shapes.
    pub fn new(scene: &Scene, size: [u32; 2], max_shapes: usize) -> Option<Self> {
        let canvas = Canvas::whole(size, Detail::Finished);
        let mut layers = Layer::all(scene, &canvas);
        for Layer { brush, figure, .. } in &mut layers {
            brush.min_width = min_vector_width(brush, figure);
        }
        let frustum =
            (scene.figure.dimensionality().is_3d()).then(|| Frustum::new(&scene.camera, &canvas));
        let pixel = frustum
            .as_ref()
            .map_or(flat::EDGE, |frustum| frustum.focal.recip());
        let mut budget = Budget::of(max_shapes as f64);
        let mut shapes_by_layer = Vec::new();
        for layer in &layers {
            let mut shapes = match &frustum {
                Some(frustum) => space::every_shape(scene, frustum, layer, &mut budget),
                None => flat::every_shape(scene, &canvas, layer, &mut budget),
            };
            if budget.is_spent() {
                return None;
            }
            if scene.style.rounding > 0.0 {
                shapes.capsules = rounded(&shapes.capsules, scene.style.rounding, pixel as f32);
            }
            shapes_by_layer.push(shapes);
        }
        if scene.aids.grid {
            let capsules = match &frustum {
                Some(frustum) => space::guides::octant_borders(scene, frustum),
                None => flat::guides::cell_borders(scene, &canvas),
            };
            shapes_by_layer.push(Shapes {
                capsules,
                ..Shapes::default()
            });
        }
        Some(Self {
            layers: shapes_by_layer,
            frustum: frustum.map(|frustum| {
                let depths = frustum.depths_of(layers[0].figure.tree.top().bounds);
                (frustum, depths)
            }),
            min_width: layers[0].brush.min_width,
            colors: colors::color_table(&scene.figure, &scene.style),
        })
    }
}
