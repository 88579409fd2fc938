//! Times moving and finished frames. The unit is the time of one blended full-screen pass.

use crate::common::graphics::{Bench, SIZE, moved};
use crate::common::{Report, race, wanted};
use crate::fitted;
use curvescope::unstable::{Canvas, Cut, Detail, Planner, Position, Quality, Scene};
use curvescope::{Figure, Grammar};

/// With the warm-up round, this visits each of the camera's 16 positions once.
const ROUNDS: usize = 15;
/// The baseline times this many passes, and waits for each. A single pass is so short that it would
/// escape the background load that slows a frame.
const BASELINE_PASSES: u32 = 10;
/// Heights of the view, in cells. They give LOD boxes, the smallest tubes, the longest rays, and large single cells.
const DOLLY_SPANS: [f64; 4] = [3e5, 260.0, 130.0, 14.0];

/// A finished frame may take this many times the target of a moving one.
const FINISHED_FACTOR: f64 = 5.0;
/// The orders at which the cube's tubes are large enough to be marched, and many enough to take long.
const MARCHED_ORDERS: std::ops::RangeInclusive<u32> = 3..=7;

type Case = (String, Scene);

pub fn run(bench: &Bench, report: &mut Report) {
    let mut row = |name: &str, targets: [f64; 2], cases: &dyn Fn() -> Vec<Case>| {
        if !wanted(&format!("passes-{name}")) {
            return;
        }
        let costs: Vec<_> = (cases().iter())
            .map(|(case, scene)| passes(bench, case, |frame| moved(scene, frame)))
            .collect();
        for (i, kind) in ["moving", "finished"].into_iter().enumerate() {
            let slowest = costs.iter().map(|cost| cost[i]).fold(0.0, f64::max);
            report.at_most(&format!("{name}-{kind}"), slowest, targets[i]);
        }
    };
    let at_most = |moving: f64| [moving, FINISHED_FACTOR * moving];
    let case = |name: &str, order: u32| (format!("{name} {order}"), fitted(name, order));
    let at_each_order = |case: &str, change: fn(&mut Scene)| {
        MARCHED_ORDERS
            .map(|order| changed(case, order, change))
            .collect()
    };
    row("cube-slowest-order", at_most(9.0), &|| {
        (1..=21).map(|order| case("hilbert3d", order)).collect()
    });
    row("moore3d-5", at_most(12.0), &|| vec![case("moore3d", 5)]);
    row("cube-in-a-morph", at_most(20.0), &|| {
        at_each_order("in a morph", |scene| scene.morph = Some((0.5, 2.0)))
    });
    row("cube-apart", at_most(20.0), &|| {
        at_each_order("pulled apart", |scene| scene.aids.apart = 0.4)
    });
    row("cube-rounded", at_most(20.0), &|| {
        at_each_order("rounded", |scene| scene.style.rounding = 1.0)
    });
    row("cube-6-in-part", at_most(20.0), &partial_cubes);
    row("cube-21-dollied", at_most(20.0), &|| {
        DOLLY_SPANS.map(dollied).into()
    });
    for (name, order, targets) in [
        ("morton3d", 6, at_most(20.0)),
        ("htree3d", 20, [60.0, 200.0]),
        ("sierpinski-pyramid", 10, [60.0, 200.0]),
        ("tree3d", 12, at_most(35.0)),
        ("bush", 10, at_most(35.0)),
        ("gilbert3d", 3, at_most(35.0)),
        ("hilbert", 32, [4.5, 6.0]),
    ] {
        row(&format!("{name}-{order}"), targets, &|| {
            vec![case(name, order)]
        });
    }
    row("florets-100000", at_most(35.0), &|| {
        [("in the plane", ""), ("on a dome", "&(90) f(k / 900)")]
            .map(head_of_florets)
            .into()
    });
    if wanted("passes-without-a-target") {
        without_a_target(bench);
    }
}

