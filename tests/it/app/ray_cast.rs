//! 3D pictures against a plain ray cast of all segments: no culling, no levels of detail, no GPU.
//!
//! This reference has no lights, unlike that of `lit_ray_cast.rs`. So both pictures are reduced to what light does not change: how
//! much of a pixel is covered, and the hue of the tube in front, which says where on the curve it is.

use super::program::*;
use super::scene_painter::ScenePainter;
use super::similarity::{Judge, NegativeControls};
use crate::support::*;
use curvescope::unstable::{Cut, Position, Quality, Scene};
use curvescope::{Figure, Grammar};
use glam::DVec3;
use rayon::prelude::*;

const SIDE: usize = 128;
const SAMPLES: usize = 3;
/// The tolerance that docs/performance.md states.
const TOLERANCE: f64 = 0.16;
/// The distance from the eye to the centre, in spans.
const FOCAL_LENGTH: f64 = 2.0;

#[derive(Clone, Copy)]
struct Case<'a> {
    name: &'a str,
    order: u32,
    /// The tubes' width, in pixels.
    width: f64,
    orbit: [f64; 2],
    is_orthographic: bool,
    /// At 1 the whole figure is in view. Larger values close in on the maximum corner of its bounds.
    zoom: f64,
    /// The fraction of the figure's extent in z that the cut keeps.
    cut: f64,
    range: [usize; 2],
}

const CUBE: Case = Case {
    name: "hilbert3d",
    order: 2,
    width: 6.0,
    orbit: [32.0, 22.0],
    is_orthographic: false,
    zoom: 1.0,
    cut: 1.0,
    range: [0, usize::MAX],
};

/// A path that leaves the grid, so that it is drawn as separate tubes.
const TANGLE: Case = Case {
    name: "hilbert3d --angle 80",
    ..CUBE
};

pub struct Tube {
    pub from: DVec3,
    pub to: DVec3,
    /// How far along the whole curve each end lies, from 0 to 1.
    pub fractions: [f64; 2],
}

impl Tube {
    /// The distance to the surface, and how far along the whole curve the hit lies.
    pub fn hit(&self, origin: DVec3, ray: DVec3, radius: f64) -> Option<(f64, f64)> {
        let first_root = |start: DVec3, run: DVec3| {
            let a = run.length_squared();
            let b = start.dot(run);
            (-b - (b * b - a * (start.length_squared() - radius * radius)).sqrt()) / a
        };
        let axis = self.to - self.from;
        let side = first_root(
            (origin - self.from).reject_from(axis),
            ray.reject_from(axis),
        );
        let along = (origin + ray * side - self.from).dot(axis) / axis.length_squared();
        let caps = [(self.from, 0.0), (self.to, 1.0)];
        (caps.into_iter())
            .map(|(end, along)| (first_root(origin - end, ray), along))
            .chain([(side, along)])
            .filter(|&(distance, along)| distance > 0.0 && (0.0..=1.0).contains(&along))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(distance, along)| {
                let [start, end] = self.fractions;
                (distance, start + (end - start) * along)
            })
    }
}

