//! The first press of Up after a start, in the real window, timed from the pixels of a virtual screen.

use crate::common::{Report, median, wanted};
use crate::program;
use crate::screen::{SCREEN_SIZE, Screen};
use crate::viewer::Viewer;
use std::ops::RangeInclusive;

/// Each figure is started this many times, and the median counts.
const STARTS: usize = 3;
/// A morph takes 0.55 seconds. Gaps count if they begin this long after the key at most, because the frames after
/// a morph are those of the view at rest.
const MORPH_SECONDS: f64 = 0.5;
/// The screen is watched for this long, so that a gap that begins late is seen to its end.
const WATCHED_SECONDS: f64 = 1.2;

struct Row {
    name: &'static str,
    figures: &'static [(&'static str, RangeInclusive<u32>)],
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
    },
    Row {
        name: "cube",
        figures: &[("hilbert3d", 1..=20)],
    },
    Row {
        name: "3d",
        figures: &[
            ("htree3d", 12..=12),
            ("tree3d", 10..=10),
            ("bush", 8..=8),
            ("gilbert3d", 2..=2),
        ],
    },
];

pub fn run(report: &mut Report) {
    if !cfg!(target_os = "linux") {
        return println!("presses of Up are timed on Xvfb, which this system does not have");
    }
    let mut screen = None;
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
            let screen = screen.get_or_insert_with(|| Screen::start(SCREEN_SIZE));
            let times = milliseconds(screen, name, order);
            slowest = Some([0, 1].map(|i| times[i].max(slowest.unwrap_or_default()[i])));
        }
        if let Some([first, gap]) = slowest {
            report.plain(&format!("up-{}-first-frame-ms", row.name), first);
            report.plain(&format!("up-{}-longest-gap-ms", row.name), gap);
        }
    }
}

/// The time to the first changed frame, and the longest gap after it.
fn milliseconds(screen: &Screen, name: &str, order: u32) -> [f64; 2] {
    let trial = |_| {
        let mut command = program(&format!(
            "{name} -n {order} --size 1280x800 --full-resolution"
        ));
        let viewer = Viewer::at_rest(screen, command.env("MESA_SHADER_CACHE_DISABLE", "true"));
        let changes = screen.changes_after_key("Up", WATCHED_SECONDS);
        drop(viewer);
        let first = *changes.first().unwrap_or(&WATCHED_SECONDS);
        let ends = changes.iter().skip(1).chain([&WATCHED_SECONDS]);
        let gaps = changes
            .iter()
            .zip(ends)
            .filter(|(start, _)| **start < MORPH_SECONDS);
        let gaps: Vec<f64> = gaps.map(|(start, end)| end - start).collect();
        let longest = gaps.iter().copied().fold(0.0, f64::max);
        [1e3 * first, 1e3 * longest, gaps.len() as f64]
    };
    let trials: Vec<[f64; 3]> = (0..STARTS).map(trial).collect();
    let [first, gap, frames] =
        [0, 1, 2].map(|i| median(trials.iter().map(|trial| trial[i]).collect()));
    println!(
        "Up on {name} {order}: {first:.0} ms to the first frame, gaps up to {gap:.0} ms, {frames} frames"
    );
    [first, gap]
}
