//! Checks the renderer's pictures against independent references.

use super::program::*;
use super::similarity::{Judge, NegativeControls};
use crate::support::*;
use resvg::tiny_skia::{LineCap, Paint, PathBuilder, Pixmap, Stroke, Transform};

const SIDE: usize = 192;
const SAMPLES: usize = 12;
const WHITE_ON_BLACK: &str = "--color #ffffff --background #000000";

/// Every segment, drawn by tiny-skia with 12 x 12 samples a pixel, then averaged.
fn supersampled(figure: &curvescope::Figure, center: [f64; 2], span: f64, width: f64) -> Picture {
    let side = (SIDE * SAMPLES) as f64;
    let mut pixmap = Pixmap::new(side as u32, side as u32).unwrap();
    pixmap.fill(resvg::tiny_skia::Color::BLACK);
    let mut paint = Paint {
        anti_alias: false,
        ..Paint::default()
    };
    paint.set_color_rgba8(255, 255, 255, 255);
    let stroke = Stroke {
        width: (width * SAMPLES as f64) as f32,
        line_cap: LineCap::Round,
        ..Stroke::default()
    };
    for segment in figure.segments() {
        let [from, to] = [segment.from, segment.to].map(|p| {
            [
                side / 2.0 + (p[0] - center[0]) / span * side,
                side / 2.0 - (p[1] - center[1]) / span * side,
            ]
            .map(|x| x as f32)
        });
        let mut path = PathBuilder::new();
        path.move_to(from[0], from[1]);
        path.line_to(to[0], to[1]);
        pixmap.stroke_path(
            &path.finish().unwrap(),
            &paint,
            &stroke,
            Transform::identity(),
            None,
        );
    }
    Picture::of(side as usize, pixmap.data()).shrunk(SAMPLES)
}

/// The view that holds the figure, as a centre and a span.
fn framing(figure: &curvescope::Figure) -> ([f64; 2], f64) {
    let (min, max) = figure.bounds();
    let center = [0, 1].map(|i| min[i].midpoint(max[i]));
    (center, (max[0] - min[0]).max(max[1] - min[1]) * 1.07)
}

fn drawn(name: &str, order: u32, width: f64, engine: &str) -> Picture {
    let ([x, y], span) = framing(&preset(name, order));
    picture(&format!(
        "{name} -n {order} --size {SIDE}x{SIDE} --center {x},{y} --span {span} \
         --line-width {width} --taper 1 {WHITE_ON_BLACK} --engine {engine}"
    ))
}

fn reference_picture(name: &str, order: u32, width: f64) -> Picture {
    let figure = preset(name, order);
    let (center, span) = framing(&figure);
    supersampled(&figure, center, span, width)
}

/// The tolerance that docs/performance.md states.
const TOLERANCE: f64 = 0.16;

#[test]
fn pictures_match_a_supersampled_drawing_of_all_segments() {
    let cases = [
        ("hilbert", 4, 3.0),
        ("hilbert", 6, 1.25),
        ("hilbert", 7, 1.0),
        ("hilbert", 8, 0.25),
        ("hilbert", 9, 1.25),
        ("dragon", 16, 1.25),
        ("koch", 3, 1.25),
        ("koch", 8, 1.25),
        ("gosper", 5, 1.0),
        ("plant", 7, 1.25),
    ];
    let mut judge = Judge::new(TOLERANCE);
    for (name, order, width) in cases {
        let expected = reference_picture(name, order, width);
        for engine in ["gpu", "cpu"] {
            let found = drawn(name, order, width, engine);
            let case = format!("supersampled-{name}-{order}-{engine}");
            judge.expect_alike(&case, &found, &expected);
            // Single pixels differ more, because the reference's box filter lets moire through.
            for (block, max_levels) in [(2, 12.0), (4, 5.0)] {
                let tone = found.shrunk(block).difference(&expected.shrunk(block));
                assert!(tone <= max_levels, "{case}: {tone} over blocks of {block}");
            }
        }
    }
    judge.conclude();
}

#[test]
fn the_supersampled_drawing_detects_a_wrong_order_width_or_place() {
    let mut judge = Judge::new(TOLERANCE);
    for (name, order, width) in [("koch", 3, 1.25), ("hilbert", 4, 3.0), ("plant", 4, 1.25)] {
        let faults = NegativeControls::of(order, width, |order, width| {
            drawn(name, order, width, "cpu")
        });
        let expected = reference_picture(name, order, width);
        judge.expect_unlike(&format!("supersampled-{name}"), &faults, &expected);
    }
    judge.conclude();
}

