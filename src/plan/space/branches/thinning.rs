//! Thins out the casters of soft shadows, after the stochastic simplification of Cook and others (2007).
//!
//! A small shape is kept with a chance of `its area / target area`, and is then enlarged to the target. So the light that
//! all of them stop stays the same, and their number follows the size of the map.

use super::Branches;
use crate::plan::space::width_curve::WidthCurve;
use crate::primitive::facet::Facet;
use crate::primitive::hairline::Hairline;
use crate::primitive::splat::Splat;
use glam::Vec3;
use std::f32::consts::PI;

/// The target area of a leaf or a facet, in texels. A hairline's target is the width that makes it opaque.
const MIN_AREA: f32 = 6.0;
/// It is raised if that would leave more of them than this.
const MAX_SURFACES: f32 = 12_000.0;

/// `focal` is the number of texels in a unit of the instances.
pub fn thin_out(branches: &mut Branches, focal: f32, curve: &WidthCurve) {
    let splats = branches.organs.splats.iter().map(splat_area);
    let total: f32 = splats.chain(branches.facets.iter().map(facet_area)).sum();
    let target = (MIN_AREA / (focal * focal)).max(total / MAX_SURFACES);
    // Xorshift gives the same lots every time, and they do not fall into step with a figure's own repetitions.
    let mut state = 0x9e37_79b9_u32;
    let mut is_kept = |chance: f32| {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        (state as f32) < chance * u32::MAX as f32
    };
    let chance_of = |area: f32| (area / target).min(1.0);
    let opaque_width = curve.own(Hairline::ABSORPTION.recip()) as f32 / focal;
    branches.hairlines.retain_mut(|line| {
        let chance = (Hairline::ABSORPTION * curve.drawn((line.width * focal).into())) as f32;
        line.width = line.width.max(opaque_width);
        is_kept(chance)
    });
    branches.organs.splats.retain_mut(|splat| {
        let [a, b] = [splat.a.into(), Vec3::from_slice(&splat.b)];
        let chance = chance_of(splat_area(splat));
        splat.a = (a / chance.sqrt()).into();
        splat.b = (b / chance.sqrt()).extend(0.0).into();
        is_kept(chance)
    });
    branches.facets.retain_mut(|facet| {
        let [a, b, c] = corners(facet);
        let chance = chance_of(facet_area(facet));
        let middle = (a + b + c) / 3.0;
        let [a, b, c] = [a, b, c].map(|corner| middle + (corner - middle) / chance.sqrt());
        (facet.a, facet.b, facet.c) = (a.into(), b.extend(0.0).into(), c.extend(0.0).into());
        is_kept(chance)
    });
    branches.hairlines.shrink_to_fit();
    branches.organs.splats.shrink_to_fit();
    branches.facets.shrink_to_fit();
}

fn corners(facet: &Facet) -> [Vec3; 3] {
    [&facet.a[..], &facet.b, &facet.c].map(Vec3::from_slice)
}

fn facet_area(facet: &Facet) -> f32 {
    let [a, b, c] = corners(facet);
    (b - a).cross(c - a).length() / 2.0
}

fn splat_area(splat: &Splat) -> f32 {
    PI * Vec3::from(splat.a).length() * Vec3::from_slice(&splat.b).length()
}
