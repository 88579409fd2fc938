//! Lit 3D pictures against a plain ray cast, which follows rays to the sun and the sky: no maps, no probes, no GPU.
//!
//! The lights are those that docs/rendering.md gives. Each check must fail for the same ray cast without its shadows.

use super::program::{Picture, picture};
use super::ray_cast::Tube;
use super::similarity::Judge;
use curvescope::{Figure, Grammar};
use glam::{DVec2, DVec3};
use rayon::prelude::*;
use std::f64::consts::TAU;

const SIDE: usize = 160;
/// Each pixel has this many rays along a side, and each of those this many to either light.
const SAMPLES: usize = 2;
const LIGHT_RAYS: usize = 12;
/// The tolerance that docs/performance.md states.
const TOLERANCE: f64 = 0.14;
const COLOR: DVec3 = DVec3::new(224.0 / 255.0, 176.0 / 255.0, 96.0 / 255.0);

/// A figure of tubes on a floor, against white.
#[derive(Clone, Copy)]
struct Case {
    angle: f64,
    order: u32,
    /// The tubes' width, in pixels.
    width: f64,
    orbit: [f64; 2],
    /// At 1 the whole figure is in view. Larger values close in on the first point of the curve.
    zoom: f64,
}

struct Stage {
    tubes: Vec<Tube>,
    radius: f64,
    bounds: [DVec3; 2],
    eye: DVec3,
    /// Right, up and back.
    axes: [DVec3; 3],
    sun: DVec3,
    bounce: f64,
    has_shadows: bool,
}

fn axes_of(orbit: [f64; 2]) -> [DVec3; 3] {
    let [yaw, pitch] = orbit.map(f64::to_radians);
    let back = DVec3::new(
        yaw.sin() * pitch.cos(),
        pitch.sin(),
        yaw.cos() * pitch.cos(),
    );
    let right = DVec3::new(yaw.cos(), 0.0, -yaw.sin());
    [right, back.cross(right), back]
}

fn along([right, up, back]: [DVec3; 3], [x, y, z]: [f64; 3]) -> DVec3 {
    (right * x + up * y + back * z).normalize()
}

fn mix(from: f64, to: f64, fraction: f64) -> f64 {
    from + (to - from) * fraction.clamp(0.0, 1.0)
}

impl Case {
    fn figure(&self) -> Figure {
        let mut grammar = Grammar::preset("hilbert3d").unwrap();
        grammar.set("angle", self.angle).unwrap();
        Figure::new(&grammar, self.order).unwrap()
    }

    /// The centre and the span.
    fn view(&self) -> (DVec3, f64) {
        let figure = self.figure();
        let [min, max] = <[_; 2]>::from(figure.bounds()).map(DVec3::from);
        let start = DVec3::from(figure.segments().next().unwrap().from);
        (
            start.lerp(min.midpoint(max), 1.0 / self.zoom),
            1.3 * min.distance(max) / self.zoom,
        )
    }

    fn drawn(&self, options: &str) -> Picture {
        let Self {
            angle,
            order,
            width,
            orbit: [yaw, pitch],
            ..
        } = self;
        let (DVec3 { x, y, z }, span) = self.view();
        picture(&format!(
            "hilbert3d -n {order} --angle {angle} --size {SIDE}x{SIDE} --center {x},{y},{z} --span {span} \
             --orbit {yaw},{pitch} --line-width {width} --color #e0b060 --background #ffffff --floor {options}"
        ))
    }

    fn ray_cast(&self, has_shadows: bool) -> Picture {
        let figure = self.figure();
        let (center, span) = self.view();
        let axes = axes_of(self.orbit);
        let tube = |segment: curvescope::Segment| Tube {
            from: segment.from.into(),
            to: segment.to.into(),
            fractions: [0.0, 1.0],
        };
        let stage = Stage {
            tubes: figure.segments().map(tube).collect(),
            radius: self.width / 2.0 * span / SIDE as f64,
            bounds: <[_; 2]>::from(figure.bounds()).map(DVec3::from),
            eye: center + axes[2] * 2.0 * span,
            axes,
            sun: along(axes_of([32.0, 22.0]), [-0.5, 0.7, 0.52]),
            bounce: if self.angle == 90.0 { 0.0 } else { 0.7 },
            has_shadows,
        };
        let side = SIDE * SAMPLES;
        let sample = |i: usize| {
            let [x, y] = [i % side, i / side].map(|at| (at as f64 + 0.5) / side as f64 - 0.5);
            let color = stage.color(along(axes, [x, -y, -2.0]), i);
            color
                .extend(1.0)
                .to_array()
                .map(|level| (255.0 * level).round() as u8)
        };
        let pixels = (0..side * side).into_par_iter().map(sample).collect();
        Picture {
            width: side,
            pixels,
        }
        .shrunk(SAMPLES)
    }
}