#[test]
fn detail_below_a_pixel_is_an_even_tone() {
    for view in [
        "-n 32",
        "-n 11",
        "-n 32 --engine cpu",
        "-n 32 --center 1e9,2e9 --span 380.3",
        "-n 10 --line-width 0.1",
    ] {
        let inner = picture(&format!("hilbert {view} --size 301x301 {WHITE_ON_BLACK}"))
            .crop([30, 30], [240, 240]);
        let levels = || inner.pixels.iter().map(|pixel| pixel[0]);
        assert!(
            levels().max().unwrap() - levels().min().unwrap() <= 24
                && levels().min().unwrap() > 100,
            "{view}: {:?} to {:?}",
            levels().min(),
            levels().max()
        );
    }
}

#[test]
fn pixel_sized_cells_make_no_moire() {
    for cell in [1.05, 1.45, 1.96, 2.04, 3.03] {
        let blocks = picture(&format!(
            "hilbert -n 32 --center 1e9,2e9 --span {} --size 300x300 --line-width 0.8 {WHITE_ON_BLACK}",
            300.0 / cell
        ))
        .shrunk(12);
        let levels = || blocks.pixels.iter().map(|pixel| pixel[0]);
        assert!(
            levels().max().unwrap() - levels().min().unwrap() <= 10,
            "cells of {cell} px: {:?} to {:?}",
            levels().min(),
            levels().max()
        );
    }
}

#[test]
fn colours_below_a_pixel_are_those_of_the_lines() {
    let coarse = picture("hilbert -n 5 --size 256x256 --center 15.5,15.5 --span 32 --line-width 6");
    let fine = picture(
        "hilbert -n 32 --size 256x256 --center 2147483647.5,2147483647.5 --span 4294967296",
    );
    let centers = |picture: &Picture| Picture {
        width: 32,
        pixels: (0..1024)
            .map(|i| picture.at(i % 32 * 8 + 4, i / 32 * 8 + 4))
            .collect(),
    };
    assert!(
        centers(&coarse)
            .differences(&centers(&fine))
            .into_iter()
            .max()
            .unwrap()
            <= 8
    );
}

#[test]
fn a_deep_zoom_shows_exactly_the_links_that_are_there() {
    let index = |x: u32, y: u32| fast_hilbert::xy2h(x, y, 32);
    for figure in [
        "hilbert",
        "hilbert --engine cpu",
        "hilbert-bos",
        "hilbert-bos-alt",
    ] {
        let found = picture(&format!(
            "{figure} -n 32 --center 3000000000.5,1234567890.5 --span 16 --size 512x512 {WHITE_ON_BLACK}"
        ));
        for (column, row) in (0..15).flat_map(|column| (0..15).map(move |row| (column, row))) {
            let (x, y) = (2_999_999_993 + column as u32, 1_234_567_883 + row as u32);
            let is_lit = |right: usize, up: usize| {
                found.at(16 + 32 * column + right, 496 - 32 * row - up)[0] > 128
            };
            let expected = [
                true,
                index(x, y).abs_diff(index(x + 1, y)) == 1,
                index(x, y).abs_diff(index(x, y + 1)) == 1,
                false,
            ];
            assert_eq!(
                [is_lit(0, 0), is_lit(16, 0), is_lit(0, 16), is_lit(16, 16)],
                expected,
                "{figure} at {x}, {y}"
            );
        }
    }
}

#[test]
fn a_deep_view_does_not_jitter() {
    // Koch's curve is the same at its tip at every scale.
    let tip = |order: i32| {
        let side = 3f64.powi(order);
        picture(&format!(
            "koch -n {order} --center {},{} --span 12 --size 200x200 --line-width 3 {WHITE_ON_BLACK}",
            side / 2.0,
            side * 3f64.sqrt() / 6.0
        ))
    };
    assert!(
        tip(20).coverage() > 0.02 && tip(20).differences(&tip(6)).into_iter().max().unwrap() <= 3
    );
}

#[test]
fn both_engines_and_all_adapters_draw_the_same() {
    for view in [
        "hilbert -n 4",
        "hilbert -n 7",
        "hilbert -n 20",
        "hilbert3d -n 3",
        "hilbert3d -n 6",
        "hilbert3d -n 12 --drawn 50000000000",
        "hilbert3d -n 3 --round 1 --range 9..400",
        "tree3d",
        "penrose",
        "bush",
    ] {
        let arguments = format!("export {view} --size 300x240");
        let expected = Picture::open(&export_by(&mut command(&arguments), "png").path);
        let mut others = vec![
            command(&format!("{arguments} --engine cpu")),
            command(&format!("{arguments} --basic-limits")),
        ];
        if cfg!(target_os = "linux") {
            others.push(command(&arguments));
            others[2].env("WGPU_BACKEND", "gl");
            // The oldest GL that wgpu takes.
            others.push(command(&arguments));
            others[3].envs([
                ("WGPU_BACKEND", "gl"),
                ("MESA_GL_VERSION_OVERRIDE", "3.3"),
                ("MESA_GLSL_VERSION_OVERRIDE", "330"),
                (
                    "MESA_EXTENSION_OVERRIDE",
                    "-GL_ARB_compute_shader -GL_ARB_shader_storage_buffer_object",
                ),
            ]);
        }
        for mut other in others {
            let difference =
                Picture::open(&export_by(&mut other, "png").path).difference(&expected);
            assert!(
                expected.coverage() > 0.05 && difference < 1.0,
                "{other:?}: {difference}"
            );
        }
    }
}

