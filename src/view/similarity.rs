//! How one order of a figure is laid over another.

use super::camera::Camera;
use glam::DVec3;

/// A uniform scale, then a shift.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Similarity {
    pub scale: f64,
    pub shift: DVec3,
}

impl Similarity {
    pub const IDENTITY: Self = Self {
        scale: 1.0,
        shift: DVec3::ZERO,
    };

    pub fn point(self, point: DVec3) -> DVec3 {
        point * self.scale + self.shift
    }

    pub fn camera(self, camera: Camera) -> Camera {
        Camera {
            center: self.point(camera.center),
            span: camera.span * self.scale,
            ..camera
        }
    }

    /// The similarity that has come this fraction of the way from `self` to the identity.
    pub fn faded(self, fraction: f64) -> Self {
        Self {
            scale: self.scale + (1.0 - self.scale) * fraction,
            shift: self.shift * (1.0 - fraction),
        }
    }

    pub fn inverse(self) -> Self {
        Self {
            scale: self.scale.recip(),
            shift: -self.shift / self.scale,
        }
    }
}
