//! The first press of Up after a start, in the real window, timed from the pixels of a virtual screen.

use crate::common::graphics::Bench;
use crate::common::{Report, median, seconds, wanted};
use crate::program;
use crate::screen::Screen;
use std::ops::RangeInclusive;
use std::process::{Child, Stdio};
use std::time::Duration;

/// Each figure is started this many times, and the median counts.
const STARTS: usize = 3;
/// A morph takes 0.55 seconds. Gaps count if they begin this long after the key at most, because the frames after
/// a morph are those of the view at rest.
const MORPH_SECONDS: f64 = 0.5;
/// The screen is watched for this long, so that a gap that begins late is seen to its end.
const WATCHED_SECONDS: f64 = 1.2;
const BASELINE_PASSES: usize = 20;

struct Row {
    name: &'static str,
    figures: &'static [(&'static str, RangeInclusive<u32>)],
    /// The most that the first changed frame and the longest gap may take, in passes.
    targets: [f64; 2],
}

const ROWS: [Row; 3] = [
    Row {
        name: "2d",
        figures: &[
            ("hilbert", 1..=31),
            ("htree", 12..=12),
            ("dragon", 16..=16),
            ("plant", 6..=6),
        ],
        targets: [20.0, 14.0],
    },
    Row {
        name: "cube",
        figures: &[("hilbert3d", 1..=20)],
        targets: [30.0, 25.0],
    },
    Row {
        name: "3d",
        figures: &[
            ("htree3d", 12..=12),
            ("tree3d", 10..=10),
            ("bush", 8..=8),
            ("gilbert3d", 2..=2),
        ],
        targets: [40.0, 35.0],
    },
];

pub fn run(report: &mut Report) {
    if !cfg!(target_os = "linux") {
        return println!("presses of Up are timed on Xvfb, which this system does not have");
    }
    let mut stage = None;
    for row in ROWS {
        let mut slowest: Option<[f64; 2]> = None;
        for (name, order) in row
            .figures
            .iter()
            .flat_map(|(name, orders)| orders.clone().map(move |order| (name, order)))
        {
            if !wanted(&format!("steps-{}-{name}-{order}.", row.name)) {
                continue;
            }
            let (screen, bench) = stage.get_or_insert_with(|| (Screen::start(), Bench::open()));
            let passes = passes(screen, bench, name, order);
            slowest = Some([0, 1].map(|i| passes[i].max(slowest.unwrap_or_default()[i])));
        }
        if let Some([first, gap]) = slowest {
            report.at_most(
                &format!("up-{}-first-frame", row.name),
                first,
                row.targets[0],
            );
            report.at_most(&format!("up-{}-longest-gap", row.name), gap, row.targets[1]);
        }
    }
}

/// The time to the first changed frame, and the longest gap after it.
fn passes(screen: &Screen, bench: &Bench, name: &str, order: u32) -> [f64; 2] {
    let mut pass = bench.full_screen();
    pass();
    let mut baseline =
        || seconds(|| (0..BASELINE_PASSES).for_each(|_| pass())) / BASELINE_PASSES as f64;
    let trial = |_| {
        let viewer = Viewer::start(screen, name, order);
        let before = baseline();
        let changes = screen.changes_after_key("Up", WATCHED_SECONDS);
        drop(viewer);
        let pass = before.midpoint(baseline());
        let first = *changes.first().unwrap_or(&WATCHED_SECONDS);
        let ends = changes.iter().skip(1).chain([&WATCHED_SECONDS]);
        let gaps = changes
            .iter()
            .zip(ends)
            .filter(|(start, _)| **start < MORPH_SECONDS);
        let gaps: Vec<f64> = gaps.map(|(start, end)| end - start).collect();
        let longest = gaps.iter().copied().fold(0.0, f64::max);
        [first / pass, longest / pass, gaps.len() as f64, pass]
    };
    let trials: Vec<[f64; 4]> = (0..STARTS).map(trial).collect();
    let [first, gap, frames, pass] =
        [0, 1, 2, 3].map(|i| median(trials.iter().map(|trial| trial[i]).collect()));
    println!(
        "Up on {name} {order}: {first:.1} passes to the first frame, gaps up to {gap:.1}, {frames} frames; a pass takes {:.1} ms",
        pass * 1e3
    );
    [first, gap]
}

/// A viewer that has come to rest. It is ended when this is dropped.
struct Viewer(Child);

impl Viewer {
    fn start(screen: &Screen, name: &str, order: u32) -> Self {
        let mut command = program(&format!(
            "{name} -n {order} --size 1280x800 --full-resolution"
        ));
        screen
            .host(&mut command)
            .env("MESA_SHADER_CACHE_DISABLE", "true")
            .stdin(Stdio::null());
        let viewer = Self(command.spawn().unwrap());
        screen.focus_window();
        let mut ticks = None;
        while ticks.replace(viewer.processor_ticks()) != ticks {
            std::thread::sleep(Duration::from_millis(200));
        }
        viewer
    }

    fn processor_ticks(&self) -> u64 {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.0.id())).unwrap();
        // These are the fields for the time in user mode and in the kernel.
        stat.split(' ')
            .skip(13)
            .take(2)
            .map(|ticks| ticks.parse::<u64>().unwrap())
            .sum()
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
