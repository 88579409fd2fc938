//! Binary STL, in millimetres, resting in the positive octant with z up, as slicers expect.

use super::Model;
use super::lattice::BarLattice;
use super::surface::{Element, MeshStats};
use crate::figure::aabb::Aabb;
use crate::progress::Progress;
use glam::DVec3;
use std::io::{self, Write};

pub const MAX_SEGMENTS: u128 = 2_100_000;
/// A segment on the grid takes 16 triangles.
pub const BYTES_PER_SEGMENT: u32 = 800;
const HEADER_BYTES: usize = 80;

pub fn write(model: &Model, progress: &Progress, out: &mut impl Write) -> io::Result<()> {
    let lattice = BarLattice::of(model).map_err(io::Error::other)?;
    let lattice = lattice.filter(|_| !model.is_rounded);
    // The header holds the number of triangles, so they are made twice: to count them, and to write them.
    let (bounds, triangle_count) = match &lattice {
        Some(lattice) => {
            let mut count = 0;
            let mut bounds = Aabb::EMPTY;
            lattice.for_each_triangle(progress, |corners| {
                count += 1;
                bounds = bounds.union(Aabb::of(corners));
                Ok(())
            })?;
            (bounds, count)
        }
        None => {
            let stats = MeshStats::of(|visit| model.make(progress, visit))?;
            (stats.bounds, stats.triangles)
        }
    };
    // In the viewer, y is up in space.
    let upright = |point: DVec3| {
        if model.is_flat {
            point
        } else {
            DVec3::new(point.x, -point.z, point.y)
        }
    };
    let origin = Aabb::of([bounds.min, bounds.max].map(upright)).min;
    // A header that began with "solid" would be taken for the text format.
    let header = "curvescope binary STL, millimetres";
    write!(out, "{header:HEADER_BYTES$}")?;
    out.write_all(&(triangle_count as u32).to_le_bytes())?;
    let mut triangle = |corners: [DVec3; 3]| {
        let [a, b, c] = corners.map(|point| (upright(point) - origin) * model.mm_per_unit);
        let normal = (b - a).cross(c - a).normalize_or_zero();
        ([normal, a, b, c].into_iter())
            .flat_map(|vector| vector.as_vec3().to_array())
            .try_for_each(|x| out.write_all(&x.to_le_bytes()))?;
        out.write_all(&[0; 2])
    };
    match lattice {
        Some(lattice) => lattice.for_each_triangle(progress, triangle),
        None => model.make(progress, &mut |element| match element {
            Element::Triangle(corners) => triangle(corners.map(|corner| corner.position)),
            Element::Vertex(_) => Ok(()),
        }),
    }
}
