//! The view frustum: culling, clipping and projection for the walks in space.

use crate::figure::Figure;
use crate::figure::aabb::Aabb;
use crate::figure::tree::Placed;
use crate::plan::Canvas;
use crate::plan::layer::Layer;
use crate::view::camera::{Camera, FOCAL_LENGTH, NEAR};
use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec3};

/// Tuned sizes in pixels apply to pictures up to this height, and scale with a taller one.
pub const REFERENCE_HEIGHT: f64 = 1024.0;

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct CameraUniforms {
    pub right: [f32; 3],
    /// 1, or 0 for a parallel projection.
    pub perspective: f32,
    pub up: [f32; 3],
    pub focal: f32,
    pub forward: [f32; 3],
    pub padding: f32,
    pub clip_scale: [f32; 2],
    pub clip_offset: [f32; 2],
    /// Clip z = x + y * view z.
    pub depth_terms: [f32; 2],
    pub more_padding: [f32; 2],
}

/// The bounds of a box on the screen, in pixels, and in depth.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    pub min: DVec2,
    pub max: DVec2,
    pub near: f64,
    pub far: f64,
}

/// A plane whose unit normal points into the frustum.
#[derive(Clone, Copy)]
struct Plane {
    normal: DVec3,
    offset: f64,
}

impl Plane {
    fn depth_inside(&self, point: DVec3) -> f64 {
        self.normal.dot(point) + self.offset
    }
}

#[derive(Clone)]
pub struct Frustum {
    pub right: DVec3,
    pub up: DVec3,
    pub forward: DVec3,
    /// Pixels per unit at the depth of the view's centre.
    pub focal: f64,
    perspective: bool,
    /// The eye, and its distance from the view's centre, are in the figure's units.
    eye: DVec3,
    distance: f64,
    middle: DVec2,
    pub viewport: DVec2,
    /// The near plane, then the four sides.
    planes: [Plane; 5],
}

impl Frustum {
    pub fn new(camera: &Camera, canvas: &Canvas) -> Self {
        /// A shape this many pixels outside the viewport may still reach a sample.
        const MARGIN: f64 = 2.0;
        let [right, up, forward] = camera.axes();
        let focal = canvas.height() * FOCAL_LENGTH;
        let middle = canvas.middle();
        let viewport = canvas.viewport_size();
        let side = |inwards: DVec3, pixels_away: f64| {
            let slope = (pixels_away + MARGIN) / focal;
            if camera.perspective {
                Plane {
                    normal: (inwards + forward * slope).normalize(),
                    offset: 0.0,
                }
            } else {
                Plane {
                    normal: inwards,
                    offset: slope,
                }
            }
        };
        let near = Plane {
            normal: forward,
            offset: -NEAR,
        };
        Self {
            right,
            up,
            forward,
            focal,
            perspective: camera.perspective,
            eye: camera.eye(),
            distance: camera.distance(),
            middle,
            viewport,
            planes: [
                near,
                side(right, middle.x),
                side(-right, viewport.x - middle.x),
                side(up, middle.y),
                side(-up, viewport.y - middle.y),
            ],
        }
    }

    /// The picture's height as a multiple of [`REFERENCE_HEIGHT`].
    pub fn relative_height(&self) -> f64 {
        self.focal / FOCAL_LENGTH / REFERENCE_HEIGHT
    }

    /// The factor for sizes that are chosen by eye: the relative height, but at least 1.
    pub fn enlargement(&self) -> f64 {
        self.relative_height().max(1.0)
    }

    /// The root of the layer's tree, placed so that its points come out relative to the eye, in eye distances.
    pub fn root(&self, layer: &Layer) -> Placed {
        layer.root(self.eye, self.distance.recip())
    }

    /// Converts a box from the scene's coordinates to eye distances from the eye.
    pub fn relative(&self, bounds: Aabb) -> Aabb {
        Aabb {
            min: (bounds.min - self.eye) / self.distance,
            max: (bounds.max - self.eye) / self.distance,
        }
    }

    pub fn depth(&self, point: DVec3) -> f64 {
        point.dot(self.forward)
    }

    /// The depths between which a figure lies from any direction, so that they hold still in an orbit.
    pub fn depths_of(&self, figure: &Figure) -> [f64; 2] {
        /// Haze across a figure with a smaller radius, in eye distances, would look like a change of colour.
        const MIN_RADIUS: f64 = 0.2;
        let bounds = self.relative(figure.tree.top().bounds);
        let radius = (bounds.size().length() / 2.0).max(MIN_RADIUS);
        let middle = self.depth(bounds.center());
        [(middle - radius).max(0.0), middle + radius]
    }

    /// Pixels per unit at a depth.
    #[inline]
    pub fn magnification(&self, depth: f64) -> f64 {
        if self.perspective {
            self.focal / depth.max(NEAR)
        } else {
            self.focal
        }
    }

    /// A point's place on the screen, in pixels from the viewport's bottom left corner.
    pub fn project(&self, point: DVec3) -> DVec2 {
        let across = DVec2::new(point.dot(self.right), point.dot(self.up));
        across * self.magnification(self.depth(point)) + self.middle
    }

