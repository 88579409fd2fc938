//! The view frustum: culling, clipping and projection for the walks in space.

use crate::figure::aabb::Aabb;
use crate::figure::tree::Placed;
use crate::plan::Canvas;
use crate::plan::layer::Layer;
use crate::view::camera::{Camera, FOCAL_LENGTH, NEAR};
use crate::view::scene::Scene;
use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec3};

/// Tuned sizes in pixels apply to pictures up to this height, and scale with a taller one.
pub const REFERENCE_HEIGHT: f64 = 1024.0;
/// An all-round plan has full detail up to this far from the view's centre, in eye distances.
pub const FULL_DETAIL_RADIUS: f64 = 0.55;
/// It ends at this many times that radius, along each axis.
pub const ALL_ROUND_REACH: f64 = 16.0;
/// It takes everything to lie at this depth. The near side of a figure hides the far side, and so counts for more.
const ALL_ROUND_DEPTH: f64 = 0.9;

/// The cameras that a plan has to serve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outlook {
    /// One camera. What it cannot see is left out.
    Exact,
    /// A camera that may still turn a little. What lies further aside is kept, but coarsely.
    Wide,
    /// A camera or a light on any side of the view's centre. Detail falls off with the distance from there.
    AllRound,
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct CameraUniforms {
    pub right: [f32; 3],
    /// 1, or 0 for a parallel projection.
    pub perspective: f32,
    pub up: [f32; 3],
    pub focal: f32,
    pub forward: [f32; 3],
    /// From 0 to 1. It picks the hairlines that cast a shadow into one map.
    pub dither: f32,
    pub clip_scale: [f32; 2],
    pub clip_offset: [f32; 2],
    /// Clip z = x + y * view z.
    pub depth_terms: [f32; 2],
    pub padding: [f32; 2],
}

/// The bounds of a box on the screen, in pixels, and in depth.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    pub min: DVec2,
    pub max: DVec2,
    pub near: f64,
    pub far: f64,
    /// As [`Frustum::coarseness`]. Above 1, the box has no place on the screen.
    pub coarseness: f64,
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

/// The origin and the unit of length of a plan's coordinates, in the figure's own.
#[derive(Clone, Copy, Debug)]
pub struct Anchor {
    pub origin: DVec3,
    /// The distance from the eye to the view's centre.
    pub unit: f64,
}

impl Anchor {
    pub fn relative(&self, point: DVec3) -> DVec3 {
        (point - self.origin) / self.unit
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
    pub outlook: Outlook,
    /// Whether the plan is for shadow maps alone, in which outlines matter less.
    pub is_for_shadows: bool,
    /// Points are measured from here: the eye, or the view's centre in an all-round plan.
    pub anchor: Anchor,
    middle: DVec2,
    pub viewport: DVec2,
    /// The near plane, then the four sides.
    planes: [Plane; 5],
}

impl Frustum {
    pub fn new(camera: &Camera, canvas: &Canvas) -> Self {
        Self::with_outlook(camera, canvas, Outlook::Exact)
    }

