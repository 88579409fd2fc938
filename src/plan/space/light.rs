//! Where the lights stand. They turn with the camera, so that a figure has no dark side to orbit into.

use super::frustum::Frustum;
use super::light_volume::LightVolume;
use crate::view::style::Style;
use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec3};

/// The directions to the lights, in view space: the sun is high on the left, and the fill is on the right.
const SUN: DVec3 = DVec3::new(-0.5, 0.7, -0.52);
const FILL: DVec3 = DVec3::new(0.45, -0.05, -0.9);
/// Haze has this fraction of the background's light, so that on a light background the far side pales a
/// little.
const HAZE_BRIGHTNESS: f32 = 0.2;
/// This fraction of a figure's depth, at its front, stays clear of haze.
const CLEAR_FRACTION: f64 = 0.25;

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct LightUniforms {
    pub sun: [f32; 3],
    pub voxel: f32,
    pub fill: [f32; 3],
    pub haze_start: f32,
    pub haze_color: [f32; 3],
    pub haze_rate: f32,
    pub volume_scale: [f32; 3],
    pub padding: f32,
    pub volume_offset: [f32; 3],
    pub more_padding: f32,
}

fn in_world(frustum: &Frustum, direction: DVec3) -> DVec3 {
    (frustum.right * direction.x + frustum.up * direction.y + frustum.forward * direction.z)
        .normalize()
}

/// The unit vector towards the sun.
pub fn sun(frustum: &Frustum) -> DVec3 {
    in_world(frustum, SUN)
}

impl LightUniforms {
    /// `near` and `far` are the figure's range of depths, over which the haze thickens.
    pub fn new(
        frustum: &Frustum,
        volume: &LightVolume,
        [near, far]: [f64; 2],
        style: &Style,
    ) -> Self {
        let background = Vec3::from(style.background.0.map(f32::from)) / 255.0;
        let haze = if style.transparent {
            Vec3::ZERO
        } else {
            background * background * HAZE_BRIGHTNESS
        };
        let haze_start = near + (far - near) * CLEAR_FRACTION;
        let mut uniforms = Self {
            sun: sun(frustum).as_vec3().into(),
            fill: in_world(frustum, FILL).as_vec3().into(),
            haze_start: haze_start as f32,
            haze_rate: (far - haze_start).max(1e-6).recip() as f32,
            haze_color: haze.into(),
            ..Self::default()
        };
        if let Some(bounds) = volume.bounds.map(|bounds| frustum.relative(bounds)) {
            uniforms.voxel = (bounds.size().x / f64::from(volume.size[0])) as f32;
            uniforms.volume_scale = bounds.size().recip().as_vec3().into();
            uniforms.volume_offset = (-bounds.min / bounds.size()).as_vec3().into();
        }
        uniforms
    }
}
