//! From shapes to the instances that draw them.

use super::bins::Bin;
use super::organs::Organs;
use crate::plan::capsule::{Capsule, Patch};
use crate::plan::space::frustum::Frustum;
use crate::plan::space::width_curve::WidthCurve;
use crate::primitive::facet::Facet;
use crate::primitive::hairline::Hairline;
use crate::primitive::tube::Tube;

/// The instances of one kind fit a storage binding of 128 MiB, with room to spare.
const MAX_BYTES_PER_KIND: usize = 120_000_000;

#[derive(Default)]
pub struct Branches {
    /// Tubes and facets are sorted front to back, so that hidden fragments are dropped early.
    pub tubes: Vec<Tube>,
    pub facets: Vec<Facet>,
    pub organs: Organs,
    /// Hairlines are added front to back, and then sorted for blending.
    pub hairlines: Vec<Hairline>,
    /// Hairlines that may be seen from any side are sorted into bins instead.
    pub bins: Vec<Bin>,
}

impl Branches {
    pub fn add(&mut self, capsules: &[Capsule], frustum: &Frustum, curve: &WidthCurve) {
        let max_hairline_width = curve.own(Hairline::MAX_WIDTH);
        for capsule in capsules {
            let own = 2.0 * f64::from(capsule.radius) * magnification_of(capsule, frustum);
            let [start_palette_coord, end_palette_coord] = capsule.palette_coords;
            if own > max_hairline_width {
                self.tubes.push(Tube {
                    start: capsule.from.into(),
                    end: capsule.to.into(),
                    start_palette_coord,
                    end_palette_coord,
                    radius: capsule.radius,
                    start_radius: capsule.start_radius,
                    padding: [0.0; 2],
                });
            } else {
                self.hairlines.push(Hairline {
                    start: capsule.from.into(),
                    end: capsule.to.into(),
                    palette_coord: start_palette_coord.midpoint(end_palette_coord),
                    width: 2.0 * capsule.radius,
                });
            }
        }
    }

    pub fn add_patches(&mut self, patches: &[Patch]) {
        self.facets.extend(patches.iter().map(
            |&Patch {
                 corners: [a, b, c],
                 palette_coord,
                 ..
             }| Facet {
                a: a.into(),
                b: b.extend(0.0).into(),
                c: c.extend(0.0).into(),
                palette_coord,
            },
        ));
    }

    pub fn append(&mut self, mut other: Self) {
        self.tubes.append(&mut other.tubes);
        self.facets.append(&mut other.facets);
        self.organs.append(other.organs);
        self.hairlines.append(&mut other.hairlines);
    }

    /// About how many triangles the instances have. A hairline costs half as much as one.
    pub fn triangles(&self) -> usize {
        let Organs {
            splats,
            ellipsoids,
            blades,
        } = &self.organs;
        self.hairlines.len() / 2
            + self.facets.len()
            + splats.len()
            + 2 * (self.tubes.len() + ellipsoids.len())
            + 16 * blades.len()
    }

    /// Drops the furthest instances, if there are more than a device can take. Returns whether it did.
    pub fn truncate(&mut self) -> bool {
        fn truncated<T>(instances: &mut Vec<T>) -> bool {
            let count = instances.len();
            instances.truncate(MAX_BYTES_PER_KIND / size_of::<T>());
            instances.len() < count
        }
        truncated(&mut self.tubes)
            | truncated(&mut self.facets)
            | truncated(&mut self.hairlines)
            | truncated(&mut self.organs.splats)
            | truncated(&mut self.organs.ellipsoids)
            | truncated(&mut self.organs.blades)
    }
}

/// Pixels per unit at a capsule's nearer end.
#[inline]
pub fn magnification_of(capsule: &Capsule, frustum: &Frustum) -> f64 {
    let depth = frustum
        .depth(capsule.from.into())
        .min(frustum.depth(capsule.to.into()));
    frustum.magnification(depth)
}