impl Case<'_> {
    fn corners(&self) -> [DVec3; 2] {
        let facts = run(&format!("info {} -n {} --json", self.name, self.order));
        let facts: serde_json::Value = serde_json::from_str(&facts).unwrap();
        ["min", "max"].map(|key| DVec3::from([0, 1, 2].map(|i| facts[key][i].as_f64().unwrap())))
    }

    /// The centre and the span.
    fn view(&self) -> (DVec3, f64) {
        let [min, max] = self.corners();
        let span = 1.25 * min.distance(max) / self.zoom;
        (max.lerp(min, 0.5 / self.zoom), span)
    }

    fn drawn(&self, engine: &str) -> Picture {
        let (DVec3 { x, y, z }, span) = self.view();
        let Self { name, order, .. } = self;
        let [yaw, pitch] = self.orbit;
        let [first, end] = self.range;
        let projection = if self.is_orthographic {
            "--orthographic"
        } else {
            ""
        };
        unlit(&picture(&format!(
            "{name} -n {order} --size {SIDE}x{SIDE} --center {x},{y},{z} --span {span} \
             --orbit {yaw},{pitch} {projection} --line-width {} --cut z,{} --range {first}..{end} \
             --color turbo --fixed-colors --transparent --engine {engine}",
            self.width, self.cut
        )))
    }

    fn tubes(&self) -> Vec<Tube> {
        let listed = run(&format!(
            "points {} -n {} --engine lsystem",
            self.name, self.order
        ));
        let points: Vec<DVec3> = (rows::<f64>(&listed).iter())
            .map(|row| DVec3::from_slice(&row[1..]))
            .collect();
        let [min, max] = self.corners();
        let plane = min.z + (max.z - min.z) * self.cut;
        let cut_off = |end: DVec3, other: DVec3| match end.z > plane {
            true => other.lerp(end, (plane - other.z) / (end.z - other.z)),
            false => end,
        };
        let count = points.len() - 1;
        (self.range[0]..self.range[1].min(count))
            .filter(|&i| points[i].z.min(points[i + 1].z) <= plane)
            .map(|i| Tube {
                from: cut_off(points[i], points[i + 1]),
                to: cut_off(points[i + 1], points[i]),
                fractions: [i, i + 1].map(|index| index as f64 / count as f64),
            })
            .collect()
    }

    fn ray_cast(&self) -> Picture {
        let tubes = self.tubes();
        let (center, span) = self.view();
        let [yaw, pitch] = self.orbit.map(f64::to_radians);
        let back = DVec3::new(
            yaw.sin() * pitch.cos(),
            pitch.sin(),
            yaw.cos() * pitch.cos(),
        );
        let right = DVec3::new(yaw.cos(), 0.0, -yaw.sin());
        let radius = self.width / 2.0 * span / SIDE as f64;
        let side = SIDE * SAMPLES;
        let sample = |i: usize| {
            let [x, y] =
                [i % side, i / side].map(|at| ((at as f64 + 0.5) / side as f64 - 0.5) * span);
            let target = center + right * x - back.cross(right) * y;
            let origin =
                back * FOCAL_LENGTH * span + if self.is_orthographic { target } else { center };
            let ray = (target - origin).normalize();
            let hits = tubes
                .iter()
                .filter_map(|tube| tube.hit(origin, ray, radius));
            hits.min_by(|a, b| a.0.total_cmp(&b.0))
                .map_or([0; 4], |(_, fraction)| {
                    // On a dark background the scheme leaves out its darkest end.
                    let color = colorous::TURBO.eval_continuous(0.06 + 0.94 * fraction);
                    [color.r, color.g, color.b, 255]
                })
        };
        let pixels = (0..side * side).into_par_iter().map(sample).collect();
        unlit(&Picture {
            width: side,
            pixels,
        })
        .shrunk(SAMPLES)
    }
}

/// Removes the lighting: sets each colour to full value and saturation, then composites it on black.
fn unlit(picture: &Picture) -> Picture {
    picture.map(|[r, g, b, alpha]| {
        let (low, high) = (r.min(g).min(b), r.max(g).max(b));
        let coverage = (f64::from(alpha) / 255.0).powf(1.0 / 2.2);
        let pure = |level: u8| f64::from(level - low) / f64::from((high - low).max(1));
        let [r, g, b] = [r, g, b].map(|level| (255.0 * pure(level) * coverage).round() as u8);
        [r, g, b, 255]
    })
}

