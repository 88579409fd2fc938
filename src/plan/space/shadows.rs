//! Shadow maps: where their cameras stand, and how a point finds its place in them.
//!
//! An *exposure* is five maps of the same sphere. One is seen from a point of the sun's disc, and four from the corners
//! of a tetrahedron in the sky. *Probes* are a coarse grid of points, at which the device has averaged a few small
//! exposures. Each sample of a finished picture has a large exposure of its own, so that in the mean
//!
//! ```text
//!   sun visibility = the fraction of the sun's disc that the point sees
//!   sky visibility = that of the probes * the fraction of the hemisphere that nothing nearer than they are hides
//! ```
//! Taking all of the sky from the samples' maps was rejected: it needs hundreds before far shadows stop looking blotchy.
//! A moving picture has the probes, and keeps one map from the sun's middle.

use super::frustum::{ALL_ROUND_REACH, Anchor, CameraUniforms};
use super::model::Model;
use crate::figure::aabb::Aabb;
use crate::plan::Canvas;
use crate::view::camera::Camera;
use bytemuck::{Pod, Zeroable};
use glam::{DMat3, DQuat, DVec2, DVec3};
use std::f64::consts::TAU;
use std::sync::Arc;

/// The tangent of the sun's angular radius. It is wider than the real one, so that shadows soften within a figure.
const SUN_RADIUS: f64 = 0.025;
/// How much brighter the sky is overhead than at the horizon.
const ZENITH_GAIN: f64 = 0.7;
/// The number of probes along each axis, as in shaders/space/shadow.wgsl.
pub const PROBES_PER_SIDE: u32 = 40;
/// The probes average this many exposures, whose maps have this side in texels.
pub const PROBE_EXPOSURES: u32 = 6;
pub const PROBE_MAP_SIDE: u32 = 56;
/// A map's depths span this many radii to either side of its sphere's centre, which holds the casters' whole box.
const DEPTH_RANGE: f64 = 2.0 * ALL_ROUND_REACH;
/// Flipping the signs of two axes takes one corner of a tetrahedron to another.
const CORNER_SIGNS: [DVec3; 4] = [
    DVec3::new(1.0, 1.0, 1.0),
    DVec3::new(1.0, -1.0, -1.0),
    DVec3::new(-1.0, 1.0, -1.0),
    DVec3::new(-1.0, -1.0, 1.0),
];

/// The part of space that a set of maps covers, in the figure's units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sphere {
    pub center: DVec3,
    pub radius: f64,
    /// Whether it holds the whole figure, so that nothing outside it casts a shadow.
    pub is_whole: bool,
}

impl Sphere {
    /// The sphere around a box and its lines, with a rim that leaves the border of a map empty.
    pub fn around(bounds: Aabb, line_width: f64) -> Self {
        /// The rim is a multiple of this fraction of the radius, so that it seldom changes in a zoom.
        const RIM: f64 = 0.05;
        let radius = (bounds.size().length() / 2.0).max(line_width);
        Self {
            center: bounds.center(),
            radius: radius * (1.0 + RIM * (1.0 + line_width / 2.0 / radius / RIM).round()),
            is_whole: true,
        }
    }

    /// This sphere, or one of `radius` eye distances around the view's centre if that is smaller.
    pub fn near(self, camera: &Camera, radius: f64) -> Self {
        let near = Self {
            center: camera.center,
            radius: radius * camera.distance(),
            is_whole: false,
        };
        if near.radius < self.radius {
            near
        } else {
            self
        }
    }

    /// The side of a texel in a map of this side.
    pub fn texel(self, side: u32) -> f64 {
        2.0 * self.radius / f64::from(side)
    }
}

/// The side of the sun's map: a texel for each pixel, as far as the map is then not much larger than the picture.
pub fn map_side(sphere: Sphere, camera: &Camera, canvas: &Canvas) -> u32 {
    const MAX_AREA_RATIO: f64 = 1.5;
    /// Every adapter has textures of 2048 texels.
    const SIDES: [f64; 2] = [256.0, 2000.0];
    let [width, height] = (canvas.size).map(|side| f64::from(side) / canvas.detail.render_scale());
    let wanted = 2.0 * sphere.radius / camera.span * height;
    let side = wanted.min((MAX_AREA_RATIO * width * height).sqrt());
    no_power_of_two(side.clamp(SIDES[0], SIDES[1]) as u32)
}

/// The sky's shadows are soft, so its maps are smaller than the sun's.
pub fn sky_map_side(sun_side: u32) -> u32 {
    no_power_of_two(sun_side * 3 / 10)
}

/// Mesa's software driver compiles a shader anew for a texture whose side is a power of two.
fn no_power_of_two(side: u32) -> u32 {
    side / 32 * 32 + 16
}

/// How well a map tells apart the tubes of a lattice, from 0 to 1. Below 1, the lattice's own estimate takes a share.
pub fn resolution(spacing: Option<f64>, texel: f64) -> f64 {
    const TEXELS_PER_CELL: [f64; 2] = [5.0, 12.0];
    let [low, high] = TEXELS_PER_CELL;
    spacing.map_or(1.0, |spacing| {
        ((spacing / texel - low) / (high - low)).clamp(0.0, 1.0)
    })
}

