//! The `check` command: does this adapter draw correctly, and how fast?

mod cases;
mod picture;
mod timing;

pub use timing::moved;

use super::Outcome;
use super::args::CheckArgs;
use crate::error::{Error, Result};
use crate::hilbert::Curve;
use crate::plan::{Canvas, Detail, Planner};
use crate::render::decode::cells::CellDecoder;
use crate::render::gpu::{Gpu, describe};
use crate::render::painter::{Painter, Quality};
use cases::{CASES, Case};
use picture::Picture;
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

/// The largest [`Picture::difference`] that passes. It allows for drivers that round and filter differently.
const TOLERANCE: f64 = 0.1;
/// After this time no more frames are timed, so that a slow adapter still finishes in about a minute.
const TIMING_DEADLINE: Duration = Duration::from_secs(35);
/// The driver that drew the references. `scripts/check-references` has it draw them again.
const REFERENCE_DRIVER: &str = "SwiftShader";

/// One row of the table.
struct Finding {
    is_right: bool,
    difference: String,
    frame_time: Option<Duration>,
}

pub(super) fn check(args: &CheckArgs, out: &mut impl Write) -> Outcome {
    let started = Instant::now();
    let mut tester = Tester::new(Gpu::headless(&args.adapter.choice())?);
    let mut report = Report {
        out,
        failures: Vec::new(),
    };
    report.begin(tester.painter.gpu())?;
    if tester.painter.gpu().can_decode {
        report.row("cell-indices", tester.attempt(Tester::decode_cells)?)?;
    }
    for case in CASES {
        let is_timed = started.elapsed() < TIMING_DEADLINE;
        let finding = tester.attempt(|tester| tester.draw(case, args, is_timed))?;
        report.row(case.name, finding)?;
    }
    report.end(&args.output)
}

struct Tester {
    planner: Planner,
    painter: Painter,
}

impl Tester {
    fn new(gpu: Gpu) -> Self {
        Self {
            planner: Planner::new(gpu.abilities()),
            painter: Painter::new(gpu),
        }
    }

    /// A failure of the device is a finding too. The same adapter is then opened again for the next test.
    fn attempt(&mut self, test: impl FnOnce(&mut Self) -> Result<Finding>) -> Result<Finding> {
        let gpu = self.painter.gpu().clone();
        match gpu.guarded(|| test(self)) {
            Err(Error::Graphics(reason)) => {
                let reopened = Gpu::on(gpu.adapter.clone(), &gpu.choice)?;
                *self = reopened.guarded(|| Ok(Self::new(reopened.clone())))?;
                Ok(Finding {
                    is_right: false,
                    difference: reason,
                    frame_time: None,
                })
            }
            other => other,
        }
    }

    /// Compares cells that the compute shader decodes with the CPU's, at the highest orders.
    fn decode_cells(&mut self) -> Result<Finding> {
        let gpu = self.painter.gpu();
        let wrong = wrong_cells::<2>(gpu, 32)? + wrong_cells::<3>(gpu, 21)?;
        Ok(Finding {
            is_right: wrong == 0,
            difference: format!("{wrong} cells"),
            frame_time: None,
        })
    }

    fn draw(&mut self, case: &Case, args: &CheckArgs, is_timed: bool) -> Result<Finding> {
        let reference = Picture::decode(case.reference);
        let canvas = Canvas::whole(cases::SIZE, Detail::Finished);
        let plan = self.planner.plan(&case.scene(cases::SIZE)?, &canvas);
        let texture = self.painter.paint(&plan, Quality::EXPORT)?;
        let drawn = Picture::read(self.painter.gpu(), &texture)?;
        let difference = drawn.difference(&reference);
        let is_right = difference <= TOLERANCE;
        if !is_right || args.keep_all {
            std::fs::create_dir_all(&args.output).map_err(Error::file(&args.output))?;
            drawn.save(&args.output.join(format!("{}.drawn.png", case.name)))?;
            reference.save(&args.output.join(format!("{}.reference.png", case.name)))?;
        }
        let time = || {
            let scene = case.scene(timing::SIZE)?;
            timing::moving_frame(&mut self.planner, &mut self.painter, &scene)
        };
        Ok(Finding {
            is_right,
            difference: format!("{:.1}%", 100.0 * difference),
            frame_time: is_timed.then(time).transpose()?,
        })
    }
}

fn wrong_cells<const D: usize>(gpu: &Gpu, order: u32) -> Result<usize> {
    const COUNT: usize = 1 << 16;
    let curve = Curve::<D>::hilbert(order)?;
    // A seventh of the way along, both halves of an index have a mix of digits.
    let first = curve.last_index() / 7;
    let [mut on_gpu, mut on_cpu] = [(); 2].map(|()| vec![[0; D]; COUNT]);
    CellDecoder::new(gpu, curve)?.fill(first, &mut on_gpu)?;
    curve.fill(first, &mut on_cpu)?;
    Ok(on_gpu.iter().zip(&on_cpu).filter(|(a, b)| a != b).count())
}

/// A table in Markdown, written row by row.
struct Report<'a, W> {
    out: &'a mut W,
    failures: Vec<&'static str>,
}

impl<W: Write> Report<'_, W> {
    fn begin(&mut self, gpu: &Gpu) -> Outcome {
        use std::env::consts::{ARCH, OS};
        let info = gpu.adapter.get_info();
        let version = env!("CARGO_PKG_VERSION");
        let threads = rayon::current_num_threads();
        let compute = if gpu.can_decode { "with" } else { "without" };
        let [width, height] = timing::SIZE;
        writeln!(
            self.out,
            "curvescope {version} on {OS} {ARCH}, with {threads} threads\n\
             Adapter: {}, {compute} compute shaders\n\
             Driver: {} {}\n\
             A picture passes if it differs from its reference by at most {:.0}%. Frames are timed at {width}x{height}.",
            describe(&info),
            info.driver,
            info.driver_info,
            100.0 * TOLERANCE
        )?;
        if info.name.contains(REFERENCE_DRIVER) {
            writeln!(
                self.out,
                "The references were drawn by {REFERENCE_DRIVER} too, so here they prove little."
            )?;
        }
        writeln!(self.out)?;
        self.line([
            "test",
            "result",
            "difference",
            "moving frame",
            "frames a second",
        ])?;
        self.line(["---"; 5])
    }

    fn row(&mut self, name: &'static str, finding: Finding) -> Outcome {
        if !finding.is_right {
            self.failures.push(name);
        }
        let result = if finding.is_right { "ok" } else { "FAILED" };
        let [time, rate] = match finding.frame_time.map(|time| time.as_secs_f64()) {
            Some(seconds) => [
                format!("{:.1} ms", seconds * 1e3),
                format!("{:.1}", seconds.recip()),
            ],
            None => Default::default(),
        };
        self.line([name, result, &finding.difference, &time, &rate])
    }

    fn line(&mut self, [name, result, difference, time, rate]: [&str; 5]) -> Outcome {
        writeln!(
            self.out,
            "| {name:<14} | {result:<6} | {difference:>10} | {time:>12} | {rate:>15} |"
        )?;
        Ok(self.out.flush()?)
    }

    fn end(self, folder: &Path) -> Outcome {
        if self.failures.is_empty() {
            return Ok(writeln!(self.out, "\nAll tests have passed.")?);
        }
        let mut message = format!("this adapter has failed: {}", self.failures.join(", "));
        if folder.is_dir() {
            message += &format!(
                ". The pictures that differ are in {}, with their references",
                folder.display()
            );
        }
        Err(Error::Graphics(message).into())
    }
}