fn passes(bench: &Bench, case: &str, scene_at: impl Fn(u32) -> Scene) -> [f64; 2] {
    let canvas = Canvas::whole(SIZE, Detail::Moving { render_scale: 1.0 });
    let plan = Planner::new(true).plan(&scene_at(0), &canvas);
    if let Some(warning) = plan.simplification().warning() {
        println!("{case}: {warning}");
    }
    let [mut moving, mut finished] = [Quality::MOVING, Quality::FINISHED]
        .map(|quality| bench.frames_of(SIZE, quality, &scene_at));
    let mut pass = bench.full_screen();
    let mut baseline = || (0..BASELINE_PASSES).for_each(|_| pass());
    let [moving, finished, baseline] = race(ROUNDS, [&mut moving, &mut finished, &mut baseline]);
    let pass = baseline / f64::from(BASELINE_PASSES);
    let passes = [moving / pass, finished / pass];
    println!(
        "{case}: {:.1} passes moving, {:.1} finished; a pass takes {:.1} ms",
        passes[0],
        passes[1],
        pass * 1e3
    );
    passes
}

/// Vogel's model of a sunflower's head, in which each order halves the runs of florets.
/// `bulge` is a word that lifts floret k out of the plane.
fn head_of_florets((case, bulge): (&str, &str)) -> Case {
    let text = format!(
        "surfaces: S seed\naxiom: A(0, 100000)\n\
         A(k, n) : n > 1 -> A(k, floor(n/2)) A(k + floor(n/2), n - floor(n/2))\n\
         interpret A(k, n) -> [+(137.508 * k) f(k^0.5) {bulge} ~S(2)]"
    );
    let figure = Figure::new(&Grammar::parse(&text).unwrap(), 17).unwrap();
    (
        format!("100,000 florets {case}"),
        Scene::fitted(&figure, 1.0),
    )
}

fn dollied(span: f64) -> Case {
    let mut scene = fitted("hilbert3d", 21);
    let on_the_front = [1_000_003.0, 1_200_007.0, 2_097_151.0];
    scene
        .frame(Some(on_the_front.into()), Some(span), 1.0)
        .unwrap();
    (format!("hilbert3d 21, span {span}"), scene)
}

fn changed(case: &str, order: u32, change: impl FnOnce(&mut Scene)) -> Case {
    let mut scene = fitted("hilbert3d", order);
    change(&mut scene);
    (format!("hilbert3d {order}, {case}"), scene)
}

/// The cut, the range and the drawn part all end inside bricks, which is the costliest case.
fn partial_cubes() -> Vec<Case> {
    let cut = |scene: &mut Scene| {
        scene.aids.cut = Some(Cut {
            axis: 2,
            fraction: 0.7,
        })
    };
    let range = |scene: &mut Scene| scene.aids.range = Some(21_000..240_000);
    let half_drawn = |scene: &mut Scene| {
        scene.tip = Some(Position {
            segment: 140_000,
            along: 0.5,
        })
    };
    let all = |scene: &mut Scene| {
        [cut, range, half_drawn]
            .iter()
            .for_each(|change| change(scene))
    };
    vec![
        changed("cut", 6, cut),
        changed("with a range", 6, range),
        changed("half drawn", 6, half_drawn),
        changed("all three", 6, all),
    ]
}

/// Prints the cost of other modes of the cube and of other 3D curves.
fn without_a_target(bench: &Bench) {
    let cases = [
        ("morton3d 4", fitted("morton3d", 4)),
        ("skilling3d 6", fitted("skilling3d", 6)),
    ];
    for (case, scene) in &cases {
        passes(bench, case, |frame| moved(scene, frame));
    }
    let scene = fitted("hilbert3d", 6);
    passes(bench, "hilbert3d 6, drawing along", |frame| Scene {
        tip: Some(Position::default().advanced(f64::from(frame) * 15_001.5)),
        ..moved(&scene, frame)
    });
}