/// A model, and the maps that it is fine enough for.
#[derive(Clone)]
pub struct Casters {
    pub model: Arc<Model>,
    pub sphere: Sphere,
    pub side: u32,
    /// The number of samples that share a map.
    pub samples_each: u32,
}

impl Casters {
    pub fn new(model: Arc<Model>, sphere: Sphere, side: u32) -> Self {
        Self {
            model,
            sphere,
            side,
            samples_each: 1,
        }
    }

    /// Lets samples share their maps where drawing those would take far longer than the samples themselves. That is
    /// so for a great many casters, for a dense figure whose samples draw only a part, and for a picture in tiles, each of which draws the maps anew.
    pub fn shared_in(self, canvas: &Canvas, is_dense: bool) -> Self {
        const TRIANGLES_FOR_ONE_SAMPLE: usize = 150_000;
        const PIXELS_OF_ONE_TILE: f64 = 2048.0 * 1280.0;
        const MAX_SAMPLES_EACH: usize = 3;
        let is_poster = f64::from(canvas.size[0]) * canvas.height() > PIXELS_OF_ONE_TILE;
        let by_casters = self
            .model
            .branches
            .triangles()
            .div_ceil(TRIANGLES_FOR_ONE_SAMPLE);
        Self {
            samples_each: (by_casters.max(1) + usize::from(is_poster) + 2 * usize::from(is_dense))
                .min(MAX_SAMPLES_EACH) as u32,
            ..self
        }
    }
}

impl PartialEq for Casters {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.model, &other.model)
            && (self.sphere, self.side) == (other.sphere, other.side)
    }
}

/// The unit vectors towards the sun and the zenith.
#[derive(Clone, Copy, PartialEq)]
pub struct Sky {
    pub sun: DVec3,
    pub zenith: DVec3,
}

/// The directions of one set of maps. A frame's columns are a map's right, its up, and the way to its light.
#[derive(Clone, Copy)]
pub struct Exposure {
    sun: DMat3,
    tetrahedron: DMat3,
    zenith: DVec3,
    dither: f64,
}

impl Exposure {
    /// The directions follow additive recurrences, so that any number of exposures is spread evenly.
    pub fn new(Sky { sun, zenith }: Sky, number: u32) -> Self {
        /// The inverse powers of the golden ratio's relatives in one, two and three dimensions (Roberts, 2018).
        const ON_A_LINE: f64 = 0.618_033_988_749_895;
        const ON_A_DISC: DVec2 = DVec2::new(0.754_877_666_246_693, 0.569_840_290_998_053);
        const OF_A_TURN: DVec3 = DVec3::new(
            0.819_172_513_396_164,
            0.671_043_606_703_789,
            0.549_700_477_901_970,
        );
        let count = f64::from(number);
        let [area, angle] = (ON_A_DISC * count + 0.5).fract().to_array();
        let on_disc = DVec2::from_angle(TAU * angle) * SUN_RADIUS * area.sqrt();
        let towards = (frame_towards(sun) * on_disc.extend(1.0)).normalize();
        // Shoemake's map from the unit cube gives every rotation the same chance.
        let [split, first, second] = (OF_A_TURN * count + 0.5).fract().to_array();
        let a = DVec2::from_angle(TAU * first) * (1.0 - split).sqrt();
        let b = DVec2::from_angle(TAU * second) * split.sqrt();
        let dither = (ON_A_LINE * count).fract();
        Self {
            // Rolling the map moves its texels, so that their edges average out too.
            sun: frame_towards(towards) * DMat3::from_rotation_z(TAU * dither),
            tetrahedron: DMat3::from_quat(DQuat::from_xyzw(a.x, a.y, b.x, b.y)),
            zenith,
            dither,
        }
    }

    /// The exposure of a moving picture, from the middle of the sun.
    pub fn central(sky: Sky) -> Self {
        Self {
            sun: frame_towards(sky.sun),
            ..Self::new(sky, 0)
        }
    }

    pub fn sun_camera(&self, casters: &Casters) -> CameraUniforms {
        camera(casters, self.sun, 1.0, DVec2::ZERO, self.dither)
    }

    /// The sky's maps are the quarters of one texture. Each camera comes with its quarter's column and row.
    pub fn sky_cameras(&self, casters: &Casters) -> [(CameraUniforms, [u32; 2]); 4] {
        let first = DMat3::from_cols(
            DVec3::new(1.0, -1.0, 0.0).normalize(),
            DVec3::new(1.0, 1.0, -2.0).normalize(),
            DVec3::ONE.normalize(),
        );
        std::array::from_fn(|corner| {
            let signs = CORNER_SIGNS[corner];
            let frame = self.tetrahedron * DMat3::from_diagonal(signs) * first;
            let dither = (self.dither + corner as f64 / 4.0).fract();
            let camera = camera(casters, frame, 0.5, signs.truncate() / 2.0, dither);
            (camera, [signs.x > 0.0, signs.y < 0.0].map(u32::from))
        })
    }

