//! How much of the sun and of the sky reaches each place in and around a figure.
//!
//! Light is swept through the density grid, one slice of voxels after the other:
//!
//! ```text
//!   opacity  = 1 - exp(-absorption * optical depth / max(power, 1))
//!   arriving = a bilinear sample of what left the slice before, towards the light
//!   leaving  = arriving * (1 - opacity * path length between slices)
//!   sky      = the mean over 12 directions of arriving * (1 + ZENITH_GAIN * direction.zenith) / OPEN_SKY
//! ```
//! The sampling spreads light a little at each slice, so a shadow is softer the further it falls. The sky is
//! computed once. The sun turns with the camera, and takes one sweep a frame.
//!
//! Screen-space occlusion and shadow maps were rejected: both need many samples before their noise is gone,
//! and the first leaves seams between the tiles of a poster.

use super::density::DensityGrid;
use crate::figure::aabb::Aabb;
use glam::{DVec3, USizeVec3};
use rayon::prelude::*;

/// The factor on optical depth for sunlight. The voxels blur every shadow, and this restores its strength.
const SUN_ABSORPTION: f32 = 1.6;
/// The factor for the sky is lower, because some of the light that is stopped goes on after a bounce.
const SKY_ABSORPTION: f32 = 1.3;
/// A place that sees this fraction of the sky counts as fully open, since any surface hides some of it.
const OPEN_SKY: f32 = 0.8;
/// How much brighter the sky is overhead than at the horizon.
const ZENITH_GAIN: f64 = 0.7;

pub struct LightVolume {
    pub size: [u32; 3],
    /// The volume's box, in the figure's units. `None` if the light is the same everywhere.
    pub bounds: Option<Aabb>,
    /// The visibility of the sun and of the sky in each voxel, x fastest.
    pub texels: Vec<[u8; 2]>,
}

impl LightVolume {
    /// A volume in which nothing casts a shadow.
    pub fn open() -> Self {
        Self {
            size: [1; 3],
            bounds: None,
            texels: vec![[u8::MAX; 2]],
        }
    }
}

/// The part of a light volume that does not depend on the sun's direction.
pub struct Medium {
    size: USizeVec3,
    pub bounds: Aabb,
    /// The fraction of the sunlight that each voxel stops.
    opacities: Vec<f32>,
    sky: Vec<u8>,
}

impl Medium {
    /// `power` is the width curve's. A figure whose hairlines fade by a high power is meant to be seen
    /// through, so it lets more light in too.
    pub fn new(density: &DensityGrid, power: f64, zenith: DVec3) -> Self {
        Self::of_depths(density.size, density.bounds, &density.depths, power, zenith)
    }

    /// `depths` has the optical depth across each voxel, x fastest.
    pub fn of_depths(
        size: USizeVec3,
        bounds: Aabb,
        depths: &[f32],
        power: f64,
        zenith: DVec3,
    ) -> Self {
        let clearness = power.max(1.0) as f32;
        let opacities = |absorption: f32| -> Vec<f32> {
            let opacity = |&depth: &f32| {
                if depth > 0.0 {
                    1.0 - (-absorption * depth / clearness).exp()
                } else {
                    0.0
                }
            };
            depths.iter().map(opacity).collect()
        };
        Self {
            size,
            bounds,
            opacities: opacities(SUN_ABSORPTION),
            sky: sky(size, &opacities(SKY_ABSORPTION), zenith),
        }
    }

    pub fn voxel_side(&self) -> f64 {
        self.bounds.size().x / self.size.x as f64
    }

    /// The centre of each voxel that stops any sunlight, with the fraction that it stops.
    pub fn occluders(&self) -> impl Iterator<Item = (DVec3, f32)> {
        let side = self.voxel_side();
        let USizeVec3 {
            x: columns,
            y: rows,
            ..
        } = self.size;
        let occupied = self
            .opacities
            .iter()
            .enumerate()
            .filter(|&(_, &opacity)| opacity > 0.0);
        occupied.map(move |(i, &opacity)| {
            let voxel = USizeVec3::new(i % columns, i / columns % rows, i / (columns * rows));
            (self.bounds.min + (voxel.as_dvec3() + 0.5) * side, opacity)
        })
    }

    /// `sun` points towards the sun.
    pub fn lit_from(&self, sun: DVec3) -> LightVolume {
        let mut texels: Vec<[u8; 2]> = self.sky.iter().map(|&sky| [0, sky]).collect();
        sweep(self.size, &self.opacities, sun, |voxel, light| {
            texels[voxel][0] = byte(light)
        });
        LightVolume {
            size: self.size.as_uvec3().into(),
            bounds: Some(self.bounds),
            texels,
        }
    }
}