impl Stage {
    /// The fractions of the sun and of the sky that a point sees.
    fn visibility(&self, point: DVec3, normal: DVec3, seed: usize) -> DVec2 {
        let start = point + normal * self.radius * 1e-3;
        let is_clear = |ray: DVec3| {
            !self.has_shadows
                || (self.tubes.iter()).all(|tube| tube.hit(start, ray, self.radius).is_none())
        };
        let around = |axis: DVec3, offset: DVec3| {
            let (x, y) = axis.any_orthonormal_pair();
            along([x, y, axis], offset.into())
        };
        let ray = |number: usize| {
            let turns = (number + seed * 7) as f64 * 0.618_033_988_75;
            let on_disc =
                DVec2::from_angle(TAU * turns) * ((number as f64 + 0.5) / LIGHT_RAYS as f64).sqrt();
            let to_sun = around(self.sun, (0.025 * on_disc).extend(1.0));
            let to_sky = around(
                normal,
                on_disc.extend((1.0 - on_disc.length_squared()).sqrt()),
            );
            let brightness = 1.0 + 0.7 * to_sky.y;
            let [sun, sky] = [to_sun, to_sky].map(|ray| f64::from(is_clear(ray)));
            DVec3::new(sun, sky * brightness, brightness)
        };
        let sums: DVec3 = (0..LIGHT_RAYS).map(ray).sum();
        DVec2::new(sums.x / LIGHT_RAYS as f64, sums.y / sums.z)
    }

    /// The colour in sRGB.
    fn color(&self, sight: DVec3, seed: usize) -> DVec3 {
        let hits = (self.tubes.iter())
            .filter_map(|tube| Some((tube.hit(self.eye, sight, self.radius)?, tube)));
        let Some(((distance, fraction), tube)) = hits.min_by(|a, b| a.0.0.total_cmp(&b.0.0)) else {
            return DVec3::splat(1.0 - 0.55 * self.shadow_on_the_floor(sight, seed));
        };
        let point = self.eye + sight * distance;
        let normal = (point - tube.from.lerp(tube.to, fraction)).normalize();
        let DVec2 { x: sun, y: sky } = self.visibility(point, normal, seed);
        let [_, up, back] = self.axes;
        let fill =
            along(self.axes, [0.45, -0.05, 0.9]) * mix(0.25, 0.7, (0.5 - back.dot(self.sun)) / 0.7);
        let ambient = DVec3::new(0.29, 0.3, 0.325) * mix(0.3, 1.0, 0.5 + 0.5 * normal.dot(up))
            + normal.dot(fill).max(0.0);
        let direct =
            DVec3::new(1.0, 0.98, 0.94) * (0.9 * normal.dot(self.sun) + 0.1).max(0.0) * sun;
        let albedo = COLOR * COLOR;
        let [low, high] = [COLOR.min_element(), COLOR.max_element()];
        let deepened =
            (low * low + (COLOR - low) / (high - low) * (high * high - low * low)).powf(2.0);
        let diffuse = albedo * (direct + ambient * mix(0.05, 1.0, sky))
            + deepened * self.bounce * sky * (1.0 - sky);
        let specular = 0.42 * sight.reflect(normal).dot(self.sun).max(0.0).powi(16) * sun
            + 0.22 * (1.0 + normal.dot(sight)).powi(3) * normal.dot(up).max(0.0) * sky;
        let light = diffuse / diffuse.max_element().max(1.0) + specular;

        let [min, max] = self.bounds;
        let behind_the_middle = (min.midpoint(max) - point).dot(back) / min.distance(max);
        let haze = mix(0.0, 0.4, (behind_the_middle + 0.25) / 0.75);
        light
            .lerp(DVec3::splat(0.2), haze)
            .min(DVec3::ONE)
            .powf(0.5)
    }

    fn shadow_on_the_floor(&self, sight: DVec3, seed: usize) -> f64 {
        let [min, max] = self.bounds;
        let middle = min.midpoint(max).with_y(min.y - self.radius);
        let distance = (middle.y - self.eye.y) / sight.y;
        let point = self.eye + sight * distance;
        let inside = 1.0 - (point.distance(middle) / (1.45 * (max - min).max_element())).powi(2);
        if distance < 0.0 || inside < 0.0 {
            return 0.0;
        }
        let DVec2 { x: sun, y: sky } = self.visibility(point, DVec3::Y, seed);
        (1.0 - mix(sky, sun, 0.62)) * (4.0 * inside).min(1.0)
    }
}

#[test]
fn light_and_shadow_are_where_a_lit_ray_cast_finds_them() {
    let cube = Case {
        angle: 90.0,
        order: 2,
        width: 9.0,
        orbit: [32.0, 22.0],
        zoom: 1.0,
    };
    // Off the grid, the curve is drawn as separate tubes.
    let tangle = Case {
        angle: 87.0,
        ..cube
    };
    let from_close = |case: Case| Case {
        zoom: 3.5,
        width: 30.0,
        orbit: [-20.0, 35.0],
        ..case
    };
    let cases = [
        ("cube", cube),
        (
            "cube-from-behind",
            Case {
                orbit: [170.0, 30.0],
                ..cube
            },
        ),
        ("cube-from-close", from_close(cube)),
        ("tangle", tangle),
        ("tangle-from-close", from_close(tangle)),
    ];
    let mut judge = Judge::new(TOLERANCE);
    for (name, case) in cases {
        let expected = case.ray_cast(true);
        for (path, options) in [("usual", ""), ("basic", "--basic-limits")] {
            judge.expect_alike(
                &format!("lit-{name}-{path}"),
                &case.drawn(options),
                &expected,
            );
        }
        judge.expect_different(
            &format!("lit-{name}-unshadowed"),
            &case.ray_cast(false),
            &expected,
        );
    }
    judge.conclude();
}
