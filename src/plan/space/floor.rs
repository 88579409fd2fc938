//! The ground under a figure, and the soft shadow on it.
//!
//! Each voxel of the light volume is projected onto the ground twice: along the sun's rays, and straight down for the
//! sky. Its optical depth is added there, and blurred the more, the higher the voxel lies:
//!
//! ```text
//!   shadow = 1 - mix(exp(-depth for the sky), exp(-depth for the sun), SUN_FRACTION)
//! ```
//! A shadow does not show on a dark background, so there the ground is a pool of light that fades towards its rim.
use super::frustum::Frustum;
use super::light;
use super::light_volume::Medium;
use crate::figure::aabb::Aabb;
use crate::primitive::floor::Floor;
use crate::view::camera::MIN_EXTENT;
use crate::view::palette;
use crate::view::scene::Scene;
use glam::{DVec2, DVec3, Vec3};

/// The side of the shadow's texture, in texels.
pub const SIDE: usize = 160;
/// The ground reaches this many times the figure's longest side from its middle.
const REACH: f64 = 1.15;
/// A shadow falls at most this far from a point, for each unit of the point's height. A longer one would leave the view.
const MAX_SLANT: f64 = 0.5;
/// The radius of the blur in texels, for voxels on the ground, at half the figure's size above it, and at its full size.
const SUN_BLURS: [usize; 3] = [0, 1, 2];
const SKY_BLURS: [usize; 3] = [2, 8, 14];
const SUN_FRACTION: f32 = 0.6;
/// The pool of light goes this fraction of the way from a dark background to a cool white.
const POOL_COLOR: Vec3 = Vec3::new(0.86, 0.92, 1.0);
const POOL_STRENGTH: f32 = 0.2;
/// How far a full shadow goes from the background towards black.
const SHADOW_STRENGTH: f32 = 0.55;

pub struct FloorPlan {
    pub instance: Floor,
    /// The shadow's strength, row by row.
    pub shadow: Vec<u8>,
}

impl FloorPlan {
    /// `height` is the ground's, along the camera's zenith. Returns `None` if the eye is below the ground, or the
    /// figure is only a point, as a plant is before it grows.
    pub fn new(scene: &Scene, frustum: &Frustum, medium: &Medium, height: f64) -> Option<Self> {
        let zenith = scene.camera.zenith();
        let axes = [scene.camera.turn().row(0), DVec3::Z];
        let middle = medium.bounds.center();
        let center = middle - zenith * (middle.dot(zenith) - height);
        let size = medium.bounds.size().max_element();
        let side = 2.0 * REACH * size;
        let from_eye = frustum.relative(Aabb::of([center])).min;
        let is_a_point = scene.grown_figure().tree.top().bounds.size().max_element() <= MIN_EXTENT;
        if is_a_point || frustum.sight_line(from_eye).dot(zenith) >= 0.0 {
            return None;
        }

        let sun = light::sun(frustum);
        let on_ground = |vector: DVec3| DVec2::from(axes.map(|axis| axis.dot(vector)));
        let slant =
            (on_ground(sun) / sun.dot(zenith).max(f64::EPSILON)).clamp_length_max(MAX_SLANT);
        let [mut for_sun, mut for_sky] = [SUN_BLURS, SKY_BLURS].map(ShadowLayers::new);
        let texels_per_unit = SIDE as f64 / side;
        let texels_per_voxel = (medium.voxel_side() * texels_per_unit).powi(2) as f32;
        for (point, opacity) in medium.occluders() {
            let above = ((point - center).dot(zenith)).max(0.0);
            let below = on_ground(point - center);
            let texel = |offset: DVec2| offset * texels_per_unit + SIDE as f64 / 2.0;
            let depth = opacity * texels_per_voxel;
            for_sun.add(texel(below - slant * above), above / size, depth);
            for_sky.add(texel(below), above / size, depth);
        }
        let shadow = |(sun, sky): (f32, f32)| {
            ((SUN_FRACTION * sun + (1.0 - SUN_FRACTION) * sky) * 255.0).round() as u8
        };

        let across = scene.camera.distance() / side;
        let texture_axis = |axis: DVec3| {
            (axis * across)
                .extend(0.5 - from_eye.dot(axis) * across)
                .as_vec4()
                .into()
        };
        let [lit, shaded] = colors(scene);
        Some(Self {
            instance: Floor {
                plane: zenith.extend(from_eye.dot(zenith)).as_vec4().into(),
                u_axis: texture_axis(axes[0]),
                v_axis: texture_axis(axes[1]),
                lit,
                shaded,
            },
            shadow: for_sun
                .shadow()
                .into_iter()
                .zip(for_sky.shadow())
                .map(shadow)
                .collect(),
        })
    }
}

