//! Thins out the casters of soft shadows, after the stochastic simplification of Cook and others (2007).
//!
//! A small shape is kept with a chance of `its area / target area`, and is then enlarged to the target. So the light that
//! all of them stop stays the same, and their number follows the size of the map.

use super::Branches;
use crate::plan::space::width_curve::WidthCurve;
use glam::Vec3;
use std::f32::consts::PI;

/// The target area of a leaf or a facet, in texels. A hairline's target is a width of one texel.
const MIN_AREA: f32 = 6.0;

/// `focal` is the number of texels in a unit of the instances.
pub fn thin_out(branches: &mut Branches, focal: f32, curve: &WidthCurve) {
    // Xorshift gives the same lots every time, and they do not fall into step with a figure's own repetitions.
    let mut state = 0x9e37_79b9_u32;
    let mut is_kept = |chance: f32| {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        (state as f32) < chance * u32::MAX as f32
    };
    let chance_of = |area: f32| (area * focal * focal / MIN_AREA).min(1.0);
    let one_texel = curve.own(1.0) as f32 / focal;
    branches.hairlines.retain_mut(|line| {
        let chance = curve.drawn((line.width * focal).into()) as f32;
        line.width = line.width.max(one_texel);
        is_kept(chance)
    });
    branches.organs.splats.retain_mut(|splat| {
        let [a, b] = [splat.a.into(), Vec3::from_slice(&splat.b)];
        let chance = chance_of(PI * a.length() * b.length());
        splat.a = (a / chance.sqrt()).into();
        splat.b = (b / chance.sqrt()).extend(0.0).into();
        is_kept(chance)
    });
    branches.facets.retain_mut(|facet| {
        let [a, b, c] = [&facet.a[..], &facet.b, &facet.c].map(Vec3::from_slice);
        let chance = chance_of((b - a).cross(c - a).length() / 2.0);
        let middle = (a + b + c) / 3.0;
        let [a, b, c] = [a, b, c].map(|corner| middle + (corner - middle) / chance.sqrt());
        (facet.a, facet.b, facet.c) = (a.into(), b.extend(0.0).into(), c.extend(0.0).into());
        is_kept(chance)
    });
}
