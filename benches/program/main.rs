//! The program from outside, beside a bare wgpu window, `cat` and `md5sum`. docs/performance.md has the results.

mod bare_window;
mod card;
#[path = "../common/mod.rs"]
mod common;
#[path = "../../tests/it/app/drivers.rs"]
#[expect(dead_code, reason = "only the tests use the faulty driver")]
mod drivers;
mod files;
mod screen;
mod start;
mod steps;
mod viewer;
#[path = "../../tests/it/app/window/xvfb.rs"]
mod xvfb;

use common::{Report, wanted};
use std::process::Command;
use winit::event_loop::EventLoop;

const PROGRAM: &str = env!("CARGO_BIN_EXE_curvescope");

type Benchmark = fn(&mut Report);

fn main() {
    if std::env::var_os(start::BARE_WINDOW).is_some() {
        let mut window = bare_window::BareWindow;
        return EventLoop::new().unwrap().run_app(&mut window).unwrap();
    }
    let mut report = Report::default();
    let groups: [(&str, Benchmark); 9] = [
        ("start", start::first_frame),
        ("huge-file", start::first_picture_of_a_huge_file),
        ("card-turning", card::turning),
        ("card-compiling", card::compiling),
        ("points", files::points_to_a_pipe),
        ("locate", files::locate),
        ("addresses", files::addresses),
        ("entropy", files::entropy),
        ("memory", files::memory),
    ];
    for (_, run) in groups.into_iter().filter(|(name, _)| wanted(name)) {
        run(&mut report);
    }
    steps::run(&mut report);
    report.print();
}

/// The arguments are split at blanks.
fn program(arguments: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args(arguments.split_whitespace());
    command
}

fn run(command: &mut Command) {
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {message}");
}
