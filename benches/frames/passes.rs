//! Times moving and finished frames. The unit is the time of one blended full-screen pass.

use crate::common::graphics::{Bench, SIZE, moved};
use crate::common::{Report, race, wanted};
use crate::fitted;
use curvescope::unstable::{Cut, Position, Quality, Scene};

/// With the warm-up round, this visits each of the camera's 16 positions once.
const ROUNDS: usize = 15;
/// The baseline times this many passes, and waits for each. A single pass is so short that it would
/// escape the background load that slows a frame.
const BASELINE_PASSES: u32 = 10;
/// Heights of the view, in cells. They give LOD boxes, the smallest tubes, the longest rays, and large single cells.
const DOLLY_SPANS: [f64; 4] = [3e5, 260.0, 130.0, 14.0];

/// The maximum cost of a moving frame and of a finished one, in passes.
type Targets = [f64; 2];

pub fn run(bench: &Bench, report: &mut Report) {
    let mut row = |name: &str, targets: Targets, cases: &dyn Fn() -> Vec<(String, Scene)>| {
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
    let case = |name: &str, order: u32| (format!("{name} {order}"), fitted(name, order));
    row("cube-slowest-order", [12.0, 60.0], &|| {
        (1..=21).map(|order| case("hilbert3d", order)).collect()
    });
    row("moore3d-5", [12.0, 60.0], &|| vec![case("moore3d", 5)]);
    row("cube-21-dollied", [30.0, 150.0], &|| {
        DOLLY_SPANS.map(dollied).into()
    });
    row("cube-6-in-part", [30.0, 150.0], &partial_cubes);
    for (name, order) in [
        ("htree3d", 20),
        ("sierpinski-pyramid", 10),
        ("tree3d", 12),
        ("bush", 10),
    ] {
        row(&format!("{name}-{order}"), [60.0, 200.0], &|| {
            vec![case(name, order)]
        });
    }
    row("hilbert-32", [6.0, 6.0], &|| vec![case("hilbert", 32)]);
    if wanted("passes-without-a-target") {
        without_a_target(bench);
    }
}

fn passes(bench: &Bench, case: &str, scene_at: impl Fn(u32) -> Scene) -> [f64; 2] {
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

fn dollied(span: f64) -> (String, Scene) {
    let mut scene = fitted("hilbert3d", 21);
    let on_the_front = [1_000_003.0, 1_200_007.0, 2_097_151.0];
    scene
        .frame(Some(on_the_front.into()), Some(span), 1.0)
        .unwrap();
    (format!("hilbert3d 21, span {span}"), scene)
}

fn changed(case: &str, order: u32, change: impl FnOnce(&mut Scene)) -> (String, Scene) {
    let mut scene = fitted("hilbert3d", order);
    change(&mut scene);
    (format!("hilbert3d {order}, {case}"), scene)
}

/// The cut, the range and the drawn part all end inside bricks, which is the costliest case.
fn partial_cubes() -> Vec<(String, Scene)> {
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
        changed("pulled apart", 6, |scene| scene.aids.apart = 0.4),
        changed("rounded", 5, |scene| scene.style.rounding = 1.0),
        changed("in a morph", 6, |scene| scene.morph = Some((0.5, 2.0))),
        ("morton3d 4".into(), fitted("morton3d", 4)),
        ("morton3d 6".into(), fitted("morton3d", 6)),
        ("skilling3d 6".into(), fitted("skilling3d", 6)),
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