#[test]
fn nothing_is_blank_at_the_lowest_or_highest_order() {
    for view in [
        "hilbert -n 0",
        "hilbert3d -n 0",
        "htree -n 64",
        "htree3d -n 64",
        "htree -n 64 --set ratio=0.95",
        "plant -n 20",
        "penrose -n 30",
        "bush -n 20",
        "koch --angle 1e300",
        "koch --angle 0",
        "--axiom X --rule X->F+F+F+F+&XX --angle 90 -n 30",
        "--axiom F --rule F->F+F^F --angle 37 -n 18",
        "--axiom F --rule F->F[+F][-F][^F] --angle 91 -n 24",
    ] {
        assert!(
            picture(&format!("{view} --size 160x160 --simplify")).coverage() > 5e-4,
            "{view}"
        );
    }
}

#[test]
fn the_cube_is_solid_from_afar_and_tubes_from_near() {
    let face_on = "--size 200x200 --orbit 0,0 --color #ffffff --background #000000";
    let spread = |picture: Picture| {
        let levels: Vec<u8> = picture
            .crop([60, 60], [80, 80])
            .pixels
            .iter()
            .map(|pixel| pixel[0])
            .collect();
        (*levels.iter().min().unwrap(), *levels.iter().max().unwrap())
    };
    for order in [8, 21] {
        let (darkest, lightest) = spread(picture(&format!("hilbert3d -n {order} {face_on}")));
        assert!(
            darkest > 100 && lightest - darkest < 6,
            "order {order}: {darkest} to {lightest}"
        );
    }
    // With a parallel view of the top layer alone, each link between two of its cells shows.
    let curve = curvescope::hilbert::Hilbert3::new(21).unwrap();
    let near = picture(&format!(
        "hilbert3d -n 21 {face_on} --orthographic --center 1000004.5,500004.5,0 --span 10 --cut z,0"
    ));
    for (column, row) in (0..9).flat_map(|column| (0..10).map(move |row| (column, row))) {
        let index = |right: u32| {
            curve
                .index([1_000_000 + column as u32 + right, 500_000 + row as u32, 0])
                .unwrap()
        };
        assert_eq!(
            near.at(20 + 20 * column, 190 - 20 * row)[0] > 60,
            index(0).abs_diff(index(1)) == 1,
            "{column}, {row}"
        );
    }
}

#[test]
fn a_cut_at_zero_leaves_one_layer_from_every_side() {
    for (figure, yaw) in ["hilbert3d", "htree3d -n 1"]
        .into_iter()
        .flat_map(|figure| [3, 17, 31, 44].map(|yaw| (figure, yaw)))
    {
        let layer = picture(&format!(
            "{figure} --cut z,0 --orbit {yaw},20 --size 100x100"
        ));
        assert!(layer.coverage() > 0.01, "{figure} from {yaw}");
    }
}

#[test]
fn a_range_and_the_drawn_part_are_what_their_indices_say() {
    let view = format!("hilbert -n 32 --size 100x100 {WHITE_ON_BLACK}");
    let quadrants = |picture: Picture| {
        [(25, 75), (25, 25), (75, 25), (75, 75)].map(|(x, y)| picture.at(x, y)[0] > 128)
    };
    assert_eq!(
        quadrants(picture(&format!("{view} --drawn {}", 1u64 << 63))),
        [true, true, false, false]
    );
    assert_eq!(
        quadrants(picture(&format!(
            "{view} --range {}..{}",
            1u64 << 62,
            3u64 << 62
        ))),
        [false, true, true, false]
    );
    let [whole, eighth] = ["", "--range 0..1152921504606846975"].map(|range| {
        picture(&format!(
            "hilbert3d -n 21 --size 200x200 --orthographic {range}"
        ))
        .coverage()
    });
    assert!((whole / eighth - 4.0).abs() < 0.3, "{whole} / {eighth}");
}

#[test]
fn polygons_are_filled_in_their_colour() {
    let text = "axiom: '(1){f(4)+f(2)+f(2)-f(2)+f(2)+f(4)}\npalette: #000000, #ff0000";
    let found = Picture::open(
        &export_by(
            command("export --center 2,2 --span 4 --size 80x80 --background #0000ff --grammar")
                .arg(text),
            "png",
        )
        .path,
    );
    assert_eq!(
        [
            found.at(20, 20),
            found.at(30, 50),
            found.at(60, 60),
            found.at(60, 20)
        ],
        [
            [255, 0, 0, 255],
            [255, 0, 0, 255],
            [255, 0, 0, 255],
            [0, 0, 255, 255]
        ]
    );
}
