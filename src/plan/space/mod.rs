//! Plans in space. A plan is a camera, and models that need not change when the camera does.
//!
//! ```text
//!   a curve on a grid  --> grid/     --> lattices, and LOD boxes far away --+--> a model to draw
//!   any other figure   --> branches/ --> tubes, hairlines, facets, organs --+--> models that cast its shadows
//! ```

pub mod branches;
pub mod floor;
pub mod frustum;
pub mod grid;
pub mod guides;
pub mod light;
pub mod model;
mod modeller;
mod planner;
mod projected_area;
pub mod shadows;
pub mod width_curve;

pub use branches::every_shape;
pub use planner::SpacePlanner;

use super::map::marks::Marks;
use super::{Canvas, Region, Simplification};
use crate::figure::aabb::Aabb;
use crate::view::camera::Camera;
use floor::Ground;
use frustum::{CameraUniforms, Frustum, Outlook};
use light::Lighting;
use model::Model;
use std::sync::Arc;

#[derive(Clone)]
pub struct SpacePlan {
    pub canvas: Canvas,
    pub frustum: Frustum,
    /// The models are drawn in this order.
    pub models: Vec<Arc<Model>>,
    pub lighting: Lighting,
    pub ground: Option<Ground>,
    /// Only a map has marks.
    pub marks: Option<Marks>,
    /// The box around the models, in the figure's units.
    pub bounds: Aabb,
}

impl SpacePlan {
    pub fn simplification(&self) -> Simplification {
        (self.models.iter())
            .map(|model| model.simplification)
            .fold(Simplification::default(), Simplification::union)
    }

    /// Whether the models will do for another camera too.
    pub fn can_be_aimed(&self) -> bool {
        (self.models.iter()).all(|model| model.outlook != Outlook::Exact)
    }

    /// The same models, as another camera sees them.
    pub fn aimed(&self, camera: &Camera, canvas: Canvas) -> Self {
        Self {
            frustum: Frustum::new(camera, &canvas),
            canvas,
            ..self.clone()
        }
    }

    pub fn camera(&self) -> CameraUniforms {
        self.frustum
            .uniforms(self.frustum.depths_of(self.bounds)[1])
    }

    /// Nothing is drawn outside this region.
    pub fn scissor(&self) -> Region {
        /// A margin in pixels, for tubes that are thickened and for samples that are shifted within the pixel.
        const FRINGE: f64 = 4.0;
        let bounds = self.frustum.relative(self.bounds);
        match self.frustum.tight_footprint(bounds) {
            Some(footprint) if self.ground.is_none() && self.marks.is_none() => {
                (self.canvas).region(footprint.min - FRINGE, footprint.max + FRINGE)
            }
            _ => Region::all_of(self.canvas.viewport),
        }
    }
}

#[cfg(test)]
mod tests;
