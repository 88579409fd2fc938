//! The ground under a figure. It takes its shadow from the same maps as the figure does.
//!
//! A shadow does not show on a dark background, so there the ground is a pool of light that fades towards its rim.

use super::frustum::Frustum;
use crate::figure::aabb::Aabb;
use crate::primitive::floor::Floor;
use crate::view::camera::MIN_EXTENT;
use crate::view::palette;
use crate::view::scene::Scene;
use glam::{DVec3, Vec3};

/// The ground reaches this many times the figure's longest side from its middle.
const REACH: f64 = 1.45;
/// The pool of light goes this fraction of the way from a dark background to a cool white.
const POOL_COLOR: Vec3 = Vec3::new(0.86, 0.92, 1.0);
const POOL_STRENGTH: f32 = 0.24;
/// How far a full shadow goes from the background towards black.
const SHADOW_STRENGTH: f32 = 0.55;

/// A disc, in the figure's units.
#[derive(Clone, Copy)]
pub struct Ground {
    center: DVec3,
    zenith: DVec3,
    radius: f64,
    has_pool: bool,
}

impl Ground {
    /// `height` is the ground's, along the camera's zenith. Returns `None` if the figure is only a point, as a plant
    /// is before it grows.
    pub fn new(scene: &Scene, bounds: Aabb, height: f64) -> Option<Self> {
        let zenith = scene.camera.zenith();
        let size = bounds.size().max_element();
        (size > MIN_EXTENT).then(|| Self {
            center: bounds.center() - zenith * (bounds.center().dot(zenith) - height),
            zenith,
            radius: REACH * size,
            has_pool: !scene.style.transparent && !palette::is_light(scene.style.background),
        })
    }

    /// `None` if the eye is below the ground.
    pub fn instance(&self, frustum: &Frustum) -> Option<Floor> {
        let center = frustum.anchor.relative(self.center);
        let scale = frustum.anchor.unit / self.radius;
        let pool = if self.has_pool { POOL_STRENGTH } else { 0.0 };
        (frustum.sight_line(center).dot(self.zenith) < 0.0).then(|| Floor {
            plane: self.zenith.extend(center.dot(self.zenith)).as_vec4().into(),
            disc: (-center * scale).extend(scale).as_vec4().into(),
            lit: POOL_COLOR.extend(pool).into(),
            shaded: Vec3::ZERO.extend(SHADOW_STRENGTH).into(),
        })
    }
}
