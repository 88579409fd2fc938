//! Shows a progress bar for long work on standard error, if that is a terminal.

use crate::progress::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const TICK: Duration = Duration::from_millis(150);

pub fn with_progress<R>(what: &'static str, work: impl FnOnce(&Progress) -> R) -> R {
    let progress = &Progress::default();
    if !std::io::stderr().is_terminal() {
        return work(progress);
    }
    let (working, finished) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {elapsed}")
                .expect("the template is fixed");
            let bar = ProgressBar::new(1000).with_style(style).with_message(what);
            while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                bar.set_position((progress.fraction() * 1000.0) as u64);
                bar.tick();
            }
            bar.finish_and_clear();
        });
        let _until_done = working;
        work(progress)
    })
}