/// The ground's colour in the open and in full shadow, in sRGB with straight alpha.
fn colors(scene: &Scene) -> [[f32; 4]; 2] {
    let background = scene.style.background;
    let has_pool = !scene.style.transparent && !palette::is_light(background);
    let pool = if has_pool { POOL_STRENGTH } else { 0.0 };
    [POOL_COLOR.extend(pool), Vec3::ZERO.extend(SHADOW_STRENGTH)].map(Into::into)
}

/// Optical depths on the ground, kept apart by the height that they come from.
struct ShadowLayers {
    blurs: [usize; 3],
    depths: [Vec<f32>; 3],
}

impl ShadowLayers {
    fn new(blurs: [usize; 3]) -> Self {
        Self {
            blurs,
            depths: blurs.map(|_| vec![0.0; SIDE * SIDE]),
        }
    }

    /// Shares `depth` among the four nearest texels of the two nearest layers. `height` is a fraction of the figure's size.
    fn add(&mut self, texel: DVec2, height: f64, depth: f32) {
        let place = (texel - 0.5).extend(2.0 * height.min(0.999)).as_vec3();
        if place.min_element() < 0.0 || place.max_element() >= (SIDE - 1) as f32 {
            return;
        }
        let low = place.as_usizevec3();
        let weights = [1.0 - place.fract(), place.fract()];
        for corner in 0..8 {
            let [x, y, z] = [corner & 1, corner >> 1 & 1, corner >> 2];
            self.depths[low.z + z][(low.y + y) * SIDE + low.x + x] +=
                depth * weights[x].x * weights[y].y * weights[z].z;
        }
    }

    /// The fraction of the light that is stopped at each texel.
    fn shadow(self) -> Vec<f32> {
        let mut light = vec![1.0; SIDE * SIDE];
        for (depths, radius) in self.depths.into_iter().zip(self.blurs) {
            // Light is blurred, and not depth, so that the shadow of a solid figure does not swell.
            let passed = depths.into_iter().map(|depth| (-depth).exp()).collect();
            // Two box blurs along each axis are close to a Gaussian one.
            let blurred = (0..4).fold(passed, |image: Vec<f32>, _| {
                blurred_and_transposed(&image, radius)
            });
            for (light, passed) in light.iter_mut().zip(blurred) {
                *light *= passed;
            }
        }
        light.into_iter().map(|light| 1.0 - light).collect()
    }
}

/// A box blur along the rows, which are written out as columns.
fn blurred_and_transposed(image: &[f32], radius: usize) -> Vec<f32> {
    let mut out = vec![0.0; image.len()];
    for (y, row) in image.chunks(SIDE).enumerate() {
        let mut sum = row[0] * (radius + 1) as f32 + row[..radius].iter().sum::<f32>();
        for x in 0..SIDE {
            sum += row[(x + radius).min(SIDE - 1)] - row[x.saturating_sub(radius + 1)];
            out[x * SIDE + y] = sum / (2 * radius + 1) as f32;
        }
    }
    out
}