/// Peano's curve in the cube, in absolute steps. A block's symbol says which way it runs on each axis.
fn peano_cube() -> String {
    let symbol = |[x, y, z]: [i32; 3]| x * (4 + i32::from(x != y) + 2 * i32::from(x != z));
    let rule = |signs: [i32; 3]| {
        let mut word = Vec::new();
        let mut child = signs;
        for digit in 1..=27 {
            word.push(symbol(child));
            let axis = [1, 3, 9]
                .iter()
                .rposition(|weight| digit % weight == 0)
                .unwrap();
            word.push(child[axis] * (axis as i32 + 1));
            child = [0, 1, 2].map(|other| {
                if other == axis {
                    child[other]
                } else {
                    -child[other]
                }
            });
        }
        let word: Vec<_> = word[..53].iter().map(i32::to_string).collect();
        format!("{} -> {}\n", symbol(signs), word.join(", "))
    };
    let rules = [[1, 1, 1], [1, -1, 1], [1, 1, -1], [1, -1, -1]]
        .map(rule)
        .concat();
    format!("step 1: 1, 0, 0\nstep 2: 0, 1, 0\nstep 3: 0, 0, 1\naxiom: 4\n{rules}")
}

#[test]
fn tubes_are_where_a_plain_ray_cast_finds_them() {
    let finer = Case {
        order: 3,
        width: 3.5,
        ..CUBE
    };
    let peano = tempfile::Builder::new().suffix(".lsys").tempfile().unwrap();
    std::fs::write(&peano, peano_cube()).unwrap();
    let peano = peano.path().to_str().unwrap();
    let cases = [
        (
            "radix-3",
            Case {
                name: peano,
                range: [40, 700],
                width: 3.5,
                ..CUBE
            },
        ),
        ("cube", CUBE),
        ("finer", finer),
        (
            "z-order",
            Case {
                name: "morton3d",
                ..finer
            },
        ),
        (
            "z-order-cut",
            Case {
                name: "morton3d",
                cut: 0.6,
                ..CUBE
            },
        ),
        (
            "from-below",
            Case {
                orbit: [200.0, -50.0],
                ..CUBE
            },
        ),
        (
            "parallel",
            Case {
                is_orthographic: true,
                ..CUBE
            },
        ),
        (
            "along-an-axis",
            Case {
                is_orthographic: true,
                orbit: [90.0, 0.0],
                ..CUBE
            },
        ),
        (
            "close",
            Case {
                zoom: 3.0,
                width: 9.0,
                ..finer
            },
        ),
        ("cut", Case { cut: 0.45, ..CUBE }),
        (
            "range",
            Case {
                range: [70, 333],
                ..finer
            },
        ),
        (
            "wider-than-a-cell",
            Case {
                width: 26.0,
                ..CUBE
            },
        ),
        (
            "closed",
            Case {
                name: "moore3d",
                order: 1,
                ..CUBE
            },
        ),
        ("tangle", TANGLE),
        (
            "cut-tangle",
            Case {
                cut: 0.6,
                range: [5, 50],
                ..TANGLE
            },
        ),
    ];
    let mut judge = Judge::new(TOLERANCE);
    for (name, case) in cases {
        let expected = case.ray_cast();
        for engine in ["gpu", "cpu"] {
            judge.expect_alike(
                &format!("ray-cast-{name}-{engine}"),
                &case.drawn(engine),
                &expected,
            );
        }
    }
    judge.conclude();
}

#[test]
fn the_ray_cast_detects_a_wrong_order_width_or_place() {
    let mut judge = Judge::new(TOLERANCE);
    for (name, case) in [("cube", CUBE), ("tangle", TANGLE)] {
        let faults = NegativeControls::of(case.order, case.width, |order, width| {
            Case {
                order,
                width,
                ..case
            }
            .drawn("gpu")
        });
        judge.expect_unlike(&format!("ray-cast-{name}"), &faults, &case.ray_cast());
    }
    judge.conclude();
}