    /// The direction in which the eye sees a point. It is not normalised.
    pub fn sight_line(&self, point: DVec3) -> DVec3 {
        if self.perspective {
            point
        } else {
            self.forward
        }
    }

    /// A quick, conservative footprint. `None` if the box is out of sight.
    pub fn footprint(&self, bounds: Aabb) -> Option<Footprint> {
        let center = bounds.center();
        let half = bounds.size() / 2.0;
        let is_outside =
            |plane: &Plane| plane.depth_inside(center) + plane.normal.abs().dot(half) < 0.0;
        if self.planes.iter().any(is_outside) {
            return None;
        }
        let axes = [self.right, self.up, self.forward];
        let middle = DVec3::from(axes.map(|axis| axis.dot(center)));
        let reach = DVec3::from(axes.map(|axis| axis.abs().dot(half)));
        let low = middle - reach;
        let high = middle + reach;
        let [large, small] = [low.z, high.z].map(|depth| self.magnification(depth));
        Some(Footprint {
            min: (low * large).min(low * small).truncate() + self.middle,
            max: (high * large).max(high * small).truncate() + self.middle,
            near: low.z,
            far: high.z,
        })
    }

    /// A tighter and slower footprint, from projecting the box's eight corners.
    pub fn tight_footprint(&self, bounds: Aabb) -> Option<Footprint> {
        let loose = self.footprint(bounds)?;
        if loose.near <= NEAR {
            return Some(loose);
        }
        let Aabb { min, max } = Aabb::of(
            bounds
                .corners()
                .map(|corner| self.project(corner).extend(0.0)),
        );
        Some(Footprint {
            min: min.truncate(),
            max: max.truncate(),
            ..loose
        })
    }

    /// Whether the whole footprint is in sight.
    pub fn holds(&self, footprint: &Footprint) -> bool {
        footprint.near > NEAR
            && footprint.min.min_element() >= 0.0
            && footprint.max.cmple(self.viewport).all()
    }

    /// The interval of a tube's axis that is in sight and clear of the eye, as fractions of its length.
    pub fn clip(&self, from: DVec3, to: DVec3, radius: f64) -> Option<(f64, f64)> {
        /// How far outside the sides a tube is cut, in radii: just enough to hide its round end.
        const SIDE_MARGIN: f64 = 1.01;
        let mut enter = 0f64;
        let mut leave = 1f64;
        for (i, plane) in self.planes.iter().enumerate() {
            // The round end that clipping makes must lie behind the near plane, and outside the sides.
            let margin = if i == 0 {
                -radius
            } else {
                radius * SIDE_MARGIN
            };
            let [a, b] = [from, to].map(|end| plane.depth_inside(end) + margin);
            match (a < 0.0, b < 0.0) {
                (true, true) => return None,
                (true, false) => enter = enter.max(a / (a - b)),
                (false, true) => leave = leave.min(a / (a - b)),
                (false, false) => {}
            }
        }
        Some((enter, leave))
    }

    /// Like [`Self::clip`], but keeps only the interval that is also inside `bounds`. It may be empty.
    #[inline]
    pub fn clip_within(
        &self,
        bounds: Aabb,
        from: DVec3,
        to: DVec3,
        radius: f64,
    ) -> Option<(f64, f64)> {
        let by_frustum = self.clip(from, to, radius)?;
        let by_bounds = bounds.clip(from, to)?;
        Some((by_frustum.0.max(by_bounds.0), by_frustum.1.min(by_bounds.1)))
    }

    /// The uniforms for a scene that ends at the depth `far`.
    pub fn uniforms(&self, far: f64) -> CameraUniforms {
        /// In a parallel view, a longer range would leave f32 coarser than a pixel.
        const MAX_DEPTH_RANGE: f64 = 2000.0;
        /// The range always reaches as far behind the view's centre as the eye is before it.
        const MIN_DEPTH_RANGE: f64 = 2.0;
        /// Leaves room for the width of tubes at the far end.
        const HEADROOM: f64 = 1.1;
        let range = (HEADROOM * far).clamp(MIN_DEPTH_RANGE, MAX_DEPTH_RANGE);
        // Depth is reversed, so that in perspective floats stay precise all the way to the horizon.
        let depth_terms = if self.perspective {
            DVec2::new(NEAR, 0.0)
        } else {
            DVec2::new(1.0 + NEAR / range, -1.0 / range)
        };
        CameraUniforms {
            right: self.right.as_vec3().into(),
            up: self.up.as_vec3().into(),
            forward: self.forward.as_vec3().into(),
            perspective: self.perspective.into(),
            focal: self.focal as f32,
            clip_scale: (2.0 * self.focal / self.viewport).as_vec2().into(),
            clip_offset: (2.0 * self.middle / self.viewport - 1.0).as_vec2().into(),
            depth_terms: depth_terms.as_vec2().into(),
            ..CameraUniforms::default()
        }
    }
}