    pub fn with_outlook(camera: &Camera, canvas: &Canvas, outlook: Outlook) -> Self {
        /// A wide plan reaches this much further on each side, as a slope. That is about five degrees.
        const WIDENING: f64 = 0.09;
        /// A shape this many pixels outside the viewport may still reach a sample.
        const MARGIN: f64 = 2.0;
        let [right, up, forward] = camera.axes();
        let focal = canvas.height() * FOCAL_LENGTH;
        let border = match outlook {
            Outlook::Wide => WIDENING * focal,
            Outlook::Exact | Outlook::AllRound => 0.0,
        };
        let middle = canvas.middle() + border;
        let viewport = canvas.viewport_size() + 2.0 * border;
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
            perspective: camera.perspective || outlook == Outlook::AllRound,
            outlook,
            is_for_shadows: false,
            anchor: Anchor {
                origin: match outlook {
                    Outlook::AllRound => camera.center,
                    Outlook::Exact | Outlook::Wide => camera.eye(),
                },
                unit: camera.distance(),
            },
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

    /// The root of the layer's tree, placed so that its points come out relative to the anchor.
    pub fn root(&self, layer: &Layer) -> Placed {
        layer.root(self.anchor.origin, self.anchor.unit.recip())
    }

    /// Converts a box from the scene's coordinates to the anchor's.
    pub fn relative(&self, bounds: Aabb) -> Aabb {
        Aabb {
            min: self.anchor.relative(bounds.min),
            max: self.anchor.relative(bounds.max),
        }
    }

    /// The box to which the figure is cut.
    pub fn cut_box(&self, scene: &Scene) -> Aabb {
        let kept = self.relative(scene.kept(&scene.shape()));
        let reach = DVec3::splat(ALL_ROUND_REACH * FULL_DETAIL_RADIUS);
        match self.outlook {
            Outlook::AllRound => kept.intersection(Aabb::around(DVec3::ZERO, reach)),
            Outlook::Exact | Outlook::Wide => kept,
        }
    }

    /// The depth at which a point is seen. Where the camera may turn, it is the depth to plan for.
    #[inline]
    pub fn depth(&self, point: DVec3) -> f64 {
        /// What lies more than 45 degrees aside is planned for the depth that it would have at 45.
        const MIN_COSINE: f64 = std::f64::consts::FRAC_1_SQRT_2;
        match self.outlook {
            Outlook::Exact => point.dot(self.forward),
            Outlook::Wide => point.dot(self.forward).max(MIN_COSINE * point.length()),
            Outlook::AllRound => ALL_ROUND_DEPTH,
        }
    }

    /// How many times larger than usual a part within this sphere may be, and still be merged into one shape.
    #[inline]
    pub fn coarseness(&self, center: DVec3, radius: f64) -> f64 {
        /// The factor on coarseness for what a wide plan does not see.
        const UNSEEN: f64 = 3.0;
        let falloff = |from_center: DVec3| {
            let distance = (from_center.length() - radius) / FULL_DETAIL_RADIUS;
            distance.max(1.0).powi(2)
        };
        let is_seen = || (self.planes.iter()).all(|plane| plane.depth_inside(center) >= -radius);
        match self.outlook {
            Outlook::Exact => 1.0,
            Outlook::Wide if is_seen() => 1.0,
            Outlook::Wide => UNSEEN * falloff(center - self.forward),
            Outlook::AllRound => falloff(center),
        }
    }

    /// The depths between which a box of the scene lies from any direction, so that they hold still in an orbit.
    pub fn depths_of(&self, bounds: Aabb) -> [f64; 2] {
        /// Haze across a figure with a smaller radius, in eye distances, would look like a change of colour.
        const MIN_RADIUS: f64 = 0.2;
        let bounds = self.relative(bounds);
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
    #[inline]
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

    /// A quick, conservative footprint. `None` if the box is out of sight, and stays so.
    pub fn footprint(&self, bounds: Aabb) -> Option<Footprint> {
        let center = bounds.center();
        let half = bounds.size() / 2.0;
        let is_outside =
            |plane: &Plane| plane.depth_inside(center) + plane.normal.abs().dot(half) < 0.0;
        if self.outlook == Outlook::AllRound || self.planes.iter().any(is_outside) {
            return (self.outlook != Outlook::Exact).then(|| Footprint {
                min: DVec2::ZERO,
                max: DVec2::ZERO,
                near: self.depth(center),
                far: self.depth(center),
                coarseness: self.coarseness(center, half.length()),
            });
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
            coarseness: 1.0,
        })
    }

    /// A tighter and slower footprint, from projecting the box's eight corners.
    pub fn tight_footprint(&self, bounds: Aabb) -> Option<Footprint> {
        let loose = self.footprint(bounds)?;
        if loose.near <= NEAR || self.outlook != Outlook::Exact {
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
        /// The shaders clip tubes too, and f32 is precise enough for that up to this length, in eye distances.
        const MAX_UNCLIPPED_LENGTH: f64 = 100.0;
        let is_left_whole = match self.outlook {
            Outlook::Exact => false,
            Outlook::Wide => from.distance(to) <= MAX_UNCLIPPED_LENGTH,
            Outlook::AllRound => true,
        };
        if is_left_whole {
            return Some((0.0, 1.0));
        }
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
