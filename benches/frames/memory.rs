//! Peak memory. Each case runs in a process of its own, because a peak cannot be reset.

use crate::common::graphics::{Bench, SIZE, moved};
use crate::common::{Report, peak_memory, race};
use crate::fitted;
use curvescope::unstable::{Canvas, Detail, Planner, Quality};

/// The environment variable that makes this program draw one figure and print its peak memory.
pub const PROBE: &str = "CURVESCOPE_MEMORY_PROBE";
const FIVE_K: [u32; 2] = [5120, 2880];
/// Allows for five colour textures and a depth buffer at four bytes a pixel each, the driver, and a small margin.
const MAX_BYTES_PER_PIXEL: f64 = 40.0;

const CASES: [(&str, &[u32]); 7] = [
    ("hilbert", &[12, 32]),
    ("dragon", &[24, 60]),
    ("htree", &[22, 64]),
    ("hilbert3d", &[6, 7, 8, 21]),
    ("htree3d", &[20, 64]),
    ("sierpinski-pyramid", &[10, 30]),
    ("bush", &[10]),
];

/// The peak memory of a process that draws this figure, or only plans it, in megabytes.
fn peak(work: &str, name: &str, order: u32, [width, height]: [u32; 2]) -> Option<f64> {
    let output = std::process::Command::new(std::env::current_exe().unwrap())
        .env(PROBE, format!("{work} {name} {order} {width} {height}"))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let megabytes = String::from_utf8_lossy(&output.stdout)
        .trim()
        .parse()
        .ok()?;
    println!("to {work} {name} {order} at {width} x {height}: {megabytes:.0} MB");
    Some(megabytes)
}

/// Returns `None` if the system does not report peak memory.
pub fn run(report: &mut Report) -> Option<()> {
    let mut worst = 0f64;
    let mut most_for_plans = 0f64;
    for (name, orders) in CASES {
        let base = peak("draw", name, 5, SIZE)?;
        let base_for_plans = peak("plan", name, 5, SIZE)?;
        for &order in orders {
            worst = worst.max(peak("draw", name, order, SIZE)? / base);
            most_for_plans = most_for_plans.max(peak("plan", name, order, SIZE)? - base_for_plans);
        }
    }
    // This row includes the driver's memory, which differs from adapter to adapter. The next is the same on all.
    report.at_most("peak-memory-vs-order-5", worst, 1.5);
    report.plain(
        "plan-bytes-a-pixel-above-order-5",
        most_for_plans * 1e6 / f64::from(SIZE[0] * SIZE[1]),
    );
    let on_5k = peak("draw", "hilbert3d", 9, FIVE_K)?.max(peak("draw", "htree3d", 64, FIVE_K)?);
    report.at_most(
        "peak-bytes-a-pixel-at-5k",
        on_5k * 1e6 / f64::from(FIVE_K[0] * FIVE_K[1]),
        MAX_BYTES_PER_PIXEL,
    );
    Some(())
}

pub fn probe(bench: &Bench, case: &str) {
    let (work, case) = case.split_once(' ').unwrap();
    let (name, numbers) = case.split_once(' ').unwrap();
    let numbers: Vec<u32> = numbers
        .split(' ')
        .map(|number| number.parse().unwrap())
        .collect();
    let scene = fitted(name, numbers[0]);
    let size = [numbers[1], numbers[2]];
    if work == "draw" {
        race(
            4,
            [&mut bench.frames_of(size, Quality::FINISHED, |frame| moved(&scene, frame))],
        );
    } else {
        Planner::new(bench.gpu.abilities()).plan(&scene, &Canvas::whole(size, Detail::Finished));
    }
    if let Some(bytes) = peak_memory("/proc/self/status") {
        println!("{}", bytes / 1e6);
    }
}
