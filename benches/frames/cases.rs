//! Times moving and finished frames, in milliseconds.

use crate::common::graphics::{Bench, SIZE, figure, moved};
use crate::common::{Report, race, wanted};
use crate::fitted;
use curvescope::unstable::{Canvas, Cut, Detail, Planner, Position, Quality, Scene};
use curvescope::{Figure, Grammar};

/// With the warm-up round, this visits each of the camera's 16 positions once.
pub const ROUNDS: usize = 15;
const FINISHED_ROUNDS: usize = 3;
/// Heights of the view, in cells. They give LOD boxes, the smallest tubes, the longest rays, and large single cells.
const DOLLY_SPANS: [f64; 4] = [3e5, 260.0, 130.0, 14.0];
/// The orders at which the cube's tubes are large enough to be marched, and many enough to take long.
const MARCHED_ORDERS: std::ops::RangeInclusive<u32> = 3..=7;
/// The figures that have many instances, or another way of being drawn than the cube.
const LARGE_FIGURES: [(&str, u32); 9] = [
    ("moore3d", 5),
    ("morton3d", 6),
    ("gilbert3d", 3),
    ("htree3d", 20),
    ("sierpinski-pyramid", 10),
    ("tree3d", 12),
    ("bush", 10),
    ("conifer", 10),
    ("hilbert", 32),
];
/// A graphics card is to draw this many frames a second at this size.
const CARD_RATE: f64 = 240.0;
const FOUR_K: [u32; 2] = [3840, 2160];

type Case = (String, Scene);

fn case(name: &str, order: u32) -> Case {
    (format!("{name} {order}"), fitted(name, order))
}

pub fn run(bench: &Bench, report: &mut Report) {
    let mut row = |name: &str, cases: &dyn Fn() -> Vec<Case>| {
        if !wanted(&format!("cases-{name}")) {
            return;
        }
        let times: Vec<_> = cases()
            .iter()
            .map(|case| milliseconds(bench, case))
            .collect();
        for (i, kind) in ["moving", "finished"].into_iter().enumerate() {
            let slowest = times.iter().map(|time| time[i]).fold(0.0, f64::max);
            report.plain(&format!("{name}-{kind}-ms"), slowest);
        }
    };
    let at_each_order = |case: &str, change: fn(&mut Scene)| {
        MARCHED_ORDERS
            .map(|order| changed(case, order, change))
            .collect()
    };
    row("cube-slowest-order", &|| {
        (1..=21).map(|order| case("hilbert3d", order)).collect()
    });
    row("cube-in-a-morph", &|| {
        at_each_order("in a morph", |scene| scene.morph = Some((0.5, 2.0)))
    });
    row("cube-apart", &|| {
        at_each_order("pulled apart", |scene| scene.aids.apart = 0.4)
    });
    row("cube-rounded", &|| {
        at_each_order("rounded", |scene| scene.style.rounding = 1.0)
    });
    row("cube-6-in-part", &partial_cubes);
    row("cube-21-dollied", &|| DOLLY_SPANS.map(dollied).into());
    for (name, order) in LARGE_FIGURES {
        row(&format!("{name}-{order}"), &|| vec![case(name, order)]);
    }
    row("florets-100000", &|| {
        [("in the plane", ""), ("on a dome", "&(90) f(k / 900)")]
            .map(head_of_florets)
            .into()
    });
}

fn milliseconds(bench: &Bench, (name, scene): &Case) -> [f64; 2] {
    let canvas = Canvas::whole(SIZE, Detail::Moving { render_scale: 1.0 });
    let plan = Planner::new(bench.gpu.abilities()).plan(scene, &canvas);
    if let Some(warning) = plan.simplification().warning() {
        println!("{name}: {warning}");
    }
    let time = |(quality, rounds)| {
        let mut frame = bench.frames_of(SIZE, quality, |frame| moved(scene, frame));
        1e3 * race(rounds, [&mut frame])[0]
    };
    let times = [
        (Quality::MOVING, ROUNDS),
        (Quality::FINISHED, FINISHED_ROUNDS),
    ]
    .map(time);
    println!(
        "{name}: {:.1} ms moving, {:.0} ms finished",
        times[0], times[1]
    );
    times
}

/// Moving frames of every preset and of the large figures, at the size and against the rate that a graphics card is held to.
pub fn at_four_k(bench: &Bench, report: &mut Report) {
    let default_order = |name| Grammar::preset(name).unwrap().default_order();
    let presets = Grammar::preset_names().map(|name| (name, default_order(name)));
    for (name, order) in presets.chain([("hilbert3d", 6)]).chain(LARGE_FIGURES) {
        let aspect = f64::from(FOUR_K[0]) / f64::from(FOUR_K[1]);
        let scene = Scene::fitted(&figure(name, order), aspect);
        let mut frame = bench.frames_of(FOUR_K, Quality::MOVING, |frame| moved(&scene, frame));
        let rate = race(ROUNDS, [&mut frame])[0].recip();
        let row = format!("{name}-{order}-frames-a-second-at-4k");
        if bench.gpu.is_software() {
            report.plain(&row, rate);
        } else {
            report.at_least(&row, rate, CARD_RATE);
        }
    }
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
