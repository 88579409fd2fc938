//! Whole frames, beside VTK and beside a strip of every segment. docs/performance.md has the method and the results.

mod cases;
#[path = "../common/mod.rs"]
mod common;
mod maps;
mod memory;
mod vtk;

use common::graphics::{Bench, figure};
use common::{Report, race, wanted};
use curvescope::unstable::Scene;

/// Heights of the view, in cells. They give cells far smaller than a pixel, cells of about a pixel,
/// the thinnest lines, the zoom at which sprites end, and large single cells.
const ZOOM_SPANS: [f64; 5] = [3e7, 900.0, 200.0, 72.0, 16.0];

fn fitted(name: &str, order: u32) -> Scene {
    Scene::fitted(&figure(name, order), 1.0)
}

fn main() {
    let bench = Bench::open();
    if let Ok(case) = std::env::var(memory::PROBE) {
        return memory::probe(&bench, &case);
    }
    println!("adapter: {}", bench.adapter());
    let mut report = Report::default();
    cases::run(&bench, &mut report);
    if wanted("4k") {
        cases::at_four_k(&bench, &mut report);
    }
    if wanted("vtk") {
        vtk::run(&bench, &mut report);
    }
    maps::run(&bench, &mut report);
    if wanted("hilbert2d") {
        against_strip::<2>(&bench, &mut report, "hilbert", 12, 20.0);
        zooms(&bench, &mut report);
    }
    if wanted("dragon") {
        against_strip::<2>(&bench, &mut report, "dragon", 24, 10.0);
        against_lower_order(&bench, &mut report, "dragon", [60, 24]);
    }
    if wanted("htree") {
        against_lower_order(&bench, &mut report, "htree", [64, 22]);
    }
    if wanted("hilbert3d") {
        against_strip::<3>(&bench, &mut report, "hilbert3d", 8, 10.0);
        against_lower_order(&bench, &mut report, "hilbert3d", [21, 8]);
    }
    if wanted("memory") && memory::run(&mut report).is_none() {
        println!("peak memory is read from /proc, which this system does not have");
    }
    report.print();
}

fn against_strip<const D: usize>(
    bench: &Bench,
    report: &mut Report,
    name: &str,
    order: u32,
    target: f64,
) {
    let scene = fitted(name, order);
    let [ours, strip] = race(
        5,
        [
            &mut bench.frames(scene.clone()),
            &mut bench.line_strip::<D>(scene),
        ],
    );
    println!(
        "{name} {order}: {:.1} ms; line strip {:.0} ms",
        ours * 1e3,
        strip * 1e3
    );
    report.at_least(
        &format!("{name}-{order}-vs-line-strip"),
        strip / ours,
        target,
    );
}

fn against_lower_order(bench: &Bench, report: &mut Report, name: &str, [high, low]: [u32; 2]) {
    let [at_high, at_low] = race(
        15,
        [
            &mut bench.frames(fitted(name, high)),
            &mut bench.frames(fitted(name, low)),
        ],
    );
    println!(
        "{name} {high}: {:.1} ms; order {low}: {:.1} ms",
        at_high * 1e3,
        at_low * 1e3
    );
    report.at_most(&format!("{name}-{high}-vs-{low}"), at_high / at_low, 2.0);
}

fn zooms(bench: &Bench, report: &mut Report) {
    let mut reference = bench.frames(fitted("hilbert", 12));
    let mut slowest = 0f64;
    for span in [None].into_iter().chain(ZOOM_SPANS.map(Some)) {
        let mut scene = fitted("hilbert", 32);
        scene
            .frame(
                span.map(|_| [3_000_000_000.5, 1_234_567_890.5, 0.0].into()),
                span,
                1.0,
            )
            .unwrap();
        let [ours, order_12] = race(15, [&mut bench.frames(scene), &mut reference]);
        println!(
            "hilbert 32, {}: {:.1} ms; order 12: {:.1} ms",
            span.map_or("fitted".into(), |span| format!("span {span}")),
            ours * 1e3,
            order_12 * 1e3
        );
        slowest = slowest.max(ours / order_12);
    }
    report.at_most("hilbert-32-slowest-view-vs-12", slowest, 1.5);
}
