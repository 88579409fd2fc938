//! Work that holds up the worker. The page shows its progress if it takes long.

use super::page;
use crate::progress::Progress;
use std::cell::Cell;
use web_time::{Duration, Instant};

/// The page is told the progress, and asked about Cancel, this often.
const INTERVAL: Duration = Duration::from_millis(100);

thread_local! {
    static REPORT_DUE: Cell<Option<Instant>> = const { Cell::new(None) };
}

pub fn run<T>(label: &str, progress: &Progress, work: impl FnOnce() -> T) -> T {
    progress.observe(report);
    REPORT_DUE.set(Some(Instant::now() + INTERVAL));
    page::begin_work(label);
    let result = work();
    page::end_work();
    REPORT_DUE.set(None);
    result
}

fn report(progress: &Progress) {
    if REPORT_DUE.get().is_some_and(|due| due <= Instant::now()) {
        page::set_progress(progress.fraction());
        if page::is_work_cancelled() {
            progress.cancel();
        }
        REPORT_DUE.set(Some(Instant::now() + INTERVAL));
    }
}