/// The ray cast lacks these effects. Separate tubes are the reference here, because it has verified them.
#[test]
fn ray_marched_tubes_match_separate_ones_when_rounded_parted_or_morphed() {
    type Change = fn(&mut Scene);
    let changes: [(&str, Change); 6] = [
        ("rounded", |scene| scene.style.rounding = 1.0),
        ("rounded-and-cut", |scene| {
            scene.style.rounding = 0.7;
            scene.aids.cut = Some(Cut {
                axis: 0,
                fraction: 0.8,
            });
        }),
        ("apart", |scene| scene.aids.apart = 0.4),
        ("early-morph", |scene| scene.morph = Some((0.2, 2.0))),
        ("late-morph", |scene| scene.morph = Some((0.7, 2.0))),
        ("mid-segment", |scene| {
            scene.tip = Some(Position {
                segment: 2,
                along: 0.45,
            })
        }),
    ];
    let mut off_the_grid = Grammar::preset("hilbert3d").unwrap();
    off_the_grid.set("angle", 90.000_001).unwrap();
    let figures = [
        preset("hilbert3d", 2),
        Figure::new(&off_the_grid, 2).unwrap(),
    ];
    let camera = Scene::fitted(&figures[0], 1.0).camera;
    let mut painter = ScenePainter::open();
    let mut judge = Judge::new(TOLERANCE / 2.0);
    for (name, change) in changes {
        let [marched, separate] = figures.each_ref().map(|figure| {
            let mut scene = Scene {
                camera,
                ..Scene::fitted(figure, 1.0)
            };
            scene.style.transparent = true;
            change(&mut scene);
            unlit(&painter.paint(&scene, 200, Quality::FINISHED))
        });
        judge.expect_alike(&format!("marched-{name}"), &marched, &separate);
    }
    judge.conclude();
}

/// Leaving out the last segment makes these figures separate tubes, and so does an angle just off the grid.
#[test]
fn ray_marched_tubes_match_separate_ones_across_bricks() {
    let with = |name: &str, constants: &[(&str, f64)], order: u32| {
        let mut grammar = Grammar::preset(name).unwrap();
        constants
            .iter()
            .for_each(|&(name, value)| grammar.set(name, value).unwrap());
        Figure::new(&grammar, order).unwrap()
    };
    let slab = with(
        "gilbert3d",
        &[("width", 40.0), ("height", 36.0), ("depth", 2.0)],
        0,
    );
    let cases = [
        ("box", [slab.clone(), slab], None, [32.0, 32.0, 1.0]),
        (
            "z-order-morph",
            [3; 2].map(|order| preset("morton3d", order)),
            Some((0.6, 2.0)),
            [4.0, 4.0, 7.0],
        ),
        (
            "cube-morph",
            [90.0, 90.000_001].map(|angle| with("hilbert3d", &[("angle", angle)], 6)),
            Some((0.3, 2.0)),
            [32.0, 32.0, 63.0],
        ),
    ];
    let mut painter = ScenePainter::open();
    let mut judge = Judge::new(TOLERANCE);
    for (name, figures, morph, center) in cases {
        let mut scenes = figures.map(|figure| Scene {
            morph,
            ..Scene::fitted(&figure, 1.0)
        });
        scenes[0]
            .frame(Some(center.into()), Some(12.0), 1.0)
            .unwrap();
        scenes[1].camera = scenes[0].camera;
        scenes[1].aids.range = Some(0..scenes[1].figure.segment_count() - 1);
        let [marched, separate] = scenes.map(|mut scene| {
            scene.style.transparent = true;
            scene.style.spread = false;
            painter.paint(&scene, 200, Quality::FINISHED)
        });
        assert!(
            marched
                .differences(&separate)
                .iter()
                .any(|&levels| levels > 20),
            "{name} is lit alike, so it was drawn alike"
        );
        judge.expect_alike(
            &format!("marched-{name}"),
            &unlit(&marched),
            &unlit(&separate),
        );
    }
    judge.conclude();
}