    /// The uniforms for points that are measured from `anchor`. `spacing` is that of a lattice's tubes.
    pub fn uniforms(
        &self,
        anchor: &Anchor,
        [sun, sky, probes]: [Option<&Casters>; 3],
        spacing: Option<f64>,
    ) -> ShadowUniforms {
        /// The blur for an exposure in each sample, as a fraction of the sun's radius.
        const BLUR: f64 = 0.36;
        /// A map of a part of the figure fades into the probes over this fraction of its squared radius.
        const FADE: f32 = 0.3;
        /// The near reach, as a multiple of the distance between probes, or between the tubes of a lattice.
        const NEAR_REACH: f64 = 3.0;
        let mut uniforms = ShadowUniforms::default();
        let place = |casters: &Casters| {
            let Sphere { center, radius, .. } = casters.sphere;
            let scale = anchor.unit / radius;
            (-anchor.relative(center) * scale)
                .extend(scale)
                .as_vec4()
                .into()
        };
        let rows =
            |frame: DMat3| [0, 1, 2].map(|axis| frame.col(axis).extend(0.0).as_vec4().into());
        if let Some(sun) = sun {
            uniforms.sphere = place(sun);
            uniforms.sun_blur = (BLUR * SUN_RADIUS * f64::from(sun.samples_each).sqrt()) as f32;
            let between_probes = probes.map(|probes| probes.sphere.texel(PROBES_PER_SIDE));
            let between = spacing.or(between_probes).unwrap_or(0.0);
            let reach = NEAR_REACH * between.max(sun.sphere.texel(PROBES_PER_SIDE) / 2.0);
            uniforms.near_reach = (reach / sun.sphere.radius) as f32;
            uniforms.sun_frame = rows(self.sun);
            uniforms.sky_frame = rows(self.tetrahedron);
            uniforms.sky_weights = CORNER_SIGNS.map(|signs| {
                let height = (self.tetrahedron * signs.normalize()).dot(self.zenith);
                ((1.0 + ZENITH_GAIN * height) / 4.0) as f32
            });
            uniforms.fade = match sun.sphere.is_whole {
                true => [1.0, 0.0],
                false => [FADE.recip(); 2],
            };
        }
        for (light, casters) in [sun, sky].into_iter().enumerate() {
            if let Some(Casters { sphere, side, .. }) = casters {
                uniforms.texels[light] = 2.0 / *side as f32;
                let resolution = resolution(spacing, sphere.texel(*side));
                // Samples take turns, but a kept map serves all of them.
                let threshold = if sky.is_some() { self.dither } else { 0.5 };
                uniforms.resolves_tubes[light] = (resolution > threshold).into();
            }
        }
        uniforms.probe_sphere = probes.map_or([0.0; 4], place);
        uniforms
    }
}

/// What shaders need to find a point in the maps and among the probes.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct ShadowUniforms {
    /// `point * w + xyz` is measured from the sphere's centre, in its radii.
    pub sphere: [f32; 4],
    pub probe_sphere: [f32; 4],
    pub sun_frame: [[f32; 4]; 3],
    pub sky_frame: [[f32; 4]; 3],
    /// How bright the sky is at each corner of the tetrahedron. They add up to 1.
    pub sky_weights: [f32; 4],
    /// At `r` radii from the centre, the maps have a share of `x - y * r^2`, and the probes the rest.
    pub fade: [f32; 2],
    /// For the sun and for the sky: the side of a texel in radii, and 1 if a lattice is to use the maps for its tubes.
    pub texels: [f32; 2],
    pub resolves_tubes: [f32; 2],
    /// The sky's maps count what lies up to this many radii from a point.
    pub near_reach: f32,
    /// The tangent of the angle by which the sun's shadow is blurred, so that those of the exposures merge.
    pub sun_blur: f32,
}

fn frame_towards(light: DVec3) -> DMat3 {
    let (right, up) = light.any_orthonormal_pair();
    DMat3::from_cols(right, up, light)
}

/// A parallel camera in the coordinates of the casters' model. The sphere fills `size` of the target, around `middle`.
fn camera(
    casters: &Casters,
    frame: DMat3,
    size: f64,
    middle: DVec2,
    dither: f64,
) -> CameraUniforms {
    let anchor = &casters.model.anchor;
    let radius = casters.sphere.radius / anchor.unit;
    let center = frame.transpose() * anchor.relative(casters.sphere.center) / radius;
    let depth_terms = DVec2::new(DEPTH_RANGE - center.z, -radius.recip()) / (2.0 * DEPTH_RANGE);
    CameraUniforms {
        right: frame.x_axis.as_vec3().into(),
        up: frame.y_axis.as_vec3().into(),
        forward: (-frame.z_axis).as_vec3().into(),
        perspective: 0.0,
        focal: (f64::from(casters.side) / 2.0 / radius) as f32,
        dither: dither as f32,
        clip_scale: [(size / radius) as f32; 2],
        clip_offset: (middle - center.truncate() * size).as_vec2().into(),
        depth_terms: depth_terms.as_vec2().into(),
        padding: [0.0; 2],
    }
}
