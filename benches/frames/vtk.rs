//! Moving frames beside those of VTK, which draws the same segments in a process of its own.

use crate::cases::ROUNDS;
use crate::common::graphics::{Bench, SIZE, moved};
use crate::common::{Report, race};
use crate::fitted;
use curvescope::unstable::{Quality, Scene};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

/// The environment variable that names a Python with VTK. `scripts/bench-frames` sets it.
const PYTHON: &str = "VTK_PYTHON";
const TARGET: f64 = 2.0;
/// The turn from one frame to the next, in degrees.
const TURN: f64 = 7.0;
/// The name, the order, and the radius of VTK's tubes. It draws lines instead where most of ours are hairlines.
const CASES: [(&str, u32, f64); 10] = [
    ("hilbert3d", 5, 0.18),
    ("hilbert3d", 6, 0.18),
    ("morton3d", 5, 0.18),
    ("htree3d", 15, 0.0),
    ("htree3d", 20, 0.0),
    ("sierpinski-pyramid", 8, 0.0),
    ("sierpinski-pyramid", 10, 0.0),
    ("tree3d", 10, 0.0),
    ("tree3d", 12, 0.0),
    ("bush", 10, 0.0),
];

pub fn run(bench: &Bench, report: &mut Report) {
    let Some(python) = std::env::var_os(PYTHON) else {
        return println!(
            "VTK is left out, because {PYTHON} is not set: scripts/bench-frames installs it"
        );
    };
    for (name, order, radius) in CASES {
        let scene = fitted(name, order);
        let segments = segment_file(&scene);
        let mut peer = Command::new(&python)
            .arg(concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/benches/frames/vtk_peer.py"
            ))
            .arg(segments.path())
            .args(
                [SIZE[0].into(), scene.camera.yaw, scene.camera.pitch, radius]
                    .map(|number| number.to_string()),
            )
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut requests = peer.stdin.take().unwrap();
        let mut answers = BufReader::new(peer.stdout.take().unwrap()).lines();
        let mut theirs = || {
            writeln!(requests, "{TURN}").unwrap();
            answers.next().expect("VTK has ended").unwrap();
        };
        let mut ours = bench.frames_of(SIZE, Quality::MOVING, |frame| moved(&scene, frame));
        let [ours, theirs] = race(ROUNDS, [&mut ours, &mut theirs]);
        drop(requests);
        peer.wait().unwrap();
        println!(
            "{name} {order}: {:.1} ms; VTK {:.1} ms",
            ours * 1e3,
            theirs * 1e3
        );
        report.at_least(&format!("{name}-{order}-vs-vtk"), theirs / ours, TARGET);
    }
}

fn segment_file(scene: &Scene) -> tempfile::NamedTempFile {
    let coordinates = (scene.figure.segments())
        .flat_map(|segment| [segment.from, segment.to])
        .flatten();
    let bytes: Vec<u8> = coordinates
        .flat_map(|coordinate| (coordinate as f32).to_ne_bytes())
        .collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    file
}