fn byte(fraction: f32) -> u8 {
    (fraction * 255.0 + 0.5) as u8
}

fn sky(size: USizeVec3, opacities: &[f32], zenith: DVec3) -> Vec<u8> {
    // The twelve directions lie roughly as the corners of an icosahedron do. A slope of one half takes the
    // place of the golden ratio, because a sweep spreads light most at that slope.
    let directions = |axis: usize| {
        let [along, across] = [axis, (axis + 1) % 3].map(|axis| DVec3::AXES[axis]);
        let aside = DVec3::ONE - along - across;
        [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)]
            .map(|(a, b)| along * a + across * b * 0.5 + aside * a * b * 0.25)
    };
    let sums: Vec<Vec<f32>> = (0..3)
        .into_par_iter()
        .map(|axis| {
            let mut sum = vec![0.0; opacities.len()];
            for direction in directions(axis) {
                let weight = (1.0 + ZENITH_GAIN * direction.normalize().dot(zenith)) as f32 / 12.0;
                sweep(size, opacities, direction, |voxel, light| {
                    sum[voxel] += weight * light
                });
            }
            sum
        })
        .collect();
    (0..opacities.len())
        .map(|voxel| byte((sums[0][voxel] + sums[1][voxel] + sums[2][voxel]) / OPEN_SKY))
        .collect()
}

/// Calls `arrives` with each voxel's index and the fraction of a distant light that reaches it.
fn sweep(
    size: USizeVec3,
    opacities: &[f32],
    towards_light: DVec3,
    mut arrives: impl FnMut(usize, f32),
) {
    let along = towards_light.abs().max_position();
    let [u, v] = [[1, 2], [0, 2], [0, 1]][along];
    let strides = [1, size.x, size.x * size.y];
    // The step from a voxel to where its light left the slice before.
    let step = (towards_light / towards_light[along].abs()).as_vec3();
    let path = step.length();
    // Slices have a rim of full light. `shift` leads to the first of the four voxels to be mixed.
    let width = size[u] + 2;
    let shift = usize::from(step[u] >= 0.0) + usize::from(step[v] >= 0.0) * width;
    let [fraction_u, fraction_v] = [step[u], step[v]].map(|x| if x >= 0.0 { x } else { 1.0 + x });
    let mut before = vec![1f32; width * (size[v] + 2)];
    let mut after = before.clone();
    for count in 0..size[along] {
        let slice = if step[along] > 0.0 {
            size[along] - 1 - count
        } else {
            count
        };
        for row in 0..size[v] {
            let near = &before[row * width + shift..][..=size[u]];
            let far = &before[(row + 1) * width + shift..][..=size[u]];
            let leaving = &mut after[(row + 1) * width + 1..][..size[u]];
            let first_voxel = slice * strides[along] + row * strides[v];
            for (i, leaving) in leaving.iter_mut().enumerate() {
                let [a, b] = [near, far].map(|line| line[i] + (line[i + 1] - line[i]) * fraction_u);
                let light = a + (b - a) * fraction_v;
                let voxel = first_voxel + i * strides[u];
                arrives(voxel, light);
                // Light that has all but died would turn denormal, which is very slow.
                *leaving = (light * (1.0 - opacities[voxel] * path)).max(1e-6);
            }
        }
        std::mem::swap(&mut before, &mut after);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shadow_falls_away_from_the_light_and_keeps_its_weight() {
        let size = USizeVec3::new(9, 10, 11);
        let voxel_at = |point: USizeVec3| point.x + size.x * (point.y + size.y * point.z);
        let caster = USizeVec3::new(4, 5, 5);
        let mut opacities = vec![0.0; size.element_product()];
        opacities[voxel_at(caster)] = 1.0;
        for direction in [
            DVec3::X,
            DVec3::new(0.5, -1.0, 0.0),
            DVec3::new(-0.5, 0.5, 1.0),
        ] {
            let mut shade = vec![0.0; opacities.len()];
            sweep(size, &opacities, direction, |voxel, light| {
                shade[voxel] = 1.0 - light
            });
            let [behind, before] =
                [-2.0, 2.0].map(|steps| (caster.as_dvec3() + direction * steps).as_usizevec3());
            assert!(shade[voxel_at(behind)] > 0.2, "{direction}");
            assert_eq!([shade[voxel_at(before)], shade[voxel_at(caster)]], [0.0; 2]);
            let slices_behind = shade.iter().sum::<f32>();
            assert!((3.9..=5.1).contains(&slices_behind), "{slices_behind}");
        }
    }
}
