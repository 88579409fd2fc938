//! Times frames of maps against a frame of the curve without data.

use crate::common::graphics::{Bench, SIZE, figure};
use crate::common::{Report, race, samples, wanted};
use crate::fitted;
use curvescope::Grammar;
use curvescope::unstable::{Chart, Content, Disk, Nesting, Progress, Quality, Request, Scene};
use std::net::Ipv6Addr;
use std::path::Path;
use std::sync::Arc;
use tempfile::NamedTempFile;

const RECORDS: usize = 10_000_000;
/// The height of the closest view, in cells. At this zoom each cell shows its text.
const CLOSEST_SPAN: f64 = 36.0;
const ZOOM_DEPTHS: i32 = 5;

fn sample(kind: &str) -> NamedTempFile {
    let row = |random: u64| match kind {
        "ipv4" => samples::address(random),
        "ipv6" => format!(
            "{}/48,n{}",
            Ipv6Addr::from_bits(u128::from(random >> 3) << 64),
            random % 250
        ),
        "bed" => {
            let start = random >> 37;
            format!(
                "chr{}\t{start}\t{}\t{}",
                random % 23,
                start + 1 + random % 997,
                random % 101
            )
        }
        _ => format!("{},{}", random >> 38, random % 1000),
    };
    match kind {
        "bytes" => samples::bytes(1 << 30),
        _ => samples::rows(RECORDS, row),
    }
}

/// The whole map, then views that zoom in by equal factors on a place that has data.
fn views(path: &Path) -> Vec<Scene> {
    let dataset = Request::of(path).load(&Disk, &Progress::default()).unwrap();
    if let Some(bytes) = dataset.bytes() {
        bytes.read_all(&Progress::default()).unwrap();
    }
    let nesting = Nesting::of(&Grammar::preset("hilbert").unwrap(), dataset.length).unwrap();
    let place = dataset.typical_position();
    let map = Content::Map(Chart::new(Arc::new(dataset), nesting));
    let whole = Scene::fitted(&figure("hilbert", nesting.full_order), 1.0).showing(map, 1.0);
    let (center, _) = whole.map().unwrap().view_of(place..place + 1, 1.0);
    let factor = (CLOSEST_SPAN / whole.camera.span).powf(1.0 / f64::from(ZOOM_DEPTHS - 1));
    let closer = |depth: i32| {
        let mut scene = whole.clone();
        let span = whole.camera.span * factor.powi(depth);
        scene.frame(Some(center), Some(span), 1.0).unwrap();
        scene
    };
    [whole.clone()]
        .into_iter()
        .chain((1..ZOOM_DEPTHS).map(closer))
        .collect()
}

pub fn run(bench: &Bench, report: &mut Report) {
    let mut curve = bench.frames(fitted("hilbert", 32));
    for kind in ["bytes", "ipv4", "ipv6", "bed", "table"] {
        if !wanted(&format!("maps-{kind}")) {
            continue;
        }
        let file = sample(kind);
        let mut slowest = 0f64;
        let mut slowest_first = 0f64;
        for scene in views(file.path()) {
            let span = scene.camera.span;
            let mut panning =
                bench.frames_of(SIZE, Quality::FINISHED, |frame| panned(&scene, frame));
            let mut first =
                bench.frames_of(SIZE, Quality::FINISHED, |frame| recolored(&scene, frame));
            let [ours, first, plain] = race(15, [&mut panning, &mut first, &mut curve]);
            println!(
                "{kind}, span {span:.0}: {:.1} ms, the first {:.0} ms; hilbert 32: {:.1} ms",
                ours * 1e3,
                first * 1e3,
                plain * 1e3
            );
            slowest = slowest.max(ours / plain);
            slowest_first = slowest_first.max(first / plain);
        }
        report.at_most(&format!("{kind}-slowest-view-vs-hilbert-32"), slowest, 2.0);
        report.at_most(
            &format!("{kind}-slowest-first-frame-vs-hilbert-32"),
            slowest_first,
            8.0,
        );
    }
}

/// A drag that crosses the view in a second, so that each frame brings in blocks that no cache holds.
fn panned(scene: &Scene, frame: u32) -> Scene {
    const FRAMES_PER_SECOND: f64 = 60.0;
    let mut scene = scene.clone();
    scene.camera.center.x += scene.camera.span * f64::from(frame) / FRAMES_PER_SECOND;
    scene
}

/// Another background empties the cache of colours, so each frame is the first of its view.
fn recolored(scene: &Scene, frame: u32) -> Scene {
    let mut scene = scene.clone();
    scene.style.background.0[0] ^= (frame % 2) as u8;
    scene
}
